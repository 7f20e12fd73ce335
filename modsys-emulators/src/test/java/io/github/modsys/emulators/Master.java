package io.github.modsys.emulators;

import io.github.modsys.Link;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** Uses a link with no protocol at all, and notes when each byte came. */
final class Master {
  static final long MS = 1_000_000;

  final List<Double> arrivalMillis = new ArrayList<>();
  private final Link link;

  Master(Link link) {
    this.link = link;
    link.open();
  }

  /** Asks a gauge, and returns all that is heard in the next 200 ms. */
  byte[] ask(int address) {
    link.write(Gauge.request(address));
    return listen(200);
  }

  byte[] listen(long millis) {
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    long deadline = link.nanoTime() + millis * MS;
    byte[] one = new byte[1];
    try {
      while (link.read(one, deadline) > 0) {
        heard.write(one[0]);
        arrivalMillis.add((double) link.nanoTime() / MS);
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return heard.toByteArray();
  }
}
