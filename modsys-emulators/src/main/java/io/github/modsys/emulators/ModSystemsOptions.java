package io.github.modsys.emulators;

import io.github.modsys.spi.DeviceSpec;
import java.util.List;
import java.util.Optional;

/** Reads the options that make an emulated P211 or C113 differ from its manual. */
final class ModSystemsOptions {
  static final List<String> NAMES =
      List.of("parity", "reference", "countbyte", "identity", "maskwrite");

  static final String HELP =
      """
      parity=W    none, even or odd, in place of the manual's
      reference=H another program reference in the identity, in hexadecimal, such as 0211
      countbyte=H another count byte in the identity, in hexadecimal, such as 11
      identity=W  whether function 0x11 is "answered", "ignored" or "refused" (answered)
      maskwrite=W the same for function 0x16 (answered)""";

  private static final int ILLEGAL_FUNCTION = 1;

  private ModSystemsOptions() {}

  static void apply(DeviceSpec spec, ModSystemsEmulator fake) {
    spec.parityOption("parity").ifPresent(fake::setParity);
    hexadecimal(spec, "reference", 4).ifPresent(fake::setReference);
    hexadecimal(spec, "countbyte", 2).ifPresent(fake::setIdentityCountByte);
    applyFunctionOption(spec, "identity", 0x11, fake);
    applyFunctionOption(spec, "maskwrite", 0x16, fake);
  }

  private static void applyFunctionOption(
      DeviceSpec spec, String name, int function, ModSystemsEmulator fake) {
    String word =
        matching(spec, name, "answered|ignored|refused", "answered, ignored or refused").orElse("");
    if (word.equals("ignored")) {
      fake.ignoreFunction(function);
    } else if (word.equals("refused")) {
      fake.refuseFunction(function, ILLEGAL_FUNCTION);
    }
  }

  private static Optional<Integer> hexadecimal(DeviceSpec spec, String name, int digits) {
    return matching(spec, name, "(0x)?[0-9a-f]{" + digits + "}", digits + " hexadecimal digits")
        .map(text -> Integer.parseInt(text.substring(text.length() - digits), 16));
  }

  /** Returns an option's text, and refuses one that does not match. */
  static Optional<String> matching(DeviceSpec spec, String name, String pattern, String inWords) {
    Optional<String> text = spec.option(name);
    if (text.isPresent() && !text.get().matches(pattern)) {
      throw new IllegalArgumentException(
          "option %s of %s must be %s, not \"%s\""
              .formatted(name, spec.model(), inWords, text.get()));
    }
    return text;
  }
}
