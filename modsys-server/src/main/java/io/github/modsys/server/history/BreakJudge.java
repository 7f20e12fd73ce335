package io.github.modsys.server.history;

import io.github.modsys.Interval;
import io.github.modsys.Reading;
import io.github.modsys.production.Production;
import io.github.modsys.production.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Tells what was made across the break that a {@link Journal} begins with. The running production
 * has judged that once, by the clock of the moment. If that clock was wrong, a second production
 * goes through the same readings with the break's true length.
 */
final class BreakJudge {
  /** While the clock is behind, a restart is taken to have lasted at most so long. */
  private static final Duration UNTIMED_RESTART = Duration.ofDays(1);

  /**
   * If the clock went back during a restart, the restart is taken to have lasted at least so long.
   */
  private static final Duration SHORTEST_RESTART = Duration.ofMinutes(10);

  private final Production production;
  private final Supplier<Production> another;

  /** Whether the clock has jumped or been behind since the server started. */
  private boolean clockWasWrong;

  /** Whether the clock may have been wrong at the start, and was not set in the first hour. */
  private boolean startUnconfirmed;

  /** The supplier makes a second production with the same settings. */
  BreakJudge(Production production, Supplier<Production> another) {
    this.production = production;
    this.another = another;
  }

  void noteWrongClock() {
    clockWasWrong = true;
  }

  void noteDropped(Journal journal) {
    startUnconfirmed = journal.before != null && journal.isRestart() && !clockWasWrong;
  }

  /** Returns the most that can be made in some time. */
  Figures mostIn(Duration time) {
    return Figures.of(production.unreadFor(time));
  }

  /**
   * Tells whether the count has moved further than the steady clock explains. That clock stands
   * still while the computer sleeps.
   *
   * @param withoutJump the reading's end by a clock that has not jumped
   */
  boolean hasSlept(Reading reading, Instant withoutJump) {
    Interval taken = reading.taken();
    Interval even = Interval.endingAt(withoutJump, taken.startNanos(), taken.endNanos());
    Production again = another.get();
    again.restore(production.save());
    return again.update(Reading.of(reading.device(), even, reading.values())).warning().isPresent();
  }

  /** Judges a break while the clock is behind, and so does not tell its length. */
  Figures untimed(Journal journal) {
    return journal.isRestart() && journal.before != null
        ? judge(journal, journal.before, UNTIMED_RESTART)
        : Objects.requireNonNull(journal.firstStep).made();
  }

  /** Judges a break, given what turns the journal's times into times of day. */
  Figures timed(Journal journal, Checkpoint before, Duration offset) {
    Step first = Objects.requireNonNull(journal.firstStep);
    Duration length = Duration.between(before.until(), first.end().plus(offset));
    if (!journal.isRestart()) {
      if (!Timeline.isForward(offset)) {
        return first.made();
      }
      // The time that a late jump skips may have passed while the server was not running.
      return judge(journal, before, length)
          .raisedTo(startUnconfirmed ? mostIn(offset) : Figures.NONE);
    }
    if (length.isNegative()) {
      Duration back = length.negated();
      length = back.compareTo(SHORTEST_RESTART) > 0 ? back : SHORTEST_RESTART;
    }
    boolean judgedRightly = !clockWasWrong && before.held() == null && !before.saved().isEmpty();
    return judgedRightly ? first.made() : judge(journal, before, length);
  }

  private Figures judge(Journal journal, Checkpoint before, Duration length) {
    Figures most = mostIn(length);
    Figures made = most;
    if (!before.saved().isEmpty()) {
      Production again = another.get();
      again.restore(before.saved(), length);
      Tally start = again.total();
      boolean undecided = true;
      for (Reading reading : journal.firstReadings) {
        undecided = again.update(reading).isPending();
      }
      made = undecided ? most : Figures.of(again.total().since(start));
    }
    Figures held = before.held();
    if (held == null) {
      return made;
    }
    // What an earlier server held includes a restart that it could not time.
    Figures both = made.plus(held).cappedAt(most);
    return length.compareTo(UNTIMED_RESTART) > 0 ? both.raisedTo(most) : both;
  }
}
