package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.NoReplyException;
import io.github.modsys.Reading;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.history.DeviceHistory;
import io.github.modsys.server.history.History;
import io.github.modsys.server.history.Report;
import io.github.modsys.server.history.ReportQuery;
import io.github.modsys.server.plant.ServerClock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

/**
 * The production page over three stored days. On the first, both machines stand from 09:00 to
 * 09:30, and are not read from 13:50 to 14:20 and from 05:50 to 06:20. On the third the roller
 * winds back for an hour.
 */
class PanelDayTest extends InChromium {
  private static final String PLANT =
      """
      [history]
      database_file = "history.db"
      zone = "Europe/Madrid"
      shifts = { morning = "06:00", afternoon = "14:00", night = "22:00" }

      [devices.cutter]
      port = 'MISSING'
      device = "p211@1,decimals=2"
      unit = "metros lineales"
      production = { top_speed = 0.6, cycle = "preset1" }

      [devices.roller]
      port = 'MISSING'
      device = "p211@2,decimals=2"
      unit = "m"
      production = { top_speed = 0.02 }

      [devices.spare]
      port = 'MISSING'
      device = "p211@3"
      production = { top_speed = 1 }
      """;
  private static final Instant START = OffsetDateTime.parse("2026-01-05T06:00+01:00").toInstant();
  private static final int DAY = 24 * 60;
  private static final int THIRD_DAY = 2 * DAY * 60;
  private static final String FIRST_DAY = "&from=2026-01-05&to=2026-01-05";

  @TempDir Path folder;
  private PlantPlan plan;
  private PlantServer server;
  private String page;
  private volatile Instant now = START.plus(Duration.ofMinutes(3 * DAY - 1));

  @BeforeEach
  void storeThreeDays() throws IOException {
    String text = PLANT.replace("MISSING", folder.resolve("ttyUSB9").toString());
    Path file = Files.writeString(folder.resolve("plant.toml"), text);
    plan = PlantFile.open(file).plan();
    try (History history =
        History.open(plan.history().orElseThrow(), InstantSource.fixed(now), ended -> {})) {
      DeviceHistory cutter = track(history, 0);
      DeviceHistory roller = track(history, 1);
      feed(cutter, 0, second -> Map.of("count", running(second) / 2 % 100, "preset1", 100));
      feed(roller, 1, second -> Map.of("count", BigDecimal.valueOf(wound(second), 2)));
    }
    ServerClock clock = new ServerClock(() -> now, ServerClock.SYSTEM.steadyMillis());
    server = rig.start(PlantServer.builder(Plant.load(file)).clock(clock));
    page = server.url() + "?view=production";
  }

  private DeviceHistory track(History history, int index) {
    PlannedDevice planned = plan.devices().get(index);
    return history.track(planned.name(), () -> planned.counters().apply(planned.source().sample()));
  }

  /** Returns the seconds of running until a second. */
  private static int running(int second) {
    return second - Math.max(0, Math.min(1800, second - 3 * 3600));
  }

  /** Returns the roller's centimetres. */
  private static int wound(int second) {
    int back = Math.max(0, Math.min(3600, second - THIRD_DAY));
    return 1000 + running(Math.min(second, THIRD_DAY)) - back;
  }

  private void feed(DeviceHistory history, int index, IntFunction<Map<String, ?>> values) {
    Device device = plan.devices().get(index).source().sample();
    for (int second = 0; second < 3 * DAY * 60; second += 60) {
      int minute = second / 60;
      Instant time = START.plusSeconds(second);
      Interval taken = Interval.of(time, time);
      boolean offline = (minute > 470 && minute < 500) || (minute > DAY - 10 && minute < DAY + 20);
      history.reading(
          offline
              ? Reading.failed(device, taken, new NoReplyException("silent"))
              : Reading.of(device, taken, values.apply(second)));
    }
  }

