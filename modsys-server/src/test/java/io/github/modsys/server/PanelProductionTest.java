package io.github.modsys.server;

import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.Reading;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.history.History;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The running shift on a card, and the production page. */
class PanelProductionTest extends InChromium {
  private static final String PLANT =
      """
      [history]
      database_file = "history.db"
      zone = "Europe/Madrid"
      shifts = { %s }

      [devices.cutter]
      port = "LINE"
      device = "p211@240,decimals=2"
      every = "100ms"
      unit = "m"
      production = { top_speed = 1.2, cycle = "preset1" }
      """;

  @TempDir Path folder;

  @Test
  void aCardShowsTheRunningShiftAndAnyDoubt() throws IOException {
    rig.cutter.configure(P211Config.factory().with(RELAY_TIME, 0.1).with(RESET_WHEN_ON, 1));
    rig.cutter.setPreset1(1_000);
    String began =
        LocalTime.now(ZoneId.of("Europe/Madrid")).minusHours(1).toString().substring(0, 5);
    browser.open(
        rig.serve(folder, PLANT.formatted("day = '" + began + "'"), false).url().toString());
    browser.awaitText(CUTTER + ".shift", "Shift day, " + began);

    rig.cutter.inputA().pulse(1_050, 100.0);
    browser.awaitText(CUTTER + ".shift", "Amount 10.50 m");
    assertThat(browser.text(CUTTER + ".shift")).contains("Pieces 1").doesNotContain("doubt");

    rig.silence(rig.cutter);
    browser.awaitText(CUTTER + ".shift", "In doubt");
    assertThat(browser.text(CUTTER + ".shift")).contains("Amount 10.50 to ");
    assertThat(browser.barriers()).isEmpty();
  }

  @Test
  void thePageShowsShiftsAndHoursWithTheirGapsAndDownloadsThem() throws IOException {
    copyStoredHistory();
    openItsDay();
    browser.awaitText(
        "#rows",
        "2026-01-05 06:00–14:00 morning\t2 to 3\t250.00 to 412.39\t45 s from 12:04: the counter may have been reset");
    assertThat(browser.text("thead")).contains("Amount (m)");

    browser.one("[name=by]").sendKeys("hour");
    browser.awaitText("#rows", "2026-01-05 13:00–14:00 morning\t0\t0.00");
    browser.await("#chart", "e.querySelectorAll('.gap').length >= 2");
    browser.await(
        "#chart .column",
        "Math.abs(e.children[0].offsetHeight * 2 - e.children[1].offsetHeight * 3) < 4");
    assertThat(browser.script("return location.search")).asString().endsWith("&by=hour");
    assertThat(browser.barriers()).isEmpty();
    browser.screenshot("panel-production");
    browser.resize(320, 640);
    assertNothingOverflows();

    browser.downloadTo(folder);
    browser.click("#download-csv");
    Path csv = folder.resolve("production-2026-01-05-by-hour.csv");
    eventually(() -> assertThat(csv).exists().content().contains("2,3,250.00,412.39"));
    browser.click("#download-xlsx");
    Path xlsx = folder.resolve("production-2026-01-05-by-hour.xlsx");
    eventually(() -> assertThat(xlsx).isNotEmptyFile());
    try (ZipFile sheets = new ZipFile(xlsx.toFile())) {
      assertThat(sheets.getEntry("xl/workbook.xml")).isNotNull();
    }
    assertThat(browser.problems()).isEmpty();
  }

  @Test
  void whatWasMadeBetweenPeriodsIsInTheTableAndTheTotalButNotInTheChart()
      throws IOException, SQLException {
    copyStoredHistory();
    try (Connection stored = connect();
        Statement statement = stored.createStatement()) {
      statement.executeUpdate(
          """
          INSERT INTO period VALUES (99, 'shift', '2026-01-05', 1767617400000,
            '2026-01-05T13:50:00+01:00', '2026-01-05T14:20:00+01:00', '', 1);
          INSERT INTO made VALUES (99, 1, 0, 0, 1250, 0);
          UPDATE made SET digits = digits + 1250 WHERE period IN (SELECT id FROM period WHERE kind = 'day');
          """);
    }
    openItsDay();

    browser.awaitText("#rows", "13:50–14:20 (made in a gap between periods)\t0\t12.50");
    assertThat(browser.text("#total")).contains("\t262.50");
    browser.await(
        "#chart", "!e.querySelector('[title*=\"13:50\"]') && !!e.querySelector('.column')");
  }

  @Test
  void aSlowReportIsNotOvertakenByThePagesOwnReload() throws IOException {
    copyStoredHistory();
    openItsDay();
    browser.awaitText("#rows", "06:00–14:00 morning");
    browser.script(
        """
        const real = fetch;
        window.fetch = (url, how) => url.includes('by=hour')
          ? new Promise((go) => (window.answerFirst ??= () => go(real(url, how))))
          : real(url, how);
        """);
    browser.one("[name=by]").sendKeys("hour");
    browser.await("#rows", "window.answerFirst !== undefined");

    browser.script(
        """
        const real = performance.now.bind(performance);
        performance.now = () => real() + 15000;
        setTimeout(answerFirst, 1100);
        """);

    browser.awaitText("#rows", "13:00–14:00 morning");
  }

