package io.github.modsys.server;

import io.github.modsys.Device;
import io.github.modsys.Point;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The lines of the panel's stream, each a JSON object with a {@code kind}. Times are {@link
 * Uptime}, so a page can tell ages whatever its own clock says. Only the panel's script reads them.
 */
final class PanelLines {
  private PanelLines() {}

  static byte[] hello(boolean writable, long now) {
    return Json.line(Map.of("kind", "hello", "writable", writable, "now", now));
  }

  static byte[] clock(long now) {
    return Json.line(Map.of("kind", "clock", "now", now));
  }

  static byte[] device(Station station) {
    Device device = station.device();
    Map<String, Object> line = new LinkedHashMap<>();
    line.put("kind", "device");
    line.put("name", station.name());
    line.put("device", device.id());
    line.put("port", device.bus().name());
    line.put("staleAfter", station.pace().staleAfter().toMillis());
    line.put("points", device.points().stream().map(PanelLines::point).toList());
    line.put("actions", device.actions());
    Trend.pointOf(device).ifPresent(point -> line.put("trendOf", point.name()));
    line.put("trend", station.trend());
    return Json.lineForBrowser(line);
  }

  static byte[] state(Station station, State state) {
    Map<String, Object> line = new LinkedHashMap<>();
    line.put("kind", "state");
    line.put("name", station.name());
    line.put("status", word(state.status()));
    line.put("error", state.error());
    state
        .last()
        .ifPresent(
            seen -> {
              line.put("at", seen.at());
              line.put("time", State.stamp(seen.reading().time()));
              line.put("values", seen.reading().values());
            });
    return Json.lineForBrowser(line);
  }

  private static Map<String, Object> point(Point point) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", point.name());
    fields.put("type", word(point.type()));
    fields.put("role", word(point.role()));
    fields.put("readable", point.isReadable());
    fields.put("writable", point.isWritable());
    fields.put("decimals", point.decimals());
    fields.put("min", point.min());
    fields.put("max", point.max());
    fields.put("unit", point.unit().orElse(""));
    fields.put("length", point.length().orElse(0));
    return fields;
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
