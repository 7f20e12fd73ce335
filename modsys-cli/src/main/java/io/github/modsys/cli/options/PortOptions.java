package io.github.modsys.cli.options;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.config.LineAddresses;
import java.util.List;
import picocli.CommandLine.Option;

/** The port that a command cannot do without, and its settings. */
public final class PortOptions extends LineOptions {
  public static final String PORT_HELP =
      "Such as /dev/ttyUSB0, COM3, tcp://HOST:4001, rfc2217://HOST:PORT, modbus-tcp://HOST or replay:FILE.";

  @Option(
      names = {"-p", "--port"},
      required = true,
      paramLabel = "PORT",
      order = 0,
      description = PORT_HELP)
  private String port = "";

  /**
   * Checks the options and the devices without touching the port. The devices returned are on a
   * closed bus: they can check values and tell their points, but send nothing.
   */
  public List<Device> check(Host host, List<String> devices) {
    try (Bus unopened = applyTo(host.bus(port)).openLazily()) {
      List<Device> checked = devices.stream().map(device -> Device.on(unopened, device)).toList();
      LineAddresses.check(checked.stream().map(Device::id).toList());
      return checked;
    }
  }

  public Bus openListening(Host host) {
    return open(host, host.bus(port).listenOnly());
  }

  public Bus open(Host host) {
    return open(host, host.bus(port));
  }
}
