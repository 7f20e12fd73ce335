package io.github.modsys.cli;

import io.github.modsys.Device;
import io.github.modsys.Receipt;
import java.util.List;
import picocli.CommandLine.Command;

/** A command that performs the device's action of the same name. */
abstract class ActionCommand extends ChangeCommand {
  private final String action;

  ActionCommand(String action) {
    this.action = action;
  }

  @Override
  final void check(Device device) {
    List<String> actions = device.actions();
    if (!actions.contains(action)) {
      throw new IllegalArgumentException(
          "%s has no action \"%s\"; its actions are: %s"
              .formatted(
                  device.id(), action, actions.isEmpty() ? "none" : String.join(", ", actions)));
    }
  }

  @Override
  final Receipt change(Device device) {
    return device.perform(action);
  }

  @Command(
      description = {
        "Resets a device's count.",
        "It is never repeated: if the reply is lost, the message says that the outcome is unknown."
      },
      customSynopsis = "modsys reset --port PORT DEVICE [OPTION...]",
      footer = {"Example:", "  modsys reset --port /dev/ttyUSB0 p211@240"})
  static final class Reset extends ActionCommand {
    Reset() {
      super("reset");
    }
  }

  @Command(
      description = "Restarts a device, as a power cycle does.",
      customSynopsis = "modsys restart --port PORT DEVICE [OPTION...]",
      footer = {"Example:", "  modsys restart --port /dev/ttyUSB0 c113@7"})
  static final class Restart extends ActionCommand {
    Restart() {
      super("restart");
    }
  }
}
