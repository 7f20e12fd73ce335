package io.github.modsys.server.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a history's tables into values, for the server and for reports. */
final class StoredRows {
  /**
   * Chooses the spells of the counter {@code id} that touch the time from ?1 to ?2. The last
   * condition lets SQLite find the first one by the table's key.
   */
  private static final String TOUCHING_SPELLS =
      """
      FROM counter CROSS JOIN spell ON spell.counter = id
      WHERE start_ms < ?2 AND start_ms + length_ms > ?1 AND start_ms >= ifnull(
        (SELECT max(start_ms) FROM spell WHERE counter = id AND start_ms <= ?1), ?1)
      """;

  private StoredRows() {}

  /** Reads four columns: pieces, more pieces, digits and more digits. */
  static Figures figures(ResultSet row, int first) throws SQLException {
    long pieces = row.getLong(first);
    long digits = row.getLong(first + 2);
    return new Figures(
        pieces,
        pieces + row.getLong(first + 1),
        digits,
        digits + row.getLong(first + 3),
        List.of());
  }

  static Instant time(ResultSet row, int column) throws SQLException {
    return Instant.ofEpochMilli(row.getLong(column));
  }

  /** Reads the start, and after it the preset and the figures. */
  static RunRecord run(ResultSet row, int first, @Nullable Instant end) throws SQLException {
    Long preset = row.getObject(first + 1) == null ? null : row.getLong(first + 1);
    return new RunRecord(time(row, first), end, preset, figures(row, first + 2));
  }

  /** Reads a row of {@link #spells}. */
  static Spell spell(ResultSet row) throws SQLException {
    Instant start = time(row, 1);
    return new Spell(start, start.plusMillis(row.getLong(2)), row.getBoolean(3));
  }

  /** Reads a row of the table {@code period}. */
  static Period period(ResultSet row) throws SQLException {
    return new Period(
        Period.Kind.valueOf(row.getString("kind")),
        LocalDate.parse(row.getString("day")),
        row.getString("shift"),
        OffsetDateTime.parse(row.getString("starts")),
        OffsetDateTime.parse(row.getString("ends")),
        row.getBoolean("unplaced"));
  }

  /** Returns a counter's ended spells that touch a period, in order. */
  static ResultSet spells(Database database, long counter, Period period, boolean onlyStops)
      throws SQLException {
    return database.query(
        "SELECT start_ms, length_ms, running "
            + TOUCHING_SPELLS
            + "AND id = ?3 AND running <= ?4 ORDER BY start_ms",
        period.start().toInstant(),
        period.end().toInstant(),
        counter,
        onlyStops ? 0 : 1);
  }

  /**
   * Adds up, for each counter, the parts of its ended spells that lie in a period.
   *
   * @param ids the counters' ids, between commas. One query for all is much faster than one each
   */
  static Map<Long, Spell.Sums> spellSumsIn(Database database, Period period, String ids)
      throws SQLException {
    Map<Long, Spell.Sums> sums = new HashMap<>();
    try (ResultSet found =
        database.query(
            "SELECT id, sum(running * (min(start_ms + length_ms, ?2) - max(start_ms, ?1))),"
                + " sum(min(start_ms + length_ms, ?2) - max(start_ms, ?1)) "
                + TOUCHING_SPELLS
                + ("AND id IN (" + ids + ") GROUP BY id"),
            period.start().toInstant(),
            period.end().toInstant())) {
      while (found.next()) {
        long running = found.getLong(2);
        sums.put(found.getLong(1), new Spell.Sums(running, found.getLong(3) - running));
      }
    }
    return sums;
  }

  /** Returns the figures that a period has for each counter whose id is among these. */
  static Map<Long, Figures> figuresIn(Database database, long period, String ids)
      throws SQLException {
    Map<Long, Figures> figures = new HashMap<>();
    try (ResultSet found =
        database.query(
            "SELECT *, counter IN (SELECT counter FROM gap WHERE period = ?1) FROM booked"
                + (" WHERE period = ?1 AND counter IN (" + ids + ")"),
            period)) {
      while (found.next()) {
        long counter = found.getLong(2);
        Figures made = figures(found, 3);
        figures.put(
            counter, found.getBoolean(7) ? made.withGaps(gaps(database, period, counter)) : made);
      }
    }
    return figures;
  }

  static List<Figures.Gap> gaps(Database database, long period, long counter) throws SQLException {
    List<Figures.Gap> gaps = new ArrayList<>();
    try (ResultSet found =
        database.query(
            """
            SELECT start_ms, end_ms, cause, words FROM gap JOIN reason ON reason.id = reason
            WHERE period = ? AND counter = ? ORDER BY number
            """,
            period,
            counter)) {
      while (found.next()) {
        String cause = found.getString(3);
        String words = found.getString(4);
        Reason reason = cause == null ? Reason.ofVersion1(words) : new Reason(cause, words);
        gaps.add(new Figures.Gap(time(found, 1), time(found, 2), reason));
      }
    }
    return gaps;
  }

  /**
   * Returns the checkpoint of a name. It has a spell and a run only if they are of this counter,
   * and not of one that has the same name and other settings.
   */
  static @Nullable Checkpoint checkpoint(Database database, String name, long counter)
      throws SQLException {
    try (ResultSet row =
        database.query(
            """
            SELECT saved, until_ms, offline, hourly_pieces, hourly_digits,
              counter = ?2, held_pieces, held_more_pieces, held_digits, held_more_digits,
              spell_ms, spell_running,
              run_ms, run_preset, run_pieces, run_more_pieces, run_digits, run_more_digits
            FROM checkpoint WHERE name = ?1
            """,
            name,
            counter)) {
      if (!row.next()) {
        return null;
      }
      Instant until = time(row, 2);
      boolean own = row.getBoolean(6);
      return new Checkpoint(
          row.getString(1),
          until,
          row.getBoolean(3),
          Figures.atMost(row.getLong(4), row.getLong(5)),
          own && row.getObject(7) != null ? figures(row, 7) : null,
          own && row.getObject(11) != null
              ? new Spell(time(row, 11), until, row.getBoolean(12))
              : null,
          own && row.getObject(13) != null ? run(row, 13, null) : null);
    }
  }
}
