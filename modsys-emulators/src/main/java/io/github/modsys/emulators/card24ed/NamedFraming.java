package io.github.modsys.emulators.card24ed;

import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.spi.Crc16;
import java.io.ByteArrayOutputStream;
import java.util.Locale;

/** A framing that has a name, such as {@code high-xor-data}. */
public final class NamedFraming implements Card24edEmulator.Framing {
  private static final String NAME = "(high|low)-(xor|sum|negsum|maxim|smbus|crc16)-(data|all)";

  /** x^8 + x^5 + x^4 + 1, with the lowest bit first. */
  private static final int MAXIM = 0x31;

  /** x^8 + x^2 + x + 1, with the highest bit first. */
  private static final int SMBUS = 0x07;

  private final String name;
  private final String algorithm;

  /** Reads a name in any letter case. */
  public NamedFraming(String text) {
    name = text.strip().toLowerCase(Locale.ROOT);
    if (!name.matches(NAME)) {
      throw new IllegalArgumentException(
          "a 24ED's framing must be " + NAME + ", as in high-xor-data, not \"" + text + "\"");
    }
    algorithm = name.substring(name.indexOf('-') + 1, name.lastIndexOf('-'));
  }

  @Override
  public byte[] command(int first, int second) {
    boolean high = name.startsWith("high");
    return new byte[] {(byte) (high ? (first << 4) | second : (second << 4) | first)};
  }

  @Override
  public byte[] requestCheck(byte[] request) {
    return check(request);
  }

  @Override
  public byte[] replyCheck(byte[] request, byte[] data) {
    ByteArrayOutputStream covered = new ByteArrayOutputStream();
    if (name.endsWith("all")) {
      covered.writeBytes(request);
    }
    covered.writeBytes(data);
    return check(covered.toByteArray());
  }

  private byte[] check(byte[] bytes) {
    int sum = 0;
    int xor = 0;
    for (byte each : bytes) {
      sum += each;
      xor ^= each;
    }
    return switch (algorithm) {
      case "xor" -> new byte[] {(byte) xor};
      case "sum" -> new byte[] {(byte) sum};
      case "negsum" -> new byte[] {(byte) -sum};
      case "maxim" -> new byte[] {(byte) (Integer.reverse(divide(bytes, MAXIM, true)) >>> 24)};
      case "smbus" -> new byte[] {(byte) divide(bytes, SMBUS, false)};
      default -> {
        int crc = Crc16.of(bytes, 0, bytes.length);
        yield new byte[] {(byte) crc, (byte) (crc >> 8)};
      }
    };
  }

  /** Feeds the bits one by one to an eight-bit shift register. */
  private static int divide(byte[] bytes, int polynomial, boolean lowBitFirst) {
    int register = 0;
    for (int bit = 0; bit < 8 * bytes.length; bit++) {
      int fed = (bytes[bit / 8] >> (lowBitFirst ? bit % 8 : 7 - bit % 8)) & 1;
      register = ((register << 1) & 0xFF) ^ (fed == register >> 7 ? 0 : polynomial);
    }
    return register;
  }

  @Override
  public String toString() {
    return name;
  }
}
