package io.github.modsys.cli.command;

import io.github.modsys.ModSysException;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Writes the memory of any ModSystems device.",
      "Shows the bytes before and after. No range is checked, so write only where the device's"
          + " manual says. A write whose reply is lost is sent again, unless --retries is 0."
    },
    customSynopsis = "modsys poke --port PORT ADDRESS START BYTE... [OPTION...]",
    footer = {
      "Example (5000 is 0x1388, and the low byte comes first):",
      "  modsys poke --port /dev/ttyUSB0 240 0xBB8 88 13 00 00"
    })
final class PokeCommand extends MemoryCommand {
  private static final int MOST_BYTES = 246;

  @Parameters(
      index = "1",
      paramLabel = "START",
      description = "The first byte's place in memory, in hexadecimal after 0x.")
  private String start = "";

  @Parameters(
      index = "2..*",
      arity = "1..*",
      paramLabel = "BYTE",
      description = "Two hexadecimal digits each, in the order of their addresses.")
  private List<String> typed = new ArrayList<>();

  @Override
  public int run(Host host) {
    byte[] bytes = bytes();
    int first = address("START", start, bytes.length);
    return onDevice(host, device -> poke(host, device, first, bytes));
  }

  private static int poke(Host host, ModSystemsDevice device, int start, byte[] bytes) {
    dump(start, device.read(start, bytes.length)).forEach(row -> host.out().println("was " + row));
    device.write(start, bytes);
    byte[] held;
    try {
      held = device.read(start, bytes.length);
    } catch (ModSysException e) {
      host.err().println("The write was acknowledged, but not read back. " + e.getMessage());
      return Exit.FAILED;
    }
    dump(start, held).forEach(row -> host.out().println("now " + row));
    if (!Arrays.equals(held, bytes)) {
      host.err()
          .println(device + " acknowledged " + HEX.formatHex(bytes) + " but holds other bytes.");
      return Exit.FAILED;
    }
    return Exit.DONE;
  }

  private byte[] bytes() {
    if (typed.size() > MOST_BYTES) {
      throw new IllegalArgumentException(
          "at most " + MOST_BYTES + " bytes can be written at once, not " + typed.size());
    }
    byte[] bytes = new byte[typed.size()];
    for (int i = 0; i < bytes.length; i++) {
      String text = typed.get(i);
      if (!text.matches("(0[xX])?\\p{XDigit}{2}")) {
        throw new IllegalArgumentException(
            "a BYTE must be two hexadecimal digits, such as 0A, not \"" + text + "\"");
      }
      bytes[i] = (byte) Integer.parseInt(text.substring(text.length() - 2), 16);
    }
    return bytes;
  }
}
