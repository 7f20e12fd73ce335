package io.github.modsys.rtu;

import static io.github.modsys.rtu.RtuLine.LONGEST_FRAME;

import io.github.modsys.common.Bytes;
import io.github.modsys.spi.Crc16;
import io.github.modsys.spi.Turn;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Picks the reply to one request out of echoes, noise and other frames. Frames are found by their
 * length and check, never by gaps, which USB and TCP do not keep.
 *
 * <p>Nothing is looked for in the data of a frame that may still be arriving. If it never becomes
 * whole, it was junk: a last look then takes a reply behind it, provided that nothing follows.
 */
final class ReplySearch<R> {
  /** More noise than this, still coming at the deadline, cannot be just a damaged reply. */
  private static final int MOST_NOISE = 32;

  /** A frame's address, function and count, which are not its data. */
  private static final int HEAD = 3;

  private static final int MAY_BE_ARRIVING = -1;

  // What else was heard. Read once the search has ended.
  boolean echoed;
  boolean noiseNeverEnds;
  int noise;
  boolean noiseResemblesEcho;

  /** The code of the reply that was found, if that is an exception reply; else 0. */
  int exceptionCode;

  /** The first bytes that were neither an echo nor another device's. */
  @Nullable String evidence;

  /** Words for a valid frame that was not the device's. */
  @Nullable String instead;

  private final Turn turn;
  private final RtuLine line;
  private final ReplyLedger ledger;
  private final RtuRequest<R> request;
  private final byte[] frame;
  private final byte[] heard;
  private int size;
  private boolean gatewayGaveUp;

  /** The bytes before this have been reported as frames or as noise. */
  private int settled;

  ReplySearch(Turn turn, RtuLine line, ReplyLedger ledger, RtuRequest<R> request) {
    this.turn = turn;
    this.line = line;
    this.ledger = ledger;
    this.request = request;
    this.frame = request.frame();
    this.heard = line.heard;
  }

  /** Listens until {@code allowed}, and longer by the time that echo and reply are on the wire. */
  @Nullable R await(long allowed) {
    int mostExtra = frame.length + 2 * request.greatestReplyLength();
    int extraCharacters = 0;
    long deadline = allowed;
    long lastBytesAt = allowed;
    while (true) {
      int missing = request.leastReplyLength() - (size - settled);
      int count = turn.listen(heard, size, Math.max(1, missing), deadline);
      size += count;
      R reply = search(false);
      if (reply != null || gatewayGaveUp) {
        return reply;
      }
      long now = turn.nanoTime();
      lastBytesAt = count > 0 ? now : lastBytesAt;
      if (count == 0 || (extraCharacters == mostExtra && now - deadline > 0)) {
        return lastLook(now - lastBytesAt < 2 * turn.format().silenceNanos());
      }
      extraCharacters = Math.min(extraCharacters + count, mostExtra);
      deadline = allowed + turn.format().wireNanos(extraCharacters);
      makeRoom();
    }
  }

  private @Nullable R lastLook(boolean stillBusy) {
    R reply = search(true);
    if (reply == null) {
      settleNoise(size);
      noiseNeverEnds = stillBusy && noise > request.leastReplyLength() + MOST_NOISE;
    }
    return reply;
  }

  private @Nullable R search(boolean last) {
    int dataFrom = Integer.MAX_VALUE; // Of the first frame that is unfinished.
    for (int at = settled; at < size && (last || at < dataFrom); at = Math.max(at + 1, settled)) {
      int echo = echoAt(at, last);
      if (echo > 0) {
        settleFrame(at, echo);
        dataFrom = Integer.MAX_VALUE;
        continue;
      }
      // A write's acknowledgement can equal the start of its request, and so look like half an
      // echo.
      if (echo == MAY_BE_ARRIVING && (!last || turn.echoes())) {
        return null;
      }
      int length = request.replyLengthAt(heard, at, size);
      if (at + length > size) {
        dataFrom = Math.min(dataFrom, at + HEAD);
      } else if (Crc16.isValid(heard, at, length) && (at < dataFrom || endsAll(at, length))) {
        R reply = take(at, length);
        if (reply != null || gatewayGaveUp) {
          if (size > settled) {
            line.overhear(request, heard, settled, size, turn.nanoTime());
            turn.report(heard, settled, size - settled);
          }
          return reply;
        }
        dataFrom = Integer.MAX_VALUE;
      }
    }
    return null;
  }

