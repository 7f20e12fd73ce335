package io.github.modsys.listening;

import io.github.modsys.LineFormat;
import io.github.modsys.PortException;
import io.github.modsys.common.Listeners;
import io.github.modsys.line.SharedLine;
import io.github.modsys.link.CallObserver;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one bus has heard of another master. It has no thread. A caller that waits for an exchange
 * "looks" again and again: each look is a short turn that reads what has arrived. Use a listener
 * only inside such a turn.
 */
public final class LineListener {
  /** The time between two looks, which is also how exactly a frame's time is known. */
  public static final long LOOK_PERIOD = Duration.ofMillis(20).toNanos();

  /** After this long without a byte, the last frame is taken to be complete. */
  private static final long SILENCE = Duration.ofMillis(100).toNanos();

  /** For this long after listening begins, a reply may belong to an earlier request. */
  private static final long EARLIER_REQUESTS = Duration.ofSeconds(2).toNanos();

  /** A serial server can vanish without an error, so a connection this silent is opened again. */
  private static final long LONGEST_SILENCE = Duration.ofSeconds(30).toNanos();

  /** If so many bytes were waiting, a buffer may have overflowed and lost newer ones. */
  private static final int BACKLOG = 1_024;

  /** After a read of so many bytes more may be waiting, since some links deliver in pieces. */
  private static final int LARGE_READ = 256;

  /** Ends a look at a link that never runs empty. */
  private static final int MOST_BYTES_PER_LOOK = 1 << 20;

  private final SharedLine line;
  private final Listeners<Consumer<Overheard>> subscribers = new Listeners<>();
  private final List<TimedBytes> unreported = new ArrayList<>();
  private final Pairing pairing = new Pairing(unreported::add, this::publish);
  private final FrameSearch search = new FrameSearch(pairing);
  private final byte[] buffer = new byte[4 * BACKLOG];

  /** False while the bytes that arrive may be old or incomplete. They are then dropped. */
  private boolean inSync;

  private long dropUntil;
  private long settledAt;
  private @Nullable LineFormat format;
  private long lookedAt;
  private long heardAt;
  private long bytesHeard;

  /** The line's count of bytes after the last look. It differs once a driver has read some. */
  private long lineBytes;

  private LineListener(SharedLine line) {
    this.line = line;
    heardAt = line.link().nanoTime();
    dropUntil = heardAt;
    lookedAt = heardAt;
  }

  /**
   * Reads what has arrived, and then runs the work in the same turn.
   *
   * @param paced whether to wait first until the next look is due
   */
  public static <T> T look(
      SharedLine line,
      LineFormat format,
      String operation,
      boolean paced,
      Function<LineListener, T> work) {
    return line.turn(
        CallObserver.LISTENER,
        format,
        operation,
        turn -> {
          LineListener listener = turn.shared(LineListener.class, 0, () -> new LineListener(line));
          listener.look(turn, paced);
          return work.apply(listener);
        });
  }

  /** Returns the subscribers. Each is told of every exchange, inside a turn. */
  public Listeners<Consumer<Overheard>> subscribers() {
    return subscribers;
  }

  /** Returns how many bytes have been searched for frames. */
  public long bytesHeard() {
    return bytesHeard;
  }

  /** Returns how many requests and replies have been found. */
  public long framesHeard() {
    return pairing.frames();
  }

  /**
   * Processes all bytes that are still held, because the next bytes will not continue them.
   *
   * @return whether they held a frame
   */
  public boolean loseSync() {
    long before = framesHeard();
    search.end();
    pairing.giveUpOnRequest();
    inSync = false;
    return framesHeard() > before;
  }

  long lookedAt() {
    return lookedAt;
  }

  /** Returns the instant from which no reply can belong to a request from before the listening. */
  long settledAt() {
    return settledAt;
  }

  LatestReplies latest(int address) {
    return pairing.latest(address);
  }

  private void look(Turn turn, boolean paced) {
    if (!turn.format().equals(format) || line.bytesRead() != lineBytes) {
      loseSync();
      format = turn.format();
      pairing.setFormat(turn.format());
    }
    try {
      if (paced && (inSync || turn.nanoTime() - dropUntil < 0)) {
        turn.pauseUntil(lookedAt + LOOK_PERIOD);
      }
      readWaitingBytes(turn);
      reconnectIfLongSilent(turn);
    } catch (PortException e) {
      // The caller gets the last frames first. The next look opens the port again, or fails.
      if (!loseSync()) {
        throw e;
      }
    } finally {
      lineBytes = line.bytesRead();
      unreported.forEach(each -> turn.report(each.bytes().toArray(), 0, each.bytes().size()));
      unreported.clear();
    }
  }

  private void readWaitingBytes(Turn turn) {
    long start = turn.nanoTime();
    long now;
    int total = 0;
    int count;
    do {
      count = turn.listen(buffer, 0, 1, start);
      now = turn.nanoTime();
      total += count;
      heardAt = count > 0 ? now : heardAt;
      if (total >= BACKLOG) {
        loseSync();
        dropUntil = now + SILENCE; // The system may need a moment to deliver the rest.
      } else if (inSync && count > 0) {
        bytesHeard += count;
        search.add(buffer, count, lookedAt, now);
      }
    } while (count >= LARGE_READ && total < MOST_BYTES_PER_LOOK);
    lookedAt = start;
    if (!inSync) {
      inSync = now - dropUntil >= 0;
      settledAt = now + EARLIER_REQUESTS;
      pairing.noteUnheardRequests(settledAt);
    } else if (now - heardAt >= SILENCE) {
      search.noteSilence();
    }
  }

  /** The timeout is set above a slow master's cycle, so that its pauses do not count as silence. */
  private void reconnectIfLongSilent(Turn turn) {
    long longest = Math.max(LONGEST_SILENCE, 2 * turn.timeout().toNanos());
    if (lookedAt - heardAt >= longest && line.link().canVanishSilently()) {
      loseSync();
      heardAt = lookedAt;
      line.disconnect();
    }
  }

  private void publish(Overheard exchange) {
    subscribers.tell(subscriber -> subscriber.accept(exchange));
  }
}
