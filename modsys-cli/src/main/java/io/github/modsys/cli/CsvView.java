package io.github.modsys.cli;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** One row for each reading, under a heading that has the points of all the devices. */
final class CsvView implements View {
  private final Set<String> columns = new LinkedHashSet<>(List.of("time", "device"));
  private final ZoneId zone;

  CsvView(List<Device> devices, ZoneId zone) {
    this.zone = zone;
    for (Device device : devices) {
      device.points().stream().filter(Point::isReadable).forEach(this::addColumns);
    }
    columns.add("error");
  }

  @Override
  public String begin() {
    return String.join(",", columns) + System.lineSeparator();
  }

  @Override
  public String show(Reading reading) {
    Map<String, String> cells = new HashMap<>();
    cells.put("time", Values.stamp(reading, zone));
    cells.put("device", text(reading.device().id()));
    reading.failure().ifPresent(e -> cells.put("error", text(String.valueOf(e.getMessage()))));
    for (Map.Entry<String, Object> each : reading.values().entrySet()) {
      if (each.getValue() instanceof List<?> list) {
        for (int i = 0; i < list.size(); i++) {
          cells.put(element(each.getKey(), i), Values.plain(list.get(i)));
        }
      } else {
        cells.put(each.getKey(), Values.plain(each.getValue()));
      }
    }
    StringJoiner row = new StringJoiner(",", "", System.lineSeparator());
    columns.forEach(column -> row.add(cells.getOrDefault(column, "")));
    return row.toString();
  }

  /**
   * Returns a cell that a spreadsheet takes for text and never for a formula, also where the
   * spreadsheet's locale makes it split rows at semicolons.
   */
  static String text(String words) {
    String safe = words.replaceAll("\\p{Cntrl}", " ").replaceAll("(^|;)(?=[ \"]*[-=+@])", "$1'");
    return safe.matches("[^,;\"]*") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }

  private void addColumns(Point point) {
    if (point.length().isEmpty()) {
      columns.add(point.name());
    }
    for (int i = 0; i < point.length().orElse(0); i++) {
      columns.add(element(point.name(), i));
    }
  }

  private static String element(String point, int index) {
    return point + "[" + index + "]";
  }
}
