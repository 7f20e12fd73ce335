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

/** Passes on what drivers have found out, each note once, and each warning as it appears. */
public final class Notes {
  private final Targets targets;
  private final Consumer<String> reader;
  private final Set<String> told = new HashSet<>();
  private final Map<String, List<Warning>> standing = new HashMap<>();

  public Notes(Targets targets, Consumer<String> reader) {
    this.targets = targets;
    this.reader = reader;
  }

  public void tellNew(Reading reading) {
    String id = targets.label(reading.device());
    tellNew(reading.device());
    if (reading.failure().isEmpty()) {
      List<Warning> known = standing.getOrDefault(id, List.of());
      reading.warnings().stream()
          .filter(warning -> !known.contains(warning))
          .forEach(warning -> reader.accept(id + ": " + warning));
      standing.put(id, reading.warnings());
    }
  }

  public void tellNew(Device device) {
    for (String note : device.notes()) {
      String named =
          note.contains(targets.label(device)) ? note : targets.label(device) + ": " + note;
      if (told.add(named)) {
        reader.accept(named);
      }
    }
  }
}
