package io.github.modsys.production;

import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.NoReplyException;
import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.Warning;
import io.github.modsys.spi.Ranges;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works out from a counter's readings the pieces and the amount that it has made, its {@link Run
 * runs} and its {@link Activity}. It gives what is certain and an upper bound, and reports each
 * time between two readings that sets them apart as a {@link Gap}. It has no thread, clock or file,
 * and a reading costs constant time and memory. Thread-safe.
 *
 * <p>A reading that the top speed cannot explain is held back until later ones show whether it was
 * real, so the totals may lag by two seconds and one poll. What happens every day, such as a reset
 * at rest, makes no doubt. docs/library/counting.md lists what the bounds assume.
 */
public final class Production {
  private static final Duration LONGEST_DOWN = Duration.ofDays(36_500);

  /** How long another master may leave out a needed point before the time counts as unread. */
  private static final Duration LONGEST_PARTIAL = Duration.ofSeconds(10);

  private final Device device;
  private final Machine machine;
  private final CountedPoints counted;
  private final ResetNotice notice = new ResetNotice();

  private ProductionState state;

  /** When the last poll ended, unless there has been none since the start or a restore. */
  private OptionalLong lastPollNanos = OptionalLong.empty();

  /** Since when every good reading has lacked one of the points. */
  private OptionalLong partialSinceNanos = OptionalLong.empty();

  private Production(Device device, Machine machine, CountedPoints counted) {
    this.device = device;
    this.machine = machine;
    this.counted = counted;
    this.state = new ProductionState(machine, notice);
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
    return counted.names();
  }

  /** Tells whether it has a cycle, and so counts pieces. */
  public boolean makesPieces() {
    return machine.makesPieces();
  }

  /**
   * Takes the next reading, good or failed. The first good one only sets the starting point. A
   * reading of another device, or one that began before the last one ended, changes nothing.
   *
   * <p>On a bus that only listens, a reading that lacks one of {@link #points} is skipped. After 10
   * s of such readings, the time counts as unread, and each update has a warning that says why.
   *
   * @throws IllegalArgumentException if it lacks one of {@link #points}, with no warning to say why
   */
  public synchronized Update update(Reading reading) {
    if (!reading.device().bus().equals(device.bus())
        || !reading.device().id().equals(device.id())) {
      return Update.NOTHING;
    }
    boolean failed = reading.failure().isPresent();
    List<String> missing = failed ? List.of() : counted.missingIn(reading);
    boolean partial = !missing.isEmpty();
    boolean listening = device.bus().listensOnly();
    if (partial && listening && !hasLongBeenPartial(reading)) {
      return Update.NOTHING;
    }
    if (!partial && !failed) {
      partialSinceNanos = OptionalLong.empty();
    }
    // A warning tells why a point has no value, as with a register map's "unavailable".
    boolean unread = failed || (partial && (listening || !reading.warnings().isEmpty()));
    Interval taken = unread ? reading.taken() : reading.taken(point().name());
    Update update = Update.NOTHING;
    if (taken.startNanos() - lastPollNanos.orElse(taken.startNanos()) >= 0) {
      // A listener hears nothing from a running counter, too, if the other master stops asking.
      boolean silent = !listening && reading.failure().orElse(null) instanceof NoReplyException;
      update = unread ? state.unread(taken, silent) : state.read(counted.observe(reading, taken));
      lastPollNanos = OptionalLong.of(taken.endNanos());
    }
    return partial && listening ? update.with(notCounted(missing)) : update;
  }

  /** Takes the next reading as {@link #update} does, and returns only its gap, if any. */
  public Optional<Gap> add(Reading reading) {
    return update(reading).gap();
  }

  /**
   * Makes a call that may reset or set the count once, such as {@code counter::reset}, and returns
   * its result. Other threads may poll meanwhile: the reset is never taken for the end of a piece.
   * It makes no doubt if the count was at rest or at its preset, and otherwise a gap.
   */
  public <T> T reset(Supplier<T> call) {
    synchronized (this) {
      notice.callBegins();
    }
    try {
      return call.get();
    } finally {
      Instant now = device.bus().now();
      synchronized (this) {
        notice.callEnds(now);
      }
    }
  }

  /**
   * Tells that the count may have been reset or set since the last reading, or is just about to be.
   * Prefer {@link #reset}, because polls of a moving count can use up this notice before the reset
   * goes out.
   */
  public synchronized void expectReset() {
    notice.announce();
  }

  /** Returns what was made from the first reading to the last one that is trusted. */
  public synchronized Tally total() {
    return state.total();
  }

  /** Returns what was made since the last {@link #closePeriod}. */
  public synchronized Tally period() {
    return state.period();
  }

  /**
   * Ends a period, such as a shift, at the last reading, and returns what it made. The next begins
   * there, so the periods add up to the total.
   */
  public synchronized Tally closePeriod() {
    return state.closePeriod();
  }

  /** Returns the run that has not ended yet, once the counter has been read. */
  public synchronized Optional<Run> run() {
    return state.run();
  }

  /** Returns what the machine was doing at the last reading. */
  public synchronized Activity activity() {
    return state.activity();
  }

