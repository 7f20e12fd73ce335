package io.github.modsys.server.history;

import io.github.modsys.Interval;
import io.github.modsys.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a wrong clock from spoiling a counter's ledger. It gives each reading a time that never
 * goes back. After a break, which is a start of the server or a jump of the clock, it keeps a
 * {@link Journal} until the clock has run evenly for an hour.
 *
 * <ul>
 *   <li>While the clock is behind the history, nothing is booked.
 *   <li>When the clock jumps, all that the journal holds is taken back and booked again at its new
 *       times. The break was then longer or shorter than it seemed, and is judged again.
 * </ul>
 */
final class Timeline {
  /**
   * The clock has jumped if it and the steady clock differ by more, from one reading to the next.
   */
  private static final Duration SMALLEST_JUMP = Duration.ofSeconds(2);

  /** A clock that has run evenly for so long is believed, and the journal is dropped. */
  private static final Duration TRIAL = Duration.ofHours(1);

  private final Ledger ledger;
  private final BreakJudge judge;

  /** No right clock shows an earlier time than this. */
  private Instant earliest;

  private @Nullable Journal journal;

  /** What to add to the journal's times to get times of day. Null while nothing is booked. */
  private @Nullable Duration offset;

  /** What was made across the break, as it is judged at present and as it was last booked. */
  private Figures acrossBreak = Figures.NONE;

  private Figures bookedAcrossBreak = Figures.NONE;

  private boolean jumpedSinceStep;
  private Instant trialEnds = Instant.MAX;
  private @Nullable Interval lastTaken;
  private Instant lastTime = Instant.MIN;

  /** Begins at a start of the server. */
  Timeline(Ledger ledger, BreakJudge judge, Journal start, Instant earliest) {
    this.ledger = ledger;
    this.judge = judge;
    this.journal = start;
    this.earliest = earliest;
    ledger.setMark();
  }

  /** Returns the time that the history has reached, if the clock is behind it. */
  @Nullable Instant aheadOf(Instant clock) {
    return offset == null && clock.isBefore(earliest) ? earliest : null;
  }

  boolean isJump(Interval taken) {
    return lastTaken != null
        && Duration.between(lastTaken.end(), taken.end())
                .minusNanos(taken.endNanos() - lastTaken.endNanos())
                .abs()
                .compareTo(SMALLEST_JUMP)
            > 0;
  }

  /**
   * Tells whether a jump of the clock is no reason to move what the journal has booked. That is so
   * if the clock now shows a time that the history had passed at the start, or if the computer has
   * slept.
   */
  boolean wasRightBefore(Reading reading) {
    if (journal == null || offset == null || lastTaken == null) {
      return false;
    }
    Instant even = lastTaken.end().plusNanos(reading.taken().endNanos() - lastTaken.endNanos());
    return reading.time().isAfter(even)
        ? judge.hasSlept(reading, even)
        : journal.isRestart() && reading.time().isBefore(earliest);
  }

  /** Tells whether counts are held back, because the clock is behind the history. */
  boolean isHolding() {
    return offset == null && lastTaken != null;
  }

  boolean hasJournal() {
    return journal != null;
  }

  /** Begins a journal at the counter's last reading, since the clock has jumped after it. */
  void beginJournal(Checkpoint before) {
    journal = new Journal(before, Reason.CLOCK_CHANGED);
    bookedAcrossBreak = Figures.NONE;
    earliest = before.until();
    ledger.setMark();
  }

  /** Takes a good reading before the production does, and returns its time. */
  Instant take(Reading reading) {
    if (isJump(reading.taken()) && journal != null) {
      offset = null;
      judge.noteWrongClock();
      jumpedSinceStep = true;
      ledger.takeBack();
      journal.runs.forEach(run -> ledger.add(toTimeOfDay(run)));
    }
    lastTime =
        offset == null
            ? timeOf(reading.taken())
            : Times.later(lastTime, reading.time().minus(offset));
    lastTaken = reading.taken();
    if (journal != null) {
      journal.add(reading);
    }
    return lastTime;
  }

  /** Returns the time of a reading by the steady clock. */
  Instant timeOf(Interval taken) {
    if (lastTaken != null) {
      return lastTime.plusNanos(taken.endNanos() - lastTaken.endNanos());
    }
    Instant before = ledger.until();
    return before == null ? taken.end() : before.plusMillis(1);
  }

  /** Lets a failed reading move the ledger on, and returns its time of day if that is believed. */
  @Nullable Instant fail(Interval tried) {
    Instant now =
        offset != null
            ? toTimeOfDay(timeOf(tried))
            : lastTaken == null && !tried.end().isBefore(earliest) ? tried.end() : null;
    if (now != null) {
      ledger.advanceTo(now);
    }
    return now;
  }

  /** Takes the step that the last good reading ends, and returns what that adds to the counter. */
  Figures add(Step judged, Instant clock) {
    boolean first = journal != null && journal.firstStep == null;
    Step step = judged;
    if (jumpedSinceStep && !(journal != null && first && journal.isRestart())) {
      // The production has allowed for a sleep as long as the jump. The break does that already.
      Figures most = judge.mostIn(step.length());
      step = new Step(step.start(), step.end(), step.made().cappedAt(most), step.interruption());
    }
    Figures added = first ? Figures.NONE : step.made();
    if (journal != null) {
      journal.add(step);
    }
    if (offset != null) {
      book(step);
    } else if (clock.isBefore(earliest) || journal == null) {
      judge.noteWrongClock();
      if (journal != null && (first || jumpedSinceStep)) {
        acrossBreak = judge.untimed(journal);
      }
    } else {
      bookJournal(journal, Duration.between(step.end(), clock));
      added = added.plus(acrossBreak).minus(bookedAcrossBreak);
      bookedAcrossBreak = acrossBreak;
      trialEnds = step.end().plus(TRIAL);
    }
    jumpedSinceStep = false;
    return added;
  }

