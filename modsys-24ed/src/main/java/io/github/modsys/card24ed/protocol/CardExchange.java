package io.github.modsys.card24ed.protocol;

import io.github.modsys.BadReplyException;
import io.github.modsys.exchange.Tries;
import io.github.modsys.spi.Turn;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Predicate;

/**
 * Sends a request once and receives its reply. A reply names neither card nor command, and noise
 * passes a one-byte checksum one time in 256. So the reply is never searched for: all bytes after
 * the adapter's echo must be the reply, and silence must follow. The silence lasts longer than the
 * link's latency, so that the last byte of a reply that a stray byte has shifted is seen too.
 */
final class CardExchange {
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  /** Enough for any echo and two copies of its reply. */
  private static final int MAX_BYTES_KEPT = 40;

  private final Turn turn;
  private final CardState card;
  private final long silence;
  private final byte[] request;
  private final int replyLength;
  private final Predicate<byte[]> fits;
  private final byte[] buffer = new byte[2 * MAX_BYTES_KEPT];
  private int size;
  private long heardAt;
  private boolean answered;
  private byte[] heard = {};

  private CardExchange(Turn turn, CardSetup setup, CardRequest request, Predicate<byte[]> fits) {
    this.turn = turn;
    this.card = CardState.of(turn, setup.address());
    this.silence = setup.silenceNanos();
    this.request = request.frame();
    this.replyLength = request.replyLength();
    this.fits = fits;
  }

  /** Makes one try and counts it. It throws only if the line never becomes silent. */
  static CardExchange run(
      Turn turn, CardSetup setup, CardRequest request, Predicate<byte[]> fits, Tries tries) {
    CardExchange exchange = new CardExchange(turn, setup, request, fits);
    exchange.run(request, tries);
    return exchange;
  }

  boolean isAnswered() {
    return answered;
  }

  /** Returns the received bytes without the echo. */
  byte[] heard() {
    return heard;
  }

  private void run(CardRequest question, Tries tries) {
    long timeout = turn.timeout().toNanos();
    QuietTime quiet = QuietTime.of(turn);
    quiet.lateReply.waitOut(turn);
    long earliest =
        turn.send(quiet.outgoing(turn, question)) + turn.format().wireNanos(replyLength);
    boolean becameSilent = listen(earliest + card.turnaround, earliest + timeout);
    // On a line that echoes, half an echo, or an echo and part of a reply, can look like a reply.
    boolean withoutEcho = fits.test(from(0)) && !(mayBeEcho() && turn.echoes());
    int start = !withoutEcho && size >= request.length && mayBeEcho() ? request.length : 0;
    heard = from(start);
    answered = withoutEcho || (start > 0 && fits.test(heard));
    turn.report(buffer, 0, start);
    turn.report(buffer, start, size - start);
    if (answered) {
      if (start > 0) {
        turn.noteEcho();
      }
      quiet.lateReply.markAnswered(turn);
      card.turnaround = Math.min(timeout, heardAt - earliest);
      tries.answered();
      return;
    }
    tries.failed(heard.length == 0 ? null : HEX.formatHex(heard));
    if (!becameSilent) {
      throw new BadReplyException(
          turn.describe("got no reply to")
              + ": the line never fell silent (heard "
              + HEX.formatHex(buffer, 0, 16)
              + " and more). Check for a second master, or a device that sends without a"
              + " request or at another speed.");
    }
  }

  /**
   * Receives until no more bytes are expected, and tells whether the line became silent. An early
   * reply may be another card's late one, so this waits at least as long as the card usually takes.
   */
  private boolean listen(long usualReplyAt, long deadline) {
    while (true) {
      boolean complete = size >= replyLength + (mayBeEcho() ? request.length : 0);
      long silent = turn.nanoTime() + silence;
      long waitUntil = complete ? usualReplyAt : deadline;
      long until = size > 0 && silent - waitUntil > 0 ? silent : waitUntil;
      int count = turn.listen(buffer, size, 1, until);
      if (count == 0) {
        return true;
      }
      size = Math.min(MAX_BYTES_KEPT, size + count);
      heardAt = turn.nanoTime();
      if (size == MAX_BYTES_KEPT && heardAt - deadline > 0) {
        return false;
      }
    }
  }

  /** Tells whether the received bytes begin as the request does. */
  private boolean mayBeEcho() {
    int length = Math.min(size, request.length);
    return Arrays.equals(buffer, 0, length, request, 0, length);
  }

  private byte[] from(int start) {
    return Arrays.copyOfRange(buffer, start, size);
  }
}
