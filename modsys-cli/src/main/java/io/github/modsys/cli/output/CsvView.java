package io.github.modsys.cli.output;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.server.text.Csv;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One row for each reading, under a heading that has the points of all the devices. */
public final class CsvView implements View {
  private final Set<String> columns = new LinkedHashSet<>(List.of("time", "device"));
  private final Targets targets;
  private final ZoneId zone;
  private final Csv csv;

  public CsvView(Targets targets, ZoneId zone, Csv csv) {
    this.targets = targets;
    this.csv = csv;
    this.zone = zone;
    for (Device device : targets.devices()) {
      device.points().stream().filter(Point::isReadable).forEach(this::addColumns);
    }
    columns.add("error");
    if (targets.areNamed()) {
      columns.add("name");
    }
  }

  @Override
  public String begin() {
    return csv.row(columns);
  }

  @Override
  public String show(Reading reading) {
    Map<String, String> cells = new HashMap<>();
    cells.put("time", Values.stamp(reading, zone));
    cells.put("name", Csv.text(targets.label(reading.device())));
    cells.put("device", Csv.text(reading.device().id()));
    reading.failure().ifPresent(e -> cells.put("error", Csv.text(String.valueOf(e.getMessage()))));
    for (Map.Entry<String, Object> each : reading.values().entrySet()) {
      if (each.getValue() instanceof List<?> list) {
        for (int i = 0; i < list.size(); i++) {
          cells.put(element(each.getKey(), i), cell(list.get(i)));
        }
      } else {
        cells.put(each.getKey(), cell(each.getValue()));
      }
    }
    return csv.row(columns.stream().map(column -> cells.getOrDefault(column, "")).toList());
  }

  private String cell(Object value) {
    return value instanceof BigDecimal number ? csv.number(number) : value.toString();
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
