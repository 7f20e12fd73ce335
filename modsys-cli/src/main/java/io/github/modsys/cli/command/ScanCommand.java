package io.github.modsys.cli.command;

import io.github.modsys.Bus;
import io.github.modsys.Identity;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.Scan;
import io.github.modsys.Traffic;
import io.github.modsys.cli.draft.PlantDraft;
import io.github.modsys.cli.options.PortOptions;
import io.github.modsys.cli.options.PortSettings;
import io.github.modsys.cli.options.WholeNumbers;
import io.github.modsys.cli.output.ProgressBar;
import io.github.modsys.cli.output.ReadingText;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.TextFormats;
import io.github.modsys.spi.DeviceSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description = {
      "Finds the devices on a line.",
      "Asks each address for its ModSystems identity, once in each parity, and changes nothing. All"
          + " addresses take about 40 s at 9600 baud. A scan can reset a CE2AR00, so use `check` on its port.",
      "It first listens for 2 s, and sends nothing if it hears another master."
    },
    customSynopsis =
        "modsys scan --port PORT [MODEL] [--from N] [--to N] [--json|--as-plant] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys scan --port /dev/ttyUSB0 --as-plant > plant.toml",
      "  modsys scan --port COM3 --from 1 --to 20 --baud 9600,1200",
      "  modsys scan --port COM4 24ed,framing=high-xor-data"
    })
final class ScanCommand implements Subcommand {
  private static final List<Integer> P211_SPEEDS = List.of(9600, 4800, 2400, 1200);

  @Mixin private PortOptions port = new PortOptions();

  @Option(names = "--from", paramLabel = "N", order = 1, description = "The first address.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "N", order = 2, description = "The last address (255).")
  private String to = "255";

  @Option(
      names = "--baud",
      paramLabel = "N[,N...]",
      order = 3,
      description = "The speeds to try (9600).")
  private @Nullable String bauds;

  @Option(names = "--json", order = 4, description = "Prints one JSON object a line.")
  private boolean json;

  @Option(names = "--as-plant", order = 5, description = "Prints a plant file for `modsys serve`.")
  private boolean asPlant;

  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description =
          "Looks for this model alone, in its own protocol: a DEVICE without its address.")
  private @Nullable String model;

  @Spec private CommandSpec command = CommandSpec.create();

  @Override
  public int run(Host host) {
    int lowest = model == null ? 1 : 0;
    int first = from == null ? lowest : WholeNumbers.parse("--from", from, lowest, 255);
    int last = WholeNumbers.parse("--to", to, first, 255);
    int[] speeds = speeds();
    if (json && asPlant) {
      throw new IllegalArgumentException("give either --json or --as-plant");
    }
    port.check(host, model == null ? List.of() : List.of(withAnAddress(model)));
    Report report = new Report(host);
    try (Bus bus = port.openUnprepared(host, host.bus(port.name()));
        ProgressBar bar = report.bar) {
      port.traceIfAsked(host, bus);
      report.hasSpeed = bus.carries() == Link.Carries.BYTES_AND_FORMAT;
      Scan scan = Scan.on(bus).addresses(first, last).speeds(speeds).addListener(report);
      port.timeout().ifPresent(scan::timeout);
      Traffic traffic = Traffic.on(bus);
      host.onStop(
          () -> {
            traffic.cancel();
            scan.cancel();
          });
      (bauds == null ? traffic : traffic.speeds(speeds)).requireNoOtherMaster();
      if (model == null) {
        scan.run();
      } else {
        scan.runFor(model);
      }
    }
    String untried = model == null && report.hasSpeed ? untried(speeds) : "";
    if (!report.complete) {
      host.err().println("The scan was stopped before its end.");
      return Exit.INTERRUPTED;
    }
    if (report.found == 0 && !report.heardSomething) {
      String advice =
          "Check the power, the A and B wires and the speed. A slow network needs a longer --timeout. ";
      host.err()
          .printf(
              "No device was found at addresses %s to %s. %s%n",
              first, last, (advice + untried).strip());
    } else if (!untried.isEmpty()) {
      host.err().println(untried);
    }
    return asPlant ? printPlant(host, report.specs) : Exit.DONE;
  }

  private int[] speeds() {
    if (model != null && bauds != null) {
      throw new IllegalArgumentException("with a MODEL, put the speed into its name: ,baud=N");
    }
    int[] speeds =
        Arrays.stream(Objects.requireNonNullElse(bauds, "9600").split(",", -1))
            .mapToInt(WholeNumbers::baud)
            .toArray();
    if (speeds.length > 32) {
      throw new IllegalArgumentException("--baud takes at most 32 speeds");
    }
    return speeds;
  }

