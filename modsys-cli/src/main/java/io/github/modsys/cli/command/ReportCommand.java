package io.github.modsys.cli.command;

import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.ProductionReport;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Prints the production that `serve` has kept.",
      "It reads the plant's history, even while the server runs, and opens no port. A day runs from"
          + " the start of its first shift to the same time on the next day."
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
      description = "${COMPLETION-CANDIDATES} (by the ending of --output, or else table).")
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
    ProductionReport report = new ProductionReport(host.file(plant), parameters());
    if (output == null) {
      report.writeTo(host.out());
      return Exit.DONE;
    }
    try {
      save(report, host.file(output));
    } catch (FileSystemException e) {
      throw new IOException(output + " cannot be written: check its folder and your rights", e);
    }
    return Exit.DONE;
  }

  private Map<String, String> parameters() {
    Map<String, String> given = new HashMap<>();
    given.put("format", chosenFormat().name());
    given.put("language", language);
    Optional.ofNullable(from).ifPresent(day -> given.put("from", day));
    Optional.ofNullable(to).ifPresent(day -> given.put("to", day));
    Optional.ofNullable(by).ifPresent(period -> given.put("by", period.name()));
    Optional.ofNullable(list).ifPresent(what -> given.put("list", what.name()));
    if (decimalComma) {
      given.put("decimal_comma", "true");
    }
    return given;
  }

  private Format chosenFormat() {
    if (format != null) {
      return format;
    }
    String name = output == null ? "" : output.toLowerCase(Locale.ROOT);
    return Stream.of(Format.values())
        .filter(each -> name.endsWith("." + each))
        .findAny()
        .orElse(Format.table);
  }

  /** A report that fails half-way leaves an earlier file as it was. */
  private void save(ProductionReport report, Path target) throws IOException {
    for (Path file : report.files()) {
      if (Files.exists(target) && Files.exists(file) && Files.isSameFile(target, file)) {
        throw new IllegalArgumentException("--output would replace " + file);
      }
    }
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
}
