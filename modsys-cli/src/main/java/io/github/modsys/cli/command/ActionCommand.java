package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.Receipt;
import io.github.modsys.server.commandline.DeviceChecks;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** A command that performs one of a device's actions. */
abstract class ActionCommand extends ChangeCommand {
  abstract String action();

  @Override
  final void check(Device device) {
    DeviceChecks.requireAction(device, action());
  }

  @Override
  final Receipt change(Device device) {
    return device.perform(action());
  }

  @Command(
      description = {
        "Resets a device's count.",
        "It is never repeated: if the reply is lost, the message says that the outcome is unknown."
      },
      customSynopsis = "modsys reset (--port PORT | --plant FILE) DEVICE [OPTION...]",
      footer = {"Example:", "  modsys reset --port /dev/ttyUSB0 p211@240"})
  static final class Reset extends ActionCommand {
    @Override
    String action() {
      return "reset";
    }
  }

  @Command(
      description = "Restarts a device, as a power cycle does.",
      customSynopsis = "modsys restart (--port PORT | --plant FILE) DEVICE [OPTION...]",
      footer = {"Example:", "  modsys restart --port /dev/ttyUSB0 c113@7"})
  static final class Restart extends ActionCommand {
    @Override
    String action() {
      return "restart";
    }
  }

  @Command(
      description = "Performs any of a device's actions. A wrong name lists those that it has.",
      customSynopsis = "modsys do (--port PORT | --plant FILE) DEVICE ACTION [OPTION...]",
      footer = {"Example:", "  modsys do --port /dev/ttyUSB0 p211@240 releaseKey"})
  static final class Do extends ActionCommand {
    @Parameters(
        index = "1",
        paramLabel = "ACTION",
        description = "Such as releaseKey or resetTimers.")
    private String action = "";

    @Override
    String action() {
      return action;
    }
  }
}
