package io.github.modsys.production;

import java.math.BigInteger;

/**
 * Converts the display's digits to positions: whole pulses, which rise as the machine works. So
 * many {@code pulses} show as so many {@code digits}, cut off towards zero.
 *
 * @param direction 1 for a counter that counts up, and -1 for one that counts down
 */
record Gauge(long digits, long pulses, int direction) {
  /** Returns the least position that can show as this count. */
  long position(long count) {
    long ahead = direction * count;
    return ahead > 0 ? reaching(count) : Math.floorDiv((ahead - 1) * pulses, digits) + 1;
  }

  /** Returns the first position that reaches a preset, hidden decimals included. */
  long reaching(long preset) {
    return -Math.floorDiv(-direction * preset * pulses, digits);
  }

  /** Returns the position at which a reset puts the counter: the pulse nearest to its value. */
  long loaded(long value) {
    long distance = (2 * Math.abs(value) * pulses + digits) / (2 * digits);
    return direction * (value < 0 ? -distance : distance);
  }

  /** Returns the count that a position shows. */
  long shown(long position) {
    return direction * position * digits / pulses;
  }

  /** Tells whether a count is small enough to be converted. */
  boolean canShow(long count) {
    return Math.abs(count) <= Fields.LARGEST / Math.max(digits, pulses);
  }

  /** Returns the most pulses that can hide behind one digit. */
  long hidden() {
    return (pulses - 1) / digits;
  }

  /** Returns so many pulses in digits, rounded down or, with {@code up}, up. */
  BigInteger inDigits(long amount, boolean up) {
    BigInteger divisor = BigInteger.valueOf(pulses);
    BigInteger fine = BigInteger.valueOf(amount).multiply(BigInteger.valueOf(digits));
    fine = up ? fine.add(divisor).subtract(BigInteger.ONE) : fine;
    return fine.subtract(fine.mod(divisor)).divide(divisor);
  }
}
