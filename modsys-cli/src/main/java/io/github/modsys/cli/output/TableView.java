package io.github.modsys.cli.output;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.cli.options.Targets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A table with each device's latest reading. Each reading redraws it from the screen's top. */
public final class TableView implements ReadingView {
  private static final int WIDTH = 80;
  private static final int DIGITS = 6;
  private static final int NOTES_SHOWN = 4;
  private static final String HOME = "\033[H";
  private static final String ERASE_SCREEN = "\033[2J";
  private static final String ERASE_REST_OF_LINE = "\033[K";
  private static final String ERASE_REST_OF_SCREEN = "\033[J";

  private final String title;
  private final Targets targets;
  private final ZoneId zone;
  private final Map<Device, Reading> latest = new HashMap<>();
  private final List<String> notes = new ArrayList<>();

  public TableView(String title, Targets targets, ZoneId zone) {
    this.title = title;
    this.targets = targets;
    this.zone = zone;
  }

  /** Keeps a note under the table, since the next drawing would otherwise erase it. */
  public void note(String note) {
    notes.add(note);
    if (notes.size() > NOTES_SHOWN) {
      notes.remove(0);
    }
  }

  @Override
  public String begin() {
    return ERASE_SCREEN + screen();
  }

  @Override
  public String show(Reading reading) {
    latest.put(reading.device(), reading);
    return screen();
  }

  private String screen() {
    List<String> lines = new ArrayList<>(List.of(title));
    for (Device device : targets.devices()) {
      lines.add("");
      Reading reading = latest.get(device);
      if (reading == null) {
        lines.add(targets.label(device) + "  not read yet");
      } else {
        lines.add(targets.label(device) + "  " + ReadingText.stamp(reading, zone));
        reading.failure().ifPresent(e -> lines.addAll(wrapped("FAILED: " + e.getMessage())));
        lines.addAll(values(reading));
      }
    }
    if (!notes.isEmpty()) {
      lines.add("");
      lines.addAll(notes);
    }
    StringBuilder screen = new StringBuilder(HOME);
    lines.forEach(line -> screen.append(line + ERASE_REST_OF_LINE + System.lineSeparator()));
    return screen + ERASE_REST_OF_SCREEN;
  }

  /** Returns single values in columns under their names, and then the lists. */
  private static List<String> values(Reading reading) {
    List<String> lines = new ArrayList<>();
    Map<String, String> lists = new LinkedHashMap<>();
    String names = "";
    String values = "";
    for (Map.Entry<String, Object> each : reading.values().entrySet()) {
      Point point = reading.device().point(each.getKey());
      if (each.getValue() instanceof List<?> list) {
        lists.putAll(ReadingText.rows(point, list));
        continue;
      }
      String value = ReadingText.single(point, each.getValue());
      // Room for a full display, so that the columns stand still while a count grows.
      int least = point.type() == Point.Type.FLAG ? "off".length() : widest(point);
      int width = 2 + Math.max(least, Math.max(point.name().length(), value.length()));
      if (names.length() + width >= WIDTH) {
        lines.addAll(List.of(names, values));
        names = "";
        values = "";
      }
      names += ReadingText.right(point.name(), width);
      values += ReadingText.right(value, width);
    }
    if (!names.isEmpty()) {
      lines.addAll(List.of(names, values));
    }
    lines.addAll(ReadingText.columns(lists));
    return lines;
  }

  private static int widest(Point number) {
    return DIGITS
        + Math.min(1, number.decimals())
        + number.unit().map(u -> u.length() + 1).orElse(0);
  }

  private static List<String> wrapped(String text) {
    List<String> lines = new ArrayList<>();
    String line = " ";
    for (String word : text.split("\\s+", -1)) {
      if (!line.isBlank() && line.length() + 1 + word.length() >= WIDTH) {
        lines.add(line);
        line = " ";
      }
      line += " " + word;
    }
    lines.add(line);
    return lines;
  }
}
