package io.github.modsys.emulators.ends;

import io.github.modsys.emulators.time.RealTime;
import io.github.modsys.emulators.wire.MasterSide;
import java.util.Arrays;
import java.util.function.LongSupplier;

/** Adds the timing of a serial line to a pty or TCP, which have no baud rate. */
final class Pacer {
  /** How far a client may write ahead of the wire, before it is made to wait. */
  private static final long LEAD_NANOS = 1_000_000_000;

  private final byte[] buffer = new byte[512];
  private final RealTime time;
  private final MasterSide master;

  Pacer(RealTime time, MasterSide master) {
    this.time = time;
    this.master = master;
  }

  /** Runs an action that sends a client's bytes, and then waits if the client is far ahead. */
  void send(Runnable sending) throws InterruptedException {
    time.run(sending);
    time.await(() -> master.sendingUntil() - LEAD_NANOS);
  }

  /**
   * Waits until a byte ends or the connection breaks, but no longer than until {@code otherwise}.
   */
  void awaitByteOrFailure(LongSupplier otherwise) throws InterruptedException {
    // A master acts on a reply's last byte, so that byte is timed exactly, by a short busy wait.
    time.await(
        () ->
            Math.min(
                otherwise.getAsLong(),
                isLast()
                    ? time.shortlyBefore(master.nextByteOrFailure())
                    : master.nextByteOrFailure()));
    time.spinUntil(time.call(() -> isLast() ? master.nextByteOrFailure() : 0));
  }

  /** Returns the bytes that have arrived, up to 512. Called with the bench's lock held. */
  byte[] take() {
    return Arrays.copyOf(buffer, master.received.take(buffer));
  }

  private boolean isLast() {
    return master.received.nextByteIsLast();
  }
}
