package io.github.modsys.toml;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the keys that the map of a standard device and the map of a ModSystems model share. */
public final class MapKeys {
  public static final int MOST_POINTS = 1_000;

  private MapKeys() {}

  /** Returns the top of a map's file, which may have version, points and these other keys. */
  public static TomlSection open(Path file, String... otherKeys) {
    TomlSection top = TomlFile.read(file);
    int version = top.whole("version", given -> given).orElse(1);
    if (version != 1) {
      throw top.wrong("version", "this release reads maps of version 1, not " + version);
    }
    List<String> keys = new ArrayList<>(List.of("version"));
    keys.addAll(List.of(otherKeys));
    keys.add("points");
    return top.allowOnly(keys.toArray(String[]::new));
  }

  /** Returns each point's table in the file's order, and refuses a file with none or too many. */
  public static List<TomlSection> points(TomlSection top) {
    List<TomlSection> points =
        top.section("points").stream()
            .flatMap(all -> all.keys().stream().flatMap(name -> all.section(name).stream()))
            .toList();
    if (points.isEmpty()) {
      throw top.wrong("points", "there is no point: begin each with a line such as [points.value]");
    }
    if (points.size() > MOST_POINTS) {
      throw points.get(MOST_POINTS).wrong("a map may have at most " + MOST_POINTS + " points");
    }
    return points;
  }

  /** Returns the constant that a text names, in any letter case, or refuses it and lists them. */
  public static <E extends Enum<E>> E choice(String key, String text, E[] choices) {
    List<String> names =
        Stream.of(choices).map(choice -> choice.name().toLowerCase(Locale.ROOT)).toList();
    int index = names.indexOf(text.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new IllegalArgumentException(
          "\"%s\" is no %s; the %s are: %s"
              .formatted(
                  text, key, key.equals("type") ? "types" : "choices", String.join(", ", names)));
    }
    return choices[index];
  }

  /** Reads {@code writable}, and refuses a range on a point that cannot be written. */
  public static boolean writable(TomlSection point, boolean byDefault) {
    boolean writable = point.flag("writable").orElse(byDefault);
    if (!writable && (point.has("min") || point.has("max"))) {
      throw point.wrong(
          point.has("min") ? "min" : "max",
          "a range limits only what is written, so it needs writable = true");
    }
    return writable;
  }

  /** Reads an exact number. */
  public static Optional<BigDecimal> number(TomlSection keys, String key) {
    return keys.scalar(
        key,
        value -> {
          if (value instanceof BigDecimal number) {
            return number;
          }
          throw new IllegalArgumentException(key + " must be a number with no quotes, such as 0.1");
        });
  }

  /** Returns a unit, if it can be shown beside a number. */
  public static String unit(String unit) {
    if (!unit.matches("\\P{C}{0,16}")) {
      throw new IllegalArgumentException("a unit has at most 16 printable characters");
    }
    return unit;
  }
}
