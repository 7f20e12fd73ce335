package io.github.modsys.listening;

import io.github.modsys.common.Bytes;
import io.github.modsys.rtu.RequestFrames;
import io.github.modsys.spi.Crc16;

/**
 * Cuts the bytes of a line into requests, replies and noise, in constant memory. Frames are found
 * by their length and checksum, never by gaps, which USB and TCP do not keep.
 *
 * <p>A frame that was cut short is completed by the bytes that follow it, and once in 65,536 times
 * the checksum then fits. So a frame is passed on only when the bytes after it have been seen too,
 * or the line has fallen silent.
 */
final class FrameSearch {
  enum Kind {
    REQUEST,
    REPLY,
    NOISE
  }

  /** Takes what is found, in order, and settles what the bytes alone leave open. */
  interface Receiver {
    void take(Kind kind, Piece piece);

    /** Tells whether a reply that begins with these bytes may be on its way. */
    boolean awaits(Bytes head);

    /** Decides for bytes that are both a valid request and a valid reply that is awaited. */
    Kind choose(Piece asRequest, Piece asReply);
  }

  private enum Match {
    NO,
    YES,
    NOT_YET_KNOWN
  }

  private static final int LONGEST_FRAME = 268;

  /** Holds noise, a frame and the frame after it, with room for new bytes. */
  private static final int CAPACITY = 4 * LONGEST_FRAME;

  private final Receiver receiver;
  private final byte[] bytes = new byte[CAPACITY];
  private final long[] notBefore = new long[CAPACITY];
  private final long[] notAfter = new long[CAPACITY];
  private int size;

  /** The bytes before this index begin no frame. */
  private int noise;

  /** Whether no more bytes are expected, so that a frame which is not whole is no frame. */
  private boolean silent;

  FrameSearch(Receiver receiver) {
    this.receiver = receiver;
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

  /** Passes on the frames that are whole. The rest is kept, since an adapter may be slow. */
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
      if (asRequest == Match.YES && !receiver.awaits(Bytes.of(bytes, at, Replies.HEAD))) {
        kind = Kind.REQUEST;
      } else if (asRequest == Match.NOT_YET_KNOWN || asReply == Match.NOT_YET_KNOWN) {
        return;
      } else if (asRequest == Match.YES && asReply == Match.YES) {
        kind = receiver.choose(piece(at, request), piece(at, reply));
      } else if (asRequest == Match.YES || asReply == Match.YES) {
        kind = asRequest == Match.YES ? Kind.REQUEST : Kind.REPLY;
      }
      int length = kind == Kind.REQUEST ? request : reply;
      Match whole = kind == null || kind == Kind.NOISE ? Match.NO : standsAlone(at, at + length);
      if (whole == Match.NOT_YET_KNOWN) {
        return;
      }
      if (kind != null && whole == Match.YES) {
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

  /** Tells whether a frame ends where it seems to, and has not swallowed the start of another. */
  private Match standsAlone(int start, int end) {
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

  private Piece piece(int at, int length) {
    int last = at + length - 1;
    return new Piece(Bytes.of(bytes, at, length), notBefore[last], notAfter[last]);
  }

  /** Takes the first bytes out of the buffer. */
  private void pass(Kind kind, int length) {
    if (length > 0) {
      Piece piece = piece(0, length);
      size -= length;
      noise = 0;
      System.arraycopy(bytes, length, bytes, 0, size);
      System.arraycopy(notBefore, length, notBefore, 0, size);
      System.arraycopy(notAfter, length, notAfter, 0, size);
      receiver.take(kind, piece);
    }
  }
}
