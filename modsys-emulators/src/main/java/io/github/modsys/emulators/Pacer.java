package io.github.modsys.emulators;

import java.util.Arrays;

/** Gives a medium that has no speed of its own, a pty or TCP, the timing of the wire. */
final class Pacer {
  /** How far a client may write ahead of the wire, before it is made to wait. */
  private static final long LEAD_NANOS = 1_000_000_000;

  private final RealTime time;
  private final Adapter adapter;

  Pacer(RealTime time, Adapter adapter) {
    this.time = time;
    this.adapter = adapter;
  }

  /** Puts a client's bytes on the line. */
  void send(byte[] bytes, int count) throws InterruptedException {
    byte[] copy = Arrays.copyOf(bytes, count);
    time.run(() -> adapter.send(copy));
    time.await(() -> adapter.sendingUntil() - LEAD_NANOS);
  }

  /** Waits for the instant at which a byte ends or the connection breaks, and takes what came. */
  int receive(byte[] into) throws InterruptedException {
    // A master acts on a reply's last byte, so that one is worth a short spin.
    time.await(() -> isLast() ? time.shortlyBefore(adapter.nextNews()) : adapter.nextNews());
    time.spinUntil(time.call(() -> isLast() ? adapter.nextNews() : 0));
    return time.call(() -> adapter.receiver.take(into));
  }

  private boolean isLast() {
    return adapter.receiver.nextByteIsLast();
  }
}
