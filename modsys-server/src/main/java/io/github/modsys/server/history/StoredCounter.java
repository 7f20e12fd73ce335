package io.github.modsys.server.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A counter as a report finds it.
 *
 * @param id its number in the file; 0 if only the plant file has it
 * @param checkpoint null if it has never been read
 * @param planned whether the plant file has it, with these settings
 */
record StoredCounter(long id, Counter counter, @Nullable Checkpoint checkpoint, boolean planned) {
  /** Returns those of the plant file in its order, and then all others by their device's name. */
  static List<StoredCounter> all(Database database, List<Counter> planned) throws SQLException {
    Map<Counter, Long> ids = new LinkedHashMap<>();
    try (ResultSet row = database.query("SELECT * FROM counter ORDER BY device, id")) {
      while (row.next()) {
        ids.put(
            new Counter(row.getString(2), row.getString(3), row.getInt(4), row.getBoolean(5)),
            row.getLong(1));
      }
    }
    Map<String, Integer> places = new HashMap<>();
    for (Counter counter : planned) {
      ids.putIfAbsent(counter, 0L);
      places.put(counter.name(), places.size());
    }
    List<StoredCounter> all = new ArrayList<>();
    for (Map.Entry<Counter, Long> each : ids.entrySet()) {
      Counter counter = each.getKey();
      Integer place = places.get(counter.name());
      all.add(
          new StoredCounter(
              each.getValue(),
              counter,
              StoredRows.checkpoint(database, counter.name(), each.getValue()),
              place != null && planned.get(place).equals(counter)));
    }
    all.sort(Comparator.comparing(each -> places.getOrDefault(each.counter.name(), places.size())));
    return all;
  }

  Instant reportedUntil(Instant now) {
    return checkpoint == null ? now : checkpoint.reportedUntil(now);
  }

  @Nullable Spell openSpell() {
    return checkpoint == null ? null : checkpoint.spell();
  }

  /**
   * Completes stored figures to a row, with the time since the last reading and with the seconds.
   *
   * @param storedEnd the end of the last period whose figures these are
   * @param spells the sums of each counter's ended spells in this period
   */
  Row row(
      Period period,
      Instant storedEnd,
      Figures figures,
      Map<Long, Spell.Sums> spells,
      Instant now) {
    return new Row(
        counter,
        period,
        checkpoint != null && checkpoint.isUnread(storedEnd, now)
            ? checkpoint.widen(period, figures, now)
            : figures,
        spells.getOrDefault(id, Spell.Sums.NONE).plus(openSpell(), period),
        reportedUntil(now));
  }
}
