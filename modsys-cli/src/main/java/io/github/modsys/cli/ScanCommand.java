package io.github.modsys.cli;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Identity;
import io.github.modsys.ModSysException;
import io.github.modsys.Scan;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Finds the ModSystems devices on a line.",
      "Asks each address for its identity, once in each parity, and changes nothing. All addresses"
          + " take about 40 s at 9600 baud."
    },
    customSynopsis = "modsys scan --port PORT [--from N] [--to N] [--json] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys scan --port /dev/ttyUSB0",
      "  modsys scan --port COM3 --from 1 --to 20 --baud 9600,1200"
    })
final class ScanCommand implements Subcommand {
  @Mixin private PortOptions port = new PortOptions();

  @Option(names = "--from", paramLabel = "N", order = 1, description = "The first address (1).")
  private String from = "1";

  @Option(names = "--to", paramLabel = "N", order = 2, description = "The last address (255).")
  private String to = "255";

  @Option(
      names = "--baud",
      paramLabel = "N[,N...]",
      order = 3,
      description = "The speeds to try (9600).")
  private String bauds = "9600";

  @Option(names = "--json", order = 4, description = "Prints one JSON object a line.")
  private boolean json;

  @Override
  public int run(Host host) {
    int first = Typed.whole("--from", from, 1, 255);
    int last = Typed.whole("--to", to, first, 255);
    int[] speeds =
        Arrays.stream(bauds.split(",", -1))
            .mapToInt(baud -> Typed.whole("--baud", baud, 50, 4_000_000))
            .toArray();
    if (speeds.length > 32) {
      throw new IllegalArgumentException("--baud takes at most 32 speeds");
    }
    port.check(host, List.of());
    Report report = new Report(host, new ProgressBar(host.err(), showsProgress(host)));
    try (Bus bus = port.open(host);
        ProgressBar bar = report.bar) {
      Scan scan = Scan.on(bus).addresses(first, last).speeds(speeds).addListener(report);
      port.timeout().ifPresent(scan::timeout);
      host.onStop(scan::cancel);
      scan.run();
    }
    if (!report.complete) {
      host.err().println("The scan was stopped before its end.");
      return Exit.INTERRUPTED;
    }
    if (report.found == 0) {
      host.err()
          .println(
              ("No device was found at addresses %s to %s. Check the power, the A and B wires and"
                      + " the speed (--baud). A slow network needs a longer --timeout.")
                  .formatted(first, last));
    }
    return Exit.DONE;
  }

  private boolean showsProgress(Host host) {
    return host.errIsTerminal() && !port.traces();
  }

  private static String name(Scan.Found device) {
    return device.identity().model().toLowerCase(Locale.ROOT) + "@" + device.address();
  }

  private static String row(Scan.Found device) {
    String row = Values.left(name(device), 10) + device.identity();
    return hasDriver(device)
        ? row + ", at " + device.format().baud() + " baud"
        : row + ", at " + device.format() + " (no driver: see `modsys peek`)";
  }

  /** A driver knows its parity, while on a pty or a serial server any parity seems to be right. */
  private static boolean hasDriver(Scan.Found device) {
    return Device.models().containsKey(device.identity().model().toLowerCase(Locale.ROOT));
  }

  private static Map<String, Object> fields(Scan.Found device) {
    Identity identity = device.identity();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("device", name(device));
    fields.put("address", device.address());
    fields.put("model", identity.model());
    fields.put("baud", device.format().baud());
    if (!hasDriver(device)) {
      fields.put("parity", device.format().parity().name().toLowerCase(Locale.ROOT));
    }
    identity.variant().ifPresent(variant -> fields.put("variant", variant));
    identity.version().ifPresent(version -> fields.put("version", version));
    identity.date().ifPresent(date -> fields.put("date", date.toString()));
    return fields;
  }

  private final class Report implements Scan.Listener {
    private final Host host;
    private final ProgressBar bar;
    private int found;
    private boolean complete;

    Report(Host host, ProgressBar bar) {
      this.host = host;
      this.bar = bar;
    }

    @Override
    public void onProgress(int done, int total) {
      complete = done == total;
      bar.show(done, total, found + " found");
    }

    @Override
    public void onFound(Scan.Found device) {
      found++;
      bar.erase();
      host.out().println(json ? Json.line(fields(device)) : row(device));
    }

    @Override
    public void onUnreadable(int address, ModSysException failure) {
      bar.erase();
      host.err().println("Something answers at address " + address + ": " + failure.getMessage());
    }
  }
}
