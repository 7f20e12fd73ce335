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
 * What one bus has heard of another master. It has no thread: whoever waits for an exchange looks
 * at the link again and again, and each look is a short turn. Touched only in turns.
 */
public final class LineListener {
  /** The time between two looks, which is also how exactly a frame's time is known. */
  public static final long LOOK_PERIOD = Duration.ofMillis(20).toNanos();

  /** After this long without a byte, the last frame is taken to be whole. */
  private static final long SILENCE = Duration.ofMillis(100).toNanos();

  /** For this long after listening begins, a reply may belong to a request from before. */
  private static final long EARLIER_REQUESTS = Duration.ofSeconds(2).toNanos();

  /** So many bytes at once may have overflowed the system's buffer. */
  private static final int BACKLOG = 1_024;

  private final Listeners<Consumer<Overheard>> subscribers = new Listeners<>();
  private final List<Piece> unreported = new ArrayList<>();
  private final Pairing pairing = new Pairing(unreported::add, this::publish);
  private final FrameSearch search = new FrameSearch(pairing);
  private final byte[] buffer = new byte[4 * BACKLOG];

  /** False while what arrives may be old or have bytes missing, and so is dropped. */
  private boolean following;

  private long settledAt;
  private @Nullable LineFormat format;
  private long lookedAt;
  private long heardAt;
  private long bytesHeard;

  private LineListener() {}

  /**
   * Takes in what has arrived, and then lends the listener to the work.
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
          LineListener listener = turn.shared(LineListener.class, 0, LineListener::new);
          listener.look(turn, paced);
          return work.apply(listener);
        });
  }

  /** Returns those who are told of each exchange, inside a turn. */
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
   * Passes on all that has been heard, since the next bytes will not follow on from it. Tells
   * whether that has brought a frame.
   */
  public boolean breakOff() {
    long before = framesHeard();
    search.end();
    pairing.giveUpOnRequest();
    following = false;
    return framesHeard() > before;
  }

  long lookedAt() {
    return lookedAt;
  }

  /** Returns from when on no reply is put down to a request from before the listening began. */
  long settledAt() {
    return settledAt;
  }

  LatestReplies latest(int address) {
    return pairing.latest(address);
  }

  private void look(Turn turn, boolean paced) {
    if (!turn.format().equals(format)) {
      breakOff();
      format = turn.format();
      pairing.setFormat(turn.format());
    }
    if (paced && following) {
      turn.pauseUntil(lookedAt + LOOK_PERIOD);
    }
    try {
      long before = turn.nanoTime();
      take(turn.listen(buffer, 0, 1, before), turn.nanoTime());
      lookedAt = before;
    } catch (PortException e) {
      // The last frames are used first. The next look opens the port again, or fails.
      if (!breakOff()) {
        throw e;
      }
    } finally {
      unreported.forEach(piece -> turn.report(piece.bytes().toArray(), 0, piece.bytes().size()));
      unreported.clear();
    }
  }

  private void take(int count, long now) {
    if (!following || count >= BACKLOG) {
      breakOff();
      following = count < BACKLOG;
      settledAt = now + EARLIER_REQUESTS;
      pairing.noteUnheardRequests(settledAt);
    } else if (count > 0) {
      heardAt = now;
      bytesHeard += count;
      search.add(buffer, count, lookedAt, now);
    } else if (now - heardAt >= SILENCE) {
      search.noteSilence();
    }
  }

  private void publish(Overheard exchange) {
    subscribers.tell(subscriber -> subscriber.accept(exchange));
  }
}
