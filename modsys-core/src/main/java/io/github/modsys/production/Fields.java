package io.github.modsys.production;

import java.time.Instant;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Reads the fields of one part of a saved line, which commas separate. It refuses values that no
 * production reaches, and that would overflow in later sums.
 */
final class Fields {
  static final long LARGEST = 1L << 60;

  /** About 146 years. */
  private static final long MOST_NANOS = 1L << 62;

  private static final Instant EARLIEST = Instant.parse("1950-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

  private final Iterator<String> rest;

  private Fields(String text) {
    rest = List.of(text.split(",", -1)).iterator();
  }

  /** Returns what a reader makes of a text, all of whose fields it must take. */
  static <T> T read(String text, Function<Fields, T> reader) {
    Fields fields = new Fields(text);
    T value = reader.apply(fields);
    if (fields.rest.hasNext()) {
      throw new IllegalArgumentException(text + " has too many fields");
    }
    return value;
  }

  static String join(Object... values) {
    return Arrays.stream(values).map(String::valueOf).collect(Collectors.joining(","));
  }

  String text() {
    if (!rest.hasNext()) {
      throw new IllegalArgumentException("a field is missing");
    }
    return rest.next();
  }

  long signed() {
    return between(-LARGEST, LARGEST);
  }

  long unsigned() {
    return between(0, LARGEST);
  }

  long nanos() {
    return between(0, MOST_NANOS);
  }

  long steadyClock() {
    return between(-MOST_NANOS, MOST_NANOS);
  }

  Instant instant() {
    Instant time = Instant.parse(text());
    if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
      throw new IllegalArgumentException(time + " is not between the years 1950 and 2200");
    }
    return time;
  }

  private long between(long min, long max) {
    long value = Long.parseLong(text());
    if (value < min || value > max) {
      throw new IllegalArgumentException(value + " is out of range");
    }
    return value;
  }
}
