package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.wire.DeviceSide;
import io.github.modsys.emulators.wire.WiredDevice;
import org.jspecify.annotations.Nullable;

/** A part with a serial port. {@link Bench#line} connects it to a line. */
public abstract class Emulator extends Part {
  final WiredDevice wired = new Wired();
  private DeviceSide.@Nullable Tap tap;

  /** Creates an emulator that is on no bench. */
  protected Emulator() {}

  /** Returns what transcripts and messages call this device, such as {@code p211@240}. */
  public abstract String name();

  /** Returns the format that the device speaks now. It cannot read bytes in another format. */
  public abstract LineFormat format();

  /**
   * Returns the text from which a driver for this device is made: its name, and any option that the
   * driver must be told, as in {@code p211@5,baud=1200}.
   */
  public String driverSpec() {
    return name();
  }

  /**
   * Tells whether a frame is for this device: the device is switched on, and the frame has its
   * address. Only such frames reach {@link #receive}, and a {@link Fault} uses this method to find
   * its device. It must be quick and change nothing.
   *
   * @param frame at least one byte
   */
  protected boolean accepts(byte[] frame) {
    return true;
  }

  /**
   * Takes what the master sent between two silences. It is called with the bench's lock held, 3.5
   * characters after the last byte, so a reply may start at once. If there is no silence, the bytes
   * come 512 at a time.
   *
   * @param frame at least one byte; every device on the line gets this array, so do not change it
   */
  protected abstract void receive(byte[] frame);

  /**
   * Sends bytes in the present format, as a reply or unasked. They follow whatever this device is
   * still sending. If the device is on no line, they are dropped.
   *
   * @param delayNanos how long from now the first byte starts
   */
  protected final void transmit(long delayNanos, byte[] bytes) {
    if (delayNanos < 0) {
      throw new IllegalArgumentException("the delay must not be negative: " + delayNanos + " ns");
    }
    timeline()
        .run(
            () -> {
              if (tap != null && bytes.length > 0) {
                tap.transmit(delayNanos, bytes.clone());
              }
            });
  }

  final void checkOnNoLine() {
    if (tap != null) {
      throw new IllegalArgumentException(name() + " is already on a line");
    }
  }

  final void plugInto(DeviceSide line) {
    tap = line.connect(wired);
  }

  @Override
  public String toString() {
    return name();
  }

  /** Lets the line reach the protected methods. */
  private final class Wired implements WiredDevice {
    @Override
    public String name() {
      return Emulator.this.name();
    }

    @Override
    public LineFormat format() {
      return Emulator.this.format();
    }

    @Override
    public boolean accepts(byte[] frame) {
      return Emulator.this.accepts(frame);
    }

    @Override
    public void receive(byte[] frame) {
      Emulator.this.receive(frame);
    }
  }
}
