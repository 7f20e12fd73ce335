package io.github.modsys.server.web;

import io.github.modsys.Statistics;
import io.github.modsys.production.Activity;
import io.github.modsys.server.config.PointChoice;
import io.github.modsys.server.history.Totals;
import io.github.modsys.server.plant.CommandResult;
import io.github.modsys.server.plant.ServedDevice;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Readings and line health in Prometheus's text format, made one device at a time. */
public final class Metrics {
  static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** Takes a value, and the names and values of any labels beyond the device's own. */
  private interface Samples {
    void add(Object value, String... labels);
  }

  private record Family(String name, String help, BiConsumer<ServedDevice, Samples> samples) {}

  private final List<ServedDevice> devices;
  private final List<Family> families = new ArrayList<>();
  private final List<Supplier<String>> gauges = new ArrayList<>();

  public Metrics(List<ServedDevice> devices) {
    this.devices = devices;
    perDevice(
        "modsys_device_up",
        "1 while the device has a current reading.",
        served -> served.state().current().isPresent());
    family(
        "modsys_point_value",
        "A point's current value. Absent while the device is not up.",
        Metrics::points);
    family(
        "modsys_warnings",
        "Warnings in the current reading.",
        (served, out) ->
            served.state().current().ifPresent(seen -> out.add(seen.reading().warnings().size())));
    family(
        "modsys_last_reading_timestamp_seconds",
        "When the device last gave a reading.",
        (served, out) ->
            served
                .state()
                .last()
                .ifPresent(
                    seen -> out.add(BigDecimal.valueOf(seen.reading().time().toEpochMilli(), 3))));
    perDevice("modsys_polls_total", "Readings tried.", ServedDevice::polls);
    perDevice("modsys_poll_failures_total", "Readings that failed.", ServedDevice::failedPolls);
    perStatistic(
        "modsys_exchanges_total", "Replies awaited, retries included.", Statistics::exchanges);
    perStatistic(
        "modsys_retries_total", "Exchanges that followed a failed one.", Statistics::retries);
    perStatistic(
        "modsys_timeouts_total", "Exchanges in which nothing was heard.", Statistics::timeouts);
    perStatistic(
        "modsys_bad_frames_total",
        "Exchanges with bytes but no good reply.",
        Statistics::badFrames);
    family("modsys_commands_total", "Writes and actions, by outcome.", Metrics::commands);
    perCounter(
        "modsys_pieces_total", "Pieces certainly made since the server started.", Totals::pieces);
    perCounter(
        "modsys_pieces_in_doubt_total",
        "Further pieces that may have been made.",
        Totals::piecesInDoubt);
    perCounter(
        "modsys_amount_total",
        "The amount certainly made since the server started.",
        Totals::amount);
    perCounter(
        "modsys_amount_in_doubt_total",
        "A further amount that may have been made.",
        Totals::amountInDoubt);
    family(
        "modsys_activity",
        "1 for what a counter's machine does now, and 0 for the other activities.",
        Metrics::activity);
  }

  /** Adds a number or a flag of the whole server. Call it before serving begins. */
  public void gauge(String name, String help, Supplier<Object> value) {
    gauges.add(() -> heading(name, help) + name + " " + plain(value.get()) + "\n");
  }

  Stream<String> chunks() {
    int count = devices.size();
    int ofDevices = families.size() * count;
    return IntStream.range(0, ofDevices + gauges.size())
        .mapToObj(
            i ->
                i < ofDevices
                    ? chunk(families.get(i / count), i % count)
                    : gauges.get(i - ofDevices).get());
  }

  private String chunk(Family family, int index) {
    ServedDevice served = devices.get(index);
    String own =
        labels(
            "name",
            served.name(),
            "device",
            served.device().id(),
            "port",
            served.device().bus().name());
    StringBuilder text = new StringBuilder(index == 0 ? heading(family.name(), family.help()) : "");
    Samples out =
        (value, more) ->
            text.append(
                family.name() + "{" + own.substring(1) + labels(more) + "} " + plain(value) + "\n");
    family.samples().accept(served, out);
    return text.toString();
  }

  private static void points(ServedDevice served, Samples out) {
    Map<String, Object> values =
        served.state().current().map(seen -> seen.reading().values()).orElse(Map.of());
    PointChoice choice = served.planned().points();
    values.forEach(
        (name, value) -> {
          Matcher element = PointChoice.ELEMENT.matcher(name);
          if (value instanceof List<?> list) {
            for (int i = 0; i < list.size(); i++) {
              addElement(out, choice, name, i, list.get(i));
            }
          } else if (element.matches()) {
            addElement(out, choice, element.group(1), Integer.parseInt(element.group(2)), value);
          } else {
            out.add(value, "point", name);
          }
        });
  }

  private static void addElement(
      Samples out, PointChoice choice, String list, int index, Object value) {
    out.add(value, "point", list, "index", String.valueOf(index), "input", choice.inputName(index));
  }

  private static void activity(ServedDevice served, Samples out) {
    for (Totals counter : served.totals()) {
      for (Activity each : Activity.values()) {
        String word = each.name().toLowerCase(Locale.ROOT);
        out.add(each == counter.activity(), "counter", counter.name(), "activity", word);
      }
    }
  }

  private static void commands(ServedDevice served, Samples out) {
    for (CommandResult.Outcome outcome : CommandResult.Outcome.values()) {
      out.add(served.writes(outcome), "outcome", outcome.word());
    }
  }

  private void perCounter(String name, String help, Function<Totals, @Nullable Object> figure) {
    family(
        name,
        help,
        (served, out) -> {
          for (Totals counter : served.totals()) {
            Object value = figure.apply(counter);
            if (value != null) {
              out.add(value, "counter", counter.name());
            }
          }
        });
  }

  private void perStatistic(String name, String help, Function<Statistics, Long> count) {
    perDevice(name, help, served -> served.statistics().map(count).orElse(0L));
  }

  private void perDevice(String name, String help, Function<ServedDevice, Object> value) {
    family(name, help, (served, out) -> out.add(value.apply(served)));
  }

  private void family(String name, String help, BiConsumer<ServedDevice, Samples> samples) {
    families.add(new Family(name, help, samples));
  }

  private static String heading(String name, String help) {
    return "# HELP %s %s\n# TYPE %s %s\n"
        .formatted(name, help, name, name.endsWith("_total") ? "counter" : "gauge");
  }

  private static String plain(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? "1" : "0";
    }
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }

  /** Returns each label after a comma. To Prometheus, an empty label is no label. */
  private static String labels(String... namesAndValues) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      String value =
          namesAndValues[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
      text.append(value.isEmpty() ? "" : "," + namesAndValues[i] + "=\"" + value + "\"");
    }
    return text.toString();
  }
}
