package io.github.modsys.cli.output;

import io.github.modsys.Point;
import io.github.modsys.Reading;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Formats readings as text for people, in the same way in every locale. */
public final class ReadingText {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT);

  private ReadingText() {}

  /** Returns the reading's time in ISO 8601, with the zone's offset. */
  public static String stamp(Reading reading, ZoneId zone) {
    return stamp(reading.time(), zone);
  }

  public static String stamp(Instant time, ZoneId zone) {
    return STAMP.format(time.atZone(zone));
  }

  /** Returns each of the reading's points as a text such as {@code count=12}. */
  static List<String> cells(Reading reading) {
    List<String> cells = new ArrayList<>();
    for (Map.Entry<String, Object> each : reading.values().entrySet()) {
      Point point = reading.device().point(each.getKey());
      List<?> values = each.getValue() instanceof List<?> list ? list : List.of(each.getValue());
      StringJoiner cell = new StringJoiner(",", point.name() + "=", "");
      values.forEach(value -> cell.add(single(point, value)));
      cells.add(cell.toString());
    }
    return cells;
  }

  /** Returns a number or a flag, with the point's unit. */
  public static String single(Point point, Object value) {
    if (value instanceof Boolean on) {
      return on ? "on" : "off";
    }
    return plain(value) + point.unit().map(unit -> " " + unit).orElse("");
  }

  /** Returns a number without an exponent, or a flag as true or false. */
  private static String plain(Object value) {
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }

  /** Returns a list in aligned rows of up to eight, by names such as {@code counters[8-15]}. */
  public static Map<String, String> rows(Point point, List<?> list) {
    List<String> cells = new ArrayList<>();
    list.forEach(each -> cells.add(each instanceof Boolean ? single(point, each) : plain(each)));
    int width = Math.max(3, cells.stream().mapToInt(String::length).max().orElse(0));
    int perRow = width > 6 ? 4 : 8;
    String unit = point.unit().map(name -> " " + name).orElse("");
    Map<String, String> rows = new LinkedHashMap<>();
    for (int first = 0; first < cells.size(); first += perRow) {
      int end = Math.min(first + perRow, cells.size());
      List<String> row = cells.subList(first, end).stream().map(c -> right(c, width)).toList();
      rows.put(point.name() + "[" + first + "-" + (end - 1) + "]", String.join(" ", row) + unit);
    }
    return rows;
  }

  /** Returns indented lines of names and values, in two columns. */
  public static List<String> columns(Map<String, String> rows) {
    int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0);
    List<String> lines = new ArrayList<>();
    rows.forEach((name, value) -> lines.add("  " + left(name, width) + "  " + value));
    return lines;
  }

  public static String left(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }

  static String right(String text, int width) {
    return " ".repeat(Math.max(0, width - text.length())) + text;
  }
}
