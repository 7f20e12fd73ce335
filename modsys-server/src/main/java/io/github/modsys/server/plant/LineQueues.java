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
 * Runs what clients ask of each line, in order, within limits of number and time. A reset that
 * comes long after it was asked for hits another piece of cloth, so all work has a deadline. It
 * covers the wait in this queue, and the wait for the line behind a silent neighbour.
 */
final class LineQueues implements AutoCloseable {
  private static final int MOST_WAITING = 128;
  private static final long LIMIT_SECONDS = 10;
  private static final String LATE = "the line was busy for " + LIMIT_SECONDS + " s";

  /** The work has changed nothing, and never will. */
  static final class TurnedAway extends RuntimeException {
    private static final long serialVersionUID = 1;

    private TurnedAway(String message) {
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

  /** Never blocks. The work runs on the line's own thread, and passes its call to the deadline. */
  <T> CompletableFuture<T> submit(Bus bus, Function<Deadline, T> work) {
    Deadline deadline = new Deadline(bus);
    try {
      return CompletableFuture.supplyAsync(
          () -> {
            if (closed || deadline.millisLeft() <= 0) {
              throw turnedAway(LATE);
            }
            return work.apply(deadline);
          },
          Objects.requireNonNull(queues.get(bus)));
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(
          turnedAway(MOST_WAITING + " commands already wait for this line"));
    }
  }

  /** Refuses what waits, and lets what is on the wire finish. */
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

  private TurnedAway turnedAway(String why) {
    return new TurnedAway((closed ? "the server is stopping" : why) + ", so nothing was sent");
  }

  private static ExecutorService queue(Bus bus) {
    return new ThreadPoolExecutor(
        1,
        1,
        0,
        TimeUnit.SECONDS,
        new ArrayBlockingQueue<>(MOST_WAITING),
        work -> new Thread(work, "modsys-writer " + bus.name()));
  }

  /** The end of one request's time. */
  final class Deadline {
    private final long at = clock.millis() + TimeUnit.SECONDS.toMillis(LIMIT_SECONDS);
    private final Bus bus;

    private Deadline(Bus bus) {
      this.bus = bus;
    }

    /** Makes a call on a device, which sends nothing new after the deadline. */
    <T> T bound(Supplier<T> call) {
      try {
        return bus.within(Duration.ofMillis(Math.max(0, millisLeft())), call);
      } catch (DeadlinePassedException e) {
        throw new TurnedAway(
            "the line was busy or silent for " + LIMIT_SECONDS + " s, so nothing was changed");
      }
    }

    private long millisLeft() {
      return at - clock.millis();
    }
  }
}
