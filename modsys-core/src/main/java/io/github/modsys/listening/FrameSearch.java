package io.github.modsys.listening;

import io.github.modsys.common.Bytes;
import io.github.modsys.rtu.RequestFrames;
import io.github.modsys.spi.Crc16;

/**
 * Splits the bytes of a line into requests, replies and noise, in constant memory. It finds frames
 * by their length and checksum. It cannot use the pauses between them, because USB and TCP do not
 * keep those.
 *
 * <p>If a frame was cut short, the bytes after it seem to complete it, and once in 65,536 times the
 * checksum then fits. So a frame is passed on only when the bytes after it have been seen too, or
 * the line has fallen silent.
 */
final class FrameSearch {
  enum Kind {
    REQUEST,
    REPLY,
    NOISE
  }

  private enum Match {
    NO,
    YES,
    NOT_YET_KNOWN
  }

  private static final int LONGEST_FRAME = 268;

  /** Holds noise, a frame and the frame after it, with room for new bytes. */
  private static final int CAPACITY = 4 * LONGEST_FRAME;

  private final Pairing pairing;
  private final byte[] bytes = new byte[CAPACITY];
  private final long[] notBefore = new long[CAPACITY];
  private final long[] notAfter = new long[CAPACITY];
  private int size;

  /** No frame begins before this index. */
  private int noise;

  /** True while no more bytes are expected. An incomplete frame then counts as no frame. */
  private boolean silent;

  FrameSearch(Pairing pairing) {
    this.pairing = pairing;
  }

  /** Takes bytes that arrived between two instants. */
  void add(byte[] more, int count, long from, long until) {
    silent = false;
    for (int i = 0; i < count; i++) {
      bytes[size] = more[i];
      notBefore[size] = from;
      notAfter[size++] = until;
      if (size == CAPACITY || i == count - 1) {
        search();
      }
    }
  }

  /** Passes on the complete frames. The rest is kept, since an adapter may be slow. */
  void noteSilence() {
    if (!silent) {
      silent = true;
      search();
    }
  }

  /** Passes on all that is left, since the next bytes will not continue it. */
  void end() {
    noteSilence();
    pass(Kind.NOISE, size);
  }

  private void search() {
    int at = noise;
    while (at < size) {
      int request = RequestFrames.lengthAt(bytes, at, size);
      int reply = Replies.lengthAt(bytes, at, size);
      Kind kind = null;
      Match asRequest = match(at, request);
      Match asReply = match(at, reply);
      if (asRequest == Match.YES && !pairing.awaits(Bytes.of(bytes, at, Replies.HEAD))) {
        kind = Kind.REQUEST;
      } else if (asRequest == Match.NOT_YET_KNOWN || asReply == Match.NOT_YET_KNOWN) {
        return;
      } else if (asRequest == Match.YES && asReply == Match.YES) {
        kind = pairing.choose(slice(at, request), slice(at, reply));
      } else if (asRequest == Match.YES || asReply == Match.YES) {
        kind = asRequest == Match.YES ? Kind.REQUEST : Kind.REPLY;
      }
      int length = kind == Kind.REQUEST ? request : reply;
      Match complete = kind == null || kind == Kind.NOISE ? Match.NO : endsCleanly(at, at + length);
      if (complete == Match.NOT_YET_KNOWN) {
        return;
      }
      if (kind != null && complete == Match.YES) {
        pass(Kind.NOISE, at);
        pass(kind, length);
        at = 0;
      } else if (silent) {
        at++;
      } else if (++noise == LONGEST_FRAME) {
        pass(Kind.NOISE, noise);
        at = 0;
      } else {
        at = noise;
      }
    }
  }

  /** Tells whether a frame ends where it seems to, and does not include the start of another. */
  private Match endsCleanly(int start, int end) {
    Match next = end == size && silent ? Match.YES : anyFrameAt(end);
    for (int at = start + 1; next == Match.NO && at < end; at++) {
      Match inside = anyFrameAt(at);
      if (inside != Match.NO) {
        return inside == Match.YES ? Match.NO : inside;
      }
    }
    return next == Match.NO ? Match.YES : next;
  }

  private Match anyFrameAt(int at) {
    Match request = match(at, RequestFrames.lengthAt(bytes, at, size));
    Match reply = match(at, Replies.lengthAt(bytes, at, size));
    return request == Match.NO || reply == Match.YES ? reply : request;
  }

  private Match match(int at, int length) {
    if (at + length > size) {
      return silent ? Match.NO : Match.NOT_YET_KNOWN;
    }
    return Crc16.isValid(bytes, at, length) ? Match.YES : Match.NO;
  }

  private TimedBytes slice(int at, int length) {
    int last = at + length - 1;
    return new TimedBytes(Bytes.of(bytes, at, length), notBefore[last], notAfter[last]);
  }

  /** Removes the first bytes from the buffer, and gives them to the pairing. */
  private void pass(Kind kind, int length) {
    if (length > 0) {
      TimedBytes slice = slice(0, length);
      size -= length;
      noise = 0;
      System.arraycopy(bytes, length, bytes, 0, size);
      System.arraycopy(notBefore, length, notBefore, 0, size);
      System.arraycopy(notAfter, length, notAfter, 0, size);
      pairing.take(kind, slice);
    }
  }
}
