package io.github.modsys.cli.output;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.server.commandline.TextFormats;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One row for each reading, under a heading that has the points of all the devices. */
public final class CsvView implements ReadingView {
  private final Set<String> columns = new LinkedHashSet<>(List.of("time", "device"));
  private final Targets targets;
  private final ZoneId zone;
  private final boolean decimalComma;

  public CsvView(Targets targets, ZoneId zone, boolean decimalComma) {
    this.targets = targets;
    this.zone = zone;
    this.decimalComma = decimalComma;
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
    return TextFormats.csvRow(columns, decimalComma);
  }

  @Override
  public String show(Reading reading) {
    Map<String, Object> cells = new HashMap<>();
    cells.put("time", ReadingText.stamp(reading, zone));
    cells.put("name", targets.label(reading.device()));
    cells.put("device", reading.device().id());
    reading.failure().ifPresent(e -> cells.put("error", String.valueOf(e.getMessage())));
    for (Map.Entry<String, Object> each : reading.values().entrySet()) {
      if (each.getValue() instanceof List<?> list) {
        for (int i = 0; i < list.size(); i++) {
          cells.put(element(each.getKey(), i), list.get(i));
        }
      } else {
        cells.put(each.getKey(), each.getValue());
      }
    }
    List<Object> row = columns.stream().map(column -> cells.getOrDefault(column, "")).toList();
    return TextFormats.csvRow(row, decimalComma);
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