  /** Returns when that activity began, once there has been a reading. */
  public synchronized Optional<Instant> activitySince() {
    return state.activitySince();
  }

  /** Tells whether the last poll met silence, and {@link Builder#idleWhenSilent} is set. */
  public synchronized boolean isSwitchedOff() {
    return state.isSwitchedOff();
  }

  /**
   * Returns the bounds for a time in which the counter is not read: nothing is certain, and the top
   * speed and the latest presets give the most.
   *
   * @throws IllegalStateException if there has been no reading
   */
  public synchronized Tally unreadFor(Duration time) {
    return state
        .mostIn(time)
        .orElseThrow(() -> new IllegalStateException(this + " has not been read yet"));
  }

  /** Returns the whole state as one line of text, which every later release can restore. */
  public synchronized String save() {
    return state.save(settings()).toString();
  }

  /**
   * Replaces the state with one from {@link #save}. The time of day tells how long ago that was. If
   * the clock has gone back, it is taken to be a day.
   *
   * @throws IllegalArgumentException if the text is damaged, cut short or of a later format, or was
   *     saved for another device, point, direction, scale, tare or cycle
   */
  public void restore(String saved) {
    replaceState(saved, null);
  }

  /**
   * As {@link #restore(String)}, for a caller who knows better than the time of day.
   *
   * @param down the most time from the last reading before the save to the next one
   */
  public void restore(String saved, Duration down) {
    Ranges.check("the time down", down, Duration.ZERO, LONGEST_DOWN);
    replaceState(saved, down);
  }

  @Override
  public String toString() {
    return device.id() + " " + point().name() + ": " + total();
  }

  private synchronized void replaceState(String line, @Nullable Duration down) {
    Saved saved = Saved.parse(line);
    if (!saved.of().equals(settings())) {
      throw new IllegalArgumentException(
          "this production was saved for " + saved.of() + ", not for " + settings());
    }
    if (!saved.fits(machine.gauge())) {
      throw new IllegalArgumentException("this production has an impossible count: " + line);
    }
    state = new ProductionState(machine, notice);
    state.restore(saved, down);
    lastPollNanos = OptionalLong.empty();
  }

  private boolean hasLongBeenPartial(Reading reading) {
    long now = reading.taken().endNanos();
    partialSinceNanos = OptionalLong.of(partialSinceNanos.orElse(now));
    return now - partialSinceNanos.getAsLong() >= LONGEST_PARTIAL.toNanos();
  }

  private Warning notCounted(List<String> missing) {
    return Warning.of(
        ("Production is not being counted, because the other master has given no value of %s for"
                + " over %s. Make that master read it, or state a fixed length as the cycle.")
            .formatted(String.join(" and ", missing), Ranges.text(LONGEST_PARTIAL)));
  }

  /** Returns the settings that give a saved line's numbers their meaning. */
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
            counted.preset() != null
                ? counted.preset()
                : makesPieces() ? counted.fixedPreset() : "none");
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
    private boolean stopsAtPreset;
    private boolean idleWhenSilent;
    private Duration stoppedAfter = Duration.ofMinutes(1);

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
     * Says that the machine stops at its preset, and that only this program starts the next piece.
     * An outage then holds at most the piece in hand. It needs a cycle.
     */
    public Builder stopsAtPreset() {
      stopsAtPreset = true;
      return this;
    }

    /**
     * Says that the counter shares the machine's power. While its polls fail with a {@link
     * NoReplyException}, so that the port works, nothing is taken to be made. This has no effect on
     * a bus that only listens, where silence may mean that the other master has stopped.
     */
    public Builder idleWhenSilent() {
      idleWhenSilent = true;
      return this;
    }

    /**
     * Sets the shortest standstill that is a stop: from a second to a day. The default is a minute.
     */
    public Builder stoppedAfter(Duration time) {
      Ranges.check("the shortest stop", time, Duration.ofSeconds(1), Duration.ofDays(1));
      stoppedAfter = time;
      return this;
    }

    /**
     * Returns the production of one number. Sends nothing.
     *
     * @throws IllegalArgumentException if a setting does not fit the device, or the point is a list
     */
    public Production build() {
      Point counted = CountedPoints.findCount(device, point);
      if (counted.length().isPresent()) {
        throw new IllegalArgumentException(
            "%1$s is a list: name one element, such as %1$s[0], or use buildEach()"
                .formatted(counted.name()));
      }
      return build(counted);
    }

    /** As {@link #build}, but returns one production for each element if the point is a list. */
    public List<Production> buildEach() {
      Point counted = CountedPoints.findCount(device, point);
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
      if (stopsAtPreset && !makesPieces) {
        throw new IllegalArgumentException("a machine that stops at its preset needs a cycle");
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
      Machine machine =
          new Machine(
              counted,
              gauge,
              speed,
              loaded,
              makesPieces,
              stopsAtPreset,
              idleWhenSilent,
              stoppedAfter);
      String preset =
          cyclePoint == null ? null : CountedPoints.findPreset(device, cyclePoint, counted);
      return new Production(device, machine, new CountedPoints(counted, preset, length));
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
