package io.github.modsys.server.config;

import io.github.modsys.Device;
import io.github.modsys.PortName;
import io.github.modsys.production.Production;
import io.github.modsys.server.text.Names;
import io.github.modsys.toml.TomlSection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keys of a {@code [devices.NAME]} table. */
final class DeviceTable {
  private static final Duration DEFAULT_PERIOD = Duration.ofMillis(500);

  private DeviceTable() {}

  static void add(TomlSection devices, String key, DeviceCollector collector) {
    String name = devices.at(key, () -> Names.check(key));
    TomlSection table = devices.section(key).orElseThrow();
    table.allowOnly(
        "port",
        "device",
        "every",
        "stale_after",
        "points",
        "unit",
        "input_names",
        "modbus_unit",
        "production");
    PlantPort port = table.required("port", text -> collector.port(portIn(table, text)));
    PollTiming timing = timing(table);
    DeviceSource source =
        table.required("device", text -> collector.source(port, deviceIn(table, text)));
    PointChoice chosen = points(table, source.sample());
    Function<Device, Map<String, Production>> counters =
        driver -> ProductionTable.counters(table, name, driver, chosen);
    Map<String, Production> counted = counters.apply(source.sample());
    table.at("production", () -> collector.reserveRowNames(counted.keySet()));
    List<String> needed =
        counted.values().stream().flatMap(each -> each.points().stream()).toList();
    PointChoice points =
        table.isList("production")
            ? chosen.andElements(needed, table.has("points"))
            : chosen.and(needed);
    Optional<Integer> unit =
        table.whole("modbus_unit", number -> collector.reserveModbusUnit(number, name));
    PlannedDevice device = new PlannedDevice(name, source, timing, points, unit, counters);
    table.at("device", () -> collector.add(device));
  }

  /** Returns a port's name, with a recording's path taken from the plant file's folder. */
  static String portIn(TomlSection table, String port) {
    return PortName.parse(port)
        .file()
        .map(file -> "replay:" + absolute(table, file.toString()))
        .orElse(port);
  }

  /** Returns a device's text, with the path of its map taken from the plant file's folder. */
  private static String deviceIn(TomlSection table, String device) {
    return Pattern.compile("(?i)(,\\s*map\\s*=)([^,]+)")
        .matcher(device)
        .replaceAll(
            option ->
                Matcher.quoteReplacement(
                    option.group(1) + absolute(table, option.group(2).strip())));
  }

  private static Path absolute(TomlSection table, String name) {
    return table.beside(name).toAbsolutePath().normalize();
  }

  private static PointChoice points(TomlSection table, Device device) {
    PointChoice points = PointChoice.all(device);
    points = table.texts("points", points::only).orElse(points);
    points = table.text("unit", points::withUnit).orElse(points);
    return table.texts("input_names", points::withInputNames).orElse(points);
  }

  private static PollTiming timing(TomlSection table) {
    Duration every = table.duration("every").orElse(DEFAULT_PERIOD);
    PollTiming usual = table.at("every", () -> PollTiming.of(every));
    return table
        .duration("stale_after")
        .map(limit -> table.at("stale_after", () -> new PollTiming(every, limit)))
        .orElse(usual);
  }
}
