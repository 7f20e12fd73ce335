package io.github.modsys.j2mod;

import static io.github.modsys.j2mod.FunctionCode.LONGEST_FRAME;

import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import io.github.modsys.spi.Crc16;
import io.github.modsys.spi.Turn;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Picks the reply to one request out of its echo, noise and others' frames, by length and CRC. */
final class Hearing {
  /** As many bytes as line drivers cause by switching. */
  private static final int STRAY_BYTES = 2;

  private static final int BYTES_SHOWN = 32;

  private final Turn turn;
  private final Query query;

  /** What has not been told apart yet. It never holds more than one unfinished frame for long. */
  private final byte[] pending = new byte[4 * LONGEST_FRAME];

  private int size;
  private int noise;
  private boolean echoed;
  private boolean babbling;
  private @Nullable String evidence;

  Hearing(Turn turn, Query query) {
    this.turn = turn;
    this.query = query;
  }

  /** Listens until {@code allowed}, and longer by the time that echo and reply are on the wire. */
  @Nullable ModbusResponse await(long allowed) {
    int mostCredit = query.frame().length + 2 * query.greatestReplyLength();
    int credit = 0;
    long lastHeard = allowed;
    while (true) {
      long deadline = allowed + turn.format().wireNanos(credit);
      int count =
          turn.listen(pending, size, Math.max(1, query.leastReplyLength() - size), deadline);
      size += count;
      ModbusResponse answer = sift(false);
      if (answer != null) {
        return answer;
      }
      long now = turn.nanoTime();
      if (count == 0 || (credit == mostCredit && now - deadline > 0)) {
        return giveUp(count > 0 || Math.abs(now - lastHeard) < 2 * turn.format().silenceNanos());
      }
      lastHeard = now;
      credit = Math.min(credit + count, mostCredit);
      discard(size - LONGEST_FRAME);
    }
  }

  boolean heardEcho() {
    return echoed;
  }

  /** Tells whether there was too little noise to hide a damaged echo. */
  boolean wasClean() {
    return noise <= STRAY_BYTES;
  }

  boolean heardBabble() {
    return babbling;
  }

  /** Returns the first bytes that were neither an echo nor another unit's frame, if any were. */
  @Nullable String evidence() {
    return evidence;
  }

  private @Nullable ModbusResponse giveUp(boolean stillBusy) {
    // A reply can equal the start of its request, and has then been held back as half an echo.
    ModbusResponse answer = turn.echoes() ? null : sift(true);
    if (answer == null) {
      discard(size);
      babbling = stillBusy && noise > query.leastReplyLength() + BYTES_SHOWN;
    }
    return answer;
  }

  private @Nullable ModbusResponse sift(boolean last) {
    byte[] request = query.frame();
    int at = 0;
    while (at < size) {
      int compared = Math.min(request.length, size - at);
      boolean likeEcho =
          awaitsEcho() && Arrays.equals(pending, at, at + compared, request, 0, compared);
      int length = FunctionCode.replyLength(pending, at, size);
      if (likeEcho && compared == request.length) {
        take(at, compared);
        echoed = true;
        at = 0;
      } else if (likeEcho && !last) {
        return null;
      } else if (at + length > size) {
        if (query.mayBeAnsweredAt(pending, at, size)) {
          return null; // Its data could hold what looks like a frame.
        }
        at++;
      } else if (Crc16.isValid(pending, at, length)) {
        ModbusResponse answer = judge(take(at, length));
        if (answer != null) {
          turn.report(pending, 0, size);
          return answer;
        }
        at = 0;
      } else {
        at++;
      }
    }
    return null;
  }

  /** Of the copies of a mirrored request, the first is the reply unless the link echoes. */
  private boolean awaitsEcho() {
    return !query.isMirrored() || (turn.echoes() && !echoed);
  }

  private @Nullable ModbusResponse judge(byte[] frame) {
    ModbusResponse answer = query.answerIn(frame);
    if (answer == null && (frame[0] & 0xFF) == query.unit()) {
      keepAsEvidence(frame, frame.length);
    }
    return answer;
  }

  private byte[] take(int at, int length) {
    discard(at);
    byte[] frame = Arrays.copyOf(pending, length);
    remove(length);
    return frame;
  }

  private void discard(int length) {
    if (length > 0) {
      if (length > 1 || (pending[0] != 0 && pending[0] != (byte) 0xFF)) {
        keepAsEvidence(pending, length);
      }
      noise += length;
      remove(length);
    }
  }

  private void remove(int length) {
    turn.report(pending, 0, length);
    size -= length;
    System.arraycopy(pending, length, pending, 0, size);
  }

  private void keepAsEvidence(byte[] bytes, int length) {
    if (evidence == null) {
      evidence =
          HexFormat.ofDelimiter(" ")
              .withUpperCase()
              .formatHex(bytes, 0, Math.min(length, BYTES_SHOWN));
    }
  }
}
