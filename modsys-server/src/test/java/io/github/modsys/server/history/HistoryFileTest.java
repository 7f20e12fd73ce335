package io.github.modsys.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are refused, a disk that fails, and the stored files of each schema. */
class HistoryFileTest {
  private final Path file;
  private final Hall hall;

  HistoryFileTest(@TempDir Path folder) {
    file = folder.resolve("history.db");
    hall = new Hall(file, "2026-01-05T15:00:00+01:00");
  }

  @AfterEach
  void close() {
    hall.close();
  }

  /** Each stored file was written by its schema's first release, and must never be made anew. */
  private void copyVersion1() throws IOException {
    copy("version-1.db");
  }

  private void copy(String name) throws IOException {
    try (InputStream stored = getClass().getResourceAsStream(name)) {
      Files.copy(Objects.requireNonNull(stored), file);
    }
  }

  private void assertRefused(String why) throws IOException {
    byte[] before = Files.readAllBytes(file);
    assertThatThrownBy(hall::start)
        .isInstanceOf(HistoryException.class)
        .hasMessageContaining(file.toString())
        .hasMessageContaining(why);
    assertThat(file).hasBinaryContent(before);
  }

  @Test
  void version1OpensWholeAndGoesOn() throws IOException, SQLException {
    copyVersion1();
    hall.fake.setCount(5_000);
    hall.start();
    hall.feed(100);
    hall.bench.advance(Duration.ofMinutes(3));

    assertThat(hall.rows("name=cutter").get(0))
        .startsWith(
            "cutter,morning,2026-01-05T06:00:00+01:00,2026-01-05T14:00:00+01:00,2,3,250.00,412.39,")
        .endsWith("too long between readings");
    assertThat(hall.rows("name=cutter").get(1)).endsWith("the server was not running");
    assertThat(
            Sql.rows(
                hall.settings,
                "SELECT name, shift, pieces, amount, complete FROM production WHERE kind = 'shift'"
                    + " ORDER BY start, name"))
        .containsExactly(
            "card morning null 2.0 1",
            "cutter morning 2 250.0 1",
            "card afternoon null 0.0 0",
            "cutter afternoon 1 100.0 0");
    assertThat(Sql.rows(hall.settings, "SELECT name, substr(start, 1, 15), reason FROM gaps"))
        .contains("cutter 2026-01-05T11:0 the counter may have been reset");
    assertThat(Sql.rows(hall.settings, "SELECT command, outcome FROM commands"))
        .containsExactly("restart sent");
    assertThat(Sql.rows(hall.settings, "SELECT device FROM offline")).containsExactly("cutter");
  }

  private List<String> allRows() throws IOException {
    List<String> rows = new ArrayList<>();
    for (String by : List.of("by=hour", "by=shift", "by=day")) {
      rows.addAll(hall.rows(by));
    }
    return rows;
  }

  private List<String> allViews() throws SQLException {
    List<String> rows = new ArrayList<>();
    for (String view : List.of("production", "gaps", "commands", "offline")) {
      rows.addAll(Sql.rows(hall.settings, "SELECT name FROM pragma_table_info('" + view + "')"));
      rows.addAll(Sql.rows(hall.settings, "SELECT * FROM " + view).stream().sorted().toList());
    }
    return rows;
  }

  /** The CSV file is what release 0.2.0 reported of that history. */
  @Test
  void version1GivesTheSameRowsBeforeAndAfterItsUpgrade() throws IOException, SQLException {
    copy("version-1-outages.db");
    List<String> expected;
    try (InputStream csv = getClass().getResourceAsStream("version-1-outages.csv")) {
      expected = new String(Objects.requireNonNull(csv).readAllBytes(), UTF_8).lines().toList();
    }
    byte[] bytes = Files.readAllBytes(file);

    assertThat(allRows()).isEqualTo(expected);
    assertThat(hall.rows("by=total", "name=card").get(0)).contains(",,,150,");
    assertThat(hall.report("list=runs")).asString().isEqualToIgnoringNewLines("[]");
    assertThat(file).hasBinaryContent(bytes);

    List<String> views = allViews();
    History.open(hall.settings, hall.bench.clock(), ended -> {}).close();
    assertThat(Sql.rows(hall.settings, "PRAGMA user_version")).containsExactly("2");
    assertThat(allRows()).isEqualTo(expected);
    assertThat(allViews()).isEqualTo(views);
  }

