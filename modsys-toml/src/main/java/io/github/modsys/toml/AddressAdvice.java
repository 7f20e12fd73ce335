package io.github.modsys.toml;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says how TOML writes an address that was copied in a manual's notation. */
final class AddressAdvice {
  /** The keys that hold an address. Under other keys, 8h may mean a time. */
  private static final String KEYS = "address|holding|input|coil|discrete";

  /** Such as 0064H, $64, 16#64 and 0X64. */
  private static final Pattern MARKED_HEX =
      Pattern.compile("(?i)(?:(?-i:0X)|\\$|&h|16#|h'?)0*([0-9a-f]{1,8})'?|0*([0-9a-f]{1,8})h");

  private AddressAdvice() {}

  /** As {@link #forLine}, but looks only at the value of one key. */
  static Optional<String> forKey(String key, String line) {
    return key.matches(KEYS) ? advice(key, line) : Optional.empty();
  }

  /** Returns advice that gives the same address, if the line has one that TOML does not take. */
  static Optional<String> forLine(String line) {
    return advice(KEYS, line);
  }

  private static Optional<String> advice(String keys, String line) {
    Matcher assignment =
        Pattern.compile("\\b(?:" + keys + ")\\s*=\\s*\"?(16#\\p{XDigit}+\\b|[\\w$&']+)")
            .matcher(line);
    String typed = assignment.find() ? assignment.group(1) : "";
    String digits = typed.replaceFirst("^0+(?=.)", "");
    Matcher marked = MARKED_HEX.matcher(typed);
    if (marked.matches()) {
      String hex = marked.group(1) == null ? marked.group(2) : marked.group(1);
      return Optional.of("write the hexadecimal number " + typed + " as 0x" + hex);
    }
    if (typed.matches("0[0-9]{1,8}")) {
      return Optional.of(
          "a number cannot begin with 0: write %s if %s is decimal, or 0x%s if it is hexadecimal"
              .formatted(digits, typed, digits));
    }
    return typed.matches("(?i)(?=.*[a-f])[0-9a-f]{1,4}")
        ? Optional.of("if " + typed + " is a hexadecimal number, write 0x" + digits)
        : Optional.empty();
  }
}
