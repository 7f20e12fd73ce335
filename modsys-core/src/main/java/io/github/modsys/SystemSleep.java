package io.github.modsys;

import java.util.concurrent.locks.LockSupport;

/**
 * Sleeps until an instant of the system's clock. It never wakes early, and wakes only slightly
 * late.
 *
 * <p>A parked thread wakes 0.1 to 0.2 ms late. At 9600 baud, that costs half a percent of the
 * line's capacity for each pause between frames. So the thread parks for a shorter time. That lead
 * adapts until nine sleeps in ten still reach the deadline. The tenth spins for the few
 * microseconds that remain.
 *
 * <p>On Windows a parked thread wakes only at the next tick of 15.6 ms. There it calls {@code
 * Thread.sleep} instead, which makes the JVM shorten the tick to a millisecond. It then wakes a
 * tick or two late.
 */
final class SystemSleep {
  private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");
  private static final long STEP = 1_000;
  private static final long LONGEST_LEAD = 150_000;

  /** Threads may overwrite each other's steps, which only slows its adapting. */
  private static volatile long learntLead = 50_000;

  private SystemSleep() {}

  static void until(long deadline) throws InterruptedException {
    long lead = learntLead;
    long left = deadline - System.nanoTime();
    boolean parks = left > lead;
    for (; left > lead; left = deadline - System.nanoTime()) {
      if (WINDOWS) {
        Thread.sleep(millisOnWindows(left - lead));
      } else {
        LockSupport.parkNanos(left - lead);
      }
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    if (parks) {
      learntLead = Math.max(0, Math.min(LONGEST_LEAD, lead + (left > 0 ? -9 * STEP : STEP)));
    }
    while (deadline - System.nanoTime() > 0) {
      Thread.onSpinWait();
    }
  }

  /**
   * Returns the next sleep of a wait. The JVM does not shorten the tick for a multiple of 10 ms.
   */
  static long millisOnWindows(long nanos) {
    long millis = Math.max(1, nanos / 1_000_000);
    return millis % 10 == 0 ? millis - 1 : millis;
  }
}
