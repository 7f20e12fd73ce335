package io.github.modsys;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Sleeps until an instant of the system's clock, never less and hardly more.
 *
 * <p>A parked thread oversleeps by a tenth of a millisecond or two, which at 9600 baud is half a
 * percent of the wire for each silence. So it parks for less, by as much as nine sleeps in ten
 * overshoot, and the tenth spins for the few microseconds that remain.
 */
final class SystemSleep {
  private static final long STEP = 1_000;
  private static final long LONGEST_LEAD = 150_000;
  private static final AtomicLong LEAD = new AtomicLong(50_000);

  private SystemSleep() {}

  static void until(long deadline) throws InterruptedException {
    long lead = LEAD.get();
    long left = deadline - System.nanoTime();
    boolean parks = left > lead;
    for (; left > lead; left = deadline - System.nanoTime()) {
      LockSupport.parkNanos(left - lead);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    if (parks) {
      LEAD.set(Math.max(0, Math.min(LONGEST_LEAD, lead + (left > 0 ? -9 * STEP : STEP))));
    }
    while (deadline - System.nanoTime() > 0) {
      Thread.onSpinWait();
    }
  }
}
