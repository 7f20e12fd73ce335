package io.github.modsys.drivers;

import io.github.modsys.LineFormat.Parity;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Durations;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * One option in a device's name, such as {@code baud=1200}.
 *
 * @param example what the usage shows as its value
 */
public record DriverOption<T>(
    String name, String example, Function<DeviceSpec, Optional<T>> parser) {
  public static final DriverOption<Integer> BAUD = number("baud", "N");
  public static final DriverOption<Integer> STOP_BITS = number("stopbits", "1|2");
  public static final DriverOption<Integer> DECIMALS = number("decimals", "0-5");
  public static final DriverOption<Boolean> CHECK_MODEL = flag("checkmodel", "false");
  public static final DriverOption<Boolean> MASK_WRITE = flag("maskwrite", "false");
  public static final DriverOption<String> MAP = text("map", "FILE");
  public static final DriverOption<Parity> PARITY =
      new DriverOption<>("parity", "none|even|odd", spec -> spec.parityOption("parity"));

  /** A whole number. Its range is checked by the builder or the value that receives it. */
  public static DriverOption<Integer> number(String name, String example) {
    return new DriverOption<>(
        name,
        example,
        spec ->
            spec.intOption(name, Integer.MIN_VALUE, Integer.MAX_VALUE).stream().boxed().findAny());
  }

  public static DriverOption<Boolean> flag(String name, String example) {
    return new DriverOption<>(name, example, spec -> spec.flagOption(name));
  }

  public static DriverOption<String> text(String name, String example) {
    return new DriverOption<>(name, example, spec -> spec.option(name));
  }

  public static DriverOption<Duration> duration(String name, String example) {
    return new DriverOption<>(
        name,
        example,
        spec ->
            spec.option(name)
                .map(text -> Durations.parse("option " + name + " of " + spec.model(), text)));
  }

  public DriverOption<T> withExample(String other) {
    return new DriverOption<>(name, other, parser);
  }

  /** Returns this option's value in a device's name, if it is given there. */
  public Optional<T> in(DeviceSpec spec) {
    return parser.apply(spec);
  }
}
