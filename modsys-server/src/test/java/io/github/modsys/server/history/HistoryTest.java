package io.github.modsys.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is booked where, in virtual time. */
class HistoryTest {
  private static final String MORNING =
      "morning,2026-01-05T06:00:00+01:00,2026-01-05T14:00:00+01:00,";
  private static final String AFTERNOON =
      "afternoon,2026-01-05T14:00:00+01:00,2026-01-05T22:00:00+01:00,";

  @TempDir private Path folder;

  private Hall hall() {
    return new Hall(folder.resolve("history.db"), "2026-01-05T12:00:00+01:00");
  }

  private static BigDecimal sum(List<String> rows, int column) {
    return rows.stream()
        .map(row -> new BigDecimal(row.split(",", -1)[column]))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  @ParameterizedTest
  @CsvSource({"2026-03-25T06:00:00+01:00, 167, 7", "2026-10-21T06:00:00+02:00, 169, 9"})
  void aWeekAcrossAChangeOfSummerTimeAddsUp(String start, int hours, int nightHours)
      throws IOException {
    try (Hall hall = new Hall(folder.resolve("history.db"), start)) {
      hall.start();
      List<String> expected = new ArrayList<>();
      ZonedDateTime shift = OffsetDateTime.parse(start).atZoneSameInstant(Hall.MADRID);
      for (int number = 0; number < 21; number++) {
        ZonedDateTime end = shift.toLocalDateTime().plusHours(8).atZone(Hall.MADRID);
        long resets = hall.fake.resets();
        long pulses = hall.fake.totaliser();
        hall.feed((int) Duration.between(shift, end).toSeconds() - 100 - 37 * number);
        hall.until(end.toOffsetDateTime().toString());
        expected.add(
            "cutter,%s,%s,%s,%4$s,%4$s,%5$s,%5$s,"
                .formatted(
                    List.of("morning", "afternoon", "night").get(number % 3),
                    Period.text(shift.toOffsetDateTime()),
                    Period.text(end.toOffsetDateTime()),
                    hall.fake.resets() - resets,
                    BigDecimal.valueOf(hall.fake.totaliser() - pulses, 2)));
        shift = end;
      }
      hall.bench.advance(Duration.ofMinutes(1));

      String to = "to=" + shift.toLocalDate().minusDays(1);
      assertThat(hall.rows(to)).isEqualTo(expected);
      assertThat(hall.closedShifts.stream().map(row -> String.valueOf(row.get("amount"))))
          .isEqualTo(expected.stream().map(row -> row.split(",", -1)[6]).toList());
      assertThat(hall.rows("by=day", to)).hasSize(7);
      assertThat(hall.rows("by=hour", to)).hasSize(hours);
      String saturday = shift.toLocalDate().minusDays(4).toString();
      assertThat(hall.rows("by=hour", "from=" + saturday, "to=" + saturday))
          .filteredOn(row -> row.contains("night"))
          .hasSize(nightHours);
      for (String by : List.of("by=day", "by=hour")) {
        assertThat(sum(hall.rows(by), 4)).isEqualTo(BigDecimal.valueOf(hall.fake.resets()));
        assertThat(sum(hall.rows(by), 7)).isEqualTo(BigDecimal.valueOf(hall.fake.totaliser(), 2));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Madrid, 2026-03-29T00:59:00Z, shift, a 2026-03-28T02:30:00+01:00 2026-03-29T03:00:00+02:00",
    "Europe/Madrid, 2026-10-25T01:10:00Z, hour, a 2026-10-25T02:00:00+01:00 2026-10-25T03:00:00+01:00",
    "Asia/Kolkata, 2026-01-01T20:40:00Z, hour, a 2026-01-02T02:00:00+05:30 2026-01-02T02:30:00+05:30",
    "Australia/Lord_Howe, 2026-04-04T15:10:00Z, hour,"
        + " a 2026-04-05T01:30:00+10:30 2026-04-05T02:00:00+10:30"
  })
  void aShiftAtHalfPastTwoMeetsTheClocksChanges(
      ZoneId zone, Instant time, Period.Kind kind, String expected) {
    Period period = Shifts.of(zone, Map.of("a", LocalTime.of(2, 30))).at(kind, time);
    assertThat(period.shift() + " " + Period.text(period.start()) + " " + Period.text(period.end()))
        .isEqualTo(expected);
  }

  @Test
  void anOutageWithinAShiftIsAGapForACutterAndCostsA24edNothing() throws IOException {
    try (Hall hall = hall()) {
      hall.withCard = true;
      hall.start();
      hall.until("2026-01-05T12:50:00+01:00");
      hall.stop();
      hall.feed(1_050);
      hall.until("2026-01-05T13:10:00+01:00");
      hall.start();

      List<String> rows = hall.rows();
      assertThat(rows).hasSize(2).allMatch(row -> row.endsWith(": the server was not running"));
      assertThat(rows.get(0))
          .startsWith("card," + MORNING + ",,10,10,")
          .contains("| 2026-01-05T12:");
      assertThat(rows.get(1)).startsWith("cutter," + MORNING + "0,14,50.00,14");
      assertThat(hall.cutter().runningShift().get(0))
          .containsEntry("amount", new BigDecimal("50.00"))
          .containsEntry("pieces_at_most", 14L);
      assertThat(hall.rows("by=hour", "name=card").stream().map(row -> row.split(",", -1)))
          .map(cells -> cells[1] + " " + cells[6] + " to " + cells[7])
          .containsExactly("morning 0 to 10", "(unplaced) 10 to 10", "morning 0 to 10");
    }
  }

  @Test
  void aDeviceThatIsOfflineAsItsShiftEndsHasItsDoubtInBothShifts()
      throws IOException, SQLException {
    try (Hall hall = hall()) {
      hall.start();
      hall.feed(9_000);
      hall.until("2026-01-05T13:50:00+01:00");
      Injection outage = hall.line.inject(Fault.lostReply());
      hall.until("2026-01-05T14:20:00+01:00");

      // 7,198 m were made in the morning, and 1,802 m are in the afternoon.
      assertThat(hall.closedShifts)
          .singleElement()
          .satisfies(
              row -> {
                assertThat(row).containsEntry("pieces", 65L).containsEntry("pieces_at_most", 73L);
                assertThat(String.valueOf(row.get("gaps"))).contains("not read since");
              });
      assertThat(hall.rows().get(0)).startsWith("cutter," + MORNING + "65,73,");
      assertThat(hall.rows().get(1)).startsWith("cutter," + AFTERNOON + "0,15,0.00,");

      outage.heal();
      hall.until("2026-01-05T15:00:00+01:00");
      List<String> rows = hall.rows();
      assertThat(rows.get(0))
          .startsWith("cutter," + MORNING + "65,73,")
          .endsWith("the device was offline");
      assertThat(new BigDecimal("9000.00")).isBetween(sum(rows, 6), sum(rows, 7));
      assertThat(hall.cutter().runningShift().get(0))
          .containsEntry("amount_at_most", sum(rows.subList(rows.size() - 1, rows.size()), 7));
      assertThat(
              Sql.rows(
                  hall.settings,
                  "SELECT device, substr(start, 1, 16), substr(\"end\", 1, 16) FROM offline"))
          .containsExactly("cutter 2026-01-05T13:50 2026-01-05T14:20");
    }
  }

  @Test
  void otherDecimalsAndShiftsLeaveThePastAsItWas() throws IOException {
    try (Hall hall = hall()) {
      hall.start();
      hall.feed(250);
      hall.until("2026-01-05T14:01:00+01:00");
      hall.stop();
      hall.decimals = 1;
      hall.settings =
          new HistorySettings(hall.settings.databaseFile(), Shifts.of(ZoneId.of("UTC"), Map.of()));
      hall.start();
      hall.feed(100);
      hall.until("2026-01-05T14:10:00+01:00");

      assertThat(hall.rows("by=shift"))
          .anyMatch(row -> row.startsWith("cutter," + MORNING + "2,2,250.00,250.00,"));
      assertThat(hall.rows().get(0))
          .startsWith("cutter,day,2026-01-05T00:00:00Z,2026-01-06T00:00:00Z,1,2,1000.0,")
          .endsWith("its settings changed");
    }
  }

  @Test
  void aDeviceThatGetsItsOldNameBackIsNotCountedTwice() throws IOException {
    try (Hall hall = hall()) {
      for (String name : List.of("cutter", "knife", "cutter")) {
        hall.name = name;
        hall.start();
        hall.feed(20);
        hall.bench.advance(Duration.ofMinutes(2));
        hall.stop();
      }
      assertThat(sum(hall.rows(), 6)).isEqualTo("60.00");
      assertThat(hall.rows("name=cutter")).singleElement().asString().endsWith("settings changed");
    }
  }

  @Test
  void aCommandIsKeptAndItsResetIsNeverTakenForAPiece() throws IOException, SQLException {
    try (Hall hall = hall()) {
      hall.start();
      hall.feed(99);
      hall.until("2026-01-05T12:05:00+01:00");
      hall.cutter()
          .reset(
              () -> {
                hall.fake.setCount(0);
                return true;
              });
      hall.cutter().command("reset", "127.0.0.1", "confirmed", "key R pressed");
      hall.until("2026-01-05T12:10:00+01:00");

      assertThat(hall.rows()).singleElement().asString().contains(MORNING + "0,1,99.00,");
      assertThat(hall.cutter().totals().get(0).piecesInDoubt()).isEqualTo(1);
      assertThat(Sql.rows(hall.settings, "SELECT * FROM commands"))
          .containsExactly(
              "2026-01-05T12:05:00+01:00 cutter reset 127.0.0.1 confirmed key R pressed");
    }
  }

  @Test
  void aRowKeepsAtMostTwentyGaps() throws IOException {
    try (Hall hall = hall()) {
      hall.start();
      for (int reset = 0; reset < 30; reset++) {
        hall.feed(20);
        hall.bench.advance(Duration.ofSeconds(100));
        hall.fake.setCount(0);
        hall.bench.advance(Duration.ofSeconds(100));
        hall.history().flush();
      }
      String row = hall.rows().get(0);
      assertThat(row.split(" \\| ", -1)).hasSize(20);
      assertThat(row).endsWith("several gaps");
    }
  }
}
