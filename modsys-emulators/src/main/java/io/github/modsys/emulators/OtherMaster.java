package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.spi.Timeline;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.wire.DeviceSide;
import io.github.modsys.spi.Crc16;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A second master on a {@link VirtualLine}. It sends its requests in turn, each after the reply to
 * the one before or after its timeout. Like a simple PLC, it takes any bytes for the reply and
 * never retries. Faults that lose a request or change a reply affect its exchanges too.
 *
 * <pre>{@code
 * line.otherMaster(Duration.ofMillis(200)).read(240, 0x7E4, 2).read(240, 0xBB8, 2);
 * }</pre>
 */
public final class OtherMaster {
  private final EventQueue time;
  private final DeviceSide line;
  private final long period;
  private volatile long timeout = Duration.ofMillis(300).toNanos();
  private volatile @Nullable LineFormat format;
  private volatile boolean stopped;

  // Guarded by the bench's lock.
  private final List<byte[]> requests = new ArrayList<>();
  private int next;
  private long cycleStart;

  /** The end of the wait for a reply, while that wait lasts. */
  private Timeline.@Nullable Event timeoutEvent;

  OtherMaster(EventQueue time, DeviceSide line, long period) {
    this.time = time;
    this.line = line;
    this.period = period;
    line.whenADeviceSends(this::endExchange);
  }

  /** Adds a read with function 3 to each cycle: 1 to 125 registers of a device from 1 to 255. */
  public OtherMaster read(int device, int start, int registers) {
    if (device < 1
        || device > 255
        || start < 0
        || start > 0xFFFF
        || registers < 1
        || registers > 125) {
      throw new IllegalArgumentException(
          "a read needs a device from 1 to 255, a start from 0 to 0xFFFF, and 1 to 125 registers");
    }
    ByteBuffer body = ByteBuffer.allocate(6).put((byte) device).put((byte) 3);
    return request(body.putShort((short) start).putShort((short) registers).array());
  }

  /** Adds any request to each cycle: its address, function and data. The checksum is appended. */
  public OtherMaster request(byte[] body) {
    time.run(
        () -> {
          requests.add(Crc16.append(body));
          if (requests.size() == 1) {
            time.at(time.now() + 1, this::send);
          }
        });
    return this;
  }

  /** Sets how long it waits for a reply, by default 300 ms. */
  public OtherMaster timeout(Duration timeout) {
    this.timeout = Bench.nanos("the timeout", timeout);
    return this;
  }

  /** Sets its speed and parity, by default those of the line's first device. */
  public OtherMaster format(LineFormat format) {
    this.format = format;
    return this;
  }

  /** Stops it permanently. A reply that is on its way still arrives. */
  public void stop() {
    stopped = true;
  }

  private void send() {
    LineFormat chosen = format;
    LineFormat spoken = chosen != null ? chosen : line.leadingFormat();
    long clearAt = line.busyUntil() + spoken.silenceNanos();
    if (clearAt > time.now()) {
      time.at(clearAt, this::send);
    } else if (!stopped) {
      cycleStart = next == 0 ? time.now() : cycleStart;
      line.carryOtherMasters(requests.get(next), spoken);
      timeoutEvent = time.at(line.busyUntil() + timeout, this::endExchange);
    }
  }

  private void endExchange() {
    if (timeoutEvent != null) {
      timeoutEvent.cancel();
      timeoutEvent = null;
      next = (next + 1) % requests.size();
      time.at(next == 0 ? cycleStart + period : time.now(), this::send);
    }
  }
}
