package io.github.modsys.card24ed.protocol;

import io.github.modsys.BadReplyException;
import io.github.modsys.exchange.Tries;
import io.github.modsys.spi.Turn;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Predicate;

/**
 * Sends a request once and listens. A reply names neither card nor command, and one window in 256
 * of any noise passes a one-byte check. So nothing is searched for: all that is heard, after the
 * adapter's echo if it has one, must be the reply, and silence must follow. That silence outlasts
 * the link's latency, or the last byte of a reply that a stray byte has shifted could go unseen.
 */
final class CardAttempt {
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  /** Longer than any echo with its reply doubled. Bytes beyond it are not kept. */
  private static final int KEPT = 40;

  private final Turn turn;
  private final CardState card;
  private final long silence;
  private final byte[] request;
  private final int replyLength;
  private final Predicate<byte[]> fits;
  private final byte[] buffer = new byte[2 * KEPT];
  private int size;
  private long heardAt;
  private boolean answered;
  private byte[] heard = {};

  private CardAttempt(Turn turn, CardSetup setup, CardRequest request, Predicate<byte[]> fits) {
    this.turn = turn;
    this.card = CardState.of(turn, setup.address());
    this.silence = setup.silenceNanos();
    this.request = request.frame();
    this.replyLength = request.replyLength();
    this.fits = fits;
  }

  /** Makes the attempt, and counts it. Only a line that never falls silent is an exception. */
  static CardAttempt run(
      Turn turn, CardSetup setup, CardRequest request, Predicate<byte[]> fits, Tries tries) {
    CardAttempt attempt = new CardAttempt(turn, setup, request, fits);
    attempt.run(request, tries);
    return attempt;
  }

  boolean isAnswered() {
    return answered;
  }

  /** Returns what came besides the echo: the reply, if there was one. */
  byte[] heard() {
    return heard;
  }

  private void run(CardRequest question, Tries tries) {
    long timeout = turn.timeout().toNanos();
    QuietTime quiet = QuietTime.of(turn);
    quiet.lateReply.waitOut(turn);
    long earliest =
        turn.send(quiet.outgoing(turn, question)) + turn.format().wireNanos(replyLength);
    boolean fellSilent = listen(earliest + card.turnaround, earliest + timeout);
    // Half an echo, or an echo and a stump, can pass for a reply. On a line that echoes it is none.
    boolean bare = fits.test(from(0)) && !(mayBeEcho() && turn.echoes());
    int start = !bare && size >= request.length && mayBeEcho() ? request.length : 0;
    heard = from(start);
    answered = bare || (start > 0 && fits.test(heard));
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
    if (!fellSilent) {
      throw new BadReplyException(
          turn.describe("got no reply to")
              + ": the line never fell silent (heard "
              + HEX.formatHex(buffer, 0, 16)
              + " and more). Check for a second master, or a device that sends unasked or at"
              + " another speed.");
    }
  }

  /**
   * Collects bytes until no more are to be expected, and tells whether they came to an end. What
   * comes sooner than the card usually answers may be a neighbour's late reply, so the card gets
   * its usual time to contradict that.
   */
  private boolean listen(long usual, long deadline) {
    while (true) {
      boolean enough = size >= replyLength + (mayBeEcho() ? request.length : 0);
      long silent = turn.nanoTime() + silence;
      long patience = enough ? usual : deadline;
      long until = size > 0 && silent - patience > 0 ? silent : patience;
      int count = turn.listen(buffer, size, 1, until);
      if (count == 0) {
        return true;
      }
      size = Math.min(KEPT, size + count);
      heardAt = turn.nanoTime();
      if (size == KEPT && heardAt - deadline > 0) {
        return false;
      }
    }
  }

  /** Tells whether what was heard agrees with the request as far as both go. */
  private boolean mayBeEcho() {
    int length = Math.min(size, request.length);
    return Arrays.equals(buffer, 0, length, request, 0, length);
  }

  private byte[] from(int start) {
    return Arrays.copyOfRange(buffer, start, size);
  }
}
