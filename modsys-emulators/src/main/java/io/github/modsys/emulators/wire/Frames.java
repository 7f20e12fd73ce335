package io.github.modsys.emulators.wire;

import io.github.modsys.spi.Crc16;
import java.util.Arrays;

/** Checks and joins frames. */
public final class Frames {
  private Frames() {}

  /** Tells whether the bytes are one Modbus RTU frame with a good CRC. */
  public static boolean isModbus(byte[] frame) {
    return frame.length >= 4 && Crc16.isValid(frame, 0, frame.length);
  }

  /** Returns the first bytes followed by the second. */
  public static byte[] join(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
