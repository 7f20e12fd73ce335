package io.github.modsys.emulators.time;

import io.github.modsys.emulators.spi.Timeline;
import java.util.PriorityQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A bench's events in order, and the lock on its state. Time moves only when it is told to. */
public class EventQueue implements Timeline {
  /** Stands for the instant of an event that never happens. */
  public static final long NEVER = Long.MAX_VALUE;

  static final int MOST_AT_ONE_INSTANT = 1_000_000;

  final ReentrantLock lock;
  private final PriorityQueue<Entry> entries = new PriorityQueue<>();
  private volatile long now;
  private long scheduled;
  private int cancelled;
  private int atThisInstant;
  private volatile boolean closed;

  public EventQueue() {
    this(new ReentrantLock());
  }

  EventQueue(ReentrantLock lock) {
    this.lock = lock;
  }

  /** Returns the instant that long after another, or {@link #NEVER} if the sum overflows. */
  public static long after(long instant, long nanos) {
    return nanos > NEVER - instant ? NEVER : instant + nanos;
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public final Event at(long nanos, Runnable action) {
    if (!lock.isHeldByCurrentThread()) {
      return call(() -> at(nanos, action));
    }
    Entry entry = new Entry(Math.max(nanos, now), scheduled++, action);
    entries.add(entry);
    return entry;
  }

  @Override
  public final void run(Runnable action) {
    call(
        () -> {
          action.run();
          return true;
        });
  }

  @Override
  public final <T> T call(Supplier<T> action) {
    if (lock.isHeldByCurrentThread()) {
      return action.get();
    }
    lock.lock();
    try {
      catchUp();
      T result = action.get();
      runUntil(now);
      return result;
    } finally {
      release();
    }
  }

  @Override
  public final boolean sharesBenchWith(Timeline other) {
    return other instanceof EventQueue ? other == this : other.sharesBenchWith(this);
  }

  /** Stops the clock for good. */
  public void close() {
    closed = true;
  }

  public final boolean isClosed() {
    return closed;
  }

  /** Runs what is due. Called with the lock held. */
  void catchUp() {
    runUntil(now);
  }

  /** Releases the lock after work that may have scheduled events. */
  void release() {
    lock.unlock();
  }

  /**
   * Lets time pass until the instant that {@code due} gives. It is asked with the lock held, and
   * again after each event, since any event may change it.
   */
  public void await(LongSupplier due) throws InterruptedException {
    boolean reached = false;
    while (!reached) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      // The lock is dropped between instants, so that other threads can reach the devices.
      lock.lock();
      try {
        long target = due.getAsLong();
        long next = next();
        reached = next > target || next == NEVER;
        if (reached && target == NEVER) {
          throw new IllegalStateException("this would wait for ever: nothing is going to happen");
        }
        runUntil(reached ? target : next);
      } finally {
        lock.unlock();
      }
    }
  }

  /** Throws if it is called inside an event. Time stands still there, so nothing may wait. */
  public final void refuseInsideEvent(String what) {
    if (lock.isHeldByCurrentThread()) {
      throw new IllegalStateException(
          what
              + " takes time, and time stands still inside a device's callback:"
              + " hand the work to bench.scheduler()");
    }
  }

  /** Returns the instant of the first event, or {@link #NEVER}. Called with the lock held. */
  final long next() {
    Entry first = entries.peek();
    while (first != null && first.action == null) {
      entries.remove();
      cancelled--;
      first = entries.peek();
    }
    return first == null ? NEVER : first.time;
  }

  /** Runs the events up to an instant and moves there. Called with the lock held. */
  final void runUntil(long instant) {
    atThisInstant = 0;
    for (long next = next(); next <= instant && next != NEVER; next = next()) {
      if (next > now) {
        now = next;
        atThisInstant = 0;
      }
      if (++atThisInstant > MOST_AT_ONE_INSTANT) {
        throw breakLoop();
      }
      Entry entry = entries.remove();
      Runnable action = entry.action;
      entry.action = null;
      if (action != null) {
        action.run();
      }
    }
    if (instant > now) {
      now = instant;
    }
  }

  private IllegalStateException breakLoop() {
    while (next() == now) {
      entries.remove().action = null;
    }
    return new IllegalStateException(
        "the bench never settles at %d ns: events keep causing one another with no time between"
                .formatted(now)
            + " them. Look for an output that is wired back to its own cause.");
  }

  private final class Entry implements Event, Comparable<Entry> {
    private final long time;
    private final long order;
    private @Nullable Runnable action;

    Entry(long time, long order, Runnable action) {
      this.time = time;
      this.order = order;
      this.action = action;
    }

    @Override
    public void cancel() {
      lock.lock();
      try {
        if (action != null) {
          action = null;
          // Events far in the future may be planned and cancelled many times. They must not pile
          // up.
          if (++cancelled > 32 + entries.size() / 2) {
            entries.removeIf(entry -> entry.action == null);
            cancelled = 0;
          }
        }
      } finally {
        lock.unlock();
      }
    }

    @Override
    public int compareTo(Entry other) {
      return time == other.time ? Long.compare(order, other.order) : Long.compare(time, other.time);
    }
  }
}
