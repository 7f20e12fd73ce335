package io.github.modsys.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Computers without a clock battery. The machine makes 720 pieces, or 3,600 m, in an hour. */
class WrongClockTest {
  private static final String PIECES = "start pieces pieces_at_most";
  private final Mill mill;

  WrongClockTest(@TempDir Path folder) {
    mill = new Mill(folder.resolve("history.db"), "05T12:00");
    mill.pollSeconds = 2;
    mill.start();
    mill.until("05T13:30");
  }

  @AfterEach
  void close() {
    mill.close();
  }

  private void assertTotalHoldsTheTruth() {
    Instant start = Mill.time("05T12:00");
    List<JsonNode> totals = mill.rows("by=total");
    assertThat(totals).hasSize(2);
    assertThat(mill.pieces(start, mill.now))
        .isBetween(
            totals.get(0).get("pieces").asLong(), totals.get(0).get("pieces_at_most").asLong());
    assertThat(totals.get(1).get("amount").asLong())
        .as("the card loses no pulse")
        .isEqualTo(mill.metres(start, mill.now));
  }

  @Test
  void aBootIn1970ChangesNoRowAndIsBookedAtTheNextStart() {
    mill.stop();
    List<String> monday = mill.fields(PIECES, "by=hour", "name=cutter");
    mill.until("05T16:00");
    mill.setClock(Instant.EPOCH);
    mill.start();
    mill.pass(Duration.ofHours(1));

    assertThat(mill.fields(PIECES, "by=hour", "name=cutter")).isEqualTo(monday);
    assertThat(mill.history().warnings())
        .containsEntry("clock_behind_until", "2026-01-05T13:30:00+01:00");
    assertThat(mill.cutter().totals().get(0).pieces()).isEqualTo(720);
    assertThat(mill.ended).isEmpty();

    mill.stop();
    mill.until("06T07:00");
    mill.clockError = Duration.ZERO;
    mill.start();
    mill.pass(Duration.ofMinutes(1));

    assertThat(mill.fields(PIECES, "by=hour", "name=cutter"))
        .startsWith("05T12:00 720 720")
        .hasSize(21)
        .anyMatch(row -> row.startsWith("05T13:30 720 "));
    assertThat(mill.history().warnings()).isEmpty();
    assertTotalHoldsTheTruth();
  }

  /** The clock is in 1970, or shows the time of the shutdown, or a time shortly before it. */
  @ParameterizedTest
  @ValueSource(strings = {"1970-01-01T00:00:00Z", "2026-01-05T12:30:10Z", "2026-01-05T12:25:00Z"})
  void whenTheClockIsSetAfterABootTheTimeDownIsAGap(Instant shown) {
    mill.stop();
    mill.until("05T21:50");
    mill.setClock(shown);
    mill.start();
    mill.until("05T22:10");
    mill.history().flush();
    mill.clockError = Duration.ZERO;
    mill.until("05T22:30");

    List<String> hours = mill.fields(PIECES + " running_seconds causes", "by=hour", "name=cutter");
    assertThat(hours)
        .contains(
            "05T12:00 720 720 3600 []",
            "05T13:00 360 793 1800 [server_stopped]",
            "05T14:00 0 866 0 [server_stopped]")
        .noneMatch(row -> row.contains("clock") || row.startsWith("19"));
    assertThat(mill.fields("shift running_seconds", "name=cutter"))
        .containsExactly("morning 5400", "afternoon 600", "night 1800");
    assertThat(mill.fields("start end", "list=runs", "name=card")).containsExactly("05T12:00 null");
    assertThat(mill.rows("list=runs", "name=card").get(0).get("amount").asLong()).isEqualTo(37_800);
    assertTotalHoldsTheTruth();
  }

  @Test
  void aClockThatIsSetHoursAfterTheBootStillLeavesTheTruthWithinTheTotal() {
    mill.stop();
    mill.until("05T21:30");
    mill.setClock(Mill.time("05T13:31"));
    mill.start();
    mill.until("05T23:30");
    mill.clockError = Duration.ZERO;
    mill.pass(Duration.ofMinutes(1));

    for (JsonNode total : mill.rows("by=total")) {
      assertThat(mill.metres(Mill.time("05T12:00"), mill.now))
          .isBetween(total.get("amount").asLong(), total.get("amount_at_most").asLong());
    }
  }

