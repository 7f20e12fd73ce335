package io.github.modsys.cli;

import io.github.modsys.Device;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Passes on what drivers have found out, each note once. */
final class Notes {
  private final Consumer<String> reader;
  private final Set<String> told = new HashSet<>();

  Notes(Consumer<String> reader) {
    this.reader = reader;
  }

  void tellNew(Device device) {
    for (String note : device.notes()) {
      String named = note.contains(device.id()) ? note : device.id() + ": " + note;
      if (told.add(named)) {
        reader.accept(named);
      }
    }
  }
}
