package io.github.modsys.cli;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Exchange;
import io.github.modsys.LineFormat;
import io.github.modsys.Reading;
import io.github.modsys.Traffic;
import io.github.modsys.server.text.Json;
import io.github.modsys.spi.Durations;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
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
    customSynopsis = "modsys listen --port PORT [DEVICE...] [--for TIME] [--json] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys listen --port /dev/ttyUSB0",
      "  modsys listen --port COM3 p211@240,decimals=2 --for 1min --record line.txt"
    })
final class ListenCommand implements Subcommand.OnDevices {
  private static final Duration LONGEST = Duration.ofDays(36_500);
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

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

  @Option(
      names = "--json",
      order = 4,
      description = "Prints one JSON object a line, and the summary on standard error.")
  private boolean json;

  @Parameters(
      paramLabel = "DEVICE",
      completionCandidates = Models.class,
      description = "A device whose model you know, so that its points are named.")
  private List<String> specs = new ArrayList<>();

  @Override
  public int run(Host host) {
    Duration limit = time == null ? LONGEST : Durations.parse("--for", time);
    Integer speed = baud == null ? null : Typed.whole("--baud", baud, 50, 4_000_000);
    for (Device device : port.check(host, specs)) {
      if (device.listeningFormat().isEmpty()) {
        throw new IllegalArgumentException(
            device.id() + " does not speak Modbus RTU, which is all that `listen` decodes");
      }
    }
    try (Bus bus = port.openListening(host)) {
      Traffic traffic = Traffic.on(bus);
      if (speed != null) {
        traffic.speeds(speed);
      }
      if (parity != null) {
        traffic.parity(parity);
      }
      HeardDevices devices = new HeardDevices(bus, traffic, specs);
      host.onStop(traffic::cancel);
      host.err().println("Listening on " + bus.name() + ", and sending nothing. Ctrl-C ends.");
      try {
        traffic.follow(
            limit,
            exchange -> {
              HeardDevices.Decoded decoded = devices.add(exchange);
              host.out()
                  .println(json ? json(exchange, decoded) : line(exchange, decoded, host.zone()));
              if (host.out().checkError()) { // This flushes too.
                traffic.cancel();
              }
            });
      } finally {
        devices.summary().forEach((json ? host.err() : host.out())::println);
      }
    }
    return Exit.DONE;
  }

  private static String line(Exchange exchange, HeardDevices.Decoded decoded, ZoneId zone) {
    StringJoiner line = new StringJoiner("  ");
    line.add(Values.stamp(exchange.taken().end(), zone));
    line.add(
        decoded.known().map(known -> known.device().id()).orElse("address " + exchange.address()));
    line.add(exchange.describeRequest() + ": " + exchange.describeOutcome());
    for (Reading known : decoded.known().stream().toList()) {
      known.failure().ifPresent(failure -> line.add("FAILED: " + failure.getMessage()));
      Values.cells(known).forEach(line::add);
    }
    for (Reading guess : decoded.guesses()) {
      line.add(
          "(as a %s: %s)".formatted(guess.device().model(), String.join(" ", Values.cells(guess))));
    }
    return line.toString();
  }

  private static String json(Exchange exchange, HeardDevices.Decoded decoded) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("time", exchange.taken().end().truncatedTo(ChronoUnit.MILLIS).toString());
    fields.put("address", exchange.address());
    fields.put("function", exchange.function());
    exchange.start().ifPresent(start -> fields.put("start", start));
    exchange.start().ifPresent(start -> fields.put("quantity", exchange.quantity()));
    fields.put("outcome", exchange.outcome().name().toLowerCase(Locale.ROOT));
    fields.put("request", HEX.formatHex(exchange.request()));
    fields.put("reply", HEX.formatHex(exchange.reply()));
    for (Reading known : decoded.known().stream().toList()) {
      fields.put("device", known.device().id());
      fields.put("points", known.values());
      known.failure().ifPresent(e -> fields.put("error", String.valueOf(e.getMessage())));
    }
    return Json.ascii(fields);
  }
}
