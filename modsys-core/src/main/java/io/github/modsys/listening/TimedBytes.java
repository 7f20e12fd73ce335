package io.github.modsys.listening;

import io.github.modsys.common.Bytes;

/** A frame, or noise, whose last byte arrived between {@code notBefore} and {@code notAfter}. */
public record TimedBytes(Bytes bytes, long notBefore, long notAfter) {
  /** Returns the first byte of a frame. */
  public int address() {
    return bytes.get(0);
  }

  /** Returns the second byte of a frame, with the flag of an exception. */
  public int function() {
    return bytes.get(1);
  }
}
