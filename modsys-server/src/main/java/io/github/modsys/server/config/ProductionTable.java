package io.github.modsys.server.config;

import io.github.modsys.Device;
import io.github.modsys.production.Production;
import io.github.modsys.toml.TomlSection;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The keys of a device's {@code production}. They give the facts about a counter that cannot be
 * read from it.
 */
final class ProductionTable {
  private ProductionTable() {}

  /**
   * Returns a device's counters by the names of their rows. A row is named after the device, and
   * also after its point if the device can have several.
   */
  static Map<String, Production> counters(
      TomlSection deviceTable, String name, Device device, PointChoice choice) {
    boolean listed = deviceTable.isList("production");
    List<TomlSection> tables = deviceTable.sections("production");
    if (listed && tables.isEmpty()) {
      throw deviceTable.wrong("production", "production lists no point; leave the key out");
    }
    Map<String, Production> rows = new LinkedHashMap<>();
    for (TomlSection table : tables) {
      List<Production> all = productions(table, device);
      for (Production each : all) {
        String input = choice.nameOf(each.point());
        if (rows.put(listed || all.size() > 1 ? name + "." + input : name, each) != null) {
          throw table.wrong("point", "production counts \"" + input + "\" twice");
        }
      }
    }
    return rows;
  }

  private static List<Production> productions(TomlSection table, Device device) {
    table.allowOnly(
        "top_speed",
        "cycle",
        "point",
        "direction",
        "tare",
        "scale",
        "divider",
        "stops_at_preset",
        "idle_when_silent",
        "stopped_after");
    if (device.points().stream().anyMatch(point -> point.name().equals("production"))) {
      throw table.wrong(
          "point",
          "the shift's production would hide the point \"production\" in the device's state; rename that point");
    }
    Production.Builder production =
        table
            .scalar("top_speed", speed -> Production.of(device, number("top_speed", speed)))
            .orElseThrow(
                () ->
                    table.wrong(
                        "top_speed",
                        "production needs top_speed: the most that the count can move in a second, such as 1.2"));
    if (table.has("scale") && table.has("divider")) {
      throw table.wrong("divider", "give either scale or divider, not both");
    }
    table.text("point", production::point);
    table.scalar(
        "cycle",
        cycle ->
            cycle instanceof String point
                ? production.cycle(point)
                : production.cycle(number("cycle", cycle)));
    table.text(
        "direction",
        direction ->
            switch (direction) {
              case "up" -> production;
              case "down" -> production.countingDown();
              default -> throw new IllegalArgumentException("direction must be \"up\" or \"down\"");
            });
    table.scalar("tare", tare -> production.tare(number("tare", tare)));
    table.scalar("scale", scale -> production.scale(number("scale", scale)));
    table.whole("divider", production::divider);
    if (table.flag("stops_at_preset").orElse(false)) {
      if (!table.has("cycle")) {
        throw table.wrong("stops_at_preset", "stops_at_preset needs a cycle, such as \"preset1\"");
      }
      production.stopsAtPreset();
    }
    if (table.flag("idle_when_silent").orElse(false)) {
      production.idleWhenSilent();
    }
    table
        .duration("stopped_after")
        .ifPresent(time -> table.at("stopped_after", () -> production.stoppedAfter(time)));
    return table.at("point", production::buildEach);
  }

  private static BigDecimal number(String key, Object value) {
    if (value instanceof BigDecimal number && Math.abs(number.scale()) <= 18) {
      return number;
    }
    throw new IllegalArgumentException(key + " must be a number with no quotes, such as 1.2");
  }
}
