package io.github.modsys.emulators.ce2ar00;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.Ce2ar00Emulator.Setting;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/**
 * What a CE2AR00 remembers besides its counts. Lengths are centimetres; the correction is 0.1 %.
 */
public final class Settings {
  private static final String VALID = "[0-3][012456][0-3][0-3]";

  private final Map<Setting, Integer> numbers = new EnumMap<>(Setting.class);
  private volatile String setting4;
  private volatile LineFormat format;
  public boolean countsBelowZero = true;

  /** Whether the count restarts at zero at the stop preset, or runs on. */
  public boolean restartsAtPreset;

  /** Whether a negative count is sent with its sign. */
  public boolean sendsSign;

  Settings(String digits) {
    setting4 = checked(digits);
    format = formatOf(setting4);
  }

  /** Returns the digits after the point of a setting, as it is typed. */
  public static int decimals(Setting setting) {
    return setting == Setting.CORRECTION ? 1 : 2;
  }

  /** Returns the greatest value of a setting, without its point. */
  public static int most(Setting setting) {
    return switch (setting) {
      case STOP_PRESET -> 999_999;
      case CORRECTION -> 999;
      default -> 9_999;
    };
  }

  /** Returns the least value of a setting, without its point. */
  public static int least(Setting setting) {
    return setting == Setting.CORRECTION ? -999 : 0;
  }

  /** Returns a setting without its point. */
  public int get(Setting setting) {
    return numbers.getOrDefault(setting, 0);
  }

  public void set(Setting setting, int value) {
    numbers.put(setting, value);
  }

  /** Returns the four digits of setting 4. Needs no lock. */
  public String setting4() {
    return setting4;
  }

  public void setSetting4(String digits) {
    setting4 = checked(digits);
    format = formatOf(setting4);
  }

  /** Returns the line format. Needs no lock. */
  public LineFormat format() {
    return format;
  }

  static boolean isValidSetting4(int digits) {
    return padded(digits, 4).matches(VALID);
  }

  static String padded(long number, int width) {
    return String.format(Locale.ROOT, "%0" + width + "d", number);
  }

  boolean stopsAfterReset() {
    return "13".indexOf(setting4.charAt(0)) >= 0;
  }

  boolean appliesLabels() {
    return setting4.charAt(0) >= '2';
  }

  boolean streams() {
    return "04".indexOf(setting4.charAt(1)) >= 0;
  }

  boolean takesSingleCharacters() {
    return "26".indexOf(setting4.charAt(1)) >= 0;
  }

  /** Returns the centimetres in the last digit of a length that is sent or received. */
  int wireUnit() {
    return setting4.charAt(1) >= '4' ? 10 : 1;
  }

  private static String checked(String text) {
    String digits = text.strip().replaceFirst("^(..)[.]", "$1");
    if (!digits.matches(VALID)) {
      throw new IllegalArgumentException(
          "setting 4 must be four digits ABCD, with B one of 0, 1, 2, 4, 5, 6 and the others from 0"
              + " to 3, not \"%s\"".formatted(text));
    }
    return digits;
  }

  private static LineFormat formatOf(String digits) {
    int baud = 1200 << (digits.charAt(3) - '0');
    return switch (digits.charAt(2)) {
      case '1' -> new LineFormat(baud, 7, LineFormat.Parity.EVEN, 1);
      case '2' -> new LineFormat(baud, 7, LineFormat.Parity.ODD, 1);
      default -> new LineFormat(baud, 8, LineFormat.Parity.NONE, 1);
    };
  }
}
