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
  private volatile String four;
  private volatile LineFormat format;
  boolean countsBelowZero = true;
  boolean restartsAtPreset;
  boolean sendsSign;

  Settings(String setting4) {
    four = checked(setting4);
    format = formatOf(four);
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

  /** Changes a setting. */
  public void set(Setting setting, int value) {
    numbers.put(setting, value);
  }

  /** Returns the four digits of setting 4. Needs no lock. */
  public String four() {
    return four;
  }

  /** Changes setting 4. */
  public void setFour(String digits) {
    four = checked(digits);
    format = formatOf(four);
  }

  /** Returns the line format. Needs no lock. */
  public LineFormat format() {
    return format;
  }

  /** Lets the count go below zero, or not. */
  public void setCountsBelowZero(boolean allowed) {
    countsBelowZero = allowed;
  }

  /** Tells whether the count may go below zero. */
  public boolean countsBelowZero() {
    return countsBelowZero;
  }

  /** Chooses what a cyclic preset means. */
  public void setRestartsAtPreset(boolean restarts) {
    restartsAtPreset = restarts;
  }

  /** Chooses how a negative count travels. */
  public void setSendsSign(boolean sends) {
    sendsSign = sends;
  }

  static boolean isValidFour(int digits) {
    return padded(digits, 4).matches(VALID);
  }

  static String padded(long number, int width) {
    return String.format(Locale.ROOT, "%0" + width + "d", number);
  }

  boolean stopsAfterReset() {
    return "13".indexOf(four.charAt(0)) >= 0;
  }

  boolean appliesLabels() {
    return four.charAt(0) >= '2';
  }

  boolean streams() {
    return "04".indexOf(four.charAt(1)) >= 0;
  }

  boolean takesSingleCharacters() {
    return "26".indexOf(four.charAt(1)) >= 0;
  }

  /** Returns the centimetres in the last digit of a length on the wire. */
  int wireUnit() {
    return four.charAt(1) >= '4' ? 10 : 1;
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
