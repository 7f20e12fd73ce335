package io.github.modsys.cli.command;

import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.history.Counter;
import io.github.modsys.server.history.HistoryException;
import io.github.modsys.server.history.HistorySettings;
import io.github.modsys.server.history.Report;
import io.github.modsys.server.history.ReportQuery;
import io.github.modsys.server.plant.ServerClock;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Prints the production that `serve` has kept.",
      "It reads the plant's history, also while the server runs, and opens no port. A day runs from"
          + " its first shift to the next day's."
    },
    customSynopsis = "modsys report PLANT.toml [--from DATE] [--to DATE] [--by PERIOD] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys report plant.toml --from 2026-03-02 --by hour",
      "  modsys report plant.toml --from yesterday --to yesterday --list stops",
      "  modsys report plant.toml --output production.xlsx"
    })
final class ReportCommand implements Subcommand {
  /** In lower case, since that is how the help and the messages name them. */
  enum Period {
    shift,
    day,
    hour,
    total
  }

  enum Listed {
    runs,
    stops,
    activity
  }

  enum Format {
    table,
    csv,
    jsonl,
    xlsx
  }

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  @Parameters(paramLabel = "PLANT.toml", description = "A plant file with [history].")
  private String plant = "";

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "The first day: a date such as 2026-03-02, today or yesterday.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "DATE", description = "The last day.")
  private @Nullable String to;

  @Option(names = "--by", paramLabel = "PERIOD", description = "${COMPLETION-CANDIDATES} (shift).")
  private @Nullable Period by;

  @Option(
      names = "--list",
      paramLabel = "WHAT",
      description = "Lists ${COMPLETION-CANDIDATES} in place of periods.")
  private @Nullable Listed list;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "${COMPLETION-CANDIDATES} (by the ending of FILE, or else table).")
  private @Nullable Format format;

  @Option(
      names = "--decimal-comma",
      description = "Writes CSV as 9,10 between semicolons, for a Spanish or German spreadsheet.")
  private boolean decimalComma;

  @Option(
      names = "--language",
      paramLabel = "CODE",
      description = "en, es or it: the language of headings, reasons, numbers and dates (en).")
  private String language = "en";

  @Option(names = "--output", paramLabel = "FILE", description = "Writes a file, or replaces it.")
  private @Nullable String output;

  @Override
  public int run(Host host) throws IOException {
    if (output == null && format == Format.xlsx && host.outIsScreen()) {
      throw new IllegalArgumentException("a workbook needs a file: add --output production.xlsx");
    }
    PlantFile file = PlantFile.open(host.file(plant));
    HistorySettings history =
        file.history()
            .orElseThrow(
                () -> new IllegalArgumentException(plant + " has no [history], so none is kept"));
    Instant now = ServerClock.SYSTEM.timeOfDay().instant();
    ReportQuery query = query(history.shifts().dayAt(now));
    List<Counter> counters = counters(file);
    Content report = out -> Report.write(history, counters, query, now, out);
    try {
      if (output == null) {
        report.writeTo(host.out());
      } else {
        Path target = host.file(output);
        refuseToReplace(target, host.file(plant));
        for (String ending : new String[] {"", "-wal", "-shm", ".lock"}) {
          refuseToReplace(target, Path.of(history.databaseFile() + ending));
        }
        save(report, target);
      }
    } catch (HistoryException e) {
      throw new IOException(e.getMessage(), e);
    } catch (FileSystemException e) {
      throw new IOException(output + " cannot be written: check its folder and your rights", e);
    }
    return Exit.DONE;
  }

  /** A copy of a history can be read where the devices' maps are missing, in its own order. */
  private static List<Counter> counters(PlantFile file) {
    try {
      return PlannedDevice.historyCounters(file.devices());
    } catch (IllegalArgumentException e) {
      return List.of();
    }
  }

  private ReportQuery query(LocalDate today) {
    Map<String, String> given = new HashMap<>();
    given.computeIfAbsent("by", key -> by == null ? null : by.name());
    given.computeIfAbsent("list", key -> list == null ? null : list.name());
    given.put("format", chosenFormat().name());
    given.computeIfAbsent("decimal_comma", key -> decimalComma ? "true" : null);
    given.put("language", language);
    given.computeIfAbsent("from", key -> from);
    given.computeIfAbsent("to", key -> to);
    return ReportQuery.parse(given, today);
  }

  private Format chosenFormat() {
    if (format != null) {
      return format;
    }
    for (Format each : Format.values()) {
      if (output != null && output.toLowerCase(Locale.ROOT).endsWith("." + each)) {
        return each;
      }
    }
    return Format.table;
  }

  /** A report that fails half-way leaves an earlier file as it was. */
  private static void save(Content report, Path target) throws IOException {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      try (OutputStream out = Files.newOutputStream(target)) {
        report.writeTo(out);
      }
      return;
    }
    Path real = Files.exists(target) ? target.toRealPath() : target;
    Path part = Path.of(real + "." + ProcessHandle.current().pid() + ".part");
    try {
      try (OutputStream out = Files.newOutputStream(part)) {
        report.writeTo(out);
      }
      Files.move(part, real, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(part);
    }
  }

  private static void refuseToReplace(Path target, Path precious) throws IOException {
    if (Files.exists(target) && Files.exists(precious) && Files.isSameFile(target, precious)) {
      throw new IllegalArgumentException("--output would replace " + precious);
    }
  }
}
