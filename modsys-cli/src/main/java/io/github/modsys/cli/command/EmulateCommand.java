package io.github.modsys.cli.command;

import io.github.modsys.cli.options.ModelNames;
import io.github.modsys.cli.options.WholeNumbers;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.server.commandline.DeviceChecks;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Runs emulated devices for other programs, until Ctrl-C.",
      "When they are ready, the port to open is printed on standard output."
    },
    customSynopsis = {
      "modsys emulate DEVICE... [--trace]",
      "         (--pty [LINK] | --tcp N | --rfc2217 N | --modbus-tcp N | --port PORT)"
    },
    footer = {
      "Examples:",
      "  modsys emulate p211@240,rate=100 c113@7,rate=25 --pty /tmp/counters",
      "  modsys emulate p211@240 --tcp 4001",
      "  modsys emulate p211@240 c113@7 --modbus-tcp 1502"
    })
final class EmulateCommand implements Subcommand {
  @Option(
      names = "--pty",
      arity = "0..1",
      paramLabel = "LINK",
      description = "Serves a pseudo-terminal. LINK is made a symbolic link to it, until the end.")
  private @Nullable String pty;

  @Option(
      names = "--tcp",
      paramLabel = "[ADDRESS:]N",
      description =
          "Serves as a serial server in raw mode, on loopback unless an ADDRESS is given. 0 takes"
              + " any free port.")
  private @Nullable String tcp;

  @Option(
      names = "--rfc2217",
      paramLabel = "[ADDRESS:]N",
      description = "As --tcp, but in RFC 2217 mode: the client sets speed and parity.")
  private @Nullable String rfc2217;

  @Option(
      names = "--modbus-tcp",
      paramLabel = "[ADDRESS:]N",
      description = "As --tcp, but as a Modbus TCP gateway.")
  private @Nullable String modbusTcp;

  @Option(
      names = {"-p", "--port"},
      paramLabel = "PORT",
      description = "Serves a real serial port, such as /dev/ttyUSB1.")
  private @Nullable String port;

  @Option(names = "--trace", description = "Prints every frame on standard error.")
  private boolean trace;

  @Parameters(
      arity = "1..*",
      paramLabel = "DEVICE",
      completionCandidates = ModelNames.class,
      description = "Such as p211@240,rate=100.")
  private List<String> specs = new ArrayList<>();

  @Override
  public int run(Host host) throws InterruptedException {
    if (Stream.of(pty, tcp, rfc2217, modbusTcp, port).filter(Objects::nonNull).count() != 1) {
      throw new IllegalArgumentException(
          "give exactly one of --pty, --tcp, --rfc2217, --modbus-tcp and --port");
    }
    List<Emulator> emulators = specs.stream().map(EmulatorProvider::emulator).toList();
    DeviceChecks.requireOwnAddresses(emulators.stream().map(Emulator::name).toList());
    CountDownLatch stopped = new CountDownLatch(1);
    try (Bench bench = Bench.realTime(1)) {
      VirtualLine line = bench.line(emulators.toArray(Emulator[]::new));
      if (trace) {
        line.listen(host.err()::println);
      }
      host.onStop(stopped::countDown);
      ServedLine served = serve(host, line);
      String names = String.join(" ", emulators.stream().map(Emulator::driverSpec).toList());
      host.err().println("Emulating " + names + " until Ctrl-C, on this port:");
      host.out().println(served.port());
      host.await(stopped);
    }
    return Exit.DONE;
  }

  @Override
  public List<String> moreHelp() {
    List<String> lines = new ArrayList<>();
    lines.add("A DEVICE is MODEL[@ADDRESS][,option=value...], in any letter case.");
    for (EmulatorProvider provider : EmulatorProvider.all()) {
      lines.add("");
      lines.add("Options of " + provider.model() + ":");
      provider.help().lines().forEach(line -> lines.add("  " + line));
    }
    return lines;
  }

  private ServedLine serve(Host host, VirtualLine line) {
    if (port != null) {
      return line.servePort(port);
    }
    if (tcp != null) {
      return line.serveTcp(address("--tcp", tcp));
    }
    if (rfc2217 != null) {
      return line.serveRfc2217(address("--rfc2217", rfc2217));
    }
    if (modbusTcp != null) {
      return line.serveModbusTcp(address("--modbus-tcp", modbusTcp));
    }
    if (pty == null || pty.isEmpty()) {
      return line.servePty();
    }
    String model = pty.toLowerCase(Locale.ROOT).split("[@,]", 2)[0];
    if (EmulatorProvider.all().stream().anyMatch(provider -> provider.model().equals(model))) {
      throw new IllegalArgumentException(
          "--pty took " + pty + " for its LINK: name the devices before --pty");
    }
    return line.servePty(host.file(pty));
  }

  private static InetSocketAddress address(String option, String where) {
    int colon = where.lastIndexOf(':');
    int number = WholeNumbers.parse("the port of " + option, where.substring(colon + 1), 0, 65_535);
    if (colon <= 0) {
      return new InetSocketAddress(InetAddress.getLoopbackAddress(), number);
    }
    InetSocketAddress address = new InetSocketAddress(where.substring(0, colon), number);
    if (address.isUnresolved() || where.contains("/")) {
      throw new IllegalArgumentException(
          "%s takes N or ADDRESS:N, with an address of this computer, not \"%s\""
              .formatted(option, where));
    }
    return address;
  }
}
