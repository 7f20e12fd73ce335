package io.github.modsys.cli.draft;

import io.github.modsys.PortName;
import io.github.modsys.check.Check;
import io.github.modsys.check.CheckedDevice;
import io.github.modsys.cli.options.PortSettings;
import io.github.modsys.cli.output.CheckOutput;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.PlantAppender;
import io.github.modsys.spi.DeviceSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Adds the devices that a check has read to a plant file: the work of {@code check --add-to}. */
public final class PlantUpdate {
  private final Host host;
  private final Path file;
  private final PlantAppender plant;
  private final PlantQuestions questions;
  private final List<String> addedNames = new ArrayList<>();

  /** Refuses a file that is wrong or cannot be written. Without an owner, it asks no questions. */
  public PlantUpdate(Host host, Path file, Optional<Check.Owner> owner) {
    this.host = host;
    this.file = file;
    this.plant = new PlantAppender(file);
    this.questions = new PlantQuestions(plant, owner);
  }

  /** Returns whether the file now has every device that the check could read. */
  public boolean add(List<CheckedDevice> devices, String typedPort, PortSettings settings)
      throws IOException, InterruptedException {
    String port =
        PortName.parse(typedPort)
            .file()
            .map(recording -> "replay:" + inPlant(recording.toString()))
            .orElse(typedPort);
    boolean complete = true;
    for (CheckedDevice device : devices) {
      if (device.spec().isEmpty()) {
        host.err().println(device.id() + " was not added: the check found no way to read it.");
        continue;
      }
      try {
        addDevice(typedPort, port, device.spec().get(), device.advice());
      } catch (IllegalArgumentException clash) {
        host.err().println(device.id() + " was not added: " + PlantQuestions.reason(clash) + ".");
        complete = false;
      }
    }
    if (addedNames.isEmpty()) {
      host.err().println("Nothing was added to " + file + ".");
      return complete;
    }
    addSettings(port, settings, CheckOutput.allowedTimeout(devices));
    questions.addHistory(file, host.zone());
    plant.save();
    host.err().println("Added to " + file + ": " + String.join(", ", addedNames) + ".");
    return complete;
  }

  private void addDevice(String typedPort, String port, String checked, List<String> advice)
      throws InterruptedException {
    String spec =
        DeviceSpec.parse(checked)
            .optionAsTyped("map")
            .map(map -> checked.replace("map=" + map, "map=" + inPlant(map)))
            .orElse(checked);
    Optional<String> known = plant.nameOf(typedPort, DeviceSpec.parse(spec));
    if (known.isPresent()) {
      boolean same = plant.hasOptions(known.get(), DeviceSpec.parse(spec));
      String hint = same ? "" : " Compare its options with those found: " + spec;
      host.err()
          .printf(
              "%s already has this device as \"%s\", and keeps it.%s%n", file, known.get(), hint);
      return;
    }
    String name = PlantDraft.usualName(spec);
    for (int number = 2; plant.hasDeviceNamed(name); number++) {
      name = PlantDraft.usualName(spec) + "-" + number;
    }
    plant.check(PlantDraft.deviceTable(name, port, spec));
    addedNames.add(questions.addDevice(name, port, spec, advice));
  }

  private void addSettings(String port, PortSettings settings, Optional<String> allowedTimeout) {
    if (!settings.asMap().isEmpty()) {
      String table = PlantDraft.portTable(port, settings.asToml());
      try {
        plant.add(table);
      } catch (IllegalArgumentException alreadyThere) {
        host.err().println("The file keeps the settings of this port. The check used these:");
        host.err().print(table);
      }
    } else if (allowedTimeout.isPresent() && !plant.contains("[ports." + PlantDraft.quoted(port))) {
      // It stays a comment, because the port may have slower devices that this check did not see.
      String timeout = "timeout = " + PlantDraft.quoted(allowedTimeout.get());
      String table = PlantDraft.portTable(port, List.of(timeout));
      plant.add(PlantAppender.comment("The measurements allow this timeout:\n" + table));
    }
  }

  /** A path in a plant file is relative to that file, and not to the working folder. */
  private String inPlant(String typed) {
    Path target = host.file(typed).toAbsolutePath().normalize();
    Path folder = file.toAbsolutePath().normalize().resolveSibling("");
    return (target.startsWith(folder) ? folder.relativize(target) : target).toString();
  }
}
