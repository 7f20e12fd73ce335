package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.ce2ar00.protocol.DecodedSetting.Mode;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** The CE2AR00's messages as bytes. */
public final class Frames {
  /** How many values five digits have. A reading wraps around to 0 at this count. */
  public static final int RANGE = 100_000;

  static final int READING_LENGTH = 8;
  static final int LONGEST = 9;
  static final char STX = 2;
  private static final char CR = 13;

  /** A blank in place of a leading zero changes no value, so it needs no option. */
  private static final Pattern NUMBER = Pattern.compile(" *(- *)?[0-9]+");

  private Frames() {}

  /** Returns a command that is a letter alone. */
  static byte[] command(Mode mode, char letter) {
    return wrap(mode, String.valueOf(letter), "");
  }

  /** Returns a command with a number from 0 to 99999. */
  static byte[] command(Mode mode, char letter, int number) {
    String digits = String.format(Locale.ROOT, "%05d", number);
    return wrap(mode, letter + digits, String.valueOf(lrc(digits)));
  }

  /** Returns the number in eight characters, if they are a reading of exactly the right shape. */
  public static OptionalInt reading(String frame) {
    String digits = frame.substring(1, 6);
    boolean whole =
        frame.charAt(0) == STX
            && frame.charAt(6) == lrc(digits)
            && frame.charAt(7) == CR
            && NUMBER.matcher(digits).matches();
    return whole ? OptionalInt.of(Integer.parseInt(digits.replace(" ", ""))) : OptionalInt.empty();
  }

  private static byte[] wrap(Mode mode, String text, String check) {
    String frame = mode == Mode.ONE_CHARACTER ? text : STX + text + check + CR;
    return frame.getBytes(StandardCharsets.US_ASCII);
  }

  private static char lrc(String digits) {
    return (char) digits.chars().reduce(0, (check, digit) -> check ^ digit);
  }
}
