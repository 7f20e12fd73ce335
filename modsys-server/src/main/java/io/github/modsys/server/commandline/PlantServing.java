package io.github.modsys.server.commandline;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.server.client.ServerAddress;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.config.WiringWarnings;
import io.github.modsys.server.history.History;
import io.github.modsys.server.history.HistorySettings;
import io.github.modsys.server.modbus.UnitMap;
import java.io.Closeable;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** What {@code modsys serve} needs beyond the server's public API. */
public final class PlantServing {
  private PlantServing() {}

  /** Stores readings for the demo. The source is given each device, and where its readings go. */
  public static void fillHistory(
      Path plantFile, Instant end, BiConsumer<Device, Consumer<Reading>> source) {
    PlantPlan plan = PlantFile.open(plantFile).plan();
    HistorySettings settings = plan.history().orElseThrow();
    try (History history = History.open(settings, InstantSource.fixed(end), ended -> {})) {
      for (PlannedDevice planned : plan.devices()) {
        Device device = planned.source().sample();
        source.accept(
            device, history.track(planned.name(), () -> planned.counters().apply(device))::reading);
      }
    }
  }

  /** Lists a plant's devices and their Modbus registers, and warns of what may not work. */
  public static void describe(Path plantFile, Consumer<String> lines, Consumer<String> warnings) {
    PlantPlan plan = PlantFile.open(plantFile).plan();
    WiringWarnings.of(plan.devices()).forEach(warnings);
    plan.history().flatMap(HistorySettings::whyUnwritable).ifPresent(warnings);
    plan.devices().forEach(device -> lines.accept(device.toString()));
    if (plan.modbus().isPresent()) {
      UnitMap.describe(plan.devices()).forEach(lines);
      UnitMap.warnings(plan.devices()).forEach(warnings);
    }
  }

  /** Tells other commands an address that is not the plant file's, until the result is closed. */
  public static Closeable announce(Path plantFile, URI url) {
    boolean usual = url.equals(PlantFile.open(plantFile).web().url());
    return usual ? () -> {} : ServerAddress.leave(plantFile, url)::close;
  }
}
