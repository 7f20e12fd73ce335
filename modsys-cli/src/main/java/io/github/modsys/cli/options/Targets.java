package io.github.modsys.cli.options;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.ModSysException;
import io.github.modsys.Reading;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.PlantDevices;
import io.github.modsys.server.commandline.TextFormats;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The devices that a command works on, with the buses that were opened for them. */
public final class Targets implements AutoCloseable {
  private final List<Device> devices = new ArrayList<>();
  private final Map<Device, String> names = new HashMap<>();
  private final List<Bus> buses = new ArrayList<>();
  private Function<String, String[]> pointsByName = name -> new String[0];

  static Targets onBus(Bus bus, List<String> specs) {
    Targets targets = new Targets();
    targets.own(bus);
    specs.forEach(spec -> targets.devices.add(Device.on(bus, spec)));
    return targets;
  }

  /**
   * Reaches a plant's devices through its server if that holds their port, and otherwise directly.
   * A port is opened by its first call, so that a missing port fails only its own devices.
   */
  public static Targets inPlant(Host host, PlantDevices plant, LineOptions options) {
    plant.findServer(host.token()).ifPresent(url -> acceptServer(host, url, options));
    Targets targets = new Targets();
    targets.pointsByName = plant::pointsToRead;
    try {
      Map<String, Device> byName =
          plant.connect(
              options.recording(host),
              host::bus,
              bus -> targets.own(options.applyTo(bus).openLazily()));
      byName.forEach((name, device) -> targets.names.put(device, name));
      targets.devices.addAll(byName.values());
      targets.buses.forEach(bus -> options.prepare(host, bus));
    } catch (RuntimeException e) {
      targets.close();
      throw e;
    }
    return targets;
  }

  /** Refuses the options that cannot work through a server, and says that one is used. */
  private static void acceptServer(Host host, URI url, LineOptions options) {
    String held = "the server at " + url + " holds the port, so ";
    if (options.recording(host).isPresent()) {
      throw new IllegalArgumentException(held + "only it can record: see `modsys serve --record`");
    }
    if (options.listensOnly()) {
      throw new IllegalArgumentException(
          held + "its plant file decides whether it only listens: leave out --listen-only");
    }
    host.err().println("Going through the server at " + url + ", with its settings of the port.");
  }

  /** Takes a bus that is to be closed together with these devices. */
  public Bus own(Bus bus) {
    buses.add(bus);
    return bus;
  }

  /** Returns the points of a register map that a plant file has chosen. No names mean all. */
  public String[] pointsOf(Device device) {
    return pointsByName.apply(label(device));
  }

  public List<Device> devices() {
    return devices;
  }

  /** Tells whether the devices come from a plant file, and so have names. */
  public boolean areNamed() {
    return !names.isEmpty();
  }

  /** Returns what people call a device: its name, or else a text such as p211@240. */
  public String label(Device device) {
    return names.getOrDefault(device, device.id());
  }

  /** Returns a failure's message, after the device's name in the plant file if it has one. */
  public String explain(Device device, ModSysException failure) {
    return (areNamed() ? label(device) + ": " : "") + failure.getMessage();
  }

  /** Returns a reading as a line of JSON. */
  public String json(Reading reading) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (areNamed()) {
      fields.put("name", label(reading.device()));
    }
    fields.putAll(reading.toMap());
    return TextFormats.json(fields);
  }

  @Override
  public void close() {
    buses.forEach(Bus::close);
  }
}
