package io.github.modsys.rtu;

import org.jspecify.annotations.Nullable;

/**
 * A request, and what a dialect of Modbus RTU knows about the frames that may follow it.
 *
 * @param <R> a reply, as the dialect decodes it
 */
public interface RtuRequest<R> {
  /** Returns the whole frame, which nobody changes. */
  byte[] frame();

  /** Returns the length of a normal reply, or the least if only the device knows it. */
  int leastReplyLength();

  /** Returns the greatest length of a normal reply. */
  default int greatestReplyLength() {
    return leastReplyLength();
  }

  /** Tells whether the reply may be a copy of the request, and so look exactly like an echo. */
  boolean isMirrored();

  /**
   * Returns the length of the reply, to any request, that starts at {@code at}, or 0 if none can.
   * While too little of it is there to tell, the result reaches beyond {@code end}.
   */
  int replyLengthAt(byte[] bytes, int at, int end);

  /** Returns what a valid frame from the right address says, or null if it does not answer this. */
  @Nullable R answerIn(byte[] bytes, int at, int length);
}
