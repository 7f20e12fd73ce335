package io.github.modsys.server;

import java.util.concurrent.TimeUnit;

/** The server's steady clock, by which readings age. Setting the time of day does not move it. */
final class Uptime {
  private static final long START = System.nanoTime();

  private Uptime() {}

  static long millis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - START);
  }
}
