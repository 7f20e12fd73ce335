package io.github.modsys.server.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a history's tables into values, for the server and for reports. */
final class StoredRows {
  /** Chooses the spells of the counter ?1 that touch the time from ?2 to ?3, by the table's key. */
  private static final String TOUCHING_SPELLS =
      """
      FROM spell WHERE counter = ?1 AND start_ms < ?3 AND start_ms + length_ms > ?2
        AND start_ms >= ifnull(
          (SELECT max(start_ms) FROM spell WHERE counter = ?1 AND start_ms <= ?2), ?2)
      """;

  private static final String SPELLS =
      "SELECT start_ms, length_ms, running " + TOUCHING_SPELLS + "AND running <= ?4 ORDER BY 1";
  private static final String SUMS =
      "SELECT sum(running * (min(start_ms + length_ms, ?3) - max(start_ms, ?2))),"
          + " sum(min(start_ms + length_ms, ?3) - max(start_ms, ?2)) "
          + TOUCHING_SPELLS;

  private final Database database;

  StoredRows(Database database) {
    this.database = database;
  }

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

  /** Returns the ended spells that touch a period, in order. */
  ResultSet spells(long counter, Period period, boolean onlyStops) throws SQLException {
    return database.query(
        SPELLS, counter, period.start().toInstant(), period.end().toInstant(), onlyStops ? 0 : 1);
  }

  /** Adds up the parts of the ended spells that lie in a period. */
  Spell.Sums sums(long counter, Period period) throws SQLException {
    try (ResultSet found =
        database.query(SUMS, counter, period.start().toInstant(), period.end().toInstant())) {
      found.next();
      return new Spell.Sums(found.getLong(1), found.getLong(2) - found.getLong(1));
    }
  }

  List<Figures.Gap> gaps(long period, long counter) throws SQLException {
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
  @Nullable Checkpoint checkpoint(String name, long counter) throws SQLException {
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
