package io.github.modsys;

import java.time.Duration;

/**
 * Receives the readings and events of a {@link Poller}. It is called on the line's polling thread
 * between turns, so it may use the bus, but that line is not polled until it returns. An exception
 * from it is logged and ignored, except that on a bench a failed assertion comes out of {@code
 * advance}.
 */
@FunctionalInterface
public interface PollListener {
  /** Called after each poll, with its values or its failure. */
  void onReading(Reading reading);

  /** Called before the reading, when a device that was not offline fails a poll. */
  default void onOffline(Device device, ModSysException failure) {}

  /** Called before the reading, when a device answers for the first time or after being offline. */
  default void onOnline(Device device) {}

  /**
   * Called when ten polls took over 10 % longer than asked. It is not called again until the period
   * has been met.
   */
  default void onPeriodMissed(Device device, Duration asked, Duration achieved) {}

  /** Called when a period that was missed has been kept again for 30 s. */
  default void onPeriodMet(Device device, Duration asked) {}
}
