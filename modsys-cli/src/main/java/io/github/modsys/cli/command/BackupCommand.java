package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSysException;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.cli.options.LineOptions;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.PlantDevices;
import io.github.modsys.server.commandline.Recipe;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Prints the presets of a plant's devices, as a file for `modsys apply`.",
      "A device that fails is left out, and the status is then 1."
    },
    customSynopsis = "modsys backup PLANT.toml [NAME...] [OPTION...]",
    footer = {"Example:", "  modsys backup plant.toml > presets.toml"})
final class BackupCommand implements Subcommand {
  @Mixin private LineOptions options = new LineOptions();

  @Parameters(index = "0", paramLabel = "PLANT.toml", description = "The plant file.")
  private String plant = "";

  @Parameters(index = "1..*", paramLabel = "NAME", description = "The devices; by default all.")
  private List<String> names = new ArrayList<>();

  @Override
  public int run(Host host) {
    PlantDevices all = PlantDevices.read(host.file(plant));
    int status = Exit.DONE;
    try (Targets targets =
        Targets.inPlant(host, names.isEmpty() ? all : all.only(names), options)) {
      host.out().println(Recipe.VERSION_LINE);
      for (Device device : targets.devices()) {
        String name = targets.label(device);
        List<Point> presets = Recipe.presetsOf(device);
        String[] readable =
            presets.stream().filter(Point::isReadable).map(Point::name).toArray(String[]::new);
        try {
          if (readable.length > 0) {
            Reading reading = read(host, targets, device, readable);
            reading.getWarnings().forEach(text -> host.err().println(name + ": " + text));
            host.out().println();
            Recipe.table(name, reading.values()).forEach(host.out()::println);
          }
        } catch (ModSysException e) {
          host.err().println(targets.explain(device, e));
          status = Exit.FAILED;
        }
        for (Point preset : presets) {
          if (!preset.isReadable()) {
            host.err()
                .printf(
                    "%s: %s is left out, since the device does not tell it%n", name, preset.name());
          }
        }
      }
    }
    return status;
  }

  /** Reads the presets. If the device refuses, reads only those in the plant file's points. */
  private static Reading read(Host host, Targets targets, Device device, String[] presets) {
    try {
      return device.read(presets);
    } catch (DeviceRefusedException refusal) {
      List<String> chosen = new ArrayList<>(List.of(presets));
      if (!chosen.retainAll(List.of(targets.pointsOf(device))) || chosen.isEmpty()) {
        throw refusal;
      }
      host.err().println(targets.explain(device, refusal));
      host.err().println(targets.label(device) + ": only the presets in `points` are saved");
      return device.read(chosen.toArray(String[]::new));
    }
  }
}
