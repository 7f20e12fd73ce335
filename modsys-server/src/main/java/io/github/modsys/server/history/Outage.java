package io.github.modsys.server.history;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A long time between two good readings. What was made in it belongs to a period only if the whole
 * outage does. Otherwise it widens the bounds of each period that it touches, and what is certain
 * gets a row of its own.
 *
 * @param hourly the most that can be made in an hour
 */
record Outage(Figures.Gap gap, Figures made, Figures hourly) {
  /** Only the end of a very long outage gets rows, so that a wrong clock cannot fill a disk. */
  static final Duration LONGEST = Duration.ofDays(62);

  /** Returns the periods of one kind that it touches, in order. */
  List<Period> periods(Shifts shifts, Period.Kind kind) {
    Period period = shifts.at(kind, gap.start());
    List<Period> periods = new ArrayList<>(List.of(period));
    Instant oldest = gap.end().minus(LONGEST);
    while (!period.contains(gap.end())) {
      period = shifts.at(kind, Times.later(oldest, period.end().toInstant()));
      periods.add(period);
    }
    return periods;
  }

  Figures partIn(Period period) {
    if (period.contains(gap.start()) && period.contains(gap.end())) {
      return made;
    }
    return made.amountAtMost() == 0 && made.piecesAtMost() == 0
        ? Figures.NONE
        : hourly.unreadIn(period, gap).cappedAt(made);
  }
}
