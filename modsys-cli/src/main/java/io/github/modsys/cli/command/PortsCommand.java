package io.github.modsys.cli.command;

import io.github.modsys.Bus;
import io.github.modsys.PortInfo;
import io.github.modsys.cli.output.ReadingText;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    description = {
      "Lists this computer's serial ports.",
      "Pseudo-terminals and serial servers are not among them."
    },
    customSynopsis = "modsys ports",
    footer = {"Example:", "  modsys ports"})
final class PortsCommand implements Subcommand {
  @Override
  public int run(Host host) {
    List<PortInfo> ports = Bus.ports();
    int width = ports.stream().mapToInt(port -> port.name().length()).max().orElse(0);
    for (PortInfo port : ports) {
      host.out().println(ReadingText.left(port.name(), width) + "  " + port.description());
    }
    if (ports.isEmpty()) {
      host.err().println("No serial port was found. Check that the adapter is plugged in.");
    }
    return Exit.DONE;
  }
}