  void add(Spell spell) {
    if (journal != null) {
      journal.add(spell);
    }
    book(spell);
  }

  void add(RunRecord run) {
    if (journal != null) {
      journal.add(run);
    }
    ledger.add(toTimeOfDay(run));
  }

  boolean isTrialOver() {
    return journal != null && offset != null && lastTime.isAfter(trialEnds);
  }

  /** Believes the clock. From here on, the times that it gives are times of day. */
  void dropJournal() {
    judge.noteDropped(Objects.requireNonNull(journal));
    lastTime = toTimeOfDay(lastTime);
    offset = Duration.ZERO;
    journal = null;
    ledger.dropMark();
  }

  /** Returns what has been counted and cannot be booked yet, if anything. */
  @Nullable Figures held() {
    if (journal == null || journal.before == null || offset != null) {
      return null;
    }
    if (journal.firstStep == null) {
      return journal.before.held();
    }
    return journal.laterSteps.stream().map(Step::made).reduce(acrossBreak, Figures::plus);
  }

  /** Turns a time that this timeline gave into the time of day, as far as that is known. */
  Instant toTimeOfDay(Instant time) {
    return offset == null || (journal != null && !journal.isAfterBreak(time))
        ? time
        : time.plus(offset);
  }

  /** Returns the part of a spell that can be booked, if any. */
  @Nullable Spell toTimeOfDay(Spell spell) {
    Instant start = toTimeOfDay(spell.start());
    if (journal != null && journal.before != null) {
      start = Times.later(start, journal.before.until());
    }
    Instant end = toTimeOfDay(spell.end());
    return offset != null && !end.isBefore(start) ? new Spell(start, end, spell.running()) : null;
  }

  /**
   * Gives a run its times of day. If the break was judged again, it also corrects the figures of a
   * run that contains the break.
   */
  RunRecord toTimeOfDay(RunRecord run) {
    Figures made = run.made();
    Step first = journal == null ? null : journal.firstStep;
    if (journal != null && first != null && !run.start().isAfter(first.end())) {
      Figures held = journal.before == null ? null : journal.before.held();
      Figures inRuns = first.made().plus(held == null ? Figures.NONE : held);
      Figures change = acrossBreak.minus(inRuns);
      boolean hasAllOfBreak =
          !journal.isAfterBreak(run.start())
              && (run.end() == null || run.end().isAfter(first.end()));
      made = hasAllOfBreak ? made.plus(change) : made.raisedTo(made.plus(change));
    }
    Instant start = toTimeOfDay(run.start());
    Instant end = run.end() == null ? null : Times.later(start, toTimeOfDay(run.end()));
    return new RunRecord(start, end, run.preset(), made);
  }

  /** Takes back what was booked since the break, and books it again with a new offset. */
  private void bookJournal(Journal all, Duration newOffset) {
    Step first = Objects.requireNonNull(all.firstStep);
    ledger.takeBack();
    offset = newOffset;
    Instant firstTime = toTimeOfDay(first.end());
    Checkpoint before = all.before;
    acrossBreak = before == null ? Figures.NONE : judge.timed(all, before, newOffset);
    all.spells.forEach(this::book);
    all.runs.forEach(run -> ledger.add(toTimeOfDay(run)));
    int next = 0;
    if (before == null) {
      ledger.begin(firstTime);
    } else if (firstTime.isBefore(before.until())) {
      // The clock went back, so the first steps lie in a time that is booked already.
      Figures repeated = acrossBreak;
      Instant end = firstTime;
      for (; next < all.laterSteps.size() && end.isBefore(before.until()); next++) {
        repeated = repeated.plus(all.laterSteps.get(next).made());
        end = toTimeOfDay(all.laterSteps.get(next).end());
      }
      ledger.bookRepeated(firstTime, end, repeated);
      ledger.book(new Step(before.until(), end, Figures.NONE, null), this::hourly);
    } else {
      Reason reason = all.isRestart() || isForward(newOffset) ? all.reason : first.interruption();
      Figures made = acrossBreak.withGaps(List.of());
      if (reason != null && (all.isRestart() || !made.isExact())) {
        made = made.with(new Figures.Gap(before.until(), firstTime, reason));
      }
      ledger.book(new Step(before.until(), firstTime, made, reason), this::hourly);
    }
    all.laterSteps.subList(next, all.laterSteps.size()).forEach(this::book);
  }

  private void book(Step step) {
    Duration by = offset;
    ledger.book(by == null || by.isZero() ? step : step.moved(by), this::hourly);
  }

  private void book(Spell spell) {
    Spell placed = toTimeOfDay(spell);
    if (placed != null && placed.start().isBefore(placed.end())) {
      ledger.add(placed);
    }
  }

  private Figures hourly() {
    return judge.mostIn(Duration.ofHours(1));
  }

  static boolean isForward(Duration offset) {
    return offset.compareTo(SMALLEST_JUMP) > 0;
  }
}
