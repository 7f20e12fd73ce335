package io.github.modsys.production;

import io.github.modsys.Interval;
import io.github.modsys.production.Wait.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;

/** A reading against which later ones are judged, and what has happened since it was taken. */
final class Baseline {
  private final Machine machine;
  private final Set<Event> events = EnumSet.noneOf(Event.class);
  private final Sample sample;

  /** When the sample was taken, by this program's steady clock. */
  private long nanos;

  private long offNanos;

  Baseline(Machine machine, Sample sample) {
    this.machine = machine;
    this.sample = sample;
    this.nanos = sample.nanos();
  }

  Sample sample() {
    return sample;
  }

  /** Returns for how long the machine has been switched off. */
  long offNanos() {
    return offNanos;
  }

  boolean mayHaveBeenReset() {
    return events.contains(Event.RESET_EXPECTED) || events.contains(Event.KEY_DOWN);
  }

  void note(Event event) {
    events.add(event);
  }

  void noteSwitchedOff(long moreNanos) {
    note(Event.SWITCHED_OFF);
    offNanos += moreNanos;
  }

  /** Puts a restored reading on the steady clock of this program. */
  void restartedAt(long steady) {
    note(Event.RESTART);
    nanos = steady;
  }

  Duration elapsed(Interval taken) {
    return Duration.ofNanos(taken.endNanos() - nanos);
  }

  /** Explains the move to a later reading. */
  Step stepTo(Observation seen) {
    Duration steady = elapsed(seen.taken());
    Verdict verdict = machine.explain(sample, seen, waitOf(steady));
    // The steady clock may stand still while the computer sleeps.
    Duration byDay = Duration.between(sample.time(), seen.taken().end());
    boolean unusual = !verdict.isExact() || (verdict.suspect() && !sample.stage().isCounted());
    if (unusual && byDay.minus(steady).toSeconds() > 0) {
      Set<Event> asleep = EnumSet.of(Event.RESTART, Event.RESET_EXPECTED);
      asleep.addAll(events);
      Wait longer = new Wait(waitOf(byDay).length(), asleep);
      verdict = machine.explain(sample, seen, longer).suspectIf(verdict.suspect());
    }
    return stepTo(seen, verdict);
  }

  /** Returns the step to a later reading, with a verdict that has been reached already. */
  Step stepTo(Observation seen, Verdict verdict) {
    Sample next = machine.next(sample, seen, waitOf(elapsed(seen.taken())), verdict);
    return new Step(intervalTo(seen.taken()), verdict, next);
  }

  private Wait waitOf(Duration elapsed) {
    Duration switchedOn = elapsed.minusNanos(offNanos);
    return new Wait(switchedOn.isNegative() ? elapsed : switchedOn, events);
  }

  private Interval intervalTo(Interval taken) {
    if (!events.contains(Event.RESTART)) {
      return Interval.endingAt(sample.time(), sample.nanos(), sample.nanos()).through(taken);
    }
    Instant start = sample.time().isAfter(taken.end()) ? taken.end() : sample.time();
    long length = Duration.between(start, taken.end()).toNanos();
    return Interval.endingAt(taken.end(), taken.endNanos() - length, taken.endNanos());
  }
}
