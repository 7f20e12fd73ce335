package io.github.modsys.server.commandline;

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
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A report from the history that a plant file names. It opens no port. */
public final class ProductionReport {
  private final Path path;
  private final PlantFile file;
  private final HistorySettings settings;
  private final ReportQuery query;
  private final Instant now = ServerClock.SYSTEM.timeOfDay().instant();

  /** Checks the file and the parameters, which are those of {@code /api/production}. */
  public ProductionReport(Path plantFile, Map<String, String> parameters) {
    path = plantFile;
    file = PlantFile.open(path);
    settings =
        file.history()
            .orElseThrow(
                () -> new IllegalArgumentException(path + " has no [history], so none is kept"));
    query = ReportQuery.parse(parameters, settings.shifts().dayAt(now));
  }

  public void writeTo(OutputStream out) throws IOException {
    try {
      Report.write(settings, counters(), query, now, out);
    } catch (HistoryException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Returns the plant file and the history's own files, which a report must not replace. */
  public List<Path> files() {
    List<Path> files = new ArrayList<>(List.of(path));
    for (String ending : List.of("", "-wal", "-shm", ".lock")) {
      files.add(Path.of(settings.databaseFile() + ending));
    }
    return files;
  }

  /**
   * Returns the plant's counters, which give a report its order. There are none if the devices
   * cannot be made, so that a copy of a history can be read on a computer that lacks their maps.
   */
  private List<Counter> counters() {
    try {
      return PlannedDevice.historyCounters(file.devices());
    } catch (IllegalArgumentException e) {
      return List.of();
    }
  }
}
