package io.github.modsys.server.history;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How far a counter has been followed. It is stored together with the rows that lead up to it, so
 * that nothing is counted twice.
 *
 * @param saved the state of its production; empty once a server has run without this counter
 * @param until the time of the last good reading that is booked
 * @param offline whether a reading has failed since
 * @param hourly the most that it can make in an hour. Nothing, while it is known to be off
 * @param held what was counted after {@code until} while the clock was behind, if anything
 * @param spell the spell that lasts, up to {@code until}
 * @param run the run that lasts
 */
record Checkpoint(
    String saved,
    Instant until,
    boolean offline,
    Figures hourly,
    @Nullable Figures held,
    @Nullable Spell spell,
    @Nullable RunRecord run) {
  /** A reading that ends a period may be this late before the period has an open gap. */
  static final Duration PATIENCE = Duration.ofSeconds(10);

  /** An idle plant writes once a minute, so a checkpoint may be this old while all is well. */
  private static final Duration OLDEST_WHILE_SERVED = Duration.ofSeconds(75);

  /** Tells whether a period that ends at this time lacks a reading that it should have by now. */
  boolean isUnread(Instant end, Instant now) {
    return offline || (!end.isBefore(until) && end.plus(PATIENCE).isBefore(now));
  }

  /** Returns a period's figures, with bounds that allow for the time since the last reading. */
  Figures widen(Period period, Figures figures, Instant now) {
    Instant end = period.end().toInstant();
    if (end.isBefore(until) || period.unplaced() || hourly.isExact()) {
      return figures;
    }
    Figures.Gap gap = new Figures.Gap(until, Times.earlier(now, end), Reason.STILL_UNREAD);
    return figures.plus(hourly.unreadIn(period, gap));
  }

  /**
   * Returns the time up to which a report counts seconds. While the server runs, that is the last
   * stored reading, because later ones are not written yet.
   */
  Instant reportedUntil(Instant now) {
    return !offline && now.isBefore(until.plus(OLDEST_WHILE_SERVED))
        ? until
        : Times.later(now, until);
  }
}
