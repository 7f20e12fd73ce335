package io.github.modsys.cli.command;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.Traffic;
import io.github.modsys.cli.options.ModelNames;
import io.github.modsys.cli.options.PortOptions;
import io.github.modsys.cli.options.WholeNumbers;
import io.github.modsys.cli.output.HeardDevices;
import io.github.modsys.cli.output.ReadingText;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.spi.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Shows what another master, such as a PLC, does on a line. Sends nothing.",
      "Finds the speed and parity, and prints each Modbus RTU exchange until Ctrl-C. Ends with a"
          + " summary of what each device is asked for, and the names to use with --listen-only."
    },
    customSynopsis = "modsys listen --port PORT [DEVICE...] [--for TIME] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys listen --port /dev/ttyUSB0",
      "  modsys listen --port COM3 p211@240,decimals=2 --for 1min --record line.txt"
    })
final class ListenCommand implements Subcommand.OnDevices {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  @Mixin private PortOptions port = new PortOptions();

  @Option(names = "--for", paramLabel = "TIME", order = 1, description = "Ends after this time.")
  private @Nullable String time;

  @Option(names = "--baud", paramLabel = "N", order = 2, description = "Tries only this speed.")
  private @Nullable String baud;

  @Option(
      names = "--parity",
      paramLabel = "odd|even|none",
      order = 3,
      description = "Tries only this parity.")
  private LineFormat.@Nullable Parity parity;

  @Parameters(
      paramLabel = "DEVICE",
      completionCandidates = ModelNames.class,
      description = "A device whose model you know, so that its points are named.")
  private List<String> specs = new ArrayList<>();

  @Override
  public int run(Host host) {
    Duration limit = time == null ? LONGEST : Durations.parse("--for", time);
    Optional<Integer> speed = Optional.ofNullable(baud).map(WholeNumbers::baud);
    for (Device device : port.check(host, specs)) {
      if (device.listeningFormat().isEmpty()) {
        throw new IllegalArgumentException(
            device.id() + " does not speak Modbus RTU, which is all that `listen` decodes");
      }
    }
    try (Bus bus = port.open(host, host.bus(port.name()).listenOnly())) {
      Traffic traffic = Traffic.on(bus);
      speed.ifPresent(traffic::speeds);
      Optional.ofNullable(parity).ifPresent(traffic::parity);
      HeardDevices devices = new HeardDevices(bus, traffic, specs);
      host.onStop(traffic::cancel);
      host.err().println("Listening on " + bus.name() + ", and sending nothing. Ctrl-C ends.");
      try {
        traffic.follow(
            limit,
            exchange -> {
              String stamp = ReadingText.stamp(exchange.taken().end(), host.zone());
              host.out().println(stamp + "  " + devices.add(exchange));
              if (host.out().checkError()) { // This flushes too.
                traffic.cancel();
              }
            });
      } finally {
        devices.summary().forEach(host.out()::println);
      }
    }
    return Exit.DONE;
  }
}
