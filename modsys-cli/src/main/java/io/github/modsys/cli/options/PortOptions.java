package io.github.modsys.cli.options;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.cli.system.Host;
import java.util.List;
import picocli.CommandLine.Option;

/** The option --port, for a command that requires it, and the settings of that port. */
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

  /** Returns the port's name as it was typed. */
  public String name() {
    return port;
  }

  public List<Device> check(Host host, List<String> specs) {
    return check(host, port, specs);
  }

  public Bus open(Host host) {
    return open(host, host.bus(port));
  }
}
