package io.github.modsys.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How much is written, told by the growth of SQLite's log. */
class WearTest {
  private static final int PAGE_IN_LOG = 4_096 + 24;

  @TempDir private Path folder;

  private long pagesInLog() throws IOException {
    return Files.size(folder.resolve("history.db-wal")) / PAGE_IN_LOG;
  }

  /** Holds the history's monitor, so that its own timer adds no write. */
  private long pagesIn(Mill mill, int seconds) throws IOException {
    synchronized (mill.history()) {
      mill.pass(Duration.ofSeconds(2));
      mill.history().flush();
      mill.history().writeIfDue();
      long before = pagesInLog();
      for (int second = 0; second < seconds; second += 2) {
        mill.pass(Duration.ofSeconds(2));
        mill.history().writeIfDue();
      }
      return pagesInLog() - before;
    }
  }

  @Test
  void aRunningPlantWritesOnePageEachTimeAndAnIdleOneEachMinute() throws IOException {
    try (Mill mill = new Mill(folder.resolve("history.db"), "05T12:00")) {
      mill.start();
      assertThat(pagesIn(mill, 120)).isEqualTo(60);

      mill.running = false;
      mill.pass(Duration.ofMinutes(2));
      assertThat(pagesIn(mill, 600)).isEqualTo(10);

      mill.reachable = false;
      mill.pass(Duration.ofMinutes(2));
      assertThat(pagesIn(mill, 600)).isLessThanOrEqualTo(10);
    }
  }

  @Test
  void behindAReaderThatHoldsATransactionItWritesOnceAMinute() throws IOException, SQLException {
    try (Mill mill = new Mill(folder.resolve("history.db"), "05T12:00")) {
      mill.start();
      try (Connection reader =
              DriverManager.getConnection("jdbc:sqlite:" + mill.settings.databaseFile());
          Statement statement = reader.createStatement()) {
        statement.execute("BEGIN");
        statement.executeQuery("SELECT count(*) FROM made").close();
        synchronized (mill.history()) {
          Sql.rows(mill.settings, "INSERT INTO commands VALUES (1, 2, 3, 4, 5, zeroblob(68e6))");
        }

        assertThat(pagesIn(mill, 120)).isEqualTo(2);
        assertThat(mill.history().warnings())
            .containsEntry("history_error_cause", "held_by_reader");
      }
      pagesIn(mill, 180);
      assertThat(mill.history().warnings()).isEmpty();
    }
  }
}
