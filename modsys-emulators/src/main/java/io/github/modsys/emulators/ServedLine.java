package io.github.modsys.emulators;

import io.github.modsys.emulators.ends.LineEnd;
import io.github.modsys.emulators.ends.Pty;

/**
 * A line of a real-time bench that other programs can open. It is served until this or its bench is
 * closed.
 *
 * <p>Raw TCP and a pseudo-terminal do not carry speed or parity, so every device hears the master.
 * Requests are paced at the first device's speed, and replies at their sender's. If the devices
 * differ in speed, a pseudo-terminal uses the speed that its client has set.
 */
public final class ServedLine implements AutoCloseable {
  private final LineEnd end;
  private final Runnable afterwards;
  private boolean closed;

  ServedLine(LineEnd end, Runnable afterwards) {
    this.end = end;
    this.afterwards = afterwards;
  }

  /** Tells whether {@link VirtualLine#servePty} can work here, as it does on Linux and macOS. */
  public static boolean systemHasPtys() {
    return Pty.isAvailable();
  }

  /**
   * Returns the name to open, such as {@code /dev/pts/3} or {@code tcp://127.0.0.1:40123}. For a
   * real serial port it is that port's own name; the master is at the other end of its cable.
   */
  public String port() {
    return end.port();
  }

  /** Stops serving, and frees the port. The devices keep running. */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      end.stop();
      afterwards.run();
    }
  }

  @Override
  public String toString() {
    return "line served on " + port();
  }
}
