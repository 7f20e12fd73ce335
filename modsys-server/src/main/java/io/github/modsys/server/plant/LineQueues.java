package io.github.modsys.server.plant;

import io.github.modsys.Bus;
import io.github.modsys.DeadlinePassedException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One queue for each line, which runs the clients' commands and reads in order. Each of them has a
 * deadline, because a late reset would erase the count of the next piece of cloth. The deadline
 * covers the time in the queue, and the wait for the line while another device on it does not
 * answer.
 */
final class LineQueues implements AutoCloseable {
  private static final int MAX_WAITING = 128;
  private static final long LIMIT_SECONDS = 10;
  private static final String LATE = "the line was busy for " + LIMIT_SECONDS + " s";

  /** The work was refused. It has changed nothing, and is not tried again. */
  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Refused(String message) {
      super(message, null, false, false);
    }
  }

  private final ServerClock clock;
  private final Map<Bus, ExecutorService> queues = new HashMap<>();
  private volatile boolean closed;

  LineQueues(List<Bus> buses, ServerClock clock) {
    this.clock = clock;
    buses.forEach(bus -> queues.put(bus, queue(bus)));
  }

  /**
   * Never blocks. The work runs on the line's own thread, and must call the device through {@link
   * Deadline#limit}.
   */
  <T> CompletableFuture<T> submit(Bus bus, Function<Deadline, T> work) {
    Deadline deadline = new Deadline(bus);
    try {
      return CompletableFuture.supplyAsync(
          () -> {
            if (closed || deadline.millisLeft() <= 0) {
              throw refusal(LATE);
            }
            return work.apply(deadline);
          },
          Objects.requireNonNull(queues.get(bus)));
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(
          refusal(MAX_WAITING + " commands already wait for this line"));
    }
  }

  /** Refuses the work that is waiting, and lets the work that has begun finish. */
  @Override
  public void close() {
    closed = true;
    queues.values().forEach(ExecutorService::shutdown);
    try {
      for (ExecutorService queue : queues.values()) {
        if (!queue.awaitTermination(LIMIT_SECONDS, TimeUnit.SECONDS)) {
          queue.shutdownNow();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Refused refusal(String why) {
    return new Refused((closed ? "the server is stopping" : why) + ", so nothing was sent");
  }

  private static ExecutorService queue(Bus bus) {
    return new ThreadPoolExecutor(
        1,
        1,
        0,
        TimeUnit.SECONDS,
        new ArrayBlockingQueue<>(MAX_WAITING),
        work -> new Thread(work, "modsys-writer " + bus.name()));
  }

  /** The time by which one request must have been sent. */
  final class Deadline {
    private final long at = clock.millis() + TimeUnit.SECONDS.toMillis(LIMIT_SECONDS);
    private final Bus bus;

    private Deadline(Bus bus) {
      this.bus = bus;
    }

    /** Runs a call on a device. After the deadline, that call sends no new request. */
    <T> T limit(Supplier<T> call) {
      try {
        return bus.within(Duration.ofMillis(Math.max(0, millisLeft())), call);
      } catch (DeadlinePassedException e) {
        throw new Refused(
            "the line was busy or silent for " + LIMIT_SECONDS + " s, so nothing was changed");
      }
    }

    private long millisLeft() {
      return at - clock.millis();
    }
  }
}
