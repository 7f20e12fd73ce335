package io.github.modsys.emulators.ends;

import io.github.modsys.LineFormat;

/**
 * Passes data between one TCP connection and a serial line, as a serial server or a gateway does.
 * It has no socket, thread or clock of its own, so it also runs in virtual time. Its methods are
 * never called at the same time.
 */
public interface TcpBridge {
  /** Takes the next bytes of the client's stream, which may be cut anywhere. */
  void fromClient(byte[] bytes);

  /** Takes the bytes that have arrived on the line, or none when {@link #due} has come. */
  void fromLine(byte[] bytes);

  /** Returns the instant of its next timeout, or {@link Long#MAX_VALUE} if it has none. */
  default long due() {
    return Long.MAX_VALUE;
  }

  /** Returns a serial server in raw mode, which passes all bytes on as they are. */
  static TcpBridge raw(Sides sides) {
    return new TcpBridge() {
      @Override
      public void fromClient(byte[] bytes) {
        sides.toLine(bytes);
      }

      @Override
      public void fromLine(byte[] bytes) {
        sides.toClient(bytes);
      }
    };
  }

  /** The connection and the line that a bridge joins. None of these methods waits. */
  interface Sides {
    /** Returns the bench's nanoseconds. */
    long now();

    /** Returns the line's format, which is the first device's until one is set. */
    LineFormat format();

    /** Sets the line's format. Until then every device hears, whatever it speaks. */
    void setFormat(LineFormat format);

    /** Sends bytes on the line, behind any that are still going out. */
    void toLine(byte[] bytes);

    /** Sends bytes to the client. */
    void toClient(byte[] bytes);

    /** Closes the connection, after what has been sent to the client. */
    void hangUp();
  }
}
