package io.github.modsys.drivers;

import io.github.modsys.spi.DeviceSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * All options of one driver. The usage, the allowed names and the parsing come from this one list.
 *
 * @param <B> the builder that receives their values
 */
public final class DriverOptions<B> {
  private final List<String> names = new ArrayList<>();
  private final List<BiFunction<B, DeviceSpec, B>> setters = new ArrayList<>();
  private String usage = "";

  /** Adds an option whose value goes to the builder. */
  public <T> DriverOptions<B> add(DriverOption<T> option, BiFunction<B, T, B> setter) {
    setters.add(
        (builder, spec) ->
            option.in(spec).map(value -> setter.apply(builder, value)).orElse(builder));
    return add(option);
  }

  /** Adds an option that the provider reads itself. */
  public DriverOptions<B> add(DriverOption<?> option) {
    return list(option, "[,%s=%s]");
  }

  /** Adds an option that the provider reads itself, and that the usage shows as required. */
  public DriverOptions<B> addRequired(DriverOption<?> option) {
    return list(option, ",%s=%s");
  }

  /** Returns the options' part of a usage line, such as {@code ,map=FILE[,baud=N]}. */
  public String usage() {
    return usage;
  }

  public List<String> names() {
    return List.copyOf(names);
  }

  /** Refuses an unknown option, and returns the builder with the values of the others. */
  public B applyTo(B builder, DeviceSpec spec) {
    spec.allowOnly(names);
    B result = builder;
    for (BiFunction<B, DeviceSpec, B> setter : setters) {
      result = setter.apply(result, spec);
    }
    return result;
  }

  private DriverOptions<B> list(DriverOption<?> option, String pattern) {
    names.add(option.name());
    usage += pattern.formatted(option.name(), option.example());
    return this;
  }
}
