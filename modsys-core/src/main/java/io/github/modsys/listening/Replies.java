package io.github.modsys.listening;

import io.github.modsys.common.Bytes;
import io.github.modsys.modsystems.codec.Codec;
import io.github.modsys.rtu.ExceptionCode;
import io.github.modsys.rtu.RequestFrames;

/** How long a Modbus RTU reply is, and which requests it can answer. */
final class Replies {
  /** A reply's address, function and first byte, which tell the requests that it can answer. */
  static final int HEAD = 3;

  private static final int HIGHEST_EXCEPTION = 0x0B;

  private Replies() {}

  /** As {@link RequestFrames#lengthAt}, for a reply. */
  static int lengthAt(byte[] bytes, int at, int end) {
    if (end - at < HEAD) {
      return HEAD;
    }
    int function = bytes[at + 1] & 0xFF;
    int count = bytes[at + 2] & 0xFF;
    boolean knownCode = count >= 1 && count <= HIGHEST_EXCEPTION;
    if (bytes[at] == 0 || (function > ExceptionCode.FLAG && !knownCode)) {
      return 0;
    }
    return switch (function) {
      case 0x01, 0x02, 0x0C -> 5 + count;
      case 0x04, 0x17 -> count % 2 == 0 ? 5 + count : 0;
      case 0x05, 0x06, 0x08, 0x0B, 0x0F -> 8;
      case 0x07 -> 5;
      default -> Codec.replyLength(bytes, at, end);
    };
  }

  /** Tells whether a reply to the request can begin with these {@link #HEAD} bytes. */
  static boolean fits(Bytes request, Bytes reply) {
    int function = request.get(1);
    if (reply.get(0) != request.get(0) || (reply.get(1) & ~ExceptionCode.FLAG) != function) {
      return false;
    }
    if (isRefusal(reply) || !RequestFrames.isRead(function)) {
      return true;
    }
    int quantity = request.get(4) << 8 | request.get(5);
    return reply.get(2) == (function <= 0x02 ? (quantity + 7) / 8 : 2 * quantity);
  }

  static boolean isRefusal(Bytes reply) {
    return reply.get(1) > ExceptionCode.FLAG;
  }
}
