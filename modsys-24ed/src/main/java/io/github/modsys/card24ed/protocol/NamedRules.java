package io.github.modsys.card24ed.protocol;

import static io.github.modsys.card24ed.protocol.CardRequest.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The rules of a framing that has a name.
 *
 * @param withAddress whether a checksum that covers the request covers its address too
 */
public record NamedRules(Packing packing, Checksum checksum, Coverage coverage, boolean withAddress)
    implements FramingRules {
  /** How a command's two numbers are sent: {@code 1|5} is 15, 51, 25 or 01 05. */
  enum Packing {
    HIGH,
    LOW,
    SHIFT5,
    BYTES;

    byte[] pack(int first, int second) {
      return switch (this) {
        case HIGH -> new byte[] {(byte) (first << 4 | second)};
        case LOW -> new byte[] {(byte) (second << 4 | first)};
        case SHIFT5 -> new byte[] {(byte) (first << 5 | second)};
        case BYTES -> new byte[] {(byte) first, (byte) second};
      };
    }
  }

  /** What a reply's checksum covers besides its data: nothing, the request, or the whole frame. */
  enum Coverage {
    DATA,
    ALL,
    FRAME
  }

  private static final HexFormat HEX = HexFormat.of();
  private static final Pattern NAME =
      Pattern.compile(
          "(high|low|shift5|bytes)-(xor|sum|negsum|maxim|smbus|crc16|r?poly[0-9a-f]{2})"
              + "-(data|all|frame)(?:-init([0-9a-f]{2}))?(?:-xorout([0-9a-f]{2}))?(-noaddress)?");

  /** Reads a name in any letter case. */
  public static NamedRules parse(String name) {
    Matcher parts = NAME.matcher(name.strip().toLowerCase(Locale.ROOT));
    if (!parts.matches()
        || (parts.group(2).equals("crc16") && (parts.group(4) != null || parts.group(5) != null))) {
      throw new IllegalArgumentException(
          "a 24ED's framing has three parts, as in high-xor-data: high|low|shift5|bytes, then"
              + " xor|sum|negsum|maxim|smbus|crc16|polyHH|rpolyHH, then data|all|frame. It may end in"
              + " -initHH, -xoroutHH (neither with crc16) and -noaddress. It cannot be \"%s\""
                  .formatted(name));
    }
    return new NamedRules(
        Packing.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
        Checksum.named(parts.group(2)).with(hex(parts, 4), hex(parts, 5)),
        Coverage.valueOf(parts.group(3).toUpperCase(Locale.ROOT)),
        parts.group(6) == null);
  }

  /** Returns the rules of the built-in framings. */
  public static List<NamedRules> builtIn() {
    List<NamedRules> all = new ArrayList<>();
    for (Packing packing : List.of(Packing.HIGH, Packing.LOW)) {
      for (String checksum : List.of("xor", "sum", "negsum", "maxim", "smbus", "crc16")) {
        all.add(new NamedRules(packing, Checksum.named(checksum), Coverage.DATA, true));
        all.add(new NamedRules(packing, Checksum.named(checksum), Coverage.ALL, true));
      }
    }
    return all;
  }

  /** Returns the shortest name of these rules. */
  public String name() {
    return (packing + "-" + checksum.algorithm() + "-" + coverage).toLowerCase(Locale.ROOT)
        + (checksum.init() == 0 ? "" : "-init" + HEX.toHexDigits((byte) checksum.init()))
        + (checksum.xorOut() == 0 ? "" : "-xorout" + HEX.toHexDigits((byte) checksum.xorOut()))
        + (withAddress ? "" : "-noaddress");
  }

  NamedRules with(Checksum other) {
    return new NamedRules(packing, other, coverage, withAddress);
  }

  /** Returns how unusual these rules are. Of two that behave the same, the lower one is chosen. */
  int unlikeliness() {
    return unlikeliness(checksum.init()) + unlikeliness(checksum.xorOut()) + (withAddress ? 0 : 1);
  }

  private static int unlikeliness(int constant) {
    return constant == 0 ? 0 : constant == 0xFF ? 1 : 3;
  }

  @Override
  public byte[] command(int first, int second) {
    return packing.pack(first, second);
  }

  @Override
  public byte[] requestCheck(byte[] request) {
    return checksum.of(covered(request));
  }

  @Override
  public byte[] replyCheck(byte[] request, byte[] data) {
    return checksum.of(covered(request, requestCheck(request), data));
  }

  /** Returns the bytes that a request's checksum covers. */
  byte[] covered(byte[] request) {
    return withAddress ? request : Arrays.copyOfRange(request, 1, request.length);
  }

  /** Returns the bytes that a reply's checksum covers. */
  byte[] covered(byte[] request, byte[] requestCheck, byte[] data) {
    return switch (coverage) {
      case DATA -> data;
      case ALL -> join(covered(request), data);
      case FRAME -> join(join(covered(request), requestCheck), data);
    };
  }

  private static int hex(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group), 16);
  }
}
