package io.github.modsys.emulators.signal;

import io.github.modsys.spi.Ranges;

/**
 * Evenly repeating edges, as a formula. A phase grows from zero at {@code start} by {@code speed}
 * each nanosecond. The edges are numbered from 1: the odd ones lie at the phase {@code first}, the
 * even ones at {@code second}, and both again every {@code cycle}. An edge happens at the first
 * whole nanosecond at which the phase has reached it, so nothing drifts.
 *
 * @param first zero or more; an edge at zero comes a nanosecond after the start
 * @param second above {@code first}, by less than a cycle
 * @param edges how many there are, or {@link #ENDLESS}
 */
public record Train(long start, long speed, long cycle, long first, long second, long edges) {
  /** Stands for the instant of an event that never happens. */
  public static final long NEVER = Long.MAX_VALUE;

  /** An instant before any real one. Subtracting it from a real instant does not overflow. */
  public static final long LONG_AGO = -(1L << 61);

  /** The number of edges of a train that does not end. */
  public static final long ENDLESS = Long.MAX_VALUE;

  /** The phase of one period. With this value, a speed is a rate in units of 0.00001 Hz. */
  public static final long PERIOD = 100_000_000_000_000L;

  public static final double TOP_HERTZ = 1_000_000;

  /** The most pulses in one burst. */
  public static final long MOST_PULSES = 1_000_000_000_000_000L;

  public static final Train NONE = new Train(0, 1, 2, 1, 2, 0);

  private static final double SPEED_OF_ONE_HERTZ = 100_000;
  private static final double LARGEST_QUOTIENT = 4e18;

  /** Returns the speed of a positive rate, and refuses any other. */
  public static long speedOf(double hertz) {
    Ranges.check("the rate in hertz", hertz, 1 / SPEED_OF_ONE_HERTZ, TOP_HERTZ);
    return Math.round(hertz * SPEED_OF_ONE_HERTZ);
  }

  /** Returns edges half a period apart, the first of them at this phase. */
  public static Train square(long start, long speed, long first, long edges) {
    return new Train(start, speed, PERIOD, first, first + PERIOD / 2, edges);
  }

  /** Returns edges whose distances alternate between the two times. */
  public static Train timed(long start, long firstNanos, long secondNanos, long edges) {
    long cycle = firstNanos + secondNanos;
    return new Train(start, 1, cycle, firstNanos, cycle, edges);
  }

  /** Returns this train without the edges after this one. */
  public Train endingWith(long edge) {
    return new Train(start, speed, cycle, first, second, Math.min(edges, edge));
  }

  /** Returns the instant of an edge, or {@link #NEVER}. */
  public long timeOf(long edge) {
    if (edge > edges) {
      return NEVER;
    }
    long nanos = floorOf((edge - 1) / 2, cycle, phaseOf(edge) + speed - 1, speed);
    return nanos == NEVER ? NEVER : start + Math.max(1, nanos);
  }

  /** Returns how many edges have happened at or before an instant, from the start on. */
  public long edgesUntil(long instant) {
    if (edges == 0 || instant <= start) {
      return 0;
    }
    long nanos = instant - start;
    long odd = floorOf(nanos, speed, cycle - first, cycle);
    long even = floorOf(nanos, speed, cycle - second, cycle);
    return odd == NEVER ? edges : Math.min(edges, odd + Math.max(0, even));
  }

  /** Returns the phase that is still missing to the next edge at an instant. */
  public long phaseAhead(long instant) {
    long next = edgesUntil(instant) + 1;
    // The products may overflow, but their small difference is exact.
    return (next - 1) / 2 * cycle + phaseOf(next) - (instant - start) * speed;
  }

  /**
   * Returns the least time in nanoseconds from this edge, or any second edge after it, to the next.
   */
  public long widthAfter(long edge) {
    return (edge % 2 == 1 ? second - first : cycle - (second - first)) / speed;
  }

  /** Tells whether this train and the other are the two channels of one turning encoder. */
  public boolean inQuadratureWith(Train other) {
    return start == other.start
        && speed == other.speed
        && isSquare()
        && other.isSquare()
        && Math.abs(first - other.first) == PERIOD / 4;
  }

  private boolean isSquare() {
    return cycle == PERIOD && second - first == PERIOD / 2;
  }

  private long phaseOf(long edge) {
    return edge % 2 == 1 ? first : second;
  }

  /**
   * Returns {@code (a * b + c) / divisor} rounded down, exactly, though the product needs more than
   * 64 bits. Floating point gives an estimate. The remainder of that estimate is small, so it is
   * exact even if the products overflow, and it corrects the estimate.
   */
  private static long floorOf(long a, long b, long c, long divisor) {
    double estimate = ((double) a * (double) b + (double) c) / (double) divisor;
    if (estimate > LARGEST_QUOTIENT) {
      return NEVER;
    }
    long guess = (long) estimate;
    return guess + Math.floorDiv(a * b + c - guess * divisor, divisor);
  }
}
