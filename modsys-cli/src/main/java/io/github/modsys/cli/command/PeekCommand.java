package io.github.modsys.cli.command;

import io.github.modsys.cli.options.WholeNumbers;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Reads the memory of any ModSystems device.",
      "For models that have no driver. The bytes are shown in the order of their addresses, and"
          + " up to four also as a number, low byte first."
    },
    customSynopsis = "modsys peek --port PORT ADDRESS START [LENGTH] [OPTION...]",
    footer = {"Example:", "  modsys peek --port /dev/ttyUSB0 240 0xBB8 4"})
final class PeekCommand extends MemoryCommand {
  @Parameters(
      index = "1",
      paramLabel = "START",
      description = "The first byte's place in memory, in hexadecimal after 0x.")
  private String start = "";

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "LENGTH",
      description = "How many bytes, 1 to 250 (1).")
  private String length = "1";

  @Override
  public int run(Host host) {
    int bytes = WholeNumbers.parse("LENGTH", length, 1, 250);
    int first = address("START", start, bytes);
    return onDevice(
        host,
        device -> {
          dump(first, device.read(first, bytes)).forEach(host.out()::println);
          return Exit.DONE;
        });
  }
}