  @Test
  void theTimeThatAClockRepeatsHasARowOfItsOwn() {
    mill.stop();
    mill.pass(Duration.ofSeconds(40));
    mill.clockError = Duration.ofMinutes(-10);
    mill.start();
    mill.until("05T14:20");

    assertThat(mill.fields(PIECES + " unplaced causes", "by=hour", "name=cutter"))
        .containsExactly(
            "05T12:00 720 720  []",
            "05T13:00 720 720  []",
            "05T13:20 112 256 true [clock_set_back]",
            "05T14:00 120 120  []");
    assertTotalHoldsTheTruth();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-PT3H", "PT1H", "P3650D"})
  void aClockThatIsSetWronglyAndThenRightLeavesNoTrace(Duration error) {
    mill.clockError = error;
    mill.until("05T13:50");
    mill.history().flush();
    mill.clockError = Duration.ZERO;
    mill.until("05T14:10");

    assertThat(mill.fields(PIECES + " unknown_seconds causes", "by=hour", "name=cutter"))
        .containsExactly("05T12:00 720 720 0 []", "05T13:00 720 720 2 []", "05T14:00 120 120 0 []");
    assertThat(mill.fields("pieces pieces_at_most", "list=runs", "name=cutter"))
        .containsExactly("1560 1560");
  }

  private void restartAt(String time) {
    mill.stop();
    mill.until(time);
    mill.start();
  }

  @Test
  void aClockThatFallsTo1970SoonAfterAStartLeavesTheFinishedHourAsItIs() {
    restartAt("05T13:40");
    mill.until("05T14:10");
    List<String> before = mill.fields(PIECES + " running_seconds", "by=hour").subList(0, 4);
    mill.setClock(Instant.EPOCH);
    mill.until("05T14:20");

    assertThat(mill.fields(PIECES + " running_seconds", "by=hour")).containsSequence(before);
    mill.clockError = Duration.ZERO;
    mill.until("05T14:30");
    assertThat(mill.fields(PIECES + " causes", "by=hour", "name=cutter"))
        .endsWith("05T14:00 360 360 []");
    assertTotalHoldsTheTruth();
  }

  @Test
  void aSleepSoonAfterTheFirstStartIsAGapAndMovesNoRow(@TempDir Path folder) {
    try (Mill fresh = new Mill(folder.resolve("new.db"), "05T13:00")) {
      fresh.pieceMetres = 97;
      fresh.start();
      fresh.until("05T13:20");
      fresh.sleep(Duration.ofHours(3));
      fresh.until("05T16:30");

      assertThat(fresh.fields("start amount unplaced", "by=hour", "name=card"))
          .startsWith("05T13:00 1200 ")
          .anyMatch(row -> row.matches("05T13:20 1080. true"));
      JsonNode cutter = fresh.rows("by=total", "name=cutter").get(0);
      assertThat(cutter.get("gaps").findValuesAsText("cause")).contains("clock_changed");
      assertThat(fresh.metres(Instant.MIN, fresh.now))
          .isBetween(cutter.get("amount").asLong(), cutter.get("amount_at_most").asLong());
    }
  }

  @Test
  void aNewFileOnAComputerIn1970GetsItsFirstRowsWhenTheClockIsSet(@TempDir Path folder) {
    try (Mill fresh = new Mill(folder.resolve("new.db"), "05T13:00")) {
      fresh.setClock(Instant.EPOCH);
      fresh.start();
      fresh.until("05T13:10");
      assertThat(fresh.fields("causes", "name=cutter")).containsExactly("[never_read]");

      fresh.clockError = Duration.ZERO;
      fresh.until("05T13:20");
      assertThat(fresh.fields(PIECES, "name=cutter")).containsExactly("05T06:00 240 240");
      assertThat(fresh.rows("name=cutter").get(0).at("/gaps/0/reason").asText())
          .isEqualTo("counted since 13:00");
    }
  }

  @Test
  void aHistoryThatHasReachedTheFutureCanBeTakenBack() throws IOException, SQLException {
    mill.clockError = Duration.ofDays(3_650);
    mill.until("05T15:00");
    mill.stop();
    Sql.rows(mill.settings, Sql.documented("UPDATE"));
    mill.clockError = Duration.ZERO;
    mill.until("05T15:10");
    mill.start();
    mill.until("05T17:01");

    assertThat(mill.history().warnings()).isEmpty();
    assertThat(mill.rows("by=hour", "name=cutter", "to=2026-01-05").stream())
        .map(row -> Mill.text(row, "start pieces running_seconds"))
        .contains("05T16:00 720 3600");
  }
}
