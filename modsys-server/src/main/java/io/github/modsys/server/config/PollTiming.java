package io.github.modsys.server.config;

import java.time.Duration;

/** How often a device is read, and for how long a reading counts as current. */
public record PollTiming(Duration every, Duration staleAfter) {
  /** By default, a reading is stale when the next one is this much overdue. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  public PollTiming {
    if (every.isNegative() || every.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException("every must be from 0ms to 24h");
    }
    if (staleAfter.compareTo(every) <= 0 || staleAfter.compareTo(Duration.ofDays(7)) > 0) {
      throw new IllegalArgumentException("stale_after must be longer than every, and at most 168h");
    }
  }

  public static PollTiming of(Duration every) {
    return new PollTiming(every, every.plus(GRACE));
  }
}
