package io.github.modsys.emulators.time;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/**
 * Events that follow the wall clock. A thread that takes the lock first runs the events that are
 * due, each at its own instant. So a busy machine delays the results, but does not change them.
 *
 * <p>If events come faster than the machine can run them, the time falls behind the wall clock. The
 * lock is fair and is held only for a short time, so every caller still gets it.
 */
public final class RealTime extends EventQueue {
  /** More than a sleeping thread usually oversleeps. */
  private static final long SPIN_NANOS = 200_000;

  private static final System.Logger LOG = System.getLogger(RealTime.class.getName());

  /** The real time for which one thread runs events before it lets the others in. */
  private static final long SLICE_NANOS = 5_000_000;

  /** How far the reported time may run ahead of an event that has not run yet. */
  private static final long LEAD_NANOS = 1_000_000_000;

  private static final long WARN_BEHIND_NANOS = 5_000_000_000L;

  private final long origin = System.nanoTime();
  private final double speed;
  private final PendingFailure failures;
  private final List<Sleeper> sleepers = new ArrayList<>();
  private final DaemonThread runner = new DaemonThread("modsys-bench");
  private final AtomicLong lastReported = new AtomicLong();
  private volatile long ceiling = NEVER;
  private boolean warned;

  private RealTime(double speed, PendingFailure failures) {
    super(new ReentrantLock(true));
    this.speed = speed;
    this.failures = failures;
  }

  /** Starts a time in which this many seconds pass in a real one. */
  public static RealTime start(double speed, PendingFailure failures) {
    RealTime time = new RealTime(speed, failures);
    time.runner.start(
        () -> {
          while (!time.isClosed()) {
            time.await(time::next);
          }
        });
    return time;
  }

  @Override
  public long now() {
    return lock.isHeldByCurrentThread()
        ? super.now()
        : lastReported.accumulateAndGet(Math.min(wall(), ceiling), Math::max);
  }

  /** Returns how many real nanoseconds remain until an instant. */
  public long realNanosUntil(long instant) {
    return instant == NEVER ? NEVER : (long) Math.ceil((instant - wall()) / speed);
  }

  @Override
  void catchUp() {
    long start = System.nanoTime();
    long target = wall();
    while (next() <= target) {
      try {
        runUntil(next());
      } catch (RuntimeException | AssertionError e) {
        // The thread that happens to catch up has nothing to do with the event that failed.
        failures.add(e);
      }
      if (System.nanoTime() - start > SLICE_NANOS && next() <= target) {
        warnIfFarBehind();
        return;
      }
    }
    runUntil(target);
  }

  private void warnIfFarBehind() {
    if (!warned && -realNanosUntil(super.now()) > WARN_BEHIND_NANOS) {
      warned = true;
      LOG.log(
          System.Logger.Level.WARNING,
          "The bench has fallen behind the wall clock, and runs as fast as it can."
              + " If this lasts, lower its speed or its devices' rates.");
    }
  }

  @Override
  void release() {
    beforeUnlocking();
    lock.unlock();
  }

  /** Also returns when the bench is closed. */
  @Override
  public void await(LongSupplier due) throws InterruptedException {
    Sleeper sleeper = new Sleeper(due, lock.newCondition());
    lock.lockInterruptibly();
    try {
      sleepers.add(sleeper);
      catchUp();
      for (long until = due.getAsLong(); until > now() && !isClosed(); until = due.getAsLong()) {
        sleeper.until = until;
        beforeUnlocking();
        sleeper.alarm.awaitNanos(realNanosUntil(until));
        catchUp();
      }
    } finally {
      sleepers.remove(sleeper);
      release();
    }
  }

  /** Returns when to stop sleeping, in order to {@link #spinUntil} an instant. */
  public long shortlyBefore(long instant) {
    return instant - (long) (SPIN_NANOS * speed);
  }

  /** Busy-waits for an instant that is near, which is more exact than sleeping. */
  public void spinUntil(long instant) {
    for (long left = realNanosUntil(instant); left > 0 && left <= SPIN_NANOS; ) {
      Thread.onSpinWait();
      left = realNanosUntil(instant);
    }
  }

  @Override
  public void close() {
    super.close();
    lock.lock();
    try {
      sleepers.forEach(sleeper -> sleeper.alarm.signal());
    } finally {
      lock.unlock();
    }
    runner.stop();
  }

  private long wall() {
    return (long) ((System.nanoTime() - origin) * speed);
  }

  private void beforeUnlocking() {
    ceiling = after(next(), LEAD_NANOS);
    for (Sleeper sleeper : sleepers) {
      if (sleeper.due.getAsLong() < sleeper.until) {
        sleeper.alarm.signal();
      }
    }
  }

  private static final class Sleeper {
    final LongSupplier due;
    final Condition alarm;
    long until;

    Sleeper(LongSupplier due, Condition alarm) {
      this.due = due;
      this.alarm = alarm;
    }
  }
}
