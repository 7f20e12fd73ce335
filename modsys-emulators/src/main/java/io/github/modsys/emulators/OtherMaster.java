package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.wire.ScriptedMaster;
import io.github.modsys.spi.Crc16;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Objects;

/**
 * A second master on a {@link VirtualLine}, such as a PLC. It sends its requests in turn, each
 * after the reply to the one before or after its timeout, and it never retries. The line's faults
 * strike its exchanges too.
 *
 * <pre>{@code
 * line.otherMaster(Duration.ofMillis(200)).read(240, 0x7E4, 2).read(240, 0xBB8, 2);
 * }</pre>
 */
public final class OtherMaster {
  private final EventQueue time;
  private final ScriptedMaster script;

  OtherMaster(EventQueue time, ScriptedMaster script) {
    this.time = time;
    this.script = script;
  }

  /**
   * Adds a read with function 3 to each cycle.
   *
   * @param device 1 to 255
   * @param start 0 to 0xFFFF
   * @param registers 1 to 125
   */
  public OtherMaster read(int device, int start, int registers) {
    if (device < 1 || device > 255 || start >>> 16 != 0 || registers < 1 || registers > 125) {
      throw new IllegalArgumentException(
          "a read needs a device from 1 to 255, a start from 0 to 0xFFFF, and 1 to 125 registers");
    }
    ByteBuffer body = ByteBuffer.allocate(6).put((byte) device).put((byte) 3);
    return request(body.putShort((short) start).putShort((short) registers).array());
  }

  /** Adds any request to each cycle: its address, function and data. The checksum is appended. */
  public OtherMaster request(byte[] body) {
    byte[] frame = Crc16.append(body);
    time.run(() -> script.add(frame));
    return this;
  }

  /** Sets how long it waits for a reply, by default 300 ms. */
  public OtherMaster timeout(Duration timeout) {
    long nanos = Bench.nanos("the timeout", timeout);
    time.run(() -> script.setTimeout(nanos));
    return this;
  }

  /** Sets its speed and parity, by default those of the line's first device. */
  public OtherMaster format(LineFormat format) {
    Objects.requireNonNull(format, "format");
    time.run(() -> script.setFormat(format));
    return this;
  }

  /** Stops it for good. A reply that is on its way still arrives. */
  public void stop() {
    time.run(script::stop);
  }
}
