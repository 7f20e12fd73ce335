package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.cli.options.ModelNames;
import io.github.modsys.cli.options.TargetOptions;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.cli.output.NotePrinter;
import io.github.modsys.cli.output.ReadingText;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Reads each device once: all its points, or a map's `points` in the plant file.",
    customSynopsis = "modsys read (--port PORT | --plant FILE) DEVICE... [--json] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys read --port /dev/ttyUSB0 p211@240 c113@7",
      "  modsys read --port COM3 p211@240,decimals=2 --json",
      "  modsys read --plant plant.toml cutter"
    })
final class ReadCommand implements Subcommand.OnDevices {
  @Mixin private TargetOptions where = new TargetOptions();

  @Option(names = "--json", order = 1, description = "Prints one JSON object a line.")
  private boolean json;

  @Parameters(
      arity = "1..*",
      paramLabel = "DEVICE",
      completionCandidates = ModelNames.class,
      description = TargetOptions.DEVICE_HELP)
  private List<String> devices = new ArrayList<>();

  @Override
  public int run(Host host) {
    int status = Exit.DONE;
    try (Targets targets = where.open(host, devices, device -> {})) {
      NotePrinter notes = new NotePrinter(targets, host.err()::println);
      for (Device device : targets.devices()) {
        Reading reading = device.tryRead(targets.pointsOf(device));
        notes.printNew(reading);
        if (json) {
          host.out().println(targets.json(reading));
        } else if (reading.failure().isEmpty()) {
          host.out().println(targets.label(device));
          ReadingText.columns(rows(reading)).forEach(host.out()::println);
        }
        if (reading.failure().isPresent()) {
          host.err().println(targets.explain(device, reading.failure().get()));
          status = Exit.FAILED;
        }
      }
    }
    return status;
  }

  private static Map<String, String> rows(Reading reading) {
    Map<String, String> rows = new LinkedHashMap<>();
    for (Map.Entry<String, Object> each : reading.values().entrySet()) {
      Point point = reading.device().point(each.getKey());
      if (each.getValue() instanceof List<?> list) {
        rows.putAll(ReadingText.rows(point, list));
      } else {
        rows.put(point.name(), ReadingText.single(point, each.getValue()));
      }
    }
    return rows;
  }
}
