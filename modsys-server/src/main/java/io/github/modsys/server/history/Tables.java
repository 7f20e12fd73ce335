package io.github.modsys.server.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The statements with which the server writes a history, for one thread at a time. */
final class Tables {
  private static final int MOST_KNOWN_IDS = 20_000;

  final Database database;
  private final Map<Object, Long> ids = new HashMap<>();

  /** The number of the batch that is being written. */
  private long batch;

  private boolean batchNumberStored;

  Tables(Database database) {
    this.database = database;
  }

  /** Writes a batch with its number, and does not commit. */
  void write(List<Entry> entries, long number) throws SQLException {
    batch = number;
    batchNumberStored = false;
    for (Entry entry : entries) {
      entry.writeTo(this);
    }
    // A checkpoint holds the number too, which saves writing a second page.
    if (!batchNumberStored) {
      database.update("UPDATE batch SET written = ?", number);
    }
  }

  /**
   * Moves the figures and the spells that the last server left in its checkpoints to their tables.
   */
  void emptyCheckpoints() throws SQLException {
    database.runScript(
        """
        UPDATE made SET pieces = pieces + new_pieces, digits = digits + new_digits FROM checkpoint
          WHERE made.counter = checkpoint.counter AND made.period IN (in_shift, in_day, in_hour);
        REPLACE INTO spell SELECT counter, spell_ms, until_ms - spell_ms, spell_running
          FROM checkpoint WHERE spell_ms < until_ms;
        UPDATE checkpoint SET new_pieces = 0, new_digits = 0, spell_ms = NULL, spell_running = NULL;
        """);
  }

  /** Returns the time of the latest reading that is booked, or the year 1970 if there is none. */
  Instant latestTime() throws SQLException {
    return Instant.ofEpochMilli(
        Long.parseLong(database.ask("SELECT ifnull(max(until_ms), 0) FROM checkpoint")));
  }

  @Nullable Checkpoint checkpoint(Counter counter) throws SQLException {
    return StoredRows.checkpoint(database, counter.name(), id(counter));
  }

  Figures figures(Counter counter, Period period) throws SQLException {
    long id = id(counter);
    return StoredRows.figuresIn(database, id(period), "" + id).getOrDefault(id, Figures.NONE);
  }

  List<Spell> spells(Counter counter, Period period) throws SQLException {
    List<Spell> spells = new ArrayList<>();
    try (ResultSet found = StoredRows.spells(database, id(counter), period, false)) {
      while (found.next()) {
        spells.add(StoredRows.spell(found));
      }
    }
    return spells;
  }

  void add(Counter counter, Period period, Figures made) throws SQLException {
    long periodId = id(period);
    long counterId = id(counter);
    database.update(
        """
        INSERT INTO made VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
          pieces = pieces + excluded.pieces, more_pieces = more_pieces + excluded.more_pieces,
          digits = digits + excluded.digits, more_digits = more_digits + excluded.more_digits
        """,
        withFigures(periodId, counterId, made));
    if (made.gaps().isEmpty()) {
      return;
    }
    List<Figures.Gap> before = StoredRows.gaps(database, periodId, counterId);
    List<Figures.Gap> after = Figures.NONE.withGaps(before).plus(made).gaps();
    for (int i = Math.max(0, before.size() - 1); i < after.size(); i++) {
      Figures.Gap gap = after.get(i);
      database.update(
          "REPLACE INTO gap VALUES (?, ?, ?, ?, ?, ?)",
          periodId,
          counterId,
          i,
          gap.start(),
          gap.end(),
          id(gap.reason()));
    }
  }

  /** Notes how far an outage that crosses days has raised the upper bounds of one of them. */
  void addShare(Counter counter, Period day, Outage outage) throws SQLException {
    Figures share = outage.partIn(day);
    database.update(
        "INSERT INTO share VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        id(counter),
        id(day),
        outage.gap().start(),
        outage.gap().end(),
        share.piecesAtMost(),
        share.amountAtMost(),
        outage.made().piecesAtMost(),
        outage.made().amountAtMost());
  }

  void addSpell(Counter counter, Spell spell) throws SQLException {
    database.update(
        "REPLACE INTO spell VALUES (?1, ?2, ?3 - ?2, ?4)",
        id(counter),
        spell.start(),
        spell.end(),
        spell.running());
  }

  void addRun(Counter counter, RunRecord run) throws SQLException {
    database.update(
        """
        INSERT INTO run SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, count(*)
        FROM run WHERE counter = ?1 AND start_ms = ?2
        """,
        withFigures(id(counter), run.start(), run.end(), run.preset(), run.made()));
  }

  /** Takes back what was added to some periods after a time, with its gaps. */
  void takeBack(Counter counter, Map<Period, Figures> added, Instant after) throws SQLException {
    for (Map.Entry<Period, Figures> row : added.entrySet()) {
      add(counter, row.getKey(), Figures.NONE.minus(row.getValue()));
      String own = " WHERE period = ?1 AND counter = ?2 AND ";
      Object[] values = {id(row.getKey()), id(counter), after};
      database.update("DELETE FROM gap" + own + "start_ms >= ?3", values);
      database.update("UPDATE gap SET end_ms = ?3" + own + "end_ms > ?3", values);
      if (row.getKey().unplaced() || row.getKey().start().toInstant().isAfter(after)) {
        database.update("DELETE FROM gap" + own + "end_ms >= ?3", values);
        database.update(
            "DELETE FROM made" + own + "(pieces, more_pieces, digits, more_digits) = (0, 0, 0, 0)",
            values[0],
            values[1]);
      }
    }
    database.update("DELETE FROM share WHERE counter = ? AND start_ms >= ?", id(counter), after);
  }

