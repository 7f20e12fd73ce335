package io.github.modsys.emulators.c113;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Probe;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Measures a rate. It divides the number of whole periods that ended in a window by the time that
 * they took, so it measures a slow rate as exactly as a fast one.
 */
public final class Gauge {
  /** The greatest value on six digits. */
  public static final int TOP = 999_999;

  /** The least value on six digits, one of them the sign. */
  public static final int BOTTOM = -99_999;

  /** The value that one pulse a second gives. */
  public BigDecimal scale = BigDecimal.ONE;

  /** The nanoseconds between two readings. A change applies from the next reading on. */
  public long window = 500_000_000;

  /** The nanoseconds without a pulse after which the gauge reads zero. */
  public long timeout = 2_000_000_000;

  private final Probe pulses;
  private int value;
  private long windowEnd = Circuit.NEVER;

  // The number and the instant of the last activation before the present window.
  private long windowFirst;
  private long windowFirstAt;

  public Gauge(Probe pulses) {
    this.pulses = pulses;
  }

  public int value() {
    return value;
  }

  /** Makes the gauge read a value, and forgets the pulses so far. */
  public void restartAt(int reading) {
    value = reading;
    windowEnd = Circuit.NEVER;
    windowFirst = pulses.activations();
  }

  /** Brings the reading up to an instant, and returns when it can next change. */
  public long settle(long now) {
    if (windowEnd != Circuit.NEVER && now >= pulses.lastActivation() + timeout) {
      restartAt(0);
    }
    if (windowEnd == Circuit.NEVER) {
      if (pulses.activations() == windowFirst) {
        return pulses.nextActivation();
      }
      startWindow(now);
    } else if (now >= windowEnd) {
      if (pulses.activations() > windowFirst) {
        value =
            reading(pulses.activations() - windowFirst, pulses.lastActivation() - windowFirstAt);
      }
      startWindow(now);
    }
    return Math.min(windowEnd, pulses.lastActivation() + timeout);
  }

  private void startWindow(long now) {
    windowFirst = pulses.activations();
    windowFirstAt = pulses.lastActivation();
    windowEnd = now + window;
  }

  private int reading(long periods, long nanos) {
    return scale
        .multiply(BigDecimal.valueOf(periods, -9))
        .divide(BigDecimal.valueOf(Math.max(1, nanos)), 0, RoundingMode.HALF_UP)
        .min(BigDecimal.valueOf(TOP))
        .intValue();
  }
}
