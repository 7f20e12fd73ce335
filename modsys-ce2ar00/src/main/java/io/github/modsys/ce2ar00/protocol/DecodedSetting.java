package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.LineFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the digits of setting 4 mean. The public {@code Setting4} wraps this.
 *
 * @param decimals how many of a length's five digits follow the decimal point: 1 or 2
 */
public record DecodedSetting(Mode mode, int decimals, LineFormat format) {
  /** The modes, in the order of digit B. */
  public enum Mode {
    CONTINUOUS,
    THREE_CHARACTERS,
    ONE_CHARACTER;

    @Override
    public String toString() {
      return switch (this) {
        case CONTINUOUS -> "continuous";
        case THREE_CHARACTERS -> "three-character commands";
        case ONE_CHARACTER -> "one-character commands";
      };
    }
  }

  /** The formats that a device can have, from the slowest, and 8N1 first at each speed. */
  public static final List<LineFormat> FORMATS =
      IntStream.of(1200, 2400, 4800, 9600)
          .mapToObj(
              baud ->
                  List.of(
                      LineFormat.of(baud, LineFormat.Parity.NONE),
                      new LineFormat(baud, 7, LineFormat.Parity.EVEN, 1),
                      new LineFormat(baud, 7, LineFormat.Parity.ODD, 1)))
          .flatMap(List::stream)
          .toList();

  /** Reads the four digits ABCD. */
  public static DecodedSetting parse(String digits) {
    String text = digits.strip();
    if (!text.matches("[0-9]{2}[.]?[0-9]{2}")) {
      throw new IllegalArgumentException(
          "setting 4 must be the four digits that the display shows after five presses of *, such"
              + " as 0103, not \"%s\"".formatted(digits));
    }
    text = text.replace(".", "");
    digit(text, 'A', "0123");
    int b = digit(text, 'B', "012456");
    int c = digit(text, 'C', "0123") % 3; // 3 means the same as 0.
    LineFormat format = FORMATS.get(3 * digit(text, 'D', "0123") + c);
    return new DecodedSetting(Mode.values()[b % 4], b < 4 ? 2 : 1, format);
  }

  /** Returns four digits with this meaning. The first, which concerns only the outputs, is 0. */
  public String digits() {
    int b = List.of(Mode.values()).indexOf(mode) + (decimals == 2 ? 0 : 4);
    int index = FORMATS.indexOf(format);
    return "0" + b + index % 3 + index / 3;
  }

  @Override
  public String toString() {
    return mode + (decimals == 2 ? ", ddd.dd m, " : ", dddd.d m, ") + format;
  }

  private static int digit(String text, char letter, String allowed) {
    char digit = text.charAt(letter - 'A');
    if (allowed.indexOf(digit) < 0) {
      throw new IllegalArgumentException(
          "digit %s of setting 4 (ABCD) must be one of %s, not %s as in %s"
              .formatted(letter, String.join(", ", allowed.split("")), digit, text));
    }
    return digit - '0';
  }
}
