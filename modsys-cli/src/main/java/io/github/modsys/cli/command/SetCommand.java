package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.Receipt;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Writes presets and other points.",
      "Every value is checked first: if one is wrong, nothing is written."
    },
    customSynopsis = "modsys set (--port PORT | --plant FILE) DEVICE POINT=VALUE... [OPTION...]",
    footer = {
      "Examples:",
      "  modsys set --port /dev/ttyUSB0 p211@240 preset1=5000 preset2=4800",
      "  modsys set --port /dev/ttyUSB0 p211@240,decimals=1 preset1=12,5"
    })
final class SetCommand extends ChangeCommand {
  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "POINT=VALUE",
      description = "The decimal mark is . or , in any locale. Nothing is rounded.")
  private List<String> assignments = new ArrayList<>();

  @Override
  void check(Device device) {
    device.check(values());
  }

  @Override
  Receipt change(Device device) {
    return device.write(values());
  }

  private Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    for (String assignment : assignments) {
      String[] pair = assignment.split("=", 2);
      if (pair.length < 2 || pair[0].isBlank() || pair[1].isBlank()) {
        throw new IllegalArgumentException(
            "\"" + assignment + "\" is not POINT=VALUE, which is written without spaces");
      }
      if (values.put(pair[0], pair[1]) != null) {
        throw new IllegalArgumentException(pair[0] + " is given twice");
      }
    }
    return values;
  }
}
