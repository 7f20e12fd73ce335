package io.github.modsys.cli.output;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.Warning;
import io.github.modsys.cli.options.Targets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Prints each of a driver's notes once, and each warning when it first appears or returns. */
public final class NotePrinter {
  private final Targets targets;
  private final Consumer<String> printer;
  private final Set<String> printed = new HashSet<>();
  private final Map<String, List<Warning>> currentWarnings = new HashMap<>();

  public NotePrinter(Targets targets, Consumer<String> printer) {
    this.targets = targets;
    this.printer = printer;
  }

  public void printNew(Reading reading) {
    String id = targets.label(reading.device());
    printNew(reading.device());
    if (reading.failure().isEmpty()) {
      List<Warning> known = currentWarnings.getOrDefault(id, List.of());
      reading.warnings().stream()
          .filter(warning -> !known.contains(warning))
          .forEach(warning -> printer.accept(id + ": " + warning));
      currentWarnings.put(id, reading.warnings());
    }
  }

  public void printNew(Device device) {
    for (String note : device.notes()) {
      String named =
          note.contains(targets.label(device)) ? note : targets.label(device) + ": " + note;
      if (printed.add(named)) {
        printer.accept(named);
      }
    }
  }
}
