package io.github.modsys.server.history;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/**
 * Reads a history, whether or not a server is writing to it. It writes rows as it finds them, so
 * its memory does not grow with the report, and it ends as soon as its output fails.
 */
public final class Report {
  private Report() {}

  /**
   * Writes a report, and leaves the stream open.
   *
   * @param planned the counters of the plant file, in its order
   * @param now the time up to which a counter that is no longer read has a gap
   * @throws HistoryException if the file is missing, damaged or of a later version
   */
  public static void write(
      HistorySettings settings,
      List<Counter> planned,
      ReportQuery query,
      Instant now,
      OutputStream out)
      throws IOException {
    Path file = settings.databaseFile();
    boolean unlocked = !HistoryFile.hasLog(file);
    long modified = file.toFile().lastModified();
    try (Database database = HistoryFile.forReading(file)) {
      OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
      List<StoredCounter> counters =
          StoredCounter.all(database, planned).stream()
              .filter(each -> query.includes(each.counter()))
              .toList();
      RowWriter writer = writer(database, counters, query, settings.shifts(), buffered);
      writer.begin();
      copy(database, counters, query, settings.shifts(), now, writer);
      if (unlocked && modified != file.toFile().lastModified()) {
        throw new HistoryException(file, "was opened by a server meanwhile: ask again", null);
      }
      writer.end();
      buffered.flush();
    } catch (SQLException e) {
      throw HistoryFile.refusal(file, e);
    }
  }

  private static void copy(
      Database database,
      List<StoredCounter> counters,
      ReportQuery query,
      Shifts shifts,
      Instant now,
      RowWriter writer)
      throws SQLException, IOException {
    LocalDate first = query.from != null ? query.from : storedDay(database, "min", shifts, now);
    LocalDate last = query.to != null ? query.to : storedDay(database, "max", shifts, now);
    if (first.isAfter(last)) {
      first = query.from != null ? first : last;
      last = first;
    }
    Period days = shifts.days(first, last);
    PeriodRows periods = new PeriodRows(database, counters, days, last, now);
    if (query.rows == ReportQuery.Rows.total) {
      periods.writeTotals(writer);
    } else if (!query.isList()) {
      periods.write(Period.Kind.valueOf(query.rows.name()), writer);
    } else {
      for (StoredCounter counter : counters) {
        ListRows list = new ListRows(database, counter, days, shifts, writer);
        if (query.rows == ReportQuery.Rows.runs) {
          list.writeRuns();
        } else if (query.rows == ReportQuery.Rows.stops) {
          list.writeStops(now);
        } else {
          list.writeActivity(now);
        }
      }
    }
  }

  /** Returns the first or the last day that has a row, or today if none has. */
  private static LocalDate storedDay(Database database, String minOrMax, Shifts shifts, Instant now)
      throws SQLException {
    String day =
        database.ask(
            """
            SELECT %s(day) FROM period
            WHERE kind = 'day' AND EXISTS (SELECT 1 FROM made WHERE made.period = period.id)
            """
                .formatted(minOrMax));
    return day.isEmpty() ? shifts.dayAt(now) : LocalDate.parse(day);
  }

  private static RowWriter writer(
      Database database,
      List<StoredCounter> counters,
      ReportQuery query,
      Shifts shifts,
      OutputStream out)
      throws SQLException {
    List<Column> columns = query.columns();
    Wording wording = new Wording(shifts, query.language);
    return switch (query.format) {
      case table ->
          new TableWriter(
              out,
              columns,
              wording,
              counters.stream().mapToInt(each -> each.counter().name().length()).max().orElse(0),
              Integer.parseInt(database.ask("SELECT ifnull(max(length(shift)), 0) FROM period")));
      case csv -> new CsvWriter(out, columns, wording, query.decimalComma);
      case json -> new JsonWriter(out, columns, wording, true);
      case jsonl -> new JsonWriter(out, columns, wording, false);
      case xlsx -> new XlsxWriter(out, columns, wording, query.title());
    };
  }
}
