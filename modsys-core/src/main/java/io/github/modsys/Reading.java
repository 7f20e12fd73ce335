package io.github.modsys;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one read of a device gave: values, or a failure and no values at all. Asking a failed
 * reading for a value throws its failure. Immutable.
 */
public final class Reading {
  private final Device device;
  private final Interval taken;
  private final Map<String, Interval> takenByPoint;
  private final Map<String, Object> values;
  private final List<Warning> warnings;
  private final @Nullable ModSysException failure;

  Reading(
      Device device,
      Interval taken,
      Map<String, Interval> takenByPoint,
      Map<String, Object> values,
      List<Warning> warnings,
      @Nullable ModSysException failure) {
    this.device = device;
    this.taken = taken;
    this.takenByPoint = takenByPoint;
    this.values = Collections.unmodifiableMap(values);
    this.warnings = List.copyOf(warnings);
    this.failure = failure;
  }

  /**
   * Returns a reading of given values, for tests. The device is not asked, so its bus can come from
   * {@link Bus.Builder#openLazily} and need no port.
   *
   * @param values numbers, flags or lists of them, by the names of points
   * @throws IllegalArgumentException if a point is unknown, or a value is not of its type
   */
  public static Reading of(Device device, Interval taken, Map<String, ?> values) {
    Map<Point, Object> given = new HashMap<>();
    values.forEach((name, value) -> given.put(device.point(name), value));
    Map<String, Object> typed = new LinkedHashMap<>();
    if (!given.isEmpty()) {
      for (Point point : device.select(values.keySet().toArray(String[]::new))) {
        typed.put(point.name(), point.typed(Objects.requireNonNull(given.get(point))));
      }
    }
    return new Reading(device, taken, Map.of(), typed, List.of(), null);
  }

  /** Returns a reading that failed. */
  public static Reading failed(Device device, Interval tried, ModSysException failure) {
    return new Reading(
        device, tried, Map.of(), Map.of(), List.of(), Objects.requireNonNull(failure));
  }

  /** Returns the device that was read. */
  public Device device() {
    return device;
  }

  /** Returns when the read ended, by the link's clock. */
  public Instant time() {
    return taken.end();
  }

  /** Returns the two instants between which the device took these values, retries included. */
  public Interval taken() {
    return taken;
  }

  /**
   * Returns when one value was taken. On a bus that only listens, that is the time of its own
   * exchange; on any other it is {@link #taken()}.
   */
  public Interval taken(String point) {
    value(point); // Fails as asking for the value would.
    return takenByPoint.getOrDefault(device.point(point).wholeName(), taken);
  }

  /** Returns why the read failed, if it did. */
  public Optional<ModSysException> failure() {
    return Optional.ofNullable(failure);
  }

  /** Returns what a person should know about these values, such as that a key is held. */
  public List<Warning> warnings() {
    return warnings;
  }

  /** Returns this reading with one more warning. */
  public Reading with(Warning warning) {
    List<Warning> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    return new Reading(device, taken, takenByPoint, values, all, failure);
  }

  /** Returns the values by name, typed as {@link Point} says, in the device's order of points. */
  public Map<String, Object> values() {
    return values;
  }

  /** Returns a point that is a number. */
  public BigDecimal number(String point) {
    return as(BigDecimal.class, point, value(point));
  }

  /** Returns a number as the display's digits, without the decimal point: 1250 for 12.50. */
  public long digits(String point) {
    return number(point).movePointRight(device.point(point).decimals()).longValueExact();
  }

  /** Returns a point that is a flag. */
  public boolean flag(String point) {
    return as(Boolean.class, point, value(point));
  }

  /** Returns a point that is a list of numbers. */
  public List<BigDecimal> numbers(String point) {
    return list(BigDecimal.class, point);
  }

  /** Returns a point that is a list of flags. */
  public List<Boolean> flags(String point) {
    return list(Boolean.class, point);
  }

  /**
   * Returns the fields of this reading's JSON object, in a new map that the caller may add to:
   * {@code device}, {@code time} in ISO 8601, and then either {@code error} or the points, followed
   * by the messages of any {@code warnings}.
   */
  public Map<String, Object> toMap() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("device", device.id());
    fields.put("time", getTime());
    if (failure != null) {
      fields.put("error", String.valueOf(failure.getMessage()));
    }
    fields.putAll(values);
    if (!warnings.isEmpty()) {
      fields.put("warnings", getWarnings());
    }
    return fields;
  }

  /** For JSON libraries: returns the device's {@link Device#id}. */
  public String getDevice() {
    return device.id();
  }

  /** For JSON libraries: returns {@link #time} in ISO 8601, to the millisecond. */
  public String getTime() {
    return time().truncatedTo(ChronoUnit.MILLIS).toString();
  }

  /** For JSON libraries: returns the message of the {@link #failure}, or null. */
  public @Nullable String getError() {
    return failure == null ? null : failure.getMessage();
  }

  /** As {@link #values}, for JSON libraries. */
  public Map<String, Object> getValues() {
    return values;
  }

  /** For JSON libraries: returns the messages of the {@link #warnings}. */
  public List<String> getWarnings() {
    return warnings.stream().map(Warning::message).toList();
  }

  @Override
  public String toString() {
    return failure != null
        ? device.id() + " failed: " + failure.getMessage()
        : values.entrySet().stream()
            .map(String::valueOf)
            .collect(
                Collectors.joining(
                    ", ", device.id() + ": ", warnings.isEmpty() ? "" : " " + warnings));
  }

  /** Returns a point's value. An element may have been read alone or with its whole list. */
  static @Nullable Object find(Point point, Map<String, Object> values) {
    Object value = values.get(point.name());
    return value == null && values.get(point.wholeName()) instanceof List<?> list
        ? list.get(point.index().orElseThrow())
        : value;
  }

  Object value(String point) {
    if (failure != null) {
      throw failure;
    }
    Object value = find(device.point(point), values);
    if (value == null) {
      throw new IllegalArgumentException(
          point
              + " was not read; these were: "
              + values.keySet()
              + (warnings.isEmpty() ? "" : ". " + String.join(" ", getWarnings())));
    }
    return value;
  }

  private <T> List<T> list(Class<T> type, String point) {
    List<?> elements = as(List.class, point, value(point));
    return elements.stream().map(element -> as(type, point, element)).toList();
  }

  private <T> T as(Class<T> type, String point, Object value) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException("this is not the type of " + device.point(point));
    }
    return type.cast(value);
  }
}
