package io.github.modsys.server;

import io.github.modsys.Bus;
import io.github.modsys.Receipt;
import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The one way by which anything is written to a device: permission, checks, a short queue for each
 * line, and the log.
 */
final class Commands implements AutoCloseable {
  /** The most bytes in a command. */
  static final int LARGEST = 64 * 1024;

  static final String TOO_LARGE = "the command is larger than the limit of 64 KB";

  private static final System.Logger LOG = System.getLogger("io.github.modsys.server.writes");
  private static final int MOST_WAITING = 128;
  private static final long LONGEST_WAIT_SECONDS = 10;

  private final Floor floor;
  private final boolean allowed;
  private final Map<Bus, ExecutorService> queues = new ConcurrentHashMap<>();
  private volatile boolean closed;

  Commands(Floor floor, boolean allowed) {
    this.floor = floor;
    this.allowed = allowed;
    floor.allBuses().forEach(bus -> queues.put(bus, queue(bus)));
  }

  /** Never blocks, and always completes with an answer. */
  CompletableFuture<Answer> submit(Station station, Command command, String sender) {
    return enqueue(station, command)
        .thenApply(answer -> logged(station, command.toString(), sender, answer));
  }

  /** Logs and counts a command that was turned away before it could be submitted. */
  Answer refuse(Station station, String sender, int status, String why) {
    return logged(station, "a command", sender, Answer.refused(status, why));
  }

  /** Refuses what waits, and lets what is on the wire finish. */
  @Override
  public void close() {
    closed = true;
    queues.values().forEach(ExecutorService::shutdown);
    try {
      for (ExecutorService queue : queues.values()) {
        if (!queue.awaitTermination(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS)) {
          queue.shutdownNow();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private CompletableFuture<Answer> enqueue(Station station, Command command) {
    if (!allowed) {
      return CompletableFuture.completedFuture(
          Answer.refused(403, "this server is read-only; start it with --allow-writes"));
    }
    long deadline = Uptime.millis() + TimeUnit.SECONDS.toMillis(LONGEST_WAIT_SECONDS);
    try {
      command.check(station.device());
      return CompletableFuture.supplyAsync(
              () -> carryOut(station, command, deadline), queues.get(station.device().bus()))
          .exceptionally(e -> new Answer(Answer.Outcome.UNKNOWN, 504, "the server failed: " + e));
    } catch (IllegalArgumentException e) {
      return CompletableFuture.completedFuture(Answer.of(e));
    } catch (RejectedExecutionException e) {
      return CompletableFuture.completedFuture(
          turnedAway(MOST_WAITING + " commands already wait for this line"));
    }
  }

  private Answer carryOut(Station station, Command command, long deadline) {
    // A reset that comes long after it was asked for hits another piece of cloth.
    if (closed || Uptime.millis() > deadline) {
      return turnedAway("the line was busy for " + LONGEST_WAIT_SECONDS + " s");
    }
    floor.pause(station);
    try {
      Receipt receipt = command.carryOut(station.device());
      if (receipt.isConfirmed()) {
        readBack(station);
      }
      return Answer.of(receipt);
    } catch (RuntimeException e) {
      return Answer.of(e);
    } finally {
      floor.resume(station);
    }
  }

  /** Whoever has the answer can read the effect. A failure here says nothing about the write. */
  private static void readBack(Station station) {
    try {
      station.record(station.device().tryRead());
    } catch (RuntimeException e) {
      LOG.log(Level.ERROR, "The driver of " + station.device() + " failed", e);
    }
  }

  private Answer turnedAway(String why) {
    return Answer.refused(503, (closed ? "the server is stopping" : why) + ", so nothing was sent");
  }

  private static Answer logged(Station station, String what, String sender, Answer answer) {
    station.count(answer.outcome());
    LOG.log(
        answer.status() == 200 ? Level.INFO : Level.WARNING,
        "%s (%s): %s from %s: %s: %s"
            .formatted(
                station.name(),
                station.device(),
                brief(what),
                brief(sender),
                answer.outcome().word(),
                brief(answer.text())));
    return answer;
  }

  private static String brief(String text) {
    return Names.printable(Answer.shortened(text));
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
}
