package io.github.modsys.cli.options;

import io.github.modsys.Bus;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.client.ServerClient;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.PlantPort;
import io.github.modsys.server.config.Recordings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A plant file's devices by name: through its server if that holds their port, and else directly.
 */
public final class PlantAccess {
  public static final String TOKEN_VARIABLE = "MODSYS_TOKEN";

  private final Host host;
  private final Path path;
  private final PlantFile file;
  private final List<PlannedDevice> all;

  public PlantAccess(Host host, String name) {
    this.host = host;
    this.path = host.file(name);
    this.file = PlantFile.open(path);
    this.all = file.devices();
  }

  public List<PlannedDevice> all() {
    return all;
  }

  public List<PlannedDevice> named(List<String> names) {
    return names.stream().map(name -> PlannedDevice.named(name, all)).distinct().toList();
  }

  /** A port is opened by its first call, so that a missing one fails only its own devices. */
  public Targets reach(List<PlannedDevice> devices, LineOptions options) {
    Optional<ServerClient> server =
        ServerClient.holding(
            devices, path, file.web(), () -> host.variable(TOKEN_VARIABLE).or(file::token));
    if (server.isPresent() && options.recording(host).isPresent()) {
      throw new IllegalArgumentException(
          "the server at "
              + server.get().url()
              + " holds the port, so only it can record: see `modsys serve --record`");
    }
    if (server.isPresent() && options.listensOnly()) {
      throw new IllegalArgumentException(
          "the server at "
              + server.get().url()
              + " holds the port, so its plant file decides whether it only listens: leave out"
              + " --listen-only");
    }
    server.ifPresent(
        found ->
            host.err()
                .println(
                    "Going through the server at "
                        + found.url()
                        + ", with its settings of the port."));
    Map<PlantPort, Path> recordings =
        options.recording(host).map(to -> Recordings.of(to, devices)).orElse(Map.of());
    Targets targets = new Targets();
    Map<PlantPort, Bus> buses = new HashMap<>();
    Function<PlantPort, Bus> opener = port -> targets.own(bus(port, options, recordings.get(port)));
    for (PlannedDevice device : devices) {
      targets.add(
          server
              .filter(found -> found.holds(device))
              .map(found -> found.device(device))
              .orElseGet(() -> device.source().make(port -> buses.computeIfAbsent(port, opener))),
          device);
    }
    try {
      buses.values().forEach(bus -> options.prepare(host, bus));
    } catch (RuntimeException e) {
      targets.close();
      throw e;
    }
    return targets;
  }

  private Bus bus(PlantPort port, LineOptions options, @Nullable Path recording) {
    Bus.Builder builder = options.applyTo(port.configure(host.bus(port.name().toString())));
    return (recording == null ? builder : builder.record(recording)).openLazily();
  }
}
