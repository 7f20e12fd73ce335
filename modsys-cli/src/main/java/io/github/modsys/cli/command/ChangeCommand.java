package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.ModSysException;
import io.github.modsys.Receipt;
import io.github.modsys.cli.options.ModelNames;
import io.github.modsys.cli.options.TargetOptions;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.cli.output.NotePrinter;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that changes one device, and prints the receipt. */
abstract class ChangeCommand implements Subcommand.OnDevices {
  @Mixin private TargetOptions where = new TargetOptions();

  @Parameters(
      index = "0",
      paramLabel = "DEVICE",
      completionCandidates = ModelNames.class,
      description = TargetOptions.DEVICE_HELP)
  private String spec = "";

  /** Refuses a change that this device cannot make. It is called before the port is opened. */
  abstract void check(Device device);

  abstract Receipt change(Device device);

  @Override
  public final int run(Host host) {
    try (Targets targets = where.open(host, List.of(spec), this::check)) {
      return changeAndPrint(host, targets, targets.devices().get(0), this::change)
          ? Exit.DONE
          : Exit.FAILED;
    }
  }

  /** Makes a change and prints its outcome. Returns whether it succeeded. */
  static boolean changeAndPrint(
      Host host, Targets targets, Device device, Function<Device, Receipt> change) {
    String label = targets.label(device);
    try {
      Receipt receipt = change.apply(device);
      host.out().println(label + ": " + receipt);
      receipt.warnings().forEach(warning -> host.err().println(label + ": " + warning));
      return true;
    } catch (ModSysException e) {
      host.err().println(targets.explain(device, e));
      return false;
    } finally {
      new NotePrinter(targets, host.err()::println).printNew(device);
    }
  }
}