  private static String withAnAddress(String model) {
    if (DeviceSpec.parse(model).address().isPresent()) {
      throw new IllegalArgumentException(
          "a scan finds the addresses, so give the MODEL without one; --from and --to limit them");
    }
    return model.replaceFirst("(?=,)|$", "@1");
  }

  private static String untried(int[] speeds) {
    String others =
        P211_SPEEDS.stream()
            .filter(speed -> Arrays.stream(speeds).noneMatch(tried -> tried == speed))
            .map(String::valueOf)
            .collect(Collectors.joining(","));
    return others.isEmpty() ? "" : "Speeds of a P211 that were not tried: --baud " + others;
  }

  private int printPlant(Host host, List<String> specs) {
    if (specs.isEmpty()) {
      host.err().println("No device with a driver was found, so there is no plant file to print.");
      return Exit.FAILED;
    }
    PortSettings settings = new PortSettings(command);
    // A timeout that suits a scan is too short for polling.
    if (port.timeout().filter(given -> given.toMillis() < 300).isPresent()) {
      settings.remove("timeout");
    }
    PlantDraft.print(host.out(), port.name().strip(), settings, specs);
    return Exit.DONE;
  }

  private static String id(Scan.Found device) {
    return device.identity().model().toLowerCase(Locale.ROOT) + "@" + device.address();
  }

  private static String row(Scan.Found device, boolean hasSpeed) {
    String row = ReadingText.left(device.spec().orElse(id(device)), 8) + "  " + device.identity();
    if (device.spec().isEmpty() && device.parity().isPresent()) {
      row += ", at " + device.format();
    } else if (hasSpeed) {
      row += ", at " + device.format().baud() + " baud";
    }
    return device.spec().isPresent() ? row : row + howToDeclare(device);
  }

  private static String howToDeclare(Scan.Found device) {
    int baud = device.format().baud();
    String parity = parityOf(device).map(name -> " and parity = \"" + name + "\"").orElse("");
    return (" (no driver: declare its points in a file with reference = \"%s\"%s, and name it"
            + " modsystems@%s,map=FILE%s; `modsys find` finds addresses)")
        .formatted(
            device.identity().model(),
            parity,
            device.address(),
            baud == 9600 ? "" : ",baud=" + baud);
  }

  private static Optional<String> parityOf(Scan.Found device) {
    return device.parity().map(parity -> parity.name().toLowerCase(Locale.ROOT));
  }

  private static Map<String, Object> fields(Scan.Found device) {
    Identity identity = device.identity();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("device", id(device));
    device.spec().ifPresent(spec -> fields.put("spec", spec));
    fields.put("address", device.address());
    fields.put("model", identity.model());
    fields.put("baud", device.format().baud());
    if (device.spec().isEmpty()) {
      parityOf(device).ifPresent(parity -> fields.put("parity", parity));
    }
    identity.variant().ifPresent(variant -> fields.put("variant", variant));
    identity.version().ifPresent(version -> fields.put("version", version));
    identity.date().ifPresent(date -> fields.put("date", date.toString()));
    return fields;
  }

  private static Map<String, Object> fields(String spec) {
    DeviceSpec parts = DeviceSpec.parse(spec);
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("device", spec.split(",", 2)[0]);
    fields.put("spec", spec);
    fields.put("address", parts.address().orElseThrow());
    fields.put("model", parts.model().toUpperCase(Locale.ROOT));
    return fields;
  }

  /** Prints what the scan finds, as it goes. */
  private final class Report implements Scan.Listener {
    private final Host host;
    private final ProgressBar bar;
    private final List<String> specs = new ArrayList<>();
    private boolean hasSpeed;
    private int found;
    private boolean heardSomething;
    private boolean complete;

    Report(Host host) {
      this.host = host;
      this.bar = new ProgressBar(host.err(), host.errIsTerminal() && !port.traces());
    }

    @Override
    public void onProgress(int done, int total) {
      complete = done == total;
      bar.show(done, total, found + " found");
    }

    @Override
    public void onFound(Scan.Found device) {
      device.spec().ifPresent(specs::add);
      list(json ? TextFormats.json(fields(device)) : row(device, hasSpeed));
    }

    @Override
    public void onNamed(String spec) {
      specs.add(spec);
      list(json ? TextFormats.json(fields(spec)) : spec);
    }

    @Override
    public void onUnreadable(int address, ModSysException failure) {
      heardSomething = true;
      bar.erase();
      host.err().println("Something answers at address " + address + ": " + failure.getMessage());
    }

    private void list(String line) {
      found++;
      bar.erase();
      (asPlant ? host.err() : host.out()).println(line);
    }
  }
}