  /**
   * Tells whether at most a stray byte follows the frame. An exception reply does not count: it is
   * so short that the data of a cut reply could look like one.
   */
  private boolean endsAll(int at, int length) {
    return size - at - length <= 1 && (heard[at + 1] & ExceptionCode.FLAG) == 0;
  }

  private @Nullable R take(int at, int length) {
    settleFrame(at, length);
    if (heard[at] != frame[0]) {
      line.overhear(request, heard, at, at + length, turn.nanoTime());
      instead = "heard only a reply from address " + (heard[at] & 0xFF);
      return null;
    }
    ledger.noteReply(heard, at, length, turn.nanoTime());
    if (heard[at + 1] == (byte) (frame[1] | ExceptionCode.FLAG)
        && ExceptionCode.isGatewaySilence(heard[at + 2])) {
      instead = "heard only " + ExceptionCode.describe(heard[at + 2]);
      gatewayGaveUp = true;
      return null;
    }
    R reply = request.answerIn(heard, at, length);
    if (reply == null) {
      keepAsEvidence(at, length);
    } else if ((heard[at + 1] & ExceptionCode.FLAG) != 0) {
      exceptionCode = heard[at + 2] & 0xFF;
    }
    return reply;
  }

  /** Returns the length of the echo that stands here, {@link #MAY_BE_ARRIVING}, or 0. */
  private int echoAt(int at, boolean last) {
    // Of the copies of a mirrored request, the first is the reply unless the link echoes.
    int own = request.isMirrored() && (echoed || !turn.echoes()) ? 0 : echoOf(frame, at, last);
    echoed |= own > 0;
    if (own != 0 || !turn.echoes()) {
      return own;
    }
    for (byte[] earlier : ledger.unanswered) {
      int length = Arrays.equals(earlier, frame) ? 0 : echoOf(earlier, at, last);
      if (length != 0) {
        return length;
      }
    }
    return 0;
  }

  /** An adapter that stops hearing itself early loses an echo's last byte or two. */
  private int echoOf(byte[] sent, int at, boolean last) {
    int same = 0;
    while (same < sent.length && at + same < size && heard[at + same] == sent[same]) {
      same++;
    }
    for (int cut = Math.max(HEAD, sent.length - 2); cut <= same && cut < sent.length; cut++) {
      if (at + cut < size && heard[at + cut] == frame[0]) {
        int length = request.replyLengthAt(heard, at + cut, size);
        if (at + cut + length <= size && Crc16.isValid(heard, at + cut, length)) {
          return cut;
        }
        if (at + cut + length > size && !last) {
          return MAY_BE_ARRIVING;
        }
      }
    }
    return same == sent.length ? same : at + same == size ? MAY_BE_ARRIVING : 0;
  }

  private void settleFrame(int at, int length) {
    settleNoise(at);
    turn.report(heard, at, length);
    settled = at + length;
  }

  private void settleNoise(int until) {
    int length = until - settled;
    if (length == 0) {
      return;
    }
    boolean switchingDriver = length == 1 && (heard[settled] == 0 || heard[settled] == -1);
    if (!switchingDriver) {
      keepAsEvidence(settled, length);
    }
    for (int at = settled; at + 2 <= until; at++) {
      line.lookForRead(heard, at, until, turn.nanoTime());
      for (int in = 0; in + 2 <= frame.length; in++) {
        noiseResemblesEcho |= Arrays.equals(heard, at, at + 2, frame, in, in + 2);
      }
    }
    turn.report(heard, settled, length);
    noise += length;
    settled = until;
  }

  private void keepAsEvidence(int at, int length) {
    if (evidence == null) {
      evidence = Bytes.of(heard, at, Math.min(length, MOST_NOISE)).toString();
    }
  }

  /** Keeps memory bounded: nothing further back than the longest frame can still become one. */
  private void makeRoom() {
    if (size - settled > 2 * LONGEST_FRAME) {
      settleNoise(size - 2 * LONGEST_FRAME);
    }
    System.arraycopy(heard, settled, heard, 0, size - settled);
    size -= settled;
    settled = 0;
  }
}
