package io.github.modsys.server.plant;

import io.github.modsys.Device;
import io.github.modsys.Warning;
import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.util.List;

/** Logs each change in a device's health once. Not thread-safe. */
final class DeviceLog {
  private final String name;
  private final Device device;
  private boolean offline;
  private boolean poor;
  private List<Warning> warnings = List.of();
  private List<String> notes = List.of();

  DeviceLog(String name, Device device) {
    this.name = name;
    this.device = device;
  }

  void logChanges(DeviceState state) {
    if (offline != state.current().isEmpty()) {
      offline = !offline;
      log(Level.INFO, offline ? " is offline: " + state.error() : " is online again");
    }
    if (poor != state.retries().isPresent()) {
      poor = !poor;
      if (poor) {
        log(
            Level.WARNING,
            " has a poor line: %s %% of recent requests to %s were retries. Check the wiring"
                .formatted(state.retries().getAsInt(), device));
      } else {
        log(Level.INFO, " has a good line again");
      }
    }
    state.current().ifPresent(seen -> logWarnings(seen.reading().warnings()));
    List<String> known = notes;
    notes = device.notes();
    notes.stream()
        .filter(note -> !known.contains(note))
        .forEach(note -> log(Level.INFO, ": " + note));
  }

  private void logWarnings(List<Warning> now) {
    List<Warning> known = warnings;
    warnings = now;
    now.stream()
        .filter(each -> !known.contains(each))
        .forEach(each -> log(Level.WARNING, ": " + each));
    if (now.isEmpty() && !known.isEmpty()) {
      log(Level.INFO, " has no warning any more");
    }
  }

  private void log(Level level, String rest) {
    ServerLog.LOG.log(level, name + rest);
  }
}
