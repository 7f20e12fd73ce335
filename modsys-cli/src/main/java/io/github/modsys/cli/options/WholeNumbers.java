package io.github.modsys.cli.options;

import java.util.Locale;

/** Reads whole numbers as people type them. */
public final class WholeNumbers {
  private WholeNumbers() {}

  public static int baud(String typed) {
    return parse("--baud", typed, 50, 4_000_000);
  }

  /** Reads a decimal number, or a hexadecimal one after 0x. A leading zero does not mean octal. */
  public static int parse(String what, String typed, int min, int max) {
    String text = typed.strip().toLowerCase(Locale.ROOT);
    if (text.matches("[0-9]{1,18}|0x[0-9a-f]{1,15}")) {
      long value =
          text.startsWith("0x") ? Long.parseLong(text.substring(2), 16) : Long.parseLong(text);
      if (value >= min && value <= max) {
        return (int) value;
      }
    }
    throw new IllegalArgumentException(
        what + " must be a whole number from " + min + " to " + max + ", not \"" + typed + "\"");
  }
}
