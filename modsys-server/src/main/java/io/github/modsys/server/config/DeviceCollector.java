package io.github.modsys.server.config;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects a plant's devices and ports, and refuses a device that clashes with one before it. */
public final class DeviceCollector {
  private final Map<String, PlannedDevice> devices = new LinkedHashMap<>();
  private final Map<Bus, LineAddresses<PlannedDevice>> addresses = new HashMap<>();
  private final Set<String> rows = new HashSet<>();
  private final Map<Integer, String> modbusUnits = new HashMap<>();

  /** A bus for each port, which is never opened. A driver needs one to check a device's text. */
  private final Map<PlantPort, Bus> unopenedBuses = new LinkedHashMap<>();

  /** Returns the port that is already known by this name or an alias, or else a new one. */
  public PlantPort port(String name) {
    PlantPort named = new PlantPort(name);
    PlantPort port =
        unopenedBuses.keySet().stream().filter(named::isAliasOf).findFirst().orElse(named);
    port.requireModeOf(named);
    unopenedBuses.computeIfAbsent(port, PlantPort::openLazily);
    return port;
  }

  /** Checks a device's text, and sends nothing. */
  public DeviceSource source(PlantPort port, String text) {
    return new DeviceSource.Named(
        port, text, Device.on(unopenedBuses.computeIfAbsent(port, PlantPort::openLazily), text));
  }

  public DeviceCollector add(PlannedDevice planned) {
    if (devices.containsKey(planned.name())) {
      throw new IllegalArgumentException("two devices are named \"" + planned.name() + "\"");
    }
    Device device = planned.source().sample();
    addresses
        .computeIfAbsent(device.bus(), bus -> new LineAddresses<>())
        .take(device.address(), planned)
        .ifPresent(other -> refuseClash(other, planned));
    devices.put(planned.name(), planned);
    return this;
  }

  public List<PlannedDevice> devices() {
    if (devices.isEmpty()) {
      throw new IllegalArgumentException("the plant has no device");
    }
    return List.copyOf(devices.values());
  }

  DeviceCollector reserveRowNames(Set<String> names) {
    for (String name : names) {
      if (!rows.add(name)) {
        throw new IllegalArgumentException(
            "two counters would be named \"" + name + "\" in a report");
      }
    }
    return this;
  }

  int reserveModbusUnit(int unit, String name) {
    if (unit < 1 || unit > 255) {
      throw new IllegalArgumentException("modbus_unit must be from 1 to 255, not " + unit);
    }
    String other = modbusUnits.putIfAbsent(unit, name);
    if (other != null) {
      throw new IllegalArgumentException(
          "\"%s\" and \"%s\" both have the modbus_unit %s".formatted(other, name, unit));
    }
    return unit;
  }

  private static void refuseClash(PlannedDevice first, PlannedDevice second) {
    Device one = first.source().sample();
    Device other = second.source().sample();
    String both =
        "\"%s\" and \"%s\" are both on %s".formatted(first.name(), second.name(), one.bus().name());
    throw new IllegalArgumentException(
        one.address().isPresent() && other.address().isPresent()
            ? both + " at address " + one.address().getAsInt()
            : "%s, but a %s has no address and needs a port to itself"
                .formatted(both, (other.address().isEmpty() ? other : one).model()));
  }
}
