package io.github.modsys.production;

import io.github.modsys.Interval;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A restored state that waits for its first poll, since only that tells how long the program was
 * down. The steady clock may have started again with the computer.
 *
 * @param activity what was saved of it
 * @param down the most time from the last saved poll to the next one, if the caller knows it
 */
record Restart(ActivityLog.State activity, @Nullable Duration down) {
  /** How long a restart is taken to have lasted at most, if the clock went back meanwhile. */
  private static final Duration UNKNOWN_WAIT = Duration.ofDays(1);

  /** Returns the most nanoseconds from a saved sample to the first poll. */
  long nanosSince(Sample sample, Interval first) {
    if (down != null) {
      return down.toNanos() + nanosBetween(sample.time(), activity.time());
    }
    long steady = first.endNanos() - sample.nanos();
    return first.end().isBefore(sample.time())
        ? UNKNOWN_WAIT.toNanos() + Math.abs(steady)
        : Math.max(steady, nanosBetween(sample.time(), first.end()));
  }

  /** Tells whether the steady clock and the time of day have parted since a saved sample. */
  static boolean mayBeReboot(Sample sample, Interval first) {
    long steady = first.endNanos() - sample.nanos();
    return Duration.between(sample.time(), first.end()).minusNanos(steady).abs().toSeconds() > 0;
  }

  /** Returns the nanoseconds from the last saved poll to the first, by the time of day. */
  long nanosUnknown(Interval first) {
    return nanosBetween(activity.time(), first.end());
  }

  private static long nanosBetween(Instant start, Instant end) {
    return Math.max(0, Duration.between(start, end).toNanos());
  }
}
