package io.github.modsys.benchmarks.search;

import java.util.Arrays;
import java.util.HexFormat;

/** A Modbus frame without its CRC. */
record Frame(String hex) {
  private static final int EXCEPTION_FLAG = 0x80;

  /** As data, this gives a value that no emulator holds during the search. */
  private static final String OUTDATED = "02";

  static Frame of(byte[] bytes, int from, int to) {
    return new Frame(HexFormat.of().formatHex(bytes, from, to));
  }

  byte[] bytes() {
    return HexFormat.of().parseHex(hex);
  }

  /** Returns the exception reply to this request. */
  Frame exception(int code) {
    byte[] reply = Arrays.copyOf(bytes(), 3);
    reply[1] |= (byte) EXCEPTION_FLAG;
    reply[2] = (byte) code;
    return of(reply, 0, 3);
  }

  /** Returns this reply as if the device had held other values when it sent it. */
  Frame outdated() {
    boolean holdsValues = hex.startsWith("03", 2) || hex.startsWith("04", 2);
    return holdsValues && !hex.endsWith(OUTDATED + OUTDATED)
        ? new Frame(hex.substring(0, 6) + OUTDATED.repeat(hex.length() / 2 - 3))
        : this;
  }
}
