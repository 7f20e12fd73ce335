package io.github.modsys.server.commandline;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.text.Json;
import io.github.modsys.toml.TomlFile;
import io.github.modsys.toml.TomlSection;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The file of presets that {@code modsys backup} prints and {@code modsys apply} writes. */
public final class Recipe {
  /** The file's first line. A file without it is of this version. */
  public static final String VERSION_LINE = "version = 1";

  private Recipe() {}

  /** Returns the points of a device that a recipe may set. */
  public static List<Point> presetsOf(Device device) {
    return device.points().stream()
        .filter(point -> point.role() == Point.Role.PRESET && point.isWritable())
        .toList();
  }

  /** Returns the lines of one device's table. */
  public static List<String> table(String name, Map<String, Object> values) {
    List<String> lines = new ArrayList<>(List.of(TomlSection.header(List.of("devices", name))));
    values.forEach((point, value) -> lines.add(point + " = " + Json.text(value)));
    return lines;
  }

  /** Reads a file and checks every value. Returns them by device name, in the file's order. */
  public static Map<String, Map<String, Object>> read(Path file, PlantDevices plant) {
    TomlSection top = TomlFile.read(file).allowOnly("version", "devices");
    if (top.whole("version", number -> number != 1).orElse(false)) {
      throw top.wrong("version", "this modsys reads only recipes of version 1");
    }
    Map<String, Map<String, Object>> recipe = new LinkedHashMap<>();
    top.section("devices")
        .ifPresent(tables -> tables.keys().forEach(name -> add(tables, name, plant, recipe)));
    recipe.values().removeIf(Map::isEmpty);
    if (recipe.isEmpty()) {
      throw top.wrong(
          "devices",
          "there is no value; each device has a table [devices.NAME], with lines such as preset1 = 500");
    }
    return recipe;
  }

  private static void add(
      TomlSection tables,
      String name,
      PlantDevices plant,
      Map<String, Map<String, Object>> recipe) {
    PlannedDevice device = tables.at(name, () -> plant.named(name));
    TomlSection table = tables.section(name).orElseThrow();
    Map<String, Object> values =
        recipe.computeIfAbsent(device.name(), unused -> new LinkedHashMap<>());
    for (String key : table.keys()) {
      Point preset = table.at(key, () -> preset(device, key));
      Object value = table.scalar(key, given -> preset.check(asTyped(given))).orElseThrow();
      if (values.put(preset.name(), value) != null) {
        throw table.wrong(key, preset.name() + " is given twice");
      }
    }
  }

  /** Writing a count is a reset by another name, which no recipe should hide. */
  private static Point preset(PlannedDevice device, String name) {
    List<Point> presets = presetsOf(device.source().sample());
    return presets.stream()
        .filter(point -> point.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "%s has no preset \"%s\"; its presets are: %s"
                        .formatted(
                            device.name(),
                            name,
                            presets.isEmpty()
                                ? "none"
                                : presets.stream()
                                    .map(Point::name)
                                    .collect(Collectors.joining(", ")))));
  }

  /** To TOML 1.000 is one, but it may have been meant as a thousand. As text, that is noticed. */
  private static Object asTyped(Object value) {
    return value instanceof BigDecimal number && number.scale() == 3
        ? number.toPlainString()
        : value;
  }
}
