package io.github.modsys.server.config;

import io.github.modsys.Device;
import io.github.modsys.production.Production;
import io.github.modsys.server.history.Counter;
import io.github.modsys.server.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A device's settings in the plant.
 *
 * @param modbusUnit its number on the Modbus TCP server, if it is served there
 * @param counters makes the device's production counters for a driver, keyed by the names of their
 *     rows in a report
 */
public record PlannedDevice(
    String name,
    DeviceSource source,
    PollTiming timing,
    PointChoice points,
    Optional<Integer> modbusUnit,
    Function<Device, Map<String, Production>> counters) {

  private static final int NAMES_LISTED = 30;

  /** Returns a device with all of its points, no production and no Modbus unit. */
  public static PlannedDevice plain(String name, DeviceSource source, PollTiming timing) {
    return new PlannedDevice(
        Names.check(name),
        source,
        timing,
        PointChoice.all(source.sample()),
        Optional.empty(),
        device -> Map.of());
  }

  /** Finds a device by its name, or throws an exception that lists the known names. */
  public static PlannedDevice named(String name, List<PlannedDevice> devices) {
    String wanted = Names.composed(name);
    for (PlannedDevice device : devices) {
      if (device.name().equals(wanted)) {
        return device;
      }
    }
    String known =
        devices.stream()
            .limit(NAMES_LISTED)
            .map(PlannedDevice::name)
            .collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        "the plant has no device named \"%s\"; its devices are: %s%s"
            .formatted(Names.printable(name), known, devices.size() > NAMES_LISTED ? ", ..." : ""));
  }

  /** Returns the counters of these devices, in the order in which reports list them. */
  public static List<Counter> historyCounters(List<PlannedDevice> devices) {
    List<Counter> all = new ArrayList<>();
    for (PlannedDevice device : devices) {
      device
          .counters
          .apply(device.source.sample())
          .forEach((row, production) -> all.add(Counter.of(device.name, row, production)));
    }
    return all;
  }

  /** Returns the port, unless the device is on the application's own bus. */
  public Optional<PlantPort> port() {
    return source instanceof DeviceSource.Named named
        ? Optional.of(named.port())
        : Optional.empty();
  }

  @Override
  public String toString() {
    return name + ": " + source.sample();
  }
}
