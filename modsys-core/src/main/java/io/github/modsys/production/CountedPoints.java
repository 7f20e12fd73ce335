package io.github.modsys.production;

import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The points that a production takes from each reading.
 *
 * @param preset the name of the point that holds the length of a piece, if there is one
 * @param fixedPreset that length in the display's digits, if no point holds it
 */
record CountedPoints(Point count, @Nullable String preset, long fixedPreset) {
  /** The action that cures the warning of a reading whose reset key is down. */
  private static final Optional<String> RELEASE_KEY = Optional.of("releaseKey");

  /** Returns the point of this name, or without a name the device's main count. */
  static Point findCount(Device device, @Nullable String name) {
    if (name != null) {
      return readableNumber(device, name);
    }
    // A main number that nothing can reset or set is a measurement, such as a speed.
    boolean canReset = device.actions().contains("reset");
    for (Point each : device.points()) {
      if (each.risingLap().isPresent()
          || (each.role() == Point.Role.MAIN && (each.isWritable() || canReset))) {
        return readableNumber(device, each.name());
      }
    }
    throw new IllegalArgumentException(
        device.id()
            + " shows no count that can be reset or set. A speed has no production;"
            + " if one of its points does count, name that point");
  }

  /** Returns the device's own spelling of a point that can be the preset of a count. */
  static String findPreset(Device device, String name, Point count) {
    Point preset = readableNumber(device, name);
    if (preset.equals(count)
        || preset.length().isPresent()
        || preset.decimals() != count.decimals()) {
      throw new IllegalArgumentException(
          "the cycle must be another number with the decimals of %s, and %s is not"
              .formatted(count.name(), preset.name()));
    }
    return preset.name();
  }

  private static Point readableNumber(Device device, String name) {
    Point found = device.point(name);
    if (found.type() != Point.Type.NUMBER || !found.isReadable()) {
      throw new IllegalArgumentException(
          found.name() + " of " + device.id() + " is not a number that can be read");
    }
    return found;
  }

  List<String> names() {
    return preset == null ? List.of(count.name()) : List.of(count.name(), preset);
  }

  List<String> missingIn(Reading reading) {
    return names().stream().filter(name -> !isIn(reading.values().keySet(), name)).toList();
  }

  /** An element such as {@code counters[5]} may have been read with its whole list. */
  private static boolean isIn(Set<String> read, String name) {
    int index = name.indexOf('[');
    return read.contains(name) || (index > 0 && read.contains(name.substring(0, index)));
  }

  Observation observe(Reading reading, Interval taken) {
    return new Observation(
        taken,
        reading.digits(count.name()),
        preset == null ? fixedPreset : reading.digits(preset),
        reading.warnings().stream().anyMatch(each -> each.cure().equals(RELEASE_KEY)));
  }
}
