package io.github.modsys.spi;

import io.github.modsys.LineFormat;
import io.github.modsys.text.CallersForm;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;

/**
 * A device as people type it: {@code MODEL[@ADDRESS][,option=value...]}, in any letter case, such
 * as {@code p211@240,decimals=2}. Whatever is wrong with it is an {@link IllegalArgumentException}
 * that names the cause.
 */
public final class DeviceSpec {
  private final String model;
  private final OptionalInt address;
  private final Map<String, String> asTyped;
  private final Map<String, String> options = new LinkedHashMap<>();

  private DeviceSpec(String model, OptionalInt address, Map<String, String> asTyped) {
    this.model = model;
    this.address = address;
    this.asTyped = asTyped;
    asTyped.forEach(
        (name, value) ->
            options.put(name, name.equals("map") ? value : value.toLowerCase(Locale.ROOT)));
  }

  /** Reads the text. An address is decimal, or hexadecimal after {@code 0x}. */
  public static DeviceSpec parse(String text) {
    String[] parts = text.split(",", -1);
    String[] head = parts[0].toLowerCase(Locale.ROOT).split("@", 2);
    String model = head[0].strip();
    if (!model.matches("[a-z0-9][a-z0-9_-]*")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a device: write MODEL[@ADDRESS][,option=value], as in p211@240");
    }
    OptionalInt address =
        head.length == 1
            ? OptionalInt.empty()
            : OptionalInt.of(whole("the address of " + model, head[1].strip()));
    Map<String, String> options = new LinkedHashMap<>();
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      if (pair.length < 2 || pair[0].isBlank() || pair[1].isBlank()) {
        throw new IllegalArgumentException(
            "\"%s\" in \"%s\" is not option=value (commas separate options)"
                .formatted(parts[i], text));
      }
      String name = pair[0].strip().toLowerCase(Locale.ROOT);
      if (options.put(name, pair[1].strip()) != null) {
        throw new IllegalArgumentException(
            "option " + name + " is given twice in \"" + text + "\"");
      }
    }
    return new DeviceSpec(model, address, options);
  }

  /**
   * For a driver's messages: returns an option as its user would write it. That is {@code text},
   * such as {@code checkmodel=false}, during a call on a device that was named by text, and else
   * {@code java}, such as {@code checkModel(false)}.
   */
  public static String inCallersForm(String java, String text) {
    return CallersForm.isText() ? text : java;
  }

  /** Returns the model in lower case. */
  public String model() {
    return model;
  }

  /** Returns the address, if one was given. */
  public OptionalInt address() {
    return address;
  }

  /** Returns the address, if one was given, and refuses one outside the range. */
  public OptionalInt address(int min, int max) {
    address.ifPresent(given -> Ranges.check("the address of " + model, given, min, max));
    return address;
  }

  /** Returns the options in the order typed, in lower case except for the path in {@code map}. */
  public Map<String, String> options() {
    return Collections.unmodifiableMap(options);
  }

  /** Returns an option's text, if it was given. */
  public Optional<String> option(String name) {
    return Optional.ofNullable(options.get(name));
  }

  /** Returns an option's text in the letter case typed, as a file's name needs, if it was given. */
  public Optional<String> optionAsTyped(String name) {
    return Optional.ofNullable(asTyped.get(name));
  }

  /** Returns an option that is {@code true} or {@code false}, if it was given. */
  public Optional<Boolean> flagOption(String name) {
    String text = options.get(name);
    if (text != null && !text.matches("true|false")) {
      throw new IllegalArgumentException(
          "option " + name + " of " + model + " must be true or false, not \"" + text + "\"");
    }
    return option(name).map(Boolean::valueOf);
  }

  /** Returns an option that is {@code none}, {@code odd} or {@code even}, if it was given. */
  public Optional<LineFormat.Parity> parityOption(String name) {
    String text = options.get(name);
    if (text != null && !text.matches("none|odd|even")) {
      throw new IllegalArgumentException(
          "option " + name + " of " + model + " must be none, even or odd, not \"" + text + "\"");
    }
    return option(name).map(given -> LineFormat.Parity.valueOf(given.toUpperCase(Locale.ROOT)));
  }

  /** Returns an option as a whole number, if it was given, and refuses one outside the range. */
  public OptionalInt intOption(String name, int min, int max) {
    String text = options.get(name);
    String what = "option " + name + " of " + model;
    return text == null
        ? OptionalInt.empty()
        : OptionalInt.of(Ranges.check(what, whole(what, text), min, max));
  }

  /** Refuses any option but these, listing them. */
  public void allowOnly(Collection<String> known) {
    for (String name : options.keySet()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "%s has no option \"%s\"; its options are: %s"
                .formatted(
                    model,
                    name,
                    known.isEmpty() ? "none" : String.join(", ", new TreeSet<>(known))));
      }
    }
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(model);
    address.ifPresent(given -> text.append('@').append(given));
    options.forEach((name, value) -> text.append(',').append(name).append('=').append(value));
    return text.toString();
  }

  private static int whole(String what, String text) {
    if (text.matches("0x[0-9a-f]{1,7}")) {
      return Integer.parseInt(text.substring(2), 16);
    }
    if (text.matches("[-+]?[0-9]{1,9}")) {
      return Integer.parseInt(text);
    }
    throw new IllegalArgumentException(
        what + " must be a whole number of at most nine digits, not \"" + text + "\"");
  }
}
