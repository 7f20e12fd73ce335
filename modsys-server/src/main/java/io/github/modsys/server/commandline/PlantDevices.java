package io.github.modsys.server.commandline;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.server.client.ServerClient;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.PlantPort;
import io.github.modsys.server.config.Recordings;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The devices of a plant file, or some of them, by their names. */
public final class PlantDevices {
  private final Path path;
  private final PlantFile file;
  private final List<PlannedDevice> devices;
  private Optional<ServerClient> server = Optional.empty();

  private PlantDevices(Path path, PlantFile file, List<PlannedDevice> devices) {
    this.path = path;
    this.file = file;
    this.devices = devices;
  }

  public static PlantDevices read(Path path) {
    PlantFile file = PlantFile.open(path);
    return new PlantDevices(path, file, file.devices());
  }

  /** Returns the devices with these names, in this order. It refuses an unknown name. */
  public PlantDevices only(Collection<String> names) {
    return new PlantDevices(path, file, names.stream().map(this::named).distinct().toList());
  }

  /** Returns the devices on closed buses, where they can check values and send nothing. */
  public List<Device> samples() {
    return devices.stream().map(device -> device.source().sample()).toList();
  }

  /**
   * Returns the points to read from a device, where no names mean all. A register map may list
   * registers that the device lacks, so the file's choice applies. A driver can read all its
   * points.
   */
  public String[] pointsToRead(String name) {
    PlannedDevice device = named(name);
    return device.source().sample().model().equals("modbus")
        ? device.points().polled()
        : new String[0];
  }

  /**
   * Looks for a server that holds a port of these devices. {@link #connect} then goes through it.
   *
   * @param token is used in place of the plant file's token
   */
  public Optional<URI> findServer(Optional<String> token) {
    server = ServerClient.holding(devices, path, file.web(), () -> token.or(file::token));
    return server.map(ServerClient::url);
  }

  /**
   * Returns the devices by name.
   *
   * @param builder begins the bus for a port's name
   * @param opener opens that bus once it has the file's settings. The caller closes it
   */
  public Map<String, Device> connect(
      Optional<Path> recording,
      Function<String, Bus.Builder> builder,
      Function<Bus.Builder, Bus> opener) {
    Map<PlantPort, Path> recordings =
        recording.map(to -> Recordings.of(to, devices)).orElse(Map.of());
    Map<PlantPort, Bus> buses = new HashMap<>();
    Function<PlantPort, Bus> newBus =
        port -> {
          Bus.Builder bus = port.configure(builder.apply(port.name().toString()));
          return opener.apply(
              recordings.containsKey(port) ? bus.record(recordings.get(port)) : bus);
        };
    Map<String, Device> connected = new LinkedHashMap<>();
    for (PlannedDevice device : devices) {
      connected.put(
          device.name(),
          server.isPresent() && server.get().holds(device)
              ? server.get().device(device)
              : device.source().make(port -> buses.computeIfAbsent(port, newBus)));
    }
    return connected;
  }

  PlannedDevice named(String name) {
    return PlannedDevice.named(name, devices);
  }
}