  /** Returns what {@code modsys report --by total} gives, as the page would print it. */
  private String reported(String name, String lastDay) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Map<String, String> query =
        Map.of("by", "total", "name", name, "from", "2026-01-05", "to", lastDay);
    Report.write(
        plan.history().orElseThrow(),
        PlannedDevice.historyCounters(plan.devices()),
        ReportQuery.parse(query, LocalDate.EPOCH),
        now,
        out);
    JsonNode total = Client.parse(out.toString(StandardCharsets.UTF_8)).get(0);
    assertThat(total.get("pieces")).isNotEqualTo(total.get("pieces_at_most"));
    return "%s to %s\t%s to %s"
        .formatted(
            total.get("pieces"),
            total.get("pieces_at_most"),
            amount(total, "amount"),
            amount(total, "amount_at_most"));
  }

  private static BigDecimal amount(JsonNode row, String field) {
    return row.get(field).decimalValue().setScale(2);
  }

  @Test
  void theTotalIsTheReportsByEveryPeriodAndEachOutageIsToldOnce() throws IOException {
    for (String lastDay : List.of("2026-01-05", "2026-01-06")) {
      for (String by : List.of("shift", "hour", "day")) {
        browser.open(page + "&counter=cutter&from=2026-01-05&to=" + lastDay + "&by=" + by);

        browser.awaitText("#total", "Total\t" + reported("cutter", lastDay));
        assertThat(browser.text("#rows"))
            .containsOnlyOnce("30 min from 13:50: the device was offline")
            .containsOnlyOnce("05:50: the device was offline");
      }
    }
  }

  @Test
  void theDayShowsEveryMachineWithItsStripAndLeadsToItsRunsAndStops() throws IOException {
    browser.open(page);
    browser.awaitText("#day-title", "2026-01-07 (in progress)");
    assertThat(browser.text("#day-begins")).isEqualTo("A day begins at 06:00.");
    browser.click("#day-before");
    browser.click("#day-before");

    browser.awaitText(
        "#machines",
        "cutter\t%s metros lineales\t22 h 50 min\t30 min\t40 min"
            .formatted(reported("cutter", "2026-01-05")));
    assertThat(browser.text("#machines"))
        .containsSubsequence("cutter", "roller", "Not in the total", "spare", "never read");
    browser.await("#machines .stopped", "e.getAttribute('d') === 'M10800 10v-5H12600V10z'");
    browser.await(
        "#machines .unknown", "/^M28200 .*H30000.*M85800 .*H86400/.test(e.getAttribute('d'))");
    assertThat(browser.text("#hours")).isEqualTo("06:00\n12:00\n18:00\n00:00\n06:00");

    browser.click("#machines tr:first-child a");
    browser.awaitText("#stops", "2026-01-05 09:00–09:30\t30 min");
    assertThat(browser.text("#runs")).startsWith("2026-01-05 06:00–now\t100.00\t");
    browser.one("[name=counter]").sendKeys("All");
    browser.click("#today");
    browser.awaitText("#day-title", "2026-01-07");
    assertThat(browser.problems()).isEmpty();
  }

  @Test
  void aPageThatStaysOpenMovesOnToTheNextDayAndSoDoItsDownloads() {
    browser.open(page + "&counter=cutter");
    browser.awaitText("#rows", "2026-01-07 22:00–06:00 night (in progress)");

    now = now.plusSeconds(120);

    browser.await("[name=to]", "e.value === '2026-01-08'");
    browser.downloadTo(folder);
    browser.click("#download-csv");
    Path csv = folder.resolve("production-2026-01-02-to-2026-01-08-by-shift.csv");
    eventually(
        () -> assertThat(csv).exists().content(StandardCharsets.UTF_8).startsWith("\uFEFFname,"));
  }

  @Test
  void aDateIsTakenAsItIsTyped() {
    browser.open(page + "&counter=cutter&to=2026-12-31");
    browser.await("[name=from]", "e.value === '2026-12-25'");

    browser.one("[name=from]").sendKeys("12052026", Keys.TAB);

    assertThat(browser.one("[name=from]").getDomProperty("value")).isEqualTo("2026-12-05");
    assertThat(browser.script("return location.search")).asString().endsWith("&from=2026-12-05");
  }

  @Test
  void aBookmarkOfAnUnknownOrUnreadCounterSaysSoAndARenamedOneShowsItsOldRows() throws IOException {
    browser.open(page + "&counter=lathe" + FIRST_DAY);
    browser.awaitText("#nothing-stored", "The history has no counter named “lathe”.");
    browser.open(page + "&counter=spare" + FIRST_DAY);
    browser.awaitText("#nothing-stored", "“spare” has never been read.");
    assertThat(browser.text("#results")).isEmpty();

    String total = reported("cutter", "2026-01-05");
    server.close();
    String text =
        Files.readString(folder.resolve("plant.toml")).replace("devices.cutter", "devices.saw");
    browser.open(
        rig.serve(folder, text, false).url() + "?view=production&counter=cutter" + FIRST_DAY);

    browser.awaitText("#total", total);
    assertThat(browser.one("[name=counter]").getDomProperty("value")).isEqualTo("cutter");
  }

  @Test
  void aNegativeAmountHasABarBelowZero() {
    browser.open(page + "&counter=roller&by=day&from=2026-01-07");

    browser.awaitText("#rows", "\t-");
    browser.await(
        "#chart",
        "e.innerText.includes('-50') && parseFloat(e.querySelector('.most').style.bottom) < 15");
  }

  @ParameterizedTest
  @CsvSource({
    "en, 2026-01-05, the device was offline, 264.00",
    "es, 05/01/2026, el equipo estaba sin conexión, '264,00'",
    "it, 05/01/2026, il dispositivo non era in linea, '264,00'"
  })
  void bothPagesAndTheDownloadAreInTheLanguageAndFitAPhone(
      String language, String date, String reason, String amount) throws IOException {
    for (String view : List.of("&day=2026-01-05", "&counter=roller" + FIRST_DAY)) {
      browser.resize(1280, 1000);
      browser.open(page + view + "&lang=" + language);
      browser.awaitText("#figures", reason);
      assertThat(browser.text("#figures")).contains(date);
      assertThat(browser.barriers()).isEmpty();
      browser.screenshot("panel-%s-%s".formatted(view.substring(1, 4), language));
      browser.resize(970, 1000);
      eventually(InChromium::assertNothingOverflows);
      browser.resize(320, 1600);
      eventually(InChromium::assertNothingOverflows);
      browser.screenshot("panel-%s-%s-320".formatted(view.substring(1, 4), language));
    }
    assertThat(browser.text("#rows")).contains(amount);

    browser.downloadTo(folder);
    browser.click("#download-csv");
    Path csv = folder.resolve("production-2026-01-05-by-shift.csv");
    eventually(
        () ->
            assertThat(csv)
                .exists()
                .content(StandardCharsets.UTF_8)
                .contains(date, reason, amount));
  }
}