  void removeSpell(Counter counter, Spell spell) throws SQLException {
    database.update(
        "DELETE FROM spell WHERE counter = ? AND start_ms = ?", id(counter), spell.start());
  }

  void removeRun(Counter counter, RunRecord run) throws SQLException {
    database.update(
        "DELETE FROM run WHERE counter = ? AND start_ms = ? AND end_ms = ?",
        id(counter),
        run.start(),
        run.end());
  }

  /**
   * Replaces a counter's checkpoint.
   *
   * @param more exact figures that belong to the rows of these periods, one of each kind
   */
  void save(Counter counter, Checkpoint checkpoint, List<Period> periods, Figures more)
      throws SQLException {
    Spell spell = checkpoint.spell();
    RunRecord run = checkpoint.run();
    List<@Nullable Object> values = new ArrayList<>();
    values.addAll(List.of(counter.name(), checkpoint.saved(), checkpoint.until()));
    values.add(checkpoint.offline());
    values.addAll(List.of(checkpoint.hourly().piecesAtMost(), checkpoint.hourly().amountAtMost()));
    values.addAll(List.of(batch, id(counter)));
    for (Period period : periods) {
      values.add(id(period));
    }
    values.addAll(List.of(more.pieces(), more.amount()));
    values.addAll(columns(checkpoint.held()));
    values.add(spell == null ? null : spell.start());
    values.add(spell == null ? null : spell.running());
    values.add(run == null ? null : run.start());
    values.add(run == null ? null : run.preset());
    values.addAll(columns(run == null ? null : run.made()));
    database.update(
        "REPLACE INTO checkpoint VALUES (?" + ", ?".repeat(values.size() - 1) + ")",
        values.toArray());
    batchNumberStored = true;
  }

  void removeCheckpoint(Counter counter) throws SQLException {
    database.update("DELETE FROM checkpoint WHERE name = ?", counter.name());
  }

  /** Ends the run of a name and empties its saved state, so that it starts afresh. */
  void forget(String name) throws SQLException {
    database.update(
        """
        INSERT OR IGNORE INTO run SELECT counter, run_ms, until_ms, run_preset,
          run_pieces, run_more_pieces, run_digits, run_more_digits, -1
        FROM checkpoint WHERE name = ? AND run_ms IS NOT NULL
        """,
        name);
    database.update("UPDATE checkpoint SET saved = '', run_ms = NULL WHERE name = ?", name);
  }

  /** Does {@link #forget} for each name that is not among these. */
  void forgetAllBut(Set<String> names) throws SQLException {
    List<String> others = new ArrayList<>();
    try (ResultSet found = database.query("SELECT name FROM checkpoint WHERE saved <> ''")) {
      while (found.next()) {
        others.add(found.getString(1));
      }
    }
    others.removeAll(names);
    for (String name : others) {
      forget(name);
    }
  }

  void addCommand(List<String> fields) throws SQLException {
    database.update("INSERT INTO commands VALUES (?, ?, ?, ?, ?, ?)", fields.toArray());
  }

  /** Does nothing if an earlier server left the device offline. */
  void beginOffline(String device, String time, String cause) throws SQLException {
    database.update("INSERT OR IGNORE INTO offline VALUES (?, ?, NULL, ?)", device, time, cause);
  }

  void endOffline(String device, String time) throws SQLException {
    database.update(
        "UPDATE offline SET \"end\" = ? WHERE device = ? AND \"end\" IS NULL", time, device);
  }

  /** Returns some values, of which the last is figures and becomes their four columns. */
  private static @Nullable Object[] withFigures(@Nullable Object... values) {
    List<@Nullable Object> all = new ArrayList<>(Arrays.asList(values));
    all.addAll(columns((Figures) all.remove(all.size() - 1)));
    return all.toArray();
  }

  private static List<@Nullable Object> columns(@Nullable Figures made) {
    return made == null
        ? Arrays.asList(new Object[4])
        : Arrays.asList(
            made.pieces(),
            made.piecesAtMost() - made.pieces(),
            made.amount(),
            made.amountAtMost() - made.amount());
  }

  private long id(Reason reason) throws SQLException {
    boolean known = ids.containsKey(reason);
    long id = id(reason, "reason", "words", reason.words());
    if (!known) {
      database.update("UPDATE reason SET cause = ? WHERE id = ?", reason.cause(), id);
    }
    return id;
  }

  private long id(Counter counter) throws SQLException {
    return id(
        counter,
        "counter",
        "device, name, decimals, makes_pieces",
        counter.device(),
        counter.name(),
        counter.decimals(),
        counter.makesPieces());
  }

  private long id(Period period) throws SQLException {
    Long known = ids.get(period);
    return known != null
        ? known
        : id(
            period,
            "period",
            "kind, day, start_ms, starts, ends, shift, unplaced",
            period.kind().name(),
            period.day().toString(),
            period.start().toInstant(),
            Period.text(period.start()),
            Period.text(period.end()),
            period.shift(),
            period.unplaced());
  }

  /** Returns the id of the row with these values, which is added if there is none. */
  private long id(Object key, String table, String columns, Object... values) throws SQLException {
    Long known = ids.get(key);
    if (known != null) {
      return known;
    }
    String marks = "?" + ", ?".repeat(values.length - 1);
    database.update(
        "INSERT OR IGNORE INTO %s (%s) VALUES (%s)".formatted(table, columns, marks), values);
    long id =
        Long.parseLong(
            database.ask(
                "SELECT id FROM %s WHERE (%s) = (%s)".formatted(table, columns, marks), values));
    if (ids.size() == MOST_KNOWN_IDS) {
      ids.clear();
    }
    ids.put(key, id);
    return id;
  }
}
