package io.github.modsys.cli.command;

import io.github.modsys.Bus;
import io.github.modsys.Identity;
import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.NoReplyException;
import io.github.modsys.cli.options.PortOptions;
import io.github.modsys.cli.options.WholeNumbers;
import io.github.modsys.cli.system.Host;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command on the raw memory of a ModSystems device of any model. */
abstract class MemoryCommand implements Subcommand {
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private static final int MEMORY = 0x10000;
  private static final int BYTES_A_ROW = 16;

  @Mixin private PortOptions port = new PortOptions();

  @Option(names = "--baud", paramLabel = "N", order = 1, description = "The speed (9600).")
  private String baud = "9600";

  @Option(
      names = "--parity",
      paramLabel = "odd|even|none",
      order = 2,
      description = "Without it, odd is tried and then even.")
  private @Nullable Parity parity;

  @Parameters(index = "0", paramLabel = "ADDRESS", description = "The device's address, 1 to 255.")
  private String address = "";

  /** Parses an address in memory, and checks that {@code length} bytes fit from there. */
  static int address(String what, String start, int length) {
    // The manuals write 148 for 0x148, so digits alone could mean either.
    if (!start.matches("0[xX]\\p{XDigit}{1,4}")) {
      throw new IllegalArgumentException(
          what + " must be hexadecimal after 0x, from 0x0 to 0xFFFF, not \"" + start + "\"");
    }
    int first = Integer.parseInt(start.substring(2), 16);
    if (first + length > MEMORY) {
      throw new IllegalArgumentException(length + " bytes from " + start + " end beyond 0xFFFF");
    }
    return first;
  }

  /** Finds the device, names it on standard error, does the work, and returns its status. */
  final int onDevice(Host host, ToIntFunction<ModSystemsDevice> work) {
    int number = WholeNumbers.parse("ADDRESS", address, 1, 255);
    int speed = WholeNumbers.baud(baud);
    port.check(host, List.of());
    try (Bus bus = port.open(host)) {
      ModSystemsDevice device;
      try {
        device = identified(host, bus, number, speed, parity == null ? Parity.ODD : parity);
      } catch (NoReplyException silence) {
        if (parity != null) {
          throw silence;
        }
        device = identified(host, bus, number, speed, Parity.EVEN);
      }
      return work.applyAsInt(device);
    }
  }

  /** Returns rows of hexadecimal bytes, and for up to four bytes the number that they make. */
  static List<String> dump(int start, byte[] memory) {
    List<String> rows = new ArrayList<>();
    for (int at = 0; at < memory.length; at += BYTES_A_ROW) {
      String bytes = HEX.formatHex(memory, at, Math.min(at + BYTES_A_ROW, memory.length));
      String number = memory.length <= Integer.BYTES ? "  = " + number(memory) : "";
      rows.add(String.format(Locale.ROOT, "0x%04X  %s%s", start + at, bytes, number));
    }
    return rows;
  }

  private static String number(byte[] lowByteFirst) {
    long value = 0;
    for (int i = 0; i < lowByteFirst.length; i++) {
      value |= (lowByteFirst[i] & 0xFFL) << (8 * i);
    }
    boolean topBit = lowByteFirst[lowByteFirst.length - 1] < 0;
    return value + (topBit ? ", or signed " + (value - (1L << (8 * lowByteFirst.length))) : "");
  }

  private static ModSystemsDevice identified(
      Host host, Bus bus, int address, int baud, Parity parity) {
    ModSystemsDevice device = ModSystemsDevice.on(bus, address, LineFormat.of(baud, parity));
    Identity identity = device.identity();
    host.err().println("Address " + address + " is a " + identity + ".");
    return device;
  }
}
