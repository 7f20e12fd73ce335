package io.github.modsys.emulators;

import io.github.modsys.CallInterruptedException;
import io.github.modsys.emulators.time.BenchScheduler;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.time.PendingFailure;
import io.github.modsys.emulators.time.RealTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.locks.ReentrantLock;

/**
 * One clock for any number of emulated devices and lines.
 *
 * <p>On {@code new Bench()} time is virtual: it moves only by {@link #advance} and by exchanges on
 * its lines, no thread is started, and closing is optional. On {@link #realTime} it follows the
 * wall clock. A bench and all its parts may be used from any thread.
 */
public final class Bench implements AutoCloseable {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private final EventQueue time;
  private final PendingFailure failures;
  private final Clock clock;
  private final BenchScheduler scheduler;
  private final List<VirtualLine> lines = new CopyOnWriteArrayList<>();

  /** Held by whoever moves virtual time: an exchange, or {@link #advance}. */
  private final ReentrantLock timeControl = new ReentrantLock(true);

  /** Creates a bench in virtual time, whose clock starts at midnight UTC on 1 January 2000. */
  public Bench() {
    this(Instant.parse("2000-01-01T00:00:00Z"));
  }

  /** Creates a bench in virtual time, whose clock starts at the given instant. */
  public Bench(Instant start) {
    this(new EventQueue(), new PendingFailure(false), Objects.requireNonNull(start, "start"));
  }

  private Bench(EventQueue time, PendingFailure failures, Instant start) {
    this.time = time;
    this.failures = failures;
    InstantSource source = () -> start.plusNanos(time.now());
    clock = source.withZone(ZoneOffset.UTC);
    scheduler = newScheduler();
  }

  /**
   * Creates a bench whose time follows the wall clock, for code that has threads of its own and for
   * lines that are served to other programs. Its threads are daemons, and end at {@link #close}.
   *
   * @param speed how many of the bench's seconds pass in a real one, 0.001 to 10,000
   */
  public static Bench realTime(double speed) {
    if (!(speed >= 0.001 && speed <= 10_000)) {
      throw new IllegalArgumentException("speed must be from 0.001 to 10000, not " + speed);
    }
    PendingFailure failures = new PendingFailure(true);
    return new Bench(RealTime.start(speed, failures), failures, Instant.now());
  }

  /**
   * Puts a part on this bench, unless it is there already, and returns it.
   *
   * @throws IllegalArgumentException if it is on another bench
   */
  public <P extends Part> P add(P part) {
    checkOpen();
    time.run(() -> part.attachTo(time));
    return part;
  }

  /**
   * Puts the devices on this bench and on a new line.
   *
   * @throws IllegalArgumentException if one is on another bench, or already on a line
   */
  public VirtualLine line(Emulator... devices) {
    checkOpen();
    return time.call(
        () -> {
          Set<Emulator> seen = Collections.newSetFromMap(new IdentityHashMap<>());
          for (Emulator device : devices) {
            device.checkFreeFor(time);
            device.checkOnNoLine();
            if (!seen.add(device)) {
              throw new IllegalArgumentException("the same " + device.name() + " is given twice");
            }
          }
          // In real time the lines' pollers must not wait for one another.
          BenchScheduler tasks = isVirtual() ? scheduler : newScheduler();
          String name = lines.isEmpty() ? "virtual line" : "virtual line " + (lines.size() + 1);
          VirtualLine line = new VirtualLine(name, this, time, tasks);
          for (Emulator device : devices) {
            line.connect(device);
          }
          lines.add(line);
          return line;
        });
  }

  /** Returns this bench's lines, oldest first. */
  public List<VirtualLine> lines() {
    return List.copyOf(lines);
  }

  /**
   * Lets time pass. In virtual time it first waits for any exchange that is in progress, and then
   * runs the devices and the tasks of the {@link #scheduler} on this thread. If a task is in an
   * exchange when the time is up, this method returns after that exchange. In real time it only
   * waits.
   *
   * <p>This method throws whatever a task or a callback has thrown, including a failed assertion.
   *
   * @throws IllegalStateException if called from a callback, a task or an exchange
   * @throws CallInterruptedException if the thread is interrupted
   */
  public void advance(Duration duration) {
    long nanos = nanos("the time to advance", duration);
    checkOpen();
    time.refuseInsideEvent("advance");
    if (timeControl.isHeldByCurrentThread()) {
      throw new IllegalStateException(
          "advance cannot be called from a scheduled task or during an exchange:"
              + " schedule the rest of the work instead");
    }
    try {
      enter();
      try {
        long end = EventQueue.after(time.now(), nanos);
        if (isVirtual()) {
          scheduler.advanceTo(end);
        } else {
          time.await(() -> end);
        }
      } finally {
        leave();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CallInterruptedException("advance was interrupted at " + elapsed());
    }
    failures.rethrow();
  }

  /** Returns how much of the bench's time has passed since it was created. */
  public Duration elapsed() {
    return Duration.ofNanos(time.now());
  }

  /** Returns the bench's time of day, in UTC. */
  public Clock clock() {
    return clock;
  }

  /**
   * Returns a scheduler that counts in the bench's time and runs one task at a time.
   *
   * <p>In virtual time its tasks run only inside {@link #advance}, so advance before you wait for a
   * future. A task may use a bus; one whose time came during an exchange runs after it. If a task
   * throws, its future fails and {@link #advance} throws the same exception. In real time {@link
   * #close} throws it, if that is called first.
   *
   * <p>From JDK 19 on the scheduler can be closed. That finishes the tasks that are due, and
   * cancels the later ones.
   */
  public ScheduledExecutorService scheduler() {
    return scheduler;
  }

  /**
   * With {@code true}, {@link #advance} throws whatever a poller's listener has thrown, which fails
   * the test. By default it throws only failed assertions, and other exceptions are logged as they
   * are in production.
   */
  public void setListenerExceptionsFail(boolean fail) {
    failures.includeListeners(fail);
  }

  /**
   * Stops the scheduler, the served lines and every thread. Devices can still be inspected. In real
   * time, throws the first failure of a task or callback that has not been thrown yet.
   */
  @Override
  public void close() {
    time.refuseInsideEvent("closing the bench");
    scheduler.stop();
    lines.forEach(VirtualLine::shutDown);
    time.close();
    failures.rethrow();
  }

  @Override
  public String toString() {
    return (isVirtual() ? "virtual" : "real-time") + " bench at " + elapsed();
  }

  /** Takes control of virtual time. Does nothing in real time. */
  void enter() throws InterruptedException {
    time.refuseInsideEvent("a call on a bus");
    if (isVirtual()) {
      timeControl.lockInterruptibly();
    }
  }

  void leave() {
    if (isVirtual()) {
      timeControl.unlock();
    }
  }

  void checkOpen() {
    if (time.isClosed()) {
      throw new IllegalStateException("the bench is closed");
    }
  }

  /** Converts a user's duration, refusing one that is negative or over 100 years. */
  static long nanos(String what, Duration duration) {
    if (duration.isNegative() || duration.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(what + " must be from 0 to 100 years, not " + duration);
    }
    return duration.toNanos();
  }

  private BenchScheduler newScheduler() {
    return new BenchScheduler(time, failures, () -> advance(Duration.ZERO));
  }

  private boolean isVirtual() {
    return !(time instanceof RealTime);
  }
}
