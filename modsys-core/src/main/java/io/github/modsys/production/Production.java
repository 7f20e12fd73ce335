package io.github.modsys.production;

import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.text.Ranges;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out the pieces and the amount that a counter has made, from its readings. It gives what is
 * certain and an upper bound, and reports each time between two readings that sets them apart as a
 * {@link Gap}. It has no thread, clock or file, and a reading costs constant time and memory.
 * Thread-safe.
 *
 * <p>The bounds hold while the count keeps to its top speed. Where a piece that ended, a lap or
 * plain counting explains two readings, that is taken to have happened. So an operator's reset goes
 * unnoticed if it falls so near either end of a piece that the top speed could have got there
 * between the readings; {@link #expectReset} covers those that a program sends. docs/library/counting.md
 * lists every assumption.
 */
public final class Production {
  /** How long a restart is taken to have lasted at most, if the clock went back meanwhile. */
  private static final Duration UNKNOWN_WAIT = Duration.ofDays(1);

  private final Device device;
  private final Machine machine;
  private final @Nullable String cyclePoint;
  private final long cycleLength;

  private Made total = Made.NOTHING;
  private Made closed = Made.NOTHING;
  private boolean disturbed;
  private @Nullable Sample last;

  /** When the last reading was taken, unless it was restored, and so timed by another clock. */
  private @Nullable Interval lastTaken;

  private Production(Device device, Machine machine, @Nullable String cyclePoint, long length) {
    this.device = device;
    this.machine = machine;
    this.cyclePoint = cyclePoint;
    this.cycleLength = length;
  }

  /**
   * Begins the production of a device's main number, if that can be reset or set and so is a count.
   *
   * @param topSpeed the most that the count can move in a second, with the count's decimals: 1.2
   *     for a count in metres and a machine that never passes 1.2 m/s
   */
  public static Builder of(Device device, BigDecimal topSpeed) {
    return new Builder(device, topSpeed);
  }

  /** Returns the point that is counted. */
  public Point point() {
    return machine.point();
  }

  /** Returns the names of the points that each reading must hold. */
  public List<String> points() {
    return cyclePoint == null ? List.of(point().name()) : List.of(point().name(), cyclePoint);
  }

  /** Tells whether it has a cycle, and so counts pieces. */
  public boolean makesPieces() {
    return machine.makesPieces();
  }

  /**
   * Takes the next reading. The first only sets the starting point. A reading that failed, is of
   * another device or began before the last one ended changes nothing.
   *
   * @return the gap that this reading ends, if any
   * @throws IllegalArgumentException if it lacks one of {@link #points}
   */
  public synchronized Optional<Gap> add(Reading reading) {
    Interval taken = reading.taken();
    if (reading.failure().isPresent()
        || !reading.device().bus().equals(device.bus())
        || !reading.device().id().equals(device.id())
        || (lastTaken != null && taken.startNanos() - lastTaken.endNanos() < 0)) {
      return Optional.empty();
    }
    long count = reading.digits(point().name());
    long preset = cyclePoint == null ? cycleLength : reading.digits(cyclePoint);
    Optional<Gap> gap = Optional.empty();
    if (last == null) {
      last = machine.first(taken, count, preset);
    } else {
      Verdict verdict = explain(last, taken, count, preset);
      Made before = total;
      total = total.plus(verdict.made());
      if (!verdict.isExact()) {
        Tally made = machine.tally(total).since(machine.tally(before));
        gap = Optional.of(new Gap(since(last, taken), verdict.reason(), made));
      }
      last = machine.next(last, taken, count, preset, verdict, lastTaken != null);
    }
    lastTaken = taken;
    disturbed = false;
    return gap;
  }

  /**
   * Tells that the count may have been reset or set since the last reading. The time until the next
   * is then a gap, whatever that shows. A {@link Point#risingOnly} counter can only be erased, so
   * it has no gap if it then stands higher than it could have counted from zero.
   */
  public synchronized void expectReset() {
    disturbed = true;
  }

  /** Returns what was made from the first reading to the last. */
  public synchronized Tally total() {
    return machine.tally(total);
  }

  /** Returns what was made since the last {@link #closePeriod}. */
  public synchronized Tally period() {
    return total().since(machine.tally(closed));
  }

  /**
   * Ends a period, such as a shift or an order, at the last reading, and returns what it made. The
   * next begins there, so the periods add up to the total.
   */
  public synchronized Tally closePeriod() {
    Tally period = period();
    closed = total;
    return period;
  }

  /**
   * Returns the bounds for a time in which the counter is not read: nothing is certain, and the top
   * speed and the latest presets give the most.
   *
   * @throws IllegalStateException if there has been no reading
   */
  public synchronized Tally unreadFor(Duration time) {
    if (last == null) {
      throw new IllegalStateException(this + " has not been read yet");
    }
    return machine.tally(machine.mostIn(last, time));
  }

  /** Returns the whole state as one line of text, which every later release can restore. */
  public synchronized String save() {
    return new Saved(settings(), total, closed, disturbed, last).toString();
  }

  /**
   * Replaces the state with one from {@link #save}. The time since is like any other between two
   * readings.
   *
   * @throws IllegalArgumentException if the text is damaged, cut short or of a later format, or was
   *     saved for another device or with other settings. Only the top speed may differ
   */
  public synchronized void restore(String saved) {
    Saved state = Saved.parse(saved);
    if (!state.of().equals(settings())) {
      throw new IllegalArgumentException(
          "this production was saved for " + state.of() + ", not for " + settings());
    }
    total = state.total();
    closed = state.closed();
    disturbed = state.disturbed();
    last = state.last();
    lastTaken = null;
  }

  @Override
  public String toString() {
    return device.id() + " " + point().name() + ": " + total();
  }

  private Verdict explain(Sample before, Interval taken, long count, long preset) {
    Duration steady = Duration.ofNanos(taken.endNanos() - before.nanos());
    Duration byDay = Duration.between(before.time(), taken.end());
    // The steady clock may start again with the computer, and stand still while that sleeps.
    Duration longer = byDay.compareTo(steady) > 0 ? byDay : steady;
    if (lastTaken == null) {
      Duration wait = byDay.isNegative() ? UNKNOWN_WAIT.plus(steady.abs()) : longer;
      return machine.explain(before, count, preset, wait, disturbed);
    }
    Verdict verdict = machine.explain(before, count, preset, steady, disturbed);
    boolean mayHaveSlept = !verdict.isExact() && longer.minus(steady).toSeconds() > 0;
    return mayHaveSlept ? machine.explain(before, count, preset, longer, true) : verdict;
  }

  private Interval since(Sample before, Interval taken) {
    if (lastTaken != null) {
      return lastTaken.through(taken);
    }
    Instant start = before.time().isAfter(taken.end()) ? taken.end() : before.time();
    long nanos = Duration.between(start, taken.end()).toNanos();
    return Interval.endingAt(taken.end(), taken.endNanos() - nanos, taken.endNanos());
  }

  private String settings() {
    Gauge gauge = machine.gauge();
    return "%s,point=%s,decimals=%s,direction=%s,pulse=%s/%s,tare=%s,cycle=%s"
        .formatted(
            device.id(),
            point().name(),
            point().decimals(),
            gauge.direction() > 0 ? "up" : "down",
            gauge.digits(),
            gauge.pulses(),
            machine.tare(),
            cyclePoint != null ? cyclePoint : makesPieces() ? cycleLength : "none");
  }

  /** What the wire does not tell of a counter. Amounts have the count's decimals. */
  public static final class Builder {
    private static final int SCALE_DECIMALS = 5;
    private static final BigDecimal FASTEST = BigDecimal.valueOf(10_000_000);

    private final Device device;
    private final BigDecimal topSpeed;
    private @Nullable String point;
    private @Nullable String cyclePoint;
    private @Nullable BigDecimal cycleLength;
    private BigDecimal tare = BigDecimal.ZERO;
    private int direction = 1;
    private long digits = 1;
    private long pulses = 1;

    private Builder(Device device, BigDecimal topSpeed) {
      if (topSpeed.signum() <= 0 || topSpeed.compareTo(FASTEST) > 0) {
        throw new IllegalArgumentException(
            "the top speed must be above 0 and at most " + FASTEST + ", not " + topSpeed);
      }
      this.device = device;
      this.topSpeed = topSpeed;
    }

    /** Counts another point than the main one, such as a 24ED's {@code counters[5]}. */
    public Builder point(String name) {
      point = name;
      return this;
    }

    /**
     * Counts pieces: the counter starts again each time that it has counted the length in this
     * point, such as {@code preset1}, which may change.
     */
    public Builder cycle(String name) {
      cyclePoint = name;
      cycleLength = null;
      return this;
    }

    /** Counts pieces, on a counter whose preset never changes and cannot be read. */
    public Builder cycle(BigDecimal preset) {
      cycleLength = preset;
      cyclePoint = null;
      return this;
    }

    /** Follows a counter that counts down: with a cycle, from the preset to zero. */
    public Builder countingDown() {
      direction = -1;
      return this;
    }

    /** Sets what a reset loads in place of zero, as a P211's {@code tArA} does. */
    public Builder tare(BigDecimal loaded) {
      tare = loaded;
      return this;
    }

    /**
     * Sets the digits that one pulse adds, as a P211's {@code eScL}: 0.00001 to 9.99999. A piece is
     * a whole number of pulses, and so may be longer than its preset.
     */
    public Builder scale(BigDecimal factor) {
      if (factor.signum() <= 0
          || factor.compareTo(BigDecimal.TEN) >= 0
          || factor.stripTrailingZeros().scale() > SCALE_DECIMALS) {
        throw new IllegalArgumentException(
            "the scale must be from 0.00001 to 9.99999, with at most five decimals, not " + factor);
      }
      BigInteger above = factor.movePointRight(SCALE_DECIMALS).toBigIntegerExact();
      BigInteger below = BigInteger.TEN.pow(SCALE_DECIMALS);
      digits = above.divide(above.gcd(below)).longValueExact();
      pulses = below.divide(above.gcd(below)).longValueExact();
      return this;
    }

    /** Sets, in place of a scale, the pulses that make one digit, as {@code di}: 1 to 9999. */
    public Builder divider(int divider) {
      pulses = Ranges.check("the divider", divider, 1, 9_999);
      digits = 1;
      return this;
    }

    /**
     * Returns the production of one number. Sends nothing.
     *
     * @throws IllegalArgumentException if a setting does not fit the device, or the point is a list
     */
    public Production build() {
      Point counted = counted();
      if (counted.length().isPresent()) {
        throw new IllegalArgumentException(
            "%1$s is a list: name one element, such as %1$s[0], or use buildEach()"
                .formatted(counted.name()));
      }
      return build(counted);
    }

    /** As {@link #build}, but returns one production for each element if the point is a list. */
    public List<Production> buildEach() {
      Point counted = counted();
      return counted.length().isEmpty()
          ? List.of(build(counted))
          : IntStream.range(0, counted.length().getAsInt())
              .mapToObj(index -> build(device.point(counted.name() + "[" + index + "]")))
              .toList();
    }

    private Production build(Point counted) {
      boolean makesPieces = cyclePoint != null || cycleLength != null;
      long loaded = digitsOf("the tare", tare, counted);
      long length = cycleLength == null ? 0 : digitsOf("the cycle", cycleLength, counted);
      if (counted.risingLap().isPresent() && (makesPieces || direction < 0 || loaded != 0)) {
        throw new IllegalArgumentException(
            counted.name() + " only counts pulses up from zero, and has no cycle or tare");
      }
      if (makesPieces && direction < 0 && loaded != 0) {
        throw new IllegalArgumentException("counting down, a reset loads the preset, not a tare");
      }
      if (cycleLength != null && length <= loaded) {
        throw new IllegalArgumentException(
            "the cycle must be above " + tare + ", where the count starts, not " + cycleLength);
      }
      double speed = topSpeed.movePointRight(counted.decimals()).doubleValue();
      Gauge gauge = new Gauge(digits, pulses, direction);
      Machine machine = new Machine(counted, gauge, speed, loaded, makesPieces);
      return new Production(
          device, machine, cyclePoint == null ? null : preset(cyclePoint, counted), length);
    }

    private Point counted() {
      if (point != null) {
        return readableNumber(point);
      }
      return device.points().stream()
          .filter(this::isCount)
          .findFirst()
          .map(each -> readableNumber(each.name()))
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      device.id()
                          + " shows no count that can be reset or set. A speed has no production;"
                          + " if one of its points does count, name that point"));
    }

    /** A main number that nothing can reset or set is a measurement, such as a speed. */
    private boolean isCount(Point each) {
      return each.risingLap().isPresent()
          || (each.role() == Point.Role.MAIN
              && (each.isWritable() || device.actions().contains("reset")));
    }

    private String preset(String name, Point counted) {
      Point preset = readableNumber(name);
      if (preset.equals(counted)
          || preset.length().isPresent()
          || preset.decimals() != counted.decimals()) {
        throw new IllegalArgumentException(
            "the cycle must be another number with the decimals of %s, and %s is not"
                .formatted(counted.name(), preset.name()));
      }
      return preset.name();
    }

    private Point readableNumber(String name) {
      Point found = device.point(name);
      if (found.type() != Point.Type.NUMBER || !found.isReadable()) {
        throw new IllegalArgumentException(
            found.name() + " of " + device.id() + " is not a number that can be read");
      }
      return found;
    }

    private static long digitsOf(String what, BigDecimal amount, Point counted) {
      try {
        return counted.toDigits(amount);
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(what + " does not fit: " + e.getMessage(), e);
      }
    }
  }
}
