package io.github.modsys.emulators.signal;

import java.math.BigDecimal;
import java.time.Duration;

/** Refuses an argument outside its range, in the same words for every emulated part. */
public final class Limits {
  private static final Duration LONGEST = Duration.ofDays(365);

  private Limits() {}

  /** Returns a whole number that is within its range. */
  public static long whole(String what, long value, long min, long max) {
    if (value < min || value > max) {
      throw outside(what, min, max, value);
    }
    return value;
  }

  /** Returns a number that is within its range. */
  public static double number(String what, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw outside(what, plain(min), plain(max), plain(value));
    }
    return value;
  }

  /** Returns the nanoseconds of a time that is positive and at most a year. */
  public static long nanos(String what, Duration time) {
    if (time.isNegative() || time.isZero() || time.compareTo(LONGEST) > 0) {
      throw outside(what, "1 ns", "365 days", time);
    }
    return time.toNanos();
  }

  /** Returns the error for a value outside its range. */
  public static IllegalArgumentException outside(
      String what, Object min, Object max, Object value) {
    return new IllegalArgumentException(
        what + " must be from " + min + " to " + max + ", not " + value);
  }

  /** Returns a number as people write it, with no exponent and no idle zeros. */
  public static String plain(double value) {
    return Math.abs(value) < 1e18
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
