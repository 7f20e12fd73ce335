package io.github.modsys.cli.options;

import io.github.modsys.Device;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.PlantDevices;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command's devices are: on one port, or named in a plant file. */
public final class TargetOptions extends LineOptions {
  public static final String DEVICE_HELP = "Such as p211@240. With --plant, its name there.";

  @Option(
      names = {"-p", "--port"},
      paramLabel = "PORT",
      order = 0,
      description = PortOptions.PORT_HELP)
  private @Nullable String port;

  @Option(
      names = "--plant",
      paramLabel = "FILE",
      order = 0,
      description =
          "In place of --port: takes each device's port and options from this plant file, and goes through its server if that runs.")
  private @Nullable String plant;

  @Option(
      names = "--listen-only",
      order = 19,
      description = "Sends nothing, and takes the values that another master reads.")
  private boolean listenOnly;

  @Override
  public boolean listensOnly() {
    return listenOnly;
  }

  /**
   * Checks the options and the devices, and only then opens a port.
   *
   * @param check is given each device on a closed bus, where it can check values and send nothing
   */
  public Targets open(Host host, List<String> words, Consumer<Device> check) {
    if (port != null && plant == null) {
      check(host, port, words).forEach(check);
      return Targets.onBus(open(host, host.bus(port)), words);
    }
    if (port != null || plant == null) {
      throw new IllegalArgumentException(
          "give either --port PORT with devices such as p211@240, or --plant FILE with their names");
    }
    PlantDevices devices = PlantDevices.read(host.file(plant)).only(words);
    devices.samples().forEach(check);
    return Targets.inPlant(host, devices, this);
  }
}
