package io.github.modsys.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.modsys.Bus;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Totals, runs and stops. The day of 5 January ends at 06:00 on the 6th. */
class TotalsAndListsTest {
  private final Mill mill;

  TotalsAndListsTest(@TempDir Path folder) {
    mill = new Mill(folder.resolve("history.db"), "06T05:00");
  }

  @AfterEach
  void close() {
    mill.close();
  }

  private void offline(String from, String to) {
    mill.until(from);
    mill.reachable = false;
    mill.until(to);
    mill.reachable = true;
  }

  @Test
  void anOutageAcrossTheEndOfADayIsInDoubtOnce() {
    mill.start();
    offline("06T05:59:30", "06T06:00:33");
    mill.until("06T06:10");

    // In 64 s at 1.2 m/s, 15 pieces can end. In truth 13 did, of 840.
    assertThat(mill.fields("pieces pieces_at_most causes", "by=total", "name=cutter"))
        .containsExactly("827 842 [counted_since, device_offline]");
  }

  @Test
  void whatIsCertainOfAnOutageCountsOnlyInDaysThatContainAllOfIt() {
    mill.start();
    offline("06T05:40", "06T06:19:59");
    mill.until("06T06:30");
    String fields = "start amount unplaced";

    assertThat(mill.fields(fields, "by=total", "name=card")).containsExactly("05T06:00 5400 ");
    assertThat(mill.fields(fields, "by=total", "name=card", "from=yesterday", "to=yesterday"))
        .containsExactly("05T06:00 2400 ", "06T05:40 2400 true");
    assertThat(mill.fields(fields, "by=total", "name=card", "from=today"))
        .containsExactly("06T06:00 600 ", "06T05:40 2400 true");
    assertThat(
            mill.rows("by=total", "name=card", "to=2026-01-05")
                .get(0)
                .get("amount_at_most")
                .asInt())
        .isBetween(3_600, 2_400 + 2 * 1_200 + 20);
  }

  @Test
  void aTotalUpToTodayAllowsForTheDaysSinceTheServerStopped() {
    mill.start();
    mill.until("06T05:10");
    mill.stop();
    mill.until("06T08:00");

    JsonNode total = mill.rows("by=total", "name=cutter", "from=yesterday", "to=today").get(0);
    assertThat(Mill.text(total, "pieces causes")).isEqualTo("120 [counted_since, still_unread]");
    assertThat(total.get("pieces_at_most").asLong()).isGreaterThanOrEqualTo(3 * 720);
  }

  @Test
  void aTotalAllowsForTheDaysOfAVeryLongOutageThatHaveNoRows() {
    mill.start();
    mill.stop();
    mill.pollSeconds = 86_400;
    mill.pass(Duration.ofDays(100));
    mill.start();

    JsonNode january = mill.rows("by=total", "name=card", "to=2026-01-30").get(0);
    assertThat(mill.metres(Instant.MIN, Mill.time("31T06:00")))
        .isBetween(january.get("amount").asLong(), january.get("amount_at_most").asLong());
  }

  @Test
  void aMachineThatStandsOnABadLineIsNeverSaidToRun() {
    mill.running = false;
    mill.start();
    for (int failure = 0; failure < 10; failure++) {
      mill.pass(Duration.ofSeconds(40));
      mill.reachable = false;
      mill.pass(Duration.ofSeconds(1));
      mill.reachable = true;
    }
    mill.pass(Duration.ofSeconds(40));

    assertThat(mill.fields("running_seconds", "by=total")).containsExactly("0", "0");
    assertThat(mill.cutter().runningShift().get(0))
        .containsEntry("activity", "unknown")
        .containsEntry("activity_since", "2026-01-06T05:00:00+01:00");
  }

  @Test
  void anotherMastersQuestionForOtherPointsEndsNoStop(@TempDir Path folder) {
    try (Mill heard =
        new Mill(folder.resolve("heard.db"), "06T05:00", Bus.builder("unused").listenOnly())) {
      heard.running = false;
      heard.start();
      for (int question = 0; question < 10; question++) {
        heard.pass(Duration.ofSeconds(30));
        heard.readPresetAlone();
      }

      assertThat(heard.fields("start end seconds", "list=stops", "name=cutter"))
          .containsExactly("06T05:00 null 300");
    }
  }

  @Test
  void theDocumentedQueryForGrafanaIsUpToDateWhileTheServerRuns() throws IOException, SQLException {
    mill.start();
    mill.until("06T05:10");
    mill.history().flush();

    assertThat(Sql.rows(mill.settings, Sql.documented("SELECT")))
        .containsExactlyInAnyOrder("1767672000 cutter 600.0", "1767672000 card 600.0");
  }

  @Test
  void aCounterThatWasNeverReadHasARowThatSaysSo() {
    mill.reachable = false;
    mill.start();
    mill.until("06T05:10");

    for (String by : new String[] {"by=total", "by=shift"}) {
      assertThat(mill.fields("name amount amount_at_most unknown_seconds causes", by))
          .containsExactly(
              "cutter null null 83400 [never_read]", "card null null 83400 [never_read]");
    }
  }

  @Test
  void stopsAndRunsAreListedAndToldAsTheyEnd() throws SQLException {
    mill.start();
    mill.until("06T05:10");
    mill.running = false;
    mill.until("06T05:10:30");
    mill.running = true;
    mill.until("06T05:55:30");
    mill.running = false;
    mill.until("06T06:05");
    mill.pieceMetres = 10;
    mill.running = true;
    offline("06T06:10", "06T06:11:59");
    mill.until("06T06:20");
    mill.running = false;
    mill.until("06T06:30");

    assertThat(mill.fields("start end seconds", "list=stops", "name=cutter"))
        .containsExactly("06T05:55 06T06:05 570", "06T06:20 null 600");
    assertThat(mill.fields("start seconds activity", "list=activity", "name=cutter", "from=today"))
        .containsExactly(
            "06T06:00 300 stopped",
            "06T06:05 300 running",
            "06T06:10 120 unknown",
            "06T06:12 480 running",
            "06T06:20 600 stopped");
    assertThat(
            mill.fields(
                "shift running_seconds stopped_seconds unknown_seconds in_progress", "name=cutter"))
        .containsExactly("night 3330 270 25200 ", "morning 780 900 120 true");
    assertThat(mill.fields("start end preset pieces", "list=runs", "name=cutter"))
        .containsExactly("06T05:00 06T06:05 5 660", "06T06:05 null 10 78");
    assertThat(mill.cutter().runningShift().get(0))
        .containsAllEntriesOf(
            Map.of(
                "activity", "stopped",
                "activity_since", "2026-01-06T06:20:00+01:00",
                "stopped_seconds", 900L));
    assertThat(mill.ended)
        .filteredOn(each -> "cutter".equals(each.row().get("name")))
        .map(Ended::kind)
        .containsExactlyInAnyOrder(Ended.Kind.shift, Ended.Kind.stop, Ended.Kind.run);

    mill.stop();
    mill.pass(Duration.ofMinutes(5));
    mill.start();
    assertThat(Sql.rows(mill.settings, "SELECT start, seconds FROM stops WHERE name = 'cutter'"))
        .containsExactly("2026-01-06T04:55:30.000Z 570", "2026-01-06T05:20:00.000Z 600");
    assertThat(Sql.rows(mill.settings, "SELECT preset, pieces FROM runs WHERE name = 'cutter'"))
        .containsExactly("5.0 660", "10.0 78");
  }
}
