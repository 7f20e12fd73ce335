package io.github.modsys.server.history;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What people do to the file while the server runs. A backup is made at 12:10, and it is 12:20. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows does not let an open file be replaced")
class ReplacedFileTest {
  private final Path folder;
  private final Path file;
  private final Path backup;
  private final Mill mill;

  ReplacedFileTest(@TempDir Path folder) throws SQLException {
    this.folder = folder;
    file = folder.resolve("history.db");
    backup = folder.resolve("backup.db");
    mill = new Mill(file, "05T12:00");
    mill.start();
    mill.until("05T12:10");
    mill.history().flush();
    Sql.rows(mill.settings, "VACUUM INTO '" + backup + "'");
    mill.until("05T12:20");
    mill.history().flush();
  }

  @AfterEach
  void close() {
    mill.close();
  }

  private String goOnAndGetTrouble() {
    mill.until("05T12:25");
    mill.history().flush();
    mill.until("05T12:30");
    mill.history().flush();
    return mill.history().warnings().getOrDefault("history_error_cause", "none");
  }

  private void assertTheNextStartHasAGapSinceTheBackup() {
    mill.start();
    JsonNode shift = mill.rows("name=cutter").get(0);
    assertThat(Mill.text(shift, "pieces causes")).isEqualTo("120 [counted_since, server_stopped]");
    assertThat(shift.get("pieces_at_most").asLong()).isGreaterThanOrEqualTo(360);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBackupThatIsMovedOverTheFileStaysAsItIsAndNothingIsLost(boolean withoutLog)
      throws IOException, SQLException {
    byte[] bytes = Files.readAllBytes(backup);
    synchronized (mill.history()) {
      Files.move(backup, file, REPLACE_EXISTING);
      if (withoutLog) {
        Files.delete(folder.resolve("history.db-wal"));
        Files.delete(folder.resolve("history.db-shm"));
      }
    }

    assertThat(goOnAndGetTrouble()).isEqualTo("replaced");
    HistorySettings rescued = new HistorySettings(mill.history().file(), Hall.THREE_SHIFTS);
    assertThat(mill.history().trouble().orElseThrow()).contains("history.db.rescued-");
    mill.stop();
    assertThat(file).hasBinaryContent(bytes);
    assertThat(Sql.rows(rescued, "SELECT pieces FROM production WHERE name = 'cutter'"))
        .containsExactly("360", "360", "360");
    assertTheNextStartHasAGapSinceTheBackup();
  }

  @Test
  void aDeletedFileIsRescuedAndAnOlderCopyInItsPlaceIsNotWritten() throws IOException {
    Files.delete(file);
    mill.history().flush();
    Files.copy(backup, file);

    assertThat(goOnAndGetTrouble()).isEqualTo("replaced");
    mill.stop();
    assertThat(file).hasSameBinaryContentAs(backup);
    assertTheNextStartHasAGapSinceTheBackup();
  }

  @Test
  void aBackupThatIsCopiedIntoTheFileStaysAsItIs() throws IOException {
    synchronized (mill.history()) {
      Files.write(file, Files.readAllBytes(backup));
    }

    assertThat(goOnAndGetTrouble()).isEqualTo("overwritten");
    mill.stop();
    assertThat(file).hasSameBinaryContentAs(backup);
    assertTheNextStartHasAGapSinceTheBackup();
  }

  @Test
  void aBackupBesideTheLogOfAKilledServerIsRefusedAndStaysAsItIs() throws IOException {
    Path log = folder.resolve("history.db-wal");
    byte[] leftBehind = Files.readAllBytes(log);
    mill.stop();
    mill.until("05T12:30");
    Files.copy(backup, file, REPLACE_EXISTING);
    Files.write(log, leftBehind);

    assertThatThrownBy(mill::start).hasMessageContaining("move history.db-wal away");
    assertThat(file).hasSameBinaryContentAs(backup);
    Files.delete(log);
    assertTheNextStartHasAGapSinceTheBackup();
  }

  @Test
  void aBackupThatSqliteRestoresIsNotWritten() throws SQLException {
    synchronized (mill.history()) {
      try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file);
          Statement statement = connection.createStatement()) {
        statement.executeUpdate("restore from '" + backup + "'");
      }
    }

    assertThat(goOnAndGetTrouble()).isEqualTo("overwritten");
    mill.stop();
    assertTheNextStartHasAGapSinceTheBackup();
  }

  @ParameterizedTest
  @ValueSource(strings = {"touch", "checkpoint", "delete the log"})
  void whatLeavesTheHistoryAsItIsDoesNoHarm(String deed) throws IOException, SQLException {
    synchronized (mill.history()) {
      switch (deed) {
        case "touch" -> Files.setLastModifiedTime(file, FileTime.fromMillis(0));
        case "checkpoint" -> Sql.rows(mill.settings, "PRAGMA wal_checkpoint(TRUNCATE)");
        default -> {
          Files.delete(folder.resolve("history.db-wal"));
          Files.delete(folder.resolve("history.db-shm"));
        }
      }
    }

    assertThat(goOnAndGetTrouble()).isEqualTo("none");
    mill.stop();
    assertThat(mill.fields("pieces pieces_at_most", "name=cutter")).containsExactly("360 360");
  }

  @Test
  void aReaderOfAStoppedHistoryNeedsNoFileBesideIt() throws IOException, SQLException {
    mill.stop();
    mill.pass(Duration.ofMinutes(1));

    assertThat(Sql.rows(mill.settings, "PRAGMA journal_mode")).containsExactly("delete");
    // A copy that was made of the running file still asks for a log.
    Sql.rows(mill.settings, "PRAGMA journal_mode = WAL");
    assertThat(mill.rows()).hasSize(2);
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.map(each -> each.getFileName().toString()))
          .containsExactlyInAnyOrder("history.db", "history.db.lock", "backup.db");
    }
  }
}
