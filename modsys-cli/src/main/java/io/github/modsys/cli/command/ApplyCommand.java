package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.cli.options.LineOptions;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.PlantDevices;
import io.github.modsys.server.commandline.Recipe;
import java.util.Iterator;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Writes a file of presets to a plant's devices.",
      "Every value is checked first: if one is wrong, nothing is written. A device that then fails"
          + " does not stop the others, and the status is 1."
    },
    customSynopsis = "modsys apply PLANT.toml FILE [OPTION...]",
    footer = {"Example:", "  modsys apply plant.toml presets.toml"})
final class ApplyCommand implements Subcommand {
  @Mixin private LineOptions options = new LineOptions();

  @Parameters(index = "0", paramLabel = "PLANT.toml", description = "The plant file.")
  private String plant = "";

  @Parameters(index = "1", paramLabel = "FILE", description = "As `modsys backup` prints it.")
  private String file = "";

  @Override
  public int run(Host host) {
    PlantDevices all = PlantDevices.read(host.file(plant));
    Map<String, Map<String, Object>> recipe = Recipe.read(host.file(file), all);
    Iterator<Map<String, Object>> values = recipe.values().iterator();
    boolean allDone = true;
    try (Targets targets = Targets.inPlant(host, all.only(recipe.keySet()), options)) {
      for (Device device : targets.devices()) {
        allDone &=
            ChangeCommand.changeAndPrint(host, targets, device, each -> each.write(values.next()));
      }
    }
    return allDone ? Exit.DONE : Exit.FAILED;
  }
}
