package io.github.modsys.emulators.time;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.Delayed;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks in a bench's time, one at a time. In virtual time {@link #advanceTo} runs them. In
 * real time a thread runs them, which starts with the first task.
 */
public final class BenchScheduler extends AbstractExecutorService
    implements ScheduledExecutorService, Thread.UncaughtExceptionHandler {
  private final EventQueue time;
  private final PendingFailure failures;
  private final Runnable runDueTasks;
  private final TreeSet<Task<?>> tasks = new TreeSet<>();
  private @Nullable DaemonThread worker;
  private volatile long next = EventQueue.NEVER;
  private long queued;
  private @Nullable Task<?> running;
  private boolean shutdown;

  /**
   * Creates a scheduler with no tasks.
   *
   * @param runDueTasks takes control of virtual time, and runs the tasks that are due
   */
  public BenchScheduler(EventQueue time, PendingFailure failures, Runnable runDueTasks) {
    this.runDueTasks = runDueTasks;
    this.time = time;
    this.failures = failures;
  }

  /** Runs tasks and events up to an instant of virtual time, or a little beyond it. */
  public void advanceTo(long end) throws InterruptedException {
    long instant = -1;
    int atThisInstant = 0;
    while (time.now() <= end) {
      time.await(() -> Math.min(end, next));
      Task<?> task = take(time.now(), Long.MAX_VALUE);
      if (task == null && time.now() == end) {
        return;
      }
      atThisInstant = time.now() == instant ? atThisInstant + 1 : 0;
      instant = time.now();
      if (task != null) {
        if (atThisInstant > EventQueue.MOST_AT_ONE_INSTANT) {
          task.cancel(false);
          failures.add(
              new IllegalStateException(
                  "the scheduler never settles: tasks keep scheduling tasks with no time between"));
        }
        task.runOnce();
        failures.rethrow();
      }
    }
    // An exchange has carried time past the end. What was due by then still runs, but only once.
    long queuedBefore = queuedSoFar();
    for (Task<?> task = take(end, queuedBefore); task != null; task = take(end, queuedBefore)) {
      task.runOnce();
      failures.rethrow();
    }
  }

  /** A poller calls this with what one of its listeners has thrown. */
  @Override
  public void uncaughtException(Thread thread, Throwable failure) {
    failures.addFromListener(failure);
  }

  /** Drops every task and ends the thread. */
  public void stop() {
    shutdownNow();
    DaemonThread started;
    synchronized (this) {
      started = worker;
    }
    if (started != null) {
      started.stop();
    }
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable command, long delay, TimeUnit unit) {
    return schedule(Executors.callable(command), delay, unit);
  }

  @Override
  public <V> ScheduledFuture<V> schedule(Callable<V> callable, long delay, TimeUnit unit) {
    Task<V> task = new Task<>(callable, 0, false);
    accept(task, unit.toNanos(delay));
    return task;
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable command, long initialDelay, long period, TimeUnit unit) {
    return repeat(command, unit.toNanos(initialDelay), unit.toNanos(period), true);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable command, long initialDelay, long delay, TimeUnit unit) {
    return repeat(command, unit.toNanos(initialDelay), unit.toNanos(delay), false);
  }

  @Override
  public void execute(Runnable command) {
    accept(new Task<>(Executors.callable(command), 0, false), 0);
  }

  @Override
  public Future<?> submit(Runnable task) {
    return schedule(task, 0, NANOSECONDS);
  }

  @Override
  public <T> Future<T> submit(Runnable task, T result) {
    return submit(Executors.callable(task, result));
  }

  @Override
  public <T> Future<T> submit(Callable<T> task) {
    return schedule(task, 0, NANOSECONDS);
  }

  @Override
  public synchronized void shutdown() {
    shutdown = true;
    List.copyOf(tasks).stream().filter(task -> task.period > 0).forEach(task -> task.cancel(false));
    changed();
  }

  @Override
  public synchronized List<Runnable> shutdownNow() {
    shutdown = true;
    List<Runnable> dropped = new ArrayList<>(tasks);
    List.copyOf(tasks).forEach(task -> task.cancel(false));
    if (running != null) {
      running.cancel(true);
    }
    changed();
    return dropped;
  }

  /**
   * Finishes the tasks that are due, and cancels the later ones. From JDK 19 on this overrides the
   * method of {@code ExecutorService}, which would wait for a time that nobody advances.
   */
  @SuppressWarnings("MissingOverride") // JDK 17 has no method to override.
  public void close() {
    long now = time.now();
    synchronized (this) {
      shutdown();
      List.copyOf(tasks).stream()
          .filter(task -> task.due > now)
          .forEach(task -> task.cancel(false));
    }
    try {
      if (time instanceof RealTime) {
        awaitTermination(Long.MAX_VALUE, NANOSECONDS);
      } else if (!isTerminated()) {
        runDueTasks.run();
      }
    } catch (InterruptedException e) {
      shutdownNow();
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized boolean isShutdown() {
    return shutdown;
  }

  @Override
  public synchronized boolean isTerminated() {
    return shutdown && tasks.isEmpty() && running == null;
  }

  @Override
  public synchronized boolean awaitTermination(long timeout, TimeUnit unit)
      throws InterruptedException {
    long start = System.nanoTime();
    long limit = unit.toNanos(timeout);
    for (long left = limit; !isTerminated() && left > 0; ) {
      NANOSECONDS.timedWait(this, left);
      left = limit - (System.nanoTime() - start);
    }
    return isTerminated();
  }

  @Override
  public synchronized String toString() {
    return "bench scheduler with " + tasks.size() + " waiting";
  }

  private Task<?> repeat(Runnable command, long delay, long period, boolean fixedRate) {
    if (period <= 0) {
      throw new IllegalArgumentException("the period must be above zero, not " + period + " ns");
    }
    Task<?> task = new Task<>(Executors.callable(command), period, fixedRate);
    accept(task, delay);
    return task;
  }

  private synchronized void accept(Task<?> task, long delay) {
    if (shutdown) {
      throw new RejectedExecutionException("the bench's scheduler has been shut down");
    }
    enqueue(task, EventQueue.after(time.now(), Math.max(0, delay)));
    if (worker == null && time instanceof RealTime realTime) {
      worker = new DaemonThread("modsys-bench-scheduler");
      worker.start(() -> work(realTime));
    }
  }

  private void enqueue(Task<?> task, long due) {
    task.due = due;
    task.order = queued++;
    tasks.add(task);
    changed();
  }

  private synchronized void changed() {
    next = tasks.isEmpty() ? EventQueue.NEVER : tasks.first().due;
    notifyAll();
  }

  private synchronized long queuedSoFar() {
    return queued;
  }

  private synchronized @Nullable Task<?> take(long dueBy, long queuedBefore) {
    for (Task<?> task : tasks) {
      if (task.due > dueBy) {
        break;
      }
      if (task.order < queuedBefore) {
        tasks.remove(task);
        running = task;
        changed();
        return task;
      }
    }
    return null;
  }

  private void work(RealTime realTime) throws InterruptedException {
    while (true) {
      Task<?> task;
      synchronized (this) {
        for (task = take(time.now(), queued); task == null; task = take(time.now(), queued)) {
          if (isTerminated()) {
            return;
          }
          // A wait of zero would not release the monitor while the bench is behind the wall clock.
          NANOSECONDS.timedWait(this, Math.max(1, realTime.realNanosUntil(next)));
        }
      }
      task.runOnce();
      // An interrupt that a task left behind must not end the thread; a shutdown does that.
      Thread.interrupted();
    }
  }

  private final class Task<V> extends FutureTask<V> implements ScheduledFuture<V> {
    private final long period;
    private final boolean fixedRate;
    private volatile long due;
    private long order;

    Task(Callable<V> callable, long period, boolean fixedRate) {
      super(callable);
      this.period = period;
      this.fixedRate = fixedRate;
    }

    void runOnce() {
      boolean again = period > 0 && runAndReset();
      if (period == 0) {
        run();
      }
      synchronized (BenchScheduler.this) {
        running = null;
        if (again && shutdown) {
          cancel(false);
        } else if (again && !isCancelled()) {
          enqueue(this, EventQueue.after(fixedRate ? due : time.now(), period));
        }
        changed();
      }
    }

    @Override
    protected void setException(Throwable failure) {
      if (!isCancelled()) {
        failures.add(failure);
      }
      super.setException(failure);
    }

    @Override
    public boolean cancel(boolean mayInterrupt) {
      // In virtual time a task runs on the thread that called advance, which must not be
      // interrupted.
      boolean cancelled = super.cancel(mayInterrupt && time instanceof RealTime);
      synchronized (BenchScheduler.this) {
        tasks.remove(this);
        changed();
      }
      return cancelled;
    }

    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(due - time.now(), NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
      if (other instanceof Task<?> task) {
        return due == task.due ? Long.compare(order, task.order) : Long.compare(due, task.due);
      }
      return Long.compare(getDelay(NANOSECONDS), other.getDelay(NANOSECONDS));
    }
  }
}
