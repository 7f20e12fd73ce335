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
import java.util.Objects;

/** The rows of a report by hour, shift or day, and each counter's total. */
final class PeriodRows {
  private static final String PERIODS =
      "SELECT * FROM period WHERE kind = ? AND day BETWEEN ? AND ? ORDER BY day, start_ms";
  private static final String HAS_GAPS =
      "EXISTS (SELECT 1 FROM gap WHERE gap.period = booked.period AND gap.counter = booked.counter)";

  private final Database database;
  private final StoredRows stored;
  private final List<StoredCounter> counters;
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
    this.stored = new StoredRows(database);
    this.counters = counters;
    this.days = days;
    this.lastDay = lastDay;
    this.now = now;
  }

  /** Holds the figures of only one period at a time. */
  void write(Period.Kind kind, RowWriter out) throws SQLException, IOException {
    try (ResultSet periods = database.query(PERIODS, kind.name(), days.day(), lastDay)) {
      while (periods.next()) {
        Period period = StoredRows.period(periods);
        Map<Long, Figures> figures = new HashMap<>();
        try (ResultSet found =
            database.query(
                "SELECT *, " + HAS_GAPS + " FROM booked WHERE period = ?", periods.getLong("id"))) {
          while (found.next()) {
            figures.put(found.getLong(2), figures(found));
          }
        }
        for (StoredCounter counter : counters) {
          Figures made = figures.get(counter.id());
          if (made != null) {
            out.write(counter.row(stored, period, made, now));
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
    Map<Long, Period> periods = new HashMap<>();
    try (ResultSet found = database.query(PERIODS, "day", days.day(), lastDay)) {
      while (found.next()) {
        periods.put(found.getLong("id"), StoredRows.period(found));
      }
    }
    for (StoredCounter counter : counters) {
      writeTotal(counter, periods, out);
    }
  }

  /** An outage counts in the total if the counter's chosen days contain all of it. */
  private void writeTotal(StoredCounter counter, Map<Long, Period> periods, RowWriter out)
      throws SQLException, IOException {
    Figures total = Figures.NONE;
    Instant start = Instant.MAX;
    Instant end = Instant.MIN;
    try (ResultSet found =
        database.query(
            """
            SELECT booked.*, %s FROM period CROSS JOIN booked ON booked.period = period.id
            WHERE kind = 'day' AND day BETWEEN ? AND ? AND NOT unplaced AND counter = ?
            ORDER BY day, start_ms
            """
                .formatted(HAS_GAPS),
            days.day(),
            lastDay,
            counter.id())) {
      while (found.next()) {
        Period day = Objects.requireNonNull(periods.get(found.getLong(1)));
        start = Times.earlier(start, day.start().toInstant());
        end = Times.later(end, day.end().toInstant());
        total = total.plus(figures(found));
      }
    }
    if (start.isAfter(end)) {
      if (counter.planned()) {
        Reason why = counter.checkpoint() == null ? Reason.NEVER_READ : Reason.NOTHING_STORED;
        out.write(Row.unread(counter.counter(), days, why, now));
      }
      return;
    }
    List<Row> apart = new ArrayList<>();
    List<Instant> counted = new ArrayList<>();
    for (Row outage : unplacedRows(counter, start, end)) {
      Instant from = outage.period().start().toInstant();
      if (from.isBefore(start) || outage.period().end().toInstant().isAfter(end)) {
        apart.add(outage);
      } else {
        // The days have its gap already, unless it is a time that the clock repeated.
        List<Figures.Gap> gaps =
            outage.gaps().stream()
                .filter(gap -> gap.reason().equals(Reason.CLOCK_SET_BACK))
                .toList();
        total = total.plus(outage.figures().withGaps(gaps));
        counted.add(from);
      }
    }
    total = total.plus(doubtCountedOnce(counter, start, end, counted));
    out.write(counter.row(stored, days, total, now));
    for (Row outage : apart) {
      out.write(outage);
    }
  }

  private List<Row> unplacedRows(StoredCounter counter, Instant start, Instant end)
      throws SQLException {
    List<Row> rows = new ArrayList<>();
    try (ResultSet found =
        database.query(
            """
            SELECT booked.*, %s, period.* FROM period CROSS JOIN booked ON booked.period = period.id
            WHERE kind = 'day' AND unplaced AND start_ms < ? AND counter = ?
              AND unixepoch(ends) >= ? ORDER BY day, start_ms
            """
                .formatted(HAS_GAPS),
            end,
            counter.id(),
            start.getEpochSecond())) {
      while (found.next()) {
        Period outage = StoredRows.period(found);
        rows.add(new Row(counter.counter(), outage, figures(found), Spell.Sums.NONE, now));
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
  private Figures doubtCountedOnce(
      StoredCounter counter, Instant start, Instant end, List<Instant> counted)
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
        boolean contained = !from.isBefore(start) && !StoredRows.time(found, 2).isAfter(end);
        Figures shares = Figures.atMost(found.getLong(3), found.getLong(4));
        Figures whole = Figures.atMost(found.getLong(5), found.getLong(6));
        Figures once =
            counted.contains(from) ? Figures.NONE : contained ? whole : shares.within(whole);
        change = change.plus(shares.negated()).plus(once);
      }
    }
    return change;
  }

  /** Reads the columns of {@code booked}, and then whether the row has gaps. */
  private Figures figures(ResultSet row) throws SQLException {
    Figures figures = StoredRows.figures(row, 3);
    return row.getBoolean(7)
        ? figures.withGaps(stored.gaps(row.getLong(1), row.getLong(2)))
        : figures;
  }
}
