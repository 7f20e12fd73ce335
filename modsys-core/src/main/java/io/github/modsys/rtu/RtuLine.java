package io.github.modsys.rtu;

import io.github.modsys.common.Bytes;
import io.github.modsys.spi.Crc16;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all RTU exchanges on one bus share. */
final class RtuLine {
  static final int LONGEST_FRAME = 260;

  /** A constant costs less than a method reference in a young JVM. */
  static final Supplier<RtuLine> NEW = RtuLine::new;

  /** Room for the one search that can be under way. */
  final byte[] heard = new byte[4 * LONGEST_FRAME];

  private final @Nullable ReplyLedger[] ledgers = new ReplyLedger[256];

  /** The latest read that this bus did not send, and when it was heard. */
  private @Nullable Bytes foreignRead;

  private long foreignReadAt;

  ReplyLedger ledger(int address) {
    ReplyLedger ledger = ledgers[address & 0xFF];
    if (ledger == null) {
      ledger = new ReplyLedger();
      ledgers[address & 0xFF] = ledger;
    }
    return ledger;
  }

  /** Returns sentences on another master, if one of its requests has been heard lately. */
  Optional<String> otherMaster(long now) {
    return foreignRead == null || now - foreignReadAt > ReplyLedger.DISTRUST.toNanos()
        ? Optional.empty()
        : Optional.of(
            "Another master is using this line: its request "
                + foreignRead
                + " was heard. A line can have only one. `modsys listen` shows what it reads, and a"
                + " bus that only listens takes its values.");
  }

  /** Notes another master's read, if one starts here. */
  void lookForRead(byte[] bytes, int at, int end, long now) {
    int length = RequestFrames.lengthAt(bytes, at, end);
    if (at + length <= end
        && Crc16.isValid(bytes, at, length)
        && RequestFrames.isRead(bytes[at + 1])) {
      Bytes request = Bytes.of(bytes, at, length);
      if (!ledger(bytes[at]).mayHaveSent(request.toArray())) {
        foreignRead = request;
        foreignReadAt = now;
        ledger(bytes[at]).noteForeignRequest(now);
      }
    }
  }

  /** Counts the valid replies among bytes that were heard when no reply was expected. */
  void overhear(RtuRequest<?> dialect, byte[] bytes, int from, int end, long now) {
    int at = from;
    while (at < end) {
      int length = dialect.replyLengthAt(bytes, at, end);
      if (at + length <= end && Crc16.isValid(bytes, at, length)) {
        ledger(bytes[at]).noteReply(bytes, at, length, now);
        at += length;
      } else {
        lookForRead(bytes, at++, end, now);
      }
    }
  }
}
