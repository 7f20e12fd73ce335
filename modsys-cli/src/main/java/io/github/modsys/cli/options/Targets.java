package io.github.modsys.cli.options;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.ModSysException;
import io.github.modsys.Reading;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.text.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The devices that a command works on, with the buses that were made for them. */
public final class Targets implements AutoCloseable {
  private final List<Device> devices = new ArrayList<>();
  private final Map<Device, String> names = new HashMap<>();
  private final Map<Device, String[]> polled = new HashMap<>();
  private final List<Bus> buses = new ArrayList<>();

  public Bus own(Bus bus) {
    buses.add(bus);
    return bus;
  }

  public void add(Device device) {
    devices.add(device);
  }

  public void add(Device device, PlannedDevice planned) {
    add(device);
    names.put(device, planned.name());
    // A map may list registers that this unit lacks. A driver's points can always be read.
    if (device.model().equals("modbus")) {
      polled.put(device, planned.points().polled());
    }
  }

  /** Returns the points of a register map that a plant file has chosen. No names mean all. */
  public String[] pointsOf(Device device) {
    return polled.getOrDefault(device, new String[0]);
  }

  public List<Device> devices() {
    return devices;
  }

  /** Tells whether they come from a plant file, and so have names. */
  public boolean areNamed() {
    return !names.isEmpty();
  }

  /** Returns what people call a device: its name, or else a text such as p211@240. */
  public String label(Device device) {
    return names.getOrDefault(device, device.id());
  }

  /** Returns a failure's message, which names the device but does not know its name. */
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
    return Json.ascii(fields);
  }

  @Override
  public void close() {
    buses.forEach(Bus::close);
  }
}