  /** A kill leaves the file as it was, and any first part of what the upgrade wrote to the log. */
  @Test
  void anUpgradeThatIsCutShortLeavesAWholeFile(@TempDir Path other) throws Exception {
    copy("version-1-outages.db");
    byte[] before = Files.readAllBytes(file);
    List<String> expected = allRows();
    byte[] log;
    try (Database reader = HistoryFile.forWriting(file)) {
      reader.ask("SELECT count(*) FROM made"); // This keeps the upgrade in the log.
      HistoryFile.prepare(file);
      log = Files.readAllBytes(HistoryFile.log(file));
    }
    assertThat(log.length).isGreaterThan(20_000);

    for (int length = 0; length < log.length + 6_000; length += 6_000) {
      Path killed = Files.write(other.resolve(length + ".db"), before);
      Files.write(HistoryFile.log(killed), Arrays.copyOf(log, Math.min(length, log.length)));
      hall.settings = new HistorySettings(killed, Hall.THREE_SHIFTS);
      assertThat(allRows()).isEqualTo(expected);
      History.open(hall.settings, hall.bench.clock(), ended -> {}).close();
      assertThat(allRows()).isEqualTo(expected);
    }
  }

  @Test
  void version2OpensWholeAndGoesOn() throws IOException {
    copy("version-2.db");
    try (Mill mill = new Mill(file, "06T07:00")) {
      mill.start();

      assertThat(mill.fields("start end seconds", "list=stops", "name=cutter"))
          .containsExactly("06T05:10 06T05:15 300", "06T06:20 06T06:30 600");
      assertThat(mill.fields("start end preset pieces", "list=runs", "name=cutter"))
          .containsExactly("06T05:00 06T05:15 10 60", "06T05:15 null 5 660");
      assertThat(mill.fields("pieces pieces_at_most running_seconds", "by=total", "name=cutter"))
          .containsExactly("720 864 3900");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 4_096, 30_000})
  void aFileThatWasCutShortIsRefused(int length) throws IOException {
    copyVersion1();
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), length));
    assertRefused("is damaged");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5})
  void aFileWithASpoiltPageIsRefused(int page) throws IOException {
    copyVersion1();
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, page * 4_096, page * 4_096 + 200, (byte) 'x');
    Files.write(file, bytes);
    assertRefused("is damaged");
  }

  @ParameterizedTest
  @CsvSource({"user_version = 3, is of version 3", "application_id = 7, another program's"})
  void aLaterOrForeignDatabaseIsRefused(String pragma, String why)
      throws IOException, SQLException {
    copyVersion1();
    Sql.rows(hall.settings, "PRAGMA " + pragma);
    assertRefused(why);
    assertThatThrownBy(hall::report).hasMessageContaining(why);
  }

  @Test
  void aSecondServerIsRefusedUntilTheFirstEnds() {
    hall.start();
    assertThatThrownBy(() -> History.open(hall.settings, hall.bench.clock(), row -> {}))
        .hasMessage("the history " + file + " is in use by another server");
    hall.stop();
    History.open(hall.settings, hall.bench.clock(), row -> {}).close();
  }

  @Test
  void aReportCreatesNoFile() {
    assertThatThrownBy(hall::report).hasMessageContaining("does not exist");
    assertThat(file).doesNotExist();
  }

  @Test
  void whileWritingFailsCountingGoesOnAndIsThenWrittenOnce() throws IOException, SQLException {
    hall.start();
    // It fails at the end of a transaction, when its rows have been added.
    Sql.rows(
        hall.settings,
        "CREATE TRIGGER failing BEFORE INSERT ON checkpoint BEGIN SELECT RAISE(FAIL, 'no room'); END");
    for (int piece = 0; piece < 3; piece++) {
      hall.feed(100);
      hall.bench.advance(Duration.ofMinutes(30));
      hall.history().flush();
    }
    assertThat(hall.history().trouble().orElseThrow()).contains("cannot be written: no room.");
    assertThat(hall.cutter().runningShift().get(0))
        .containsEntry("amount", new BigDecimal("300.00"));

    Sql.rows(hall.settings, "DROP TRIGGER failing");
    assertThat(hall.rows()).singleElement().asString().contains(",3,3,300.00,300.00,");
    assertThat(hall.history().trouble()).isEmpty();
  }
}
