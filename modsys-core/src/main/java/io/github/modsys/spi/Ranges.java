package io.github.modsys.spi;

import java.math.BigDecimal;
import java.time.Duration;

/**
 * For drivers and emulators: refuses an argument outside its range, in the same words everywhere.
 */
public final class Ranges {
  private Ranges() {}

  /** Returns the value, if it is within the range. */
  public static int check(String what, long value, int min, int max) {
    return (int) check(what, value, (long) min, (long) max);
  }

  /** Returns the value, if it is within the range. */
  public static long check(String what, long value, long min, long max) {
    if (value < min || value > max) {
      throw outside(what, value, min, max);
    }
    return value;
  }

  /** Returns the value, if it is a number within the range. */
  public static double check(String what, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw outside(what, text(value), text(min), text(max));
    }
    return value;
  }

  /** Returns the duration, if it is within the range. */
  public static Duration check(String what, Duration value, Duration min, Duration max) {
    if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
      throw outside(what, text(value), text(min), text(max));
    }
    return value;
  }

  /** Returns the nanoseconds of a time that is positive and at most a year. */
  public static long positiveNanos(String what, Duration time) {
    if (time.isNegative() || time.isZero() || time.compareTo(Duration.ofDays(365)) > 0) {
      throw outside(what, time, "1 ns", "365 days");
    }
    return time.toNanos();
  }

  /** Returns the error for a value outside its range. */
  public static IllegalArgumentException outside(
      String what, Object value, Object min, Object max) {
    return new IllegalArgumentException(
        what + " must be from " + min + " to " + max + ", not " + value);
  }

  /** Returns a number as people write it, with no exponent and no trailing zeros. */
  public static String text(double value) {
    return Math.abs(value) < 1e18
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Returns a duration in words, such as {@code 300 ms}. */
  public static String text(Duration duration) {
    return duration.getNano() == 0 || Math.abs(duration.getSeconds()) > 1_000_000
        ? duration.getSeconds() + " s"
        : duration.toMillis() + " ms";
  }
}
