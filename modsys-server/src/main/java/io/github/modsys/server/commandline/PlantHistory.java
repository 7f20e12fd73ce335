package io.github.modsys.server.commandline;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.history.Counter;
import io.github.modsys.server.history.History;
import io.github.modsys.server.history.HistoryException;
import io.github.modsys.server.history.HistorySettings;
import io.github.modsys.server.history.Report;
import io.github.modsys.server.history.ReportQuery;
import io.github.modsys.server.plant.ServerClock;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The history that a plant file names. It opens no port. */
public final class PlantHistory {
  private final Path path;
  private final PlantFile file;
  private final HistorySettings settings;
  private final Instant now = ServerClock.SYSTEM.timeOfDay().instant();

  /** Refuses a plant file that has no {@code [history]}. */
  public PlantHistory(Path plantFile) {
    path = plantFile;
    file = PlantFile.open(path);
    settings =
        file.history()
            .orElseThrow(
                () -> new IllegalArgumentException(path + " has no [history], so none is kept"));
  }

  /** Writes a report. The parameters are those of {@code /api/production}. */
  public void report(Map<String, String> parameters, OutputStream out) throws IOException {
    ReportQuery query = ReportQuery.parse(parameters, settings.shifts().dayAt(now));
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

  /** Stores readings up to a time. The source is given each device, and where its readings go. */
  public void fill(Instant end, BiConsumer<Device, Consumer<Reading>> source) {
    try (History history = History.open(settings, InstantSource.fixed(end), ended -> {})) {
      for (PlannedDevice planned : file.devices()) {
        Device device = planned.source().sample();
        source.accept(
            device, history.track(planned.name(), () -> planned.counters().apply(device))::reading);
      }
    }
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
