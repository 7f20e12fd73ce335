package io.github.modsys.server.history;

import io.github.modsys.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a counter has done since a break, which is a start of the server or a jump of the clock. It
 * is kept until the clock has run evenly for a while, so that it can be booked again at other
 * times. Its size is bounded: when it is full, neighbouring steps are joined.
 *
 * <p>Its times go on from the last reading before the break, by the steady clock. An offset turns
 * them into times of day.
 */
final class Journal {
  private static final int MOST_STEPS = 128;
  private static final int MOST_EVENTS = 2_000;
  private static final int MOST_FIRST_READINGS = 64;

  /** The counter as it was at the break, or null if it had never been read. */
  final @Nullable Checkpoint before;

  /** What the break was. */
  final Reason reason;

  /** The readings up to the first that was trusted. They tell what was made across the break. */
  final List<Reading> firstReadings = new ArrayList<>();

  /** The step across the break, as the running production judged it. */
  @Nullable Step firstStep;

  final List<Step> laterSteps = new ArrayList<>();
  final List<Spell> spells = new ArrayList<>();
  final List<RunRecord> runs = new ArrayList<>();

  private Duration longestJoined = Checkpoint.PATIENCE;

  Journal(@Nullable Checkpoint before, Reason reason) {
    this.before = before;
    this.reason = reason;
  }

  void add(Reading reading) {
    if (firstStep == null && firstReadings.size() < MOST_FIRST_READINGS) {
      firstReadings.add(reading);
    }
  }

  void add(Step step) {
    if (firstStep == null) {
      firstStep = step;
      return;
    }
    append(step);
    while (laterSteps.size() > MOST_STEPS) {
      longestJoined = longestJoined.multipliedBy(2);
      List<Step> all = List.copyOf(laterSteps);
      laterSteps.clear();
      all.forEach(this::append);
    }
  }

  void add(Spell spell) {
    if (spells.size() < MOST_EVENTS) {
      spells.add(spell);
    }
  }

  void add(RunRecord run) {
    if (runs.size() < MOST_EVENTS) {
      runs.add(run);
    }
  }

  boolean isRestart() {
    return !reason.equals(Reason.CLOCK_CHANGED);
  }

  boolean isAfterBreak(Instant time) {
    return before == null || time.isAfter(before.until());
  }

  private void append(Step step) {
    int last = laterSteps.size() - 1;
    if (last >= 0 && joins(laterSteps.get(last), step)) {
      laterSteps.set(last, laterSteps.get(last).through(step));
    } else {
      laterSteps.add(step);
    }
  }

  private boolean joins(Step first, Step second) {
    return (first.made().equals(Figures.NONE) && second.made().equals(Figures.NONE))
        || Duration.between(first.start(), second.end()).compareTo(longestJoined) <= 0;
  }
}
