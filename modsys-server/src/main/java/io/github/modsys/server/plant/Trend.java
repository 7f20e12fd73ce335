package io.github.modsys.server.plant;

import io.github.modsys.Point;
import io.github.modsys.Reading;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The last five minutes of a device's main number, one sample a second. Not thread-safe. */
public final class Trend {
  private static final int SECONDS = 300;

  /** Marks a second without a reading. A second with a failed reading holds NaN. */
  private static final double UNREAD = Double.POSITIVE_INFINITY;

  private final Optional<Point> point;
  private final double[] samples = new double[SECONDS];
  private long latest;

  Trend(List<Point> points) {
    point = pointOf(points);
    Arrays.fill(samples, UNREAD);
  }

  /** Returns the point that is drawn: the main one, or else the first number. A list is summed. */
  public static Optional<Point> pointOf(List<Point> points) {
    return points.stream()
        .filter(point -> point.isReadable() && point.type() == Point.Type.NUMBER)
        .min(Comparator.comparing(point -> point.role() != Point.Role.MAIN));
  }

  /**
   * A failed reading makes its second a break in the chart, even if another reading in it succeeds.
   */
  void add(Reading reading, long now) {
    int slot = advanceTo(now / 1000);
    if (point.isEmpty() || Double.isNaN(samples[slot])) {
      return;
    }
    samples[slot] =
        reading.values().containsKey(point.get().name())
            ? valueOf(point.get(), reading)
            : Double.NaN;
  }

  /**
   * Returns pairs of a second of {@link ServerClock#millis} and its sample, or null for a break,
   * oldest first.
   */
  List<List<@Nullable Number>> samples(long now) {
    List<List<@Nullable Number>> pairs = new ArrayList<>();
    advanceTo(now / 1000);
    for (long second = latest - SECONDS + 1; second <= latest; second++) {
      int slot = Math.floorMod(second, SECONDS);
      if (samples[slot] != UNREAD) {
        pairs.add(Arrays.asList(second, Double.isNaN(samples[slot]) ? null : samples[slot]));
      }
    }
    return pairs;
  }

  /** Clears the slots that newer seconds reuse, and returns this second's slot. */
  private int advanceTo(long second) {
    for (latest = Math.max(latest, second - SECONDS); latest < second; latest++) {
      samples[Math.floorMod(latest + 1, SECONDS)] = UNREAD;
    }
    return Math.floorMod(second, SECONDS);
  }

  private static double valueOf(Point point, Reading reading) {
    BigDecimal value =
        point.length().isPresent()
            ? reading.numbers(point.name()).stream().reduce(BigDecimal.ZERO, BigDecimal::add)
            : reading.number(point.name());
    return value.doubleValue();
  }
}
