package io.github.modsys.server.config;

import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.PortName;
import io.github.modsys.spi.Crc16;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the devices that a plant puts on one line, but that are unlikely to work together. */
public final class WiringWarnings {
  private WiringWarnings() {}

  /** Opens no port. */
  public static List<String> of(List<PlannedDevice> devices) {
    Map<PlantPort, List<PlannedDevice>> lines = new LinkedHashMap<>();
    for (PlannedDevice device : devices) {
      device
          .port()
          .ifPresent(port -> lines.computeIfAbsent(port, unused -> new ArrayList<>()).add(device));
    }
    List<String> warnings = new ArrayList<>();
    lines.forEach((port, onLine) -> warnings.addAll(ofLine(port.name(), onLine)));
    return warnings;
  }

  private static List<String> ofLine(PortName port, List<PlannedDevice> devices) {
    if (devices.size() < 2) {
      return List.of();
    }
    Map<LineFormat, String> byFormat = new LinkedHashMap<>();
    Map<Boolean, String> byModbus = new HashMap<>();
    Set<String> kinds = new HashSet<>();
    for (PlannedDevice device : devices) {
      if (device.source() instanceof DeviceSource.Named named
          && !kinds.add(named.text().replaceFirst("@[^,]*", ""))) {
        continue; // It differs from an earlier one only in its address.
      }
      FirstRequest first = new FirstRequest();
      try (Bus bus = Bus.over(first)) {
        device.source().make(unused -> bus).tryRead();
      }
      String label = "\"%s\" (%s)".formatted(device.name(), device.source().sample().id());
      first.format.ifPresent(format -> byFormat.putIfAbsent(format, label + " needs " + format));
      first.isModbus.ifPresent(modbus -> byModbus.putIfAbsent(modbus, label));
    }
    List<String> warnings = new ArrayList<>();
    boolean oneFormat =
        port.kind() == PortName.Kind.RAW_TCP || port.kind() == PortName.Kind.MODBUS_TCP;
    if (oneFormat && byFormat.size() > 1) {
      warnings.add(
          "%s has one format, which is set in the serial server or gateway, but %s. Give each format a port of its own, or use rfc2217:// if the server offers it"
              .formatted(port, String.join(" and ", byFormat.values())));
    }
    if (byModbus.size() > 1) {
      warnings.add(
          "%s does not speak Modbus, and shares %s with %s, which does. It may take a Modbus frame for a command: give it another line"
              .formatted(byModbus.get(false), port, byModbus.get(true)));
    }
    return warnings;
  }

  /**
   * A link to nothing, which notes the format and the protocol of a driver's first request. So this
   * class needs no list of models.
   */
  private static final class FirstRequest implements Link {
    Optional<LineFormat> format = Optional.empty();
    Optional<Boolean> isModbus = Optional.empty();
    private long now;

    @Override
    public String name() {
      return "no port";
    }

    @Override
    public void open() {}

    @Override
    public void setFormat(LineFormat wanted) {
      format = Optional.of(wanted);
    }

    @Override
    public void write(byte[] bytes) {
      isModbus = Optional.of(bytes.length > 2 && Crc16.isValid(bytes, 0, bytes.length));
      throw new PortException("this link leads nowhere");
    }

    @Override
    public int read(byte[] into, long deadline) {
      sleepUntil(deadline);
      return 0;
    }

    @Override
    public void close() {}

    @Override
    public long nanoTime() {
      return now;
    }

    @Override
    public void sleepUntil(long deadline) {
      now = Math.max(now, deadline);
    }
  }
}
