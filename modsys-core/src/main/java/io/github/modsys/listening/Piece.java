package io.github.modsys.listening;

import io.github.modsys.common.Bytes;

/**
 * A frame, or a run of noise, that was heard. Its last byte arrived between two looks at the link,
 * whose times are {@code notBefore} and {@code notAfter}.
 */
public record Piece(Bytes bytes, long notBefore, long notAfter) {
  int address() {
    return bytes.get(0);
  }

  int function() {
    return bytes.get(1);
  }
}
