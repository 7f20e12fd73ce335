package io.github.modsys.polling;

import io.github.modsys.Device;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.PollListener;
import io.github.modsys.Reading;
import io.github.modsys.common.Instants;
import io.github.modsys.common.Listeners;
import io.github.modsys.line.Call;
import io.github.modsys.line.SharedLine;
import io.github.modsys.listening.LineListener;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The polling of one bus, on one thread. A poll that has to wait or to try again runs the others
 * that are due meanwhile, nested inside itself, which works on a bench's one thread too.
 *
 * <p>This object's monitor is never held while it reads, calls a listener or touches the link,
 * whose clock may have a lock.
 */
public final class BusPoller {
  static final System.Logger LOG = System.getLogger("io.github.modsys.Poller");

  /** Keeps a driver whose read takes no time from spinning. */
  private static final long SHORTEST_CYCLE = TimeUnit.MILLISECONDS.toNanos(1);

  /** How soon a poll that waits notices a device that has been added. */
  private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(100);

  /** Bounds the stack when many devices wait at once. */
  private static final int MOST_NESTED_POLLS = 8;

  /** How many other polls may fail between two tries of one poll. Each costs it a timeout. */
  private static final int MOST_FAILURES_BETWEEN_TRIES = 2;

  private static final ThreadLocal<Boolean> POLLING = ThreadLocal.withInitial(() -> false);

  private final SharedLine line;
  private final Link link;
  private final Listeners<PollListener> listeners;
  private final boolean ownsScheduler;
  private final ScheduledExecutorService scheduler;
  private final Runnable whenStopped;
  private final Runnable pollOnceMore = this::pollOnceMore;
  private final PollQueue queue = new PollQueue();

  private long noPollBefore;
  private long latestWakeUp;
  private boolean running;
  private volatile boolean stopped;

  /** The thread while it reads. Only then may it be interrupted: never in a listener. */
  private @Nullable Thread reader;

  // Touched only by the polling thread.
  private int depth;
  private int failedBriefPolls;
  private @Nullable AssertionError failedAssertion;

  public BusPoller(SharedLine line, Listeners<PollListener> listeners, Runnable whenStopped) {
    this.whenStopped = whenStopped;
    this.line = line;
    this.link = line.link();
    this.listeners = listeners;
    this.ownsScheduler = link.scheduler().isEmpty();
    this.scheduler = link.scheduler().orElseGet(() -> ownScheduler(line.link().name()));
    line.whenClosed().add(pollOnceMore);
  }

  private static ScheduledExecutorService ownScheduler(String port) {
    ScheduledThreadPoolExecutor executor =
        new ScheduledThreadPoolExecutor(
            1,
            work -> {
              Thread thread = new Thread(work, "modsys-poller " + port);
              thread.setDaemon(false);
              return thread;
            });
    // With nothing left to poll, the thread must not keep the JVM alive.
    executor.setKeepAliveTime(1, TimeUnit.SECONDS);
    executor.allowCoreThreadTimeOut(true);
    executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    return executor;
  }

  public void add(PollTask task) {
    long now = link.nanoTime();
    synchronized (this) {
      noPollBefore = queue.isEmpty() ? now : noPollBefore;
      queue.add(task, now);
    }
    plan();
  }

  public synchronized boolean remove(Device device) {
    return queue.remove(device);
  }

  public synchronized void remove(PollTask task) {
    queue.remove(task);
  }

  public void setPeriod(PollTask task, Duration period) {
    long now = link.nanoTime();
    synchronized (this) {
      task.setPeriod(period, now);
    }
    plan();
  }

  public synchronized List<Reading> latest() {
    return queue.latest();
  }

  public synchronized Optional<Reading> latest(Device device) {
    return queue.latest(device);
  }

  /** Ends a read that is under way, and lets a listener finish. */
  public synchronized void stop() {
    stopped = true;
    queue.clear();
    line.whenClosed().remove(pollOnceMore);
    whenStopped.run();
    if (ownsScheduler) {
      scheduler.shutdown();
      if (reader != null) {
        reader.interrupt();
      }
    }
  }

