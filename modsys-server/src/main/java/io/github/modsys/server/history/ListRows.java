package io.github.modsys.server.history;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;

/** The rows of the lists of runs, of stops and of activity, for one counter. */
final class ListRows {
  private final Database database;
  private final StoredCounter stored;
  private final Period days;
  private final Shifts shifts;
  private final RowWriter out;

  ListRows(Database database, StoredCounter stored, Period days, Shifts shifts, RowWriter out) {
    this.database = database;
    this.stored = stored;
    this.days = days;
    this.shifts = shifts;
    this.out = out;
  }

  void writeRuns() throws SQLException, IOException {
    try (ResultSet found =
        database.query(
            """
            SELECT end_ms, start_ms, preset, pieces, more_pieces, digits, more_digits FROM run
            WHERE counter = ? AND start_ms < ? AND end_ms > ? ORDER BY start_ms, number
            """,
            stored.id(),
            days.end().toInstant(),
            days.start().toInstant())) {
      while (found.next()) {
        RunRecord run = StoredRows.run(found, 2, StoredRows.time(found, 1));
        out.write(runRow(stored.counter(), shifts, run));
      }
    }
    RunRecord open = stored.checkpoint() == null ? null : stored.checkpoint().run();
    if (open != null && open.start().isBefore(days.end().toInstant())) {
      out.write(runRow(stored.counter(), shifts, open));
    }
  }

  /** The stop that lasted at the last reading has no end, unless that reading is long past. */
  void writeStops(Instant now) throws SQLException, IOException {
    try (ResultSet found = StoredRows.spells(database, stored.id(), days, true)) {
      while (found.next()) {
        Spell stop = StoredRows.spell(found);
        write(stop.start(), stop.end(), true, "stopped");
      }
    }
    Spell open = stored.openSpell();
    if (open != null && !open.running() && open.millisIn(days) > 0) {
      write(open.start(), open.end(), stored.reportedUntil(now).isAfter(open.end()), "stopped");
    }
  }

  /**
   * Covers the chosen days up to now, with unknown time between the spells. A counter that the
   * plant file does not have is left out, unless it has a spell in these days.
   */
  void writeActivity(Instant now) throws SQLException, IOException {
    Instant covered = days.start().toInstant();
    Instant end = Times.earlier(days.end().toInstant(), stored.reportedUntil(now));
    try (ResultSet found = StoredRows.spells(database, stored.id(), days, false)) {
      while (found.next()) {
        covered = cover(covered, StoredRows.spell(found), end);
      }
    }
    Spell open = stored.openSpell();
    if (open != null && open.millisIn(days) > 0) {
      covered = cover(covered, open, end);
    }
    if (stored.planned() || covered.isAfter(days.start().toInstant())) {
      cover(covered, end, "unknown");
    }
  }

  /** Writes the unknown time up to a spell and then the spell. Returns the time reached. */
  private Instant cover(Instant covered, Spell spell, Instant end) throws IOException {
    Instant start = cover(covered, Times.earlier(spell.start(), end), "unknown");
    return cover(start, Times.earlier(spell.end(), end), spell.running() ? "running" : "stopped");
  }

  private Instant cover(Instant covered, Instant until, String activity) throws IOException {
    if (covered.isBefore(until)) {
      write(covered, until, true, activity);
    }
    return Times.later(covered, until);
  }

  static ReportRow timeRow(
      Counter counter, Shifts shifts, Instant start, Instant end, boolean ended, String activity) {
    return column ->
        switch (column) {
          case NAME -> counter.name();
          case START -> shifts.local(start);
          case END -> ended ? shifts.local(end) : null;
          case SECONDS -> (end.toEpochMilli() - start.toEpochMilli() + 500) / 1000;
          case ACTIVITY -> activity;
          default -> null;
        };
  }

  static ReportRow runRow(Counter counter, Shifts shifts, RunRecord run) {
    return column ->
        switch (column) {
          case NAME -> counter.name();
          case START -> shifts.local(run.start());
          case END -> run.end() == null ? null : shifts.local(run.end());
          case PRESET -> run.preset() == null ? null : counter.amount(run.preset());
          default -> counter.cell(column, run.made());
        };
  }

  private void write(Instant start, Instant end, boolean ended, String activity)
      throws IOException {
    out.write(timeRow(stored.counter(), shifts, start, end, ended, activity));
  }
}
