package io.github.modsys.server.history;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The rows of a report by hour, shift or day, and each counter's total. */
final class PeriodRows {
  private static final String PERIODS =
      "SELECT * FROM period WHERE kind = ? AND day BETWEEN ? AND ? ORDER BY day, start_ms";

  /** The sum of a counter's days, with the start of the first and the end of the last. */
  private record Sum(Figures figures, Instant start, Instant end) {
    Sum plus(Sum more) {
      return new Sum(
          figures.plus(more.figures), Times.earlier(start, more.start), Times.later(end, more.end));
    }

    boolean contains(Instant from, Instant to) {
      return !from.isBefore(start) && !to.isAfter(end);
    }
  }

  private final Database database;
  private final List<StoredCounter> counters;
  private final String ids;
  private final Period days;
  private final LocalDate lastDay;
  private final Instant now;

  PeriodRows(
      Database database,
      List<StoredCounter> counters,
      Period days,
      LocalDate lastDay,
      Instant now) {
    this.database = database;
    this.counters = counters;
    this.ids = String.join(",", counters.stream().map(each -> "" + each.id()).toList());
    this.days = days;
    this.lastDay = lastDay;
    this.now = now;
  }

  /** Holds the figures of only one period at a time. */
  void write(Period.Kind kind, RowWriter out) throws SQLException, IOException {
    try (ResultSet periods = database.query(PERIODS, kind.name(), days.day(), lastDay)) {
      while (periods.next()) {
        Period period = StoredRows.period(periods);
        Map<Long, Figures> figures = StoredRows.figuresIn(database, periods.getLong("id"), ids);
        Map<Long, Spell.Sums> spells = StoredRows.spellSumsIn(database, period, ids);
        Instant end = period.end().toInstant();
        for (StoredCounter counter : counters) {
          Figures made = figures.get(counter.id());
          if (made != null) {
            out.write(counter.row(period, end, made, spells, now));
          }
        }
      }
    }
    for (StoredCounter counter : counters) {
      if (counter.planned() && counter.checkpoint() == null) {
        out.write(Row.unread(counter.counter(), days, Reason.NEVER_READ, now));
      }
    }
  }

  void writeTotals(RowWriter out) throws SQLException, IOException {
    Map<Long, Sum> sums = new HashMap<>();
    try (ResultSet found = database.query(PERIODS, "day", days.day(), lastDay)) {
      while (found.next()) {
        Period day = StoredRows.period(found);
        if (!day.unplaced()) {
          Instant start = day.start().toInstant();
          Instant end = day.end().toInstant();
          StoredRows.figuresIn(database, found.getLong("id"), ids)
              .forEach((id, made) -> sums.merge(id, new Sum(made, start, end), Sum::plus));
        }
      }
    }
    Map<Long, Spell.Sums> spells = StoredRows.spellSumsIn(database, days, ids);
    for (StoredCounter counter : counters) {
      Sum sum = sums.get(counter.id());
      if (sum != null) {
        writeTotal(counter, sum, spells, out);
      } else if (counter.planned()) {
        Reason why = counter.checkpoint() == null ? Reason.NEVER_READ : Reason.NOTHING_STORED;
        out.write(Row.unread(counter.counter(), days, why, now));
      }
    }
  }

  /**
   * An outage counts in the total if the chosen days contain all of it. Others follow the total.
   */
  private void writeTotal(
      StoredCounter counter, Sum sum, Map<Long, Spell.Sums> spells, RowWriter out)
      throws SQLException, IOException {
    Figures total = sum.figures();
    List<Row> apart = new ArrayList<>();
    List<Instant> counted = new ArrayList<>();
    for (Row outage : unplacedRows(counter, sum)) {
      Instant from = outage.period().start().toInstant();
      if (sum.contains(from, outage.period().end().toInstant())) {
        // The days have its gap already, unless it is a time that the clock repeated.
        List<Figures.Gap> gaps =
            outage.gaps().stream()
                .filter(gap -> gap.reason().equals(Reason.CLOCK_SET_BACK))
                .toList();
        total = total.plus(outage.figures().withGaps(gaps));
        counted.add(from);
      } else {
        apart.add(outage);
      }
    }
    total = total.plus(doubtCountedOnce(counter, sum, counted));
    out.write(counter.row(days, sum.end(), total, spells, now));
    for (Row outage : apart) {
      out.write(outage);
    }
  }

  private List<Row> unplacedRows(StoredCounter counter, Sum sum) throws SQLException {
    List<Row> rows = new ArrayList<>();
    try (ResultSet found =
        database.query(
            """
            SELECT made.*, period.* FROM period CROSS JOIN made ON made.period = period.id
            WHERE kind = 'day' AND unplaced AND start_ms < ? AND counter = ?
              AND unixepoch(ends) >= ? ORDER BY day, start_ms
            """,
            sum.end(),
            counter.id(),
            sum.start().getEpochSecond())) {
      while (found.next()) {
        List<Figures.Gap> gaps = StoredRows.gaps(database, found.getLong(1), counter.id());
        Figures made = StoredRows.figures(found, 3).withGaps(gaps);
        rows.add(new Row(counter.counter(), StoredRows.period(found), made, Spell.Sums.NONE, now));
      }
    }
    return rows;
  }

  /**
   * An outage that crosses days has raised the upper bounds of each. Returns the change that leaves
   * its doubt in their sum only once.
   *
   * @param counted the starts of the outages whose own figures are in the sum already
   */
  private Figures doubtCountedOnce(StoredCounter counter, Sum sum, List<Instant> counted)
      throws SQLException {
    Figures change = Figures.NONE;
    try (ResultSet found =
        database.query(
            """
            SELECT share.start_ms, end_ms, sum(pieces), sum(digits), outage_pieces, outage_digits
            FROM share JOIN period ON period.id = share.period
            WHERE counter = ? AND day BETWEEN ? AND ? GROUP BY share.start_ms
            """,
            counter.id(),
            days.day(),
            lastDay)) {
      while (found.next()) {
        Instant from = StoredRows.time(found, 1);
        Figures shares = Figures.atMost(found.getLong(3), found.getLong(4));
        Figures whole = Figures.atMost(found.getLong(5), found.getLong(6));
        change = change.minus(shares);
        if (!counted.contains(from)) {
          Instant to = StoredRows.time(found, 2);
          // Some days of a very long outage have no rows, so its shares would be too few.
          boolean useWhole = sum.contains(from, to) || from.plus(Outage.LONGEST).isBefore(to);
          change = change.plus(useWhole ? whole : shares.cappedAt(whole));
        }
      }
    }
    return change;
  }
}
