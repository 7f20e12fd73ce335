package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import java.util.ArrayDeque;
import java.util.List;

/** Carries frames between a master and the devices. Used with the bench's lock held. */
final class Wire {
  private final EventQueue time;
  private final List<Emulator> devices;
  private final ArrayDeque<long[]> heard = new ArrayDeque<>();
  LineFormat format = LineFormat.of(9600, LineFormat.Parity.NONE);

  Wire(EventQueue time, List<Emulator> devices) {
    this.time = time;
    this.devices = devices;
  }

  void send(byte[] frame) {
    LineFormat sent = format;
    time.at(
        time.now() + sent.wireNanos(frame.length) + sent.silenceNanos(),
        () -> devices.stream().filter(d -> d.format().equals(sent)).forEach(d -> d.receive(frame)));
  }

  void transmit(Emulator device, long delay, byte[] bytes) {
    for (int i = 0; i < bytes.length && device.format().equals(format); i++) {
      heard.add(new long[] {time.now() + delay + format.wireNanos(i + 1), bytes[i]});
    }
  }

  long nextByte() {
    return heard.isEmpty() ? EventQueue.NEVER : heard.element()[0];
  }

  int take(byte[] into) {
    int count = 0;
    while (count < into.length && nextByte() <= time.now()) {
      into[count++] = (byte) heard.remove()[1];
    }
    return count;
  }
}
