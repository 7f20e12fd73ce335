package io.github.modsys.server.plant;

import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The server's two clocks.
 *
 * @param timeOfDay the clock for shifts and time stamps
 * @param steadyMillis the clock for the age of readings. Setting the time of day does not move it
 */
public record ServerClock(InstantSource timeOfDay, LongSupplier steadyMillis) {
  private static final long START = System.nanoTime();

  public static final ServerClock SYSTEM =
      new ServerClock(
          InstantSource.system(), () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - START));

  /** A virtual clock may have a lock, so never call this while holding a lock that a poll needs. */
  public long millis() {
    return steadyMillis.getAsLong();
  }
}