  public void awaitStop() {
    try {
      // Two listeners that each closed the poller would wait for one another.
      if (ownsScheduler && !POLLING.get() && !scheduler.awaitTermination(5, TimeUnit.SECONDS)) {
        LOG.log(System.Logger.Level.WARNING, "A listener holds up the poller of {0}", link.name());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized String toString() {
    return queue.toString();
  }

  /** The bus has closed: one last poll tells the listeners, and then nothing keeps it in memory. */
  private void pollOnceMore() {
    long now = link.nanoTime();
    synchronized (this) {
      if (queue.isEmpty()) {
        stop();
      }
      queue.makeAllDue(now);
    }
    plan();
  }

  /** Asks to be woken when the next device is due. Only the latest such request does anything. */
  @SuppressWarnings("FutureReturnValueIgnored") // A poll reports its own failures.
  private void plan() {
    long now = link.nanoTime();
    long mine;
    long delay;
    synchronized (this) {
      PollTask task = queue.next(any -> true);
      if (running || stopped || task == null) {
        return;
      }
      mine = ++latestWakeUp;
      delay = Math.max(0, Instants.later(queue.dueAt(task), noPollBefore) - now);
      delay = task.keepUp == null ? delay : Math.min(delay, LineListener.LOOK_PERIOD);
    }
    try {
      scheduler.schedule(() -> wake(mine), delay, TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException e) {
      stopped = true;
    }
  }

  private void wake(long mine) {
    long start = link.nanoTime();
    synchronized (this) {
      if (mine != latestWakeUp || running || stopped) {
        return;
      }
      running = true;
    }
    POLLING.set(true);
    boolean polled = false;
    try {
      polled = pollOneDueAt(start, any -> true, false);
      if (line.isClosed()) {
        stop();
      } else if (!polled) {
        keepUp();
      }
    } finally {
      POLLING.remove();
      synchronized (this) {
        running = false;
        noPollBefore = polled ? start + SHORTEST_CYCLE : start;
      }
      plan();
    }
    AssertionError failure = failedAssertion;
    if (failure != null) {
      failedAssertion = null;
      throw failure;
    }
  }

  private void keepUp() {
    PollTask task;
    synchronized (this) {
      task = queue.next(any -> true);
    }
    if (task != null && task.keepUp != null) {
      task.keepUp.run();
    }
  }

  /**
   * Runs each other poll that is due, once, while a poll waits. Offline devices are left out, since
   * each would cost a timeout. The waiting poll cannot go on before the others return. So if it is
   * ready to go on ({@code briefly}), each of them gets a single try.
   */
  private long pollOthers(PollTask waiting, boolean briefly) {
    Predicate<PollTask> mayRun =
        task -> depth < MOST_NESTED_POLLS && task.state() != PollTask.State.OFFLINE;
    long start = link.nanoTime();
    int enough = failedBriefPolls + MOST_FAILURES_BETWEEN_TRIES;
    int turns;
    synchronized (this) {
      turns = queue.size();
      queue.letFasterGoFirst(waiting, start);
    }
    while (turns > 0 && failedBriefPolls - enough < 0 && pollOneDueAt(start, mayRun, briefly)) {
      turns--;
    }
    long soon = link.nanoTime() + LONGEST_PAUSE;
    synchronized (this) {
      PollTask next = queue.next(mayRun);
      return Instants.later(
          next == null ? soon : Instants.earlier(next.due(), soon), start + SHORTEST_CYCLE);
    }
  }

  private boolean pollOneDueAt(long instant, Predicate<PollTask> mayRun, boolean briefly) {
    PollTask task;
    synchronized (this) {
      task = queue.next(mayRun);
      if (stopped || task == null || queue.dueAt(task) - instant > 0) {
        return false;
      }
      task.underWay = true;
      task.goesFirst = false;
    }
    depth++;
    try {
      poll(task, briefly);
    } finally {
      depth--;
      synchronized (this) {
        task.underWay = false;
        markReading(depth > 0);
      }
    }
    return true;
  }

  private void poll(PollTask task, boolean briefly) {
    Device device = task.device;
    PollTask.State before = task.state();
    long start = link.nanoTime();
    Reading reading = read(task, briefly);
    long end = link.nanoTime();
    if (reading == null) {
      synchronized (this) {
        task.startAt(end + LineListener.LOOK_PERIOD);
      }
      return;
    }
    ModSysException failure = reading.failure().orElse(null);
    Consumer<PollListener> periodNews = null;
    synchronized (this) {
      reader = null;
      if (stopped || !queue.contains(task)) {
        return;
      }
      if (failure == null) {
        periodNews = task.succeeded(start);
      } else {
        queue.letFasterGoFirst(task, end);
        if (briefly) {
          failedBriefPolls++;
          task.startAt(end); // It goes to the back of the queue, where it will have all its tries.
          return;
        }
        queue.failed(task, start, end);
      }
      task.latest = reading;
    }
    if (failure == null && before != PollTask.State.ONLINE) {
      tell(task, listener -> listener.onOnline(device));
    } else if (failure != null && before != PollTask.State.OFFLINE) {
      tell(task, listener -> listener.onOffline(device, failure));
    }
    tell(task, listener -> listener.onReading(reading));
    if (periodNews != null) {
      tell(task, periodNews);
    }
  }

  private @Nullable Reading read(PollTask task, boolean singleTry) {
    markReading(true);
    int retries = task.state() == PollTask.State.OFFLINE ? 0 : line.settings().retries();
    Call call =
        singleTry ? Call.briefPoll() : Call.poll(retries, briefly -> pollOthers(task, briefly));
    return line.during(call, () -> Optional.ofNullable(task.read(link))).orElse(null);
  }

  private synchronized void markReading(boolean reading) {
    reader = reading ? Thread.currentThread() : null;
    if (reading && stopped && ownsScheduler) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * On a bench, a listener's failed assertion must fail its test, and so ends the advance. The
   * bench decides whether other exceptions do.
   */
  private void tell(PollTask task, Consumer<PollListener> event) {
    Consumer<PollListener> guarded =
        listener -> {
          try {
            event.accept(listener);
          } catch (AssertionError e) {
            if (ownsScheduler || failedAssertion != null) {
              throw e;
            }
            failedAssertion = e;
          } catch (Throwable e) {
            if (scheduler instanceof Thread.UncaughtExceptionHandler bench) {
              bench.uncaughtException(Thread.currentThread(), e);
            }
            throw e;
          }
        };
    listeners.tell(guarded);
    task.listeners.tell(guarded);
  }
}
