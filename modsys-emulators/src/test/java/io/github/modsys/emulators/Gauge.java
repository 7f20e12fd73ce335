package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.spi.Timeline;
import io.github.modsys.spi.Crc16;
import java.util.ArrayList;
import java.util.List;

/** The least Modbus device: whatever it is asked, it answers with how many requests it has had. */
final class Gauge extends Emulator {
  /** Ten bits a character, so one character is exactly a millisecond, and the silence 3.5. */
  static final LineFormat FORMAT = LineFormat.of(10_000, LineFormat.Parity.NONE);

  private final int address;
  private final LineFormat format;
  private final List<byte[]> frames = new ArrayList<>();

  Gauge(int address) {
    this(address, FORMAT);
  }

  Gauge(int address, LineFormat format) {
    this.address = address;
    this.format = format;
  }

  static byte[] request(int address) {
    return Crc16.append(new byte[] {(byte) address, 3, 0, 0, 0, 2});
  }

  static byte[] reply(int address, int number) {
    return Crc16.append(
        new byte[] {(byte) address, 3, 4, 0, 0, (byte) (number >> 8), (byte) number});
  }

  @Override
  public String name() {
    return "gauge@" + address;
  }

  @Override
  public LineFormat format() {
    return format;
  }

  Timeline time() {
    return timeline();
  }

  List<byte[]> frames() {
    return timeline().call(() -> List.copyOf(frames));
  }

  void say(long delayNanos, byte[] bytes) {
    transmit(delayNanos, bytes);
  }

  @Override
  protected boolean accepts(byte[] frame) {
    return (frame[0] & 0xFF) == address;
  }

  @Override
  protected void receive(byte[] frame) {
    frames.add(frame);
    if (Crc16.isValid(frame, 0, frame.length)) {
      transmit(0, reply(address, frames.size()));
    }
  }
}
