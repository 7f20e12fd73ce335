package io.github.modsys.server.web;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Warning;
import io.github.modsys.server.config.PointChoice;
import io.github.modsys.server.plant.DeviceState;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.plant.ServerClock;
import io.github.modsys.server.plant.Trend;
import io.github.modsys.server.text.Json;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of the panel's stream, each a JSON object with a {@code kind}. Times are {@link
 * ServerClock#millis}, so a page can tell ages whatever its own clock says. Only the panel's script
 * reads them.
 */
final class PanelLines {
  /** The point whose value is the index of an input, which the page offers by name. */
  private static final String PICKS_AN_INPUT = "resetCounter";

  private PanelLines() {}

  static byte[] hello(boolean writable, RunningPlant plant, long now) {
    return Json.line(
        Map.of(
            "kind", "hello", "writable", writable, "devices", plant.devices().size(), "now", now));
  }

  /** It has the plant's day, so that a page which stays open moves on to the next. */
  static byte[] clock(RunningPlant plant, long now) {
    Map<String, Object> line = new LinkedHashMap<>(Map.of("kind", "clock", "now", now));
    plant.history().ifPresent(history -> line.put("today", history.today().toString()));
    return Json.line(line);
  }

  static byte[] device(ServedDevice served) {
    Device device = served.device();
    PointChoice points = served.planned().points();
    Map<String, Object> line = new LinkedHashMap<>();
    line.put("kind", "device");
    line.put("name", served.name());
    line.put("device", device.id());
    line.put("port", device.bus().name());
    line.put("listening", device.bus().listensOnly());
    line.put("staleAfter", served.timing().staleAfter().toMillis());
    line.put("points", points.chosen().stream().map(point -> point(point, points)).toList());
    line.put("actions", device.actions());
    line.put("effects", effects(device));
    Trend.pointOf(points.chosen()).ifPresent(point -> line.put("trendOf", point.name()));
    line.put("trend", served.trend());
    return Json.lineForBrowser(line);
  }

  static byte[] state(ServedDevice served, DeviceState state) {
    Map<String, Object> line = new LinkedHashMap<>();
    line.put("kind", "state");
    line.put("name", served.name());
    line.put("status", word(state.status()));
    line.put("error", state.error());
    state.cause().ifPresent(cause -> line.put("cause", cause.word()));
    List<Map<String, @Nullable Object>> shift = served.runningShift();
    if (!shift.isEmpty()) {
      line.put("production", shift);
      line.put("shiftTotal", total(shift));
    }
    line.putAll(served.historyWarnings());
    state.retries().ifPresent(percent -> line.put("retries", percent));
    state
        .last()
        .ifPresent(
            seen -> {
              line.put("at", seen.at());
              line.put("time", DeviceState.stamp(seen.reading().time()));
              line.put("values", seen.reading().values());
              line.put(
                  "warnings", seen.reading().warnings().stream().map(PanelLines::warning).toList());
            });
    return Json.lineForBrowser(line);
  }

  /** Adds up a device's counters. They are different machines, so no doubt is counted twice. */
  private static Map<String, BigDecimal> total(List<Map<String, @Nullable Object>> rows) {
    Map<String, BigDecimal> total = new LinkedHashMap<>();
    for (Map<String, @Nullable Object> row : rows) {
      for (String figure : List.of("pieces", "pieces_at_most", "amount", "amount_at_most")) {
        if (row.get(figure) instanceof Number made) {
          total.merge(figure, new BigDecimal(made.toString()), BigDecimal::add);
        }
      }
    }
    return total;
  }

  private static Map<String, String> effects(Device device) {
    Map<String, String> effects = new LinkedHashMap<>();
    Stream.concat(device.points().stream().map(Point::name), device.actions().stream())
        .forEach(name -> device.effectOf(name).ifPresent(effect -> effects.put(name, effect)));
    return effects;
  }

  private static Map<String, String> warning(Warning warning) {
    return Map.of("message", warning.message(), "cure", warning.cure().orElse(""));
  }

  private static Map<String, Object> point(Point point, PointChoice choice) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", point.name());
    fields.put("type", word(point.type()));
    fields.put("role", word(point.role()));
    fields.put("readable", point.isReadable());
    fields.put("writable", point.isWritable());
    fields.put("decimals", point.decimals());
    fields.put("min", point.min());
    fields.put("max", point.max());
    fields.put("unit", choice.unitOf(point));
    fields.put("length", point.length().orElse(0));
    point.length().ifPresent(length -> fields.put("names", inputNames(choice, length)));
    Matcher element = PointChoice.ELEMENT.matcher(point.name());
    if (element.matches()) {
      fields.put("label", choice.inputName(Integer.parseInt(element.group(2))));
    }
    if (point.name().equals(PICKS_AN_INPUT) && !choice.inputNames().isEmpty()) {
      fields.put("choices", inputNames(choice, point.max().intValue() + 1));
    }
    return fields;
  }

  private static List<String> inputNames(PointChoice choice, int inputs) {
    return IntStream.range(0, inputs).mapToObj(choice::inputName).toList();
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
