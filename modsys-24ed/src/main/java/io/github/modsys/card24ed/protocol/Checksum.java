package io.github.modsys.card24ed.protocol;

import io.github.modsys.spi.Crc16;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/**
 * One way to calculate a frame's checksum. The numbers are bytes, as in the catalogue of CRCs.
 *
 * @param polynomial of an 8-bit CRC, without its top bit
 * @param init the value before the first byte
 * @param xorOut the bits that are inverted at the end
 */
record Checksum(Kind kind, int polynomial, int init, int xorOut) {
  /** The algorithms. POLY is a CRC that takes the highest bit first, and RPOLY the lowest. */
  enum Kind {
    XOR,
    SUM,
    NEGSUM,
    POLY,
    RPOLY,
    CRC16
  }

  /** Returns the checksum that starts from zero, for a name that {@link NamedRules} has matched. */
  static Checksum named(String name) {
    String full = name.replace("maxim", "rpoly31").replace("smbus", "poly07");
    int split = full.contains("poly") ? full.length() - 2 : full.length();
    return new Checksum(
        Kind.valueOf(full.substring(0, split).toUpperCase(Locale.ROOT)),
        Integer.parseInt("0" + full.substring(split), 16),
        0,
        0);
  }

  /** Returns the XOR, the sums and every 8-bit CRC, each starting from zero. */
  static List<Checksum> ofOneByte() {
    List<Checksum> all = new ArrayList<>(List.of(named("xor"), named("sum"), named("negsum")));
    for (int polynomial = 1; polynomial < 256; polynomial += 2) {
      all.add(new Checksum(Kind.POLY, polynomial, 0, 0));
      all.add(new Checksum(Kind.RPOLY, polynomial, 0, 0));
    }
    return all;
  }

  Checksum with(int newInit, int newXorOut) {
    return new Checksum(kind, polynomial, newInit, newXorOut);
  }

  boolean isCrc8() {
    return kind == Kind.POLY || kind == Kind.RPOLY;
  }

  /** Returns the algorithm's name, without the start value and the final XOR. */
  String algorithm() {
    String name = kind.name().toLowerCase(Locale.ROOT);
    String full = isCrc8() ? name + HexFormat.of().toHexDigits((byte) polynomial) : name;
    return full.equals("rpoly31") ? "maxim" : full.equals("poly07") ? "smbus" : full;
  }

  byte[] of(byte[] bytes) {
    if (kind == Kind.CRC16) {
      int crc = Crc16.of(bytes, 0, bytes.length);
      return new byte[] {(byte) crc, (byte) (crc >> 8)};
    }
    return new byte[] {(byte) (from(init, bytes) ^ xorOut)};
  }

  /** Returns a one-byte checksum with another start value, before any bits are inverted. */
  int from(int start, byte[] bytes) {
    int check = start;
    for (byte each : bytes) {
      check =
          switch (kind) {
            case SUM -> check + each;
            case NEGSUM -> check - each;
            case POLY -> divided(check ^ (each & 0xFF));
            case RPOLY -> divided(check ^ reflected(each));
            default -> check ^ each;
          };
    }
    return kind == Kind.RPOLY ? reflected(check) : check & 0xFF;
  }

  private int divided(int register) {
    int rest = register;
    for (int bit = 0; bit < 8; bit++) {
      rest = (rest << 1) ^ (-(rest >> 7) & (0x100 | polynomial));
    }
    return rest;
  }

  private static int reflected(int bits) {
    return Integer.reverse(bits) >>> 24;
  }
}