  @Test
  void aCardAndATileShowAStoppedMachineAndSinceWhen() throws IOException {
    rig.cutter.configure(P211Config.factory().with(RELAY_TIME, 0.1).with(RESET_WHEN_ON, 1));
    rig.cutter.setPreset1(100);
    String plant =
        PLANT.formatted(shiftSinceAnHourAgo()).replace("1.2,", "1.2, stopped_after = '1s',");
    URI url = rig.serve(folder, plant, false).url();
    browser.open(url + "?filter=stopped");

    browser.awaitText(CUTTER + ".status", "Stopped");
    String since = new Client(url).device("cutter").at("/production/activity_since").asText();
    String stop = browser.text(CUTTER + ".stop");
    assertThat(stop).startsWith("Stopped since ").endsWith(since.substring(11, 16));
    assertThat(browser.barriers()).isEmpty();
    browser.open(url + "?view=wall");
    browser.awaitText(".tile.stopped .note", stop);
    browser.awaitText("#summary", "1 of 1 online, 1 stopped");
    assertThat(browser.barriers()).isEmpty();
  }

  @Test
  void aTileCountsOnePieceInTheSingular() throws IOException {
    rig.cutter.setPreset1(100);
    String plant =
        PLANT.formatted(shiftSinceAnHourAgo()).replace("1.2,", "1.2, stopped_after = '1h',");
    browser.open(rig.serve(folder, plant, false).url() + "?view=wall");
    browser.awaitText(".tile .note", "Shift: 0 pieces");

    rig.cutter.inputA().pulse(100, 50.0);

    browser.await(".tile .note", "e.textContent === 'Shift: 1 piece'");
  }

  @Test
  void aCountThatIsNotTrustedIsMarked() throws IOException {
    rig.cutter.setPreset1(999_999);
    browser.open(rig.serve(folder, PLANT.formatted("day = '00:00'"), false).url() + "?lang=es");
    browser.awaitText(COUNT, "0,00");

    // The mark goes once later readings agree, so the count jumps until the page has shown it.
    eventually(
        () -> {
          rig.cutter.setCount((rig.cutter.count() + 1_009) % 900_000);
          assertThat(browser.text(CUTTER + ".warning")).contains("Un valor puede ser erróneo");
        });
  }

  @Test
  void aClockThatIsBehindTheHistoryIsShown() throws IOException {
    String plant = PLANT.formatted("day = '00:00'").replace("LINE", "COM3");
    PlantPlan plan = PlantFile.open(Files.writeString(folder.resolve("plant.toml"), plant)).plan();
    Instant tomorrow = Instant.now().plus(Duration.ofDays(1));
    try (History history =
        History.open(plan.history().orElseThrow(), InstantSource.fixed(tomorrow), ended -> {})) {
      PlannedDevice cutter = plan.devices().get(0);
      Device device = cutter.source().sample();
      history
          .track("cutter", () -> cutter.counters().apply(device))
          .reading(
              Reading.of(
                  device, Interval.of(tomorrow, tomorrow), Map.of("count", 0, "preset1", 10)));
    }

    browser.open(rig.serve(folder, PLANT.formatted("day = '00:00'"), false).url().toString());

    browser.awaitText("#clock-warning", "The server's clock is behind.");
    assertThat(browser.barriers()).isEmpty();
  }

  @Test
  void aHistoryThatWasDeletedIsShown() throws IOException {
    browser.open(rig.serve(folder, PLANT.formatted("day = '00:00'"), false).url().toString());
    awaitAllOnline();

    Files.delete(folder.resolve("history.db"));
    rig.cutter.inputA().pulse(500, 50.0);

    browser.awaitText("#history-error", "The history's file was replaced");
  }

  private static String shiftSinceAnHourAgo() {
    return "day = '%tR'".formatted(LocalTime.now(ZoneId.of("Europe/Madrid")).minusHours(1));
  }

  @Test
  void aHistoryThatCannotBeWrittenIsShown() throws IOException, SQLException {
    browser.open(rig.serve(folder, PLANT.formatted("day = '00:00'"), false).url().toString());
    awaitAllOnline();

    try (Connection other = connect();
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN EXCLUSIVE");
      rig.cutter.inputA().pulse(500, 50.0);
      browser.awaitText("#history-error", "Production is not being stored");
    }

    browser.await("#history-error", "!e.checkVisibility()");
  }

  @Test
  void withoutAHistoryThePageSaysHowToGetOne() {
    browser.open(serve(rig.plant(), false).url() + "?view=production");

    browser.awaitText("#no-production", "Add [history] to its plant file");
  }

  private void copyStoredHistory() throws IOException {
    try (InputStream stored = getClass().getResourceAsStream("history/version-1.db")) {
      Files.copy(stored, folder.resolve("history.db"));
    }
  }

  private void openItsDay() throws IOException {
    String shifts = "morning = '06:00', afternoon = '14:00', night = '22:00'";
    Files.writeString(folder.resolve("token"), TOKEN);
    URI url =
        rig.serve(folder, PLANT.formatted(shifts) + "[web]\ntoken_file = 'token'", false).url();
    browser.open(url + "?view=production&from=2026-01-05&to=2026-01-05#token=" + TOKEN);
  }

  private Connection connect() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("history.db"));
  }
}
