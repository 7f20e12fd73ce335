package io.github.modsys.j2mod.map;

import io.github.modsys.toml.MapKeys;
import io.github.modsys.toml.TomlSection;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a register map's TOML file, version 1. */
final class MapFile {
  private enum WordOrder {
    HIGH_FIRST,
    LOW_FIRST
  }

  private MapFile() {}

  static RegisterMap read(Path file) {
    TomlSection top =
        MapKeys.open(file, "word_order", "max_gap", "max_registers", "single_writes", "quiet_time");
    RegisterMap.Builder map = RegisterMap.builder();
    top.whole("max_gap", map::maxGap);
    top.whole("max_registers", map::maxRegisters);
    top.flag("single_writes").ifPresent(map::singleWrites);
    top.duration("quiet_time").ifPresent(time -> top.at("quiet_time", () -> map.quietTime(time)));
    WordOrder order = wordOrder(top).orElse(WordOrder.HIGH_FIRST);
    for (TomlSection keys : MapKeys.points(top)) {
      MapPoint point = point(keys, order);
      keys.at("", () -> map.add(point));
    }
    return map.build();
  }

  private static MapPoint point(TomlSection keys, WordOrder usualOrder) {
    String name = keys.name();
    List<Table> tables =
        Stream.of(Table.values()).filter(table -> keys.has(table.toString())).toList();
    keys.allowOnly(
        "holding",
        "input",
        "coil",
        "discrete",
        "type",
        "word_order",
        "scale",
        "decimals",
        "unit",
        "writable",
        "min",
        "max",
        "bit",
        "unavailable",
        "readable",
        "alone",
        "settle");
    if (tables.size() != 1) {
      throw keys.wrong(
          name + " needs its address under exactly one of holding, input, coil and discrete");
    }
    Table table = tables.get(0);
    if (table.holdsBits()) {
      keys.allowOnly(table.toString(), "writable", "readable", "alone", "settle");
    }
    NumberType type =
        table.holdsBits() || (keys.has("bit") && !keys.has("type"))
            ? NumberType.UINT16
            : keys.required("type", text -> MapKeys.choice("type", text, NumberType.values()));
    MapPoint point =
        keys.whole(table.toString(), address -> new MapPoint(name, table, address, type))
            .orElseThrow();
    if (wordOrder(keys).orElse(usualOrder) == WordOrder.LOW_FIRST) {
      point.lowWordFirst();
    }
    keys.whole("bit", point::bit);
    MapKeys.number(keys, "scale").ifPresent(scale -> keys.at("scale", () -> point.scale(scale)));
    keys.whole("decimals", point::decimals);
    keys.text("unit", point::unit);
    keys.numbers("unavailable", raw -> point.unavailable(raw.toArray(Number[]::new)));
    if (keys.flag("alone").orElse(false)) {
      point.alone();
    }
    readAccess(point, keys);
    return point;
  }

  private static void readAccess(MapPoint point, TomlSection keys) {
    boolean readable = keys.flag("readable").orElse(true);
    if (!readable) {
      point.writeOnly();
    }
    Optional<BigDecimal> min = MapKeys.number(keys, "min");
    Optional<BigDecimal> max = MapKeys.number(keys, "max");
    if (MapKeys.writable(keys, !readable)) {
      keys.at(
          "writable",
          () ->
              min.isPresent() && max.isPresent()
                  ? point.writable(min.get(), max.get())
                  : point.writable());
    }
    keys.duration("settle").ifPresent(time -> keys.at("settle", () -> point.settle(time)));
  }

  private static Optional<WordOrder> wordOrder(TomlSection keys) {
    return keys.text("word_order", text -> MapKeys.choice("word_order", text, WordOrder.values()));
  }
}
