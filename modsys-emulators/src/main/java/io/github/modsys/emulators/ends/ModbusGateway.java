package io.github.modsys.emulators.ends;

import io.github.modsys.emulators.wire.Frames;
import io.github.modsys.spi.Crc16;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A Modbus TCP gateway. It sends one request at a time, and ends a frame at a silence. Like a real
 * one, it takes any good frame from the unit for the reply. So a late reply gets the next
 * transaction's number.
 */
public final class ModbusGateway implements TcpBridge {
  private static final int HEADER = 6;
  private static final int LONGEST_FRAME = 256;
  private static final int MOST_WAITING = 32;
  private static final int IDENTIFY = 0x11;
  private static final int FAILURE = 0x04;
  private static final int BUSY = 0x06;
  private static final int NO_ANSWER = 0x0B;
  private static final Set<Integer> ANSWERED_BY_A_COPY = Set.of(0x05, 0x06, 0x08, 0x16);

  private static final class Transaction {
    final short number;
    final byte[] frame;
    final int ownException;
    int failures;
    long deadline;
    boolean sent;
    boolean echoed;

    Transaction(short number, byte[] frame, int ownException) {
      this.number = number;
      this.frame = frame;
      this.ownException = ownException;
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Replies are never compared.
  private record Reply(byte[] body, long heardAt) {}

  private final Sides sides;
  private final GatewaySettings settings;
  private final ByteBuffer message = ByteBuffer.allocate(HEADER + LONGEST_FRAME);
  private final Queue<Transaction> waiting = new ArrayDeque<>();
  private final ByteArrayOutputStream heard = new ByteArrayOutputStream();
  private final Queue<Reply> replies = new ArrayDeque<>();
  private @Nullable Transaction open;
  private int requests;
  private long pausedUntil;
  private long silentFrom;
  private boolean lineEchoes;
  private boolean hungUp;

  public ModbusGateway(Sides sides, GatewaySettings settings) {
    this.settings = settings;
    this.sides = sides;
  }

  @Override
  public void fromClient(byte[] bytes) {
    for (int i = 0; i < bytes.length && !hungUp; i++) {
      if (message.put(bytes[i]).position() >= HEADER) {
        parseMessage();
      }
    }
    advance();
  }

  @Override
  public void fromLine(byte[] bytes) {
    for (byte each : bytes) {
      silentFrom = sides.now() + sides.format().silenceNanos();
      if (heard.size() <= LONGEST_FRAME) {
        heard.write(each);
        dropEcho();
      }
    }
    if (heard.size() > 0 && sides.now() >= silentFrom) {
      byte[] frame = heard.toByteArray();
      heard.reset();
      onFrame(frame);
    }
    advance();
  }

  @Override
  public long due() {
    if (open == null && heard.size() == 0) {
      return waiting.isEmpty() ? Long.MAX_VALUE : pausedUntil;
    }
    boolean awaitsSilence = heard.size() > 0 || (open != null && !open.sent);
    long timeout = open == null || mayBeHearingTheReply() ? Long.MAX_VALUE : open.deadline;
    return Math.min(awaitsSilence ? silentFrom : Long.MAX_VALUE, timeout);
  }

  private void parseMessage() {
    int length = message.getShort(4);
    if (message.getShort(2) != 0 || length < 2 || length > LONGEST_FRAME - 2) {
      hungUp = true;
      sides.hangUp();
    } else if (message.position() == HEADER + length) {
      byte[] body = Arrays.copyOfRange(message.array(), HEADER, HEADER + length);
      int ownException = settings.ownException.applyAsInt(++requests);
      Transaction asked = new Transaction(message.getShort(0), Crc16.append(body), ownException);
      message.clear();
      if (waiting.size() < MOST_WAITING) {
        waiting.add(asked);
      } else {
        refuse(asked, BUSY);
      }
    }
  }

  private void onFrame(byte[] frame) {
    boolean good = Frames.isModbus(frame) && !(settings.refusesLikeMbusd && frame[1] == IDENTIFY);
    replies.removeIf(reply -> sides.now() - reply.heardAt >= settings.keepsReplies);
    if (good) {
      replies.add(new Reply(Arrays.copyOf(frame, frame.length - 2), sides.now()));
    }
    Transaction asked = open;
    if (asked == null || !asked.sent) {
      return;
    }
    if (!good && settings.refusesLikeMbusd) {
      fail(asked, FAILURE);
    } else if (good && frame[0] == asked.frame[0]) {
      finish(asked, () -> answer(asked, takeOldestReplyOf(frame[0])));
    }
  }

  private byte[] takeOldestReplyOf(byte unit) {
    Reply oldest = replies.stream().filter(it -> it.body[0] == unit).findFirst().orElseThrow();
    replies.remove(oldest);
    return oldest.body;
  }

  private void advance() {
    long now = sides.now();
    if (open != null && now >= open.deadline && !mayBeHearingTheReply()) {
      fail(open, NO_ANSWER);
    }
    if (open == null && !waiting.isEmpty() && now >= pausedUntil) {
      open = waiting.remove();
      open.deadline = now + settings.timeout;
    }
    if (open != null && !open.sent && heard.size() == 0 && now >= silentFrom) {
      open.sent = true;
      open.deadline = now + sides.format().wireNanos(open.frame.length) + settings.timeout;
      sides.toLine(open.frame);
    }
  }

  private void fail(Transaction asked, int code) {
    if (asked.failures++ < settings.retries) {
      asked.sent = false;
      asked.echoed = false;
      asked.deadline = sides.now() + settings.timeout;
    } else {
      finish(
          asked,
          code != NO_ANSWER || settings.reportsSilence ? () -> refuse(asked, code) : () -> {});
    }
  }

  private void finish(Transaction asked, Runnable usualAnswer) {
    open = null;
    pausedUntil = sides.now() + settings.pause;
    if (asked.ownException == 0) {
      usualAnswer.run();
    } else {
      refuse(asked, asked.ownException);
    }
  }

  private boolean mayBeHearingTheReply() {
    return open != null && open.sent && heard.size() > 0 && heard.size() <= LONGEST_FRAME;
  }

  /** A real gateway does not hear itself, but this one's line may have been told to echo. */
  private void dropEcho() {
    if (open != null
        && open.sent
        && !open.echoed
        && (lineEchoes || !ANSWERED_BY_A_COPY.contains(open.frame[1] & 0xFF))
        && Arrays.equals(heard.toByteArray(), open.frame)) {
      heard.reset();
      open.echoed = true;
      lineEchoes = true;
    }
  }

  private void refuse(Transaction asked, int code) {
    answer(asked, new byte[] {asked.frame[0], (byte) (asked.frame[1] | 0x80), (byte) code});
  }

  private void answer(Transaction asked, byte[] body) {
    short number = (short) settings.numbering.applyAsInt(asked.number & 0xFFFF);
    ByteBuffer reply = ByteBuffer.allocate(HEADER + body.length);
    sides.toClient(reply.putShort(number).putInt(body.length).put(body).array());
  }
}
