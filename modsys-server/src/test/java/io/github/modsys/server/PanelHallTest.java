package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A hall of many devices: those in trouble, the filter and the wall. */
class PanelHallTest extends InChromium {
  private static final String NAMES = ".card:not([hidden]) h2";

  @TempDir Path folder;

  /** The last six are on a port that is missing. */
  private Plant.Builder hall(int devices) {
    Plant.Builder plant = Plant.builder();
    Duration every = Duration.ofSeconds(1);
    for (int i = 1; i <= devices; i++) {
      if (i > devices - 6) {
        plant.device("loom " + i, folder.resolve("ttyUSB9").toString(), "p211@" + i, every);
      } else {
        P211Emulator emulator = new P211Emulator(i);
        emulator.setCount(i * i * i * 7L);
        plant.device("loom " + i, rig.alone(emulator, ",decimals=2"), every);
      }
    }
    return plant;
  }

  private static List<String> looms(int first, int last, String after) {
    return IntStream.rangeClosed(first, last).mapToObj(i -> "loom " + i + after).toList();
  }

  private static List<String> shown() {
    return browser.all(NAMES).stream().map(name -> name.getDomProperty("textContent")).toList();
  }

  @Test
  void theFirstScreenNamesThoseInTroubleAndLeadsToTheirCards() throws IOException {
    browser.resize(1920, 1080);
    browser.open(serve(hall(30), true).url().toString());

    eventually(
        () -> assertThat(browser.inSight("#troubled li")).isEqualTo(looms(25, 30, ": Offline")));
    browser.screenshot("panel-trouble");
    browser.click("#troubled li:last-child button");

    eventually(() -> assertThat(browser.inSight(NAMES)).contains("loom 30"));
  }

  @Test
  void theFilterOfflineTakesStaleDevicesTooAndStandsInTheAddress() throws IOException {
    String plant =
        """
        [devices.cutter]
        port = "LINE"
        device = "p211@240"
        every = "100ms"
        stale_after = "500ms"

        [devices.gone]
        port = '%s'
        device = "p211@1"

        [ports."LINE"]
        timeout = "30s"
        """;
    URI url = rig.serve(folder, plant.formatted(folder.resolve("ttyUSB9")), false).url();
    browser.open(url + "?filter=offline");
    browser.awaitText("#summary", "1 of 2 online");
    eventually(() -> assertThat(shown()).containsExactly("gone"));

    rig.cutter.powerOff();

    browser.awaitText(CUTTER + ".alarm", "Stale");
    assertThat(shown()).containsExactly("cutter", "gone");
  }

  @Test
  void theFilterMatchesNamesModelsAndPortsAndSaysWhenNothingDoes() {
    Plant.Builder plant =
        hall(8).device("Line 2", rig.alone(EmulatorProvider.emulator("c113@7"), ""), Rig.EVERY);
    URI url = serve(plant, false).url();
    browser.open(url.toString());
    browser.awaitText("#summary", "3 of 9 online");

    assertThat(filtered("line")).containsExactly("Line 2");
    assertThat(filtered("C113")).containsExactly("Line 2");
    assertThat(filtered("ttyusb9")).isEqualTo(looms(3, 8, ""));
    assertThat(filtered("trouble")).isEqualTo(looms(3, 8, ""));
    assertThat(filtered("lathe")).isEmpty();
    assertThat(browser.text("#no-match")).isEqualTo("No device matches “lathe”.");
    assertThat(browser.script("return location.href")).isEqualTo(url + "?filter=lathe");
  }

  @Test
  void theFilterFindsWarningsAndPoorLinesAndIsKeptBetweenViews() {
    browser.open(serve(rig.plant(), false).url() + "?filter=trouble");
    browser.awaitText("#no-match", "All is well.");

    rig.line.inject(Fault.flippedBit().on(rig.cutter).atRate(0.12, 1));
    eventually(() -> assertThat(filtered("warning")).containsExactly("cutter"));
    eventually(() -> assertThat(filtered("Poor line")).containsExactly("cutter"));
    browser.click("#to-wall");

    browser.await(".tile:not([hidden])", "e.ariaLabel === 'cutter'");
    assertThat(browser.text("[aria-label=winder]")).isEmpty();
  }

  @Test
  void longNamesThatDifferAtTheEndAreWholeOnTheWall() throws IOException {
    String name = "Cortadora de la nave norte, planta baja, junto al muelle, n. ";
    Plant.Builder plant = hall(30);
    for (int i = 1; i <= 2; i++) {
      plant.device(name + i, rig.alone(new P211Emulator(i), ""), Rig.EVERY);
    }
    browser.open(serve(plant, false).url() + "?view=wall&lang=es");
    browser.awaitText("#summary", "26 de 32");

    for (int width : List.of(1280, 1920)) {
      browser.resize(width, width * 9 / 16);
      browser.await(
          "#board",
          "[...e.querySelectorAll('.tile, h2')].every(each => each.scrollWidth <= each.clientWidth)"
              + " && [...e.children].every(tile => tile.scrollHeight <= tile.clientHeight)");
      assertThat(browser.inSight(".tile h2")).contains(name + 1, name + 2);
    }
    browser.screenshot("panel-wall-es");
  }

  private static List<String> filtered(String text) {
    browser.one("#filter").sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
    return shown();
  }

  @Test
  void sixtyDevicesFitOnAWallWithThoseInTroubleFirst() throws IOException {
    browser.open(serve(hall(60), true).url() + "?view=wall");
    browser.awaitText("#summary", "54 of 60 online");
    browser.awaitText("[aria-label='loom 10']", "70.00");

    for (int width : List.of(1280, 1920)) {
      browser.resize(width, width * 9 / 16);
      browser.screenshot("panel-wall-" + width);
      assertThat(browser.inSight(".tile")).hasSize(60);
      assertNothingOverflows();
    }
    assertThat(
            browser.script(
                "return [...document.querySelectorAll('.tile')]"
                    + ".sort((a, b) => a.offsetTop - b.offsetTop || a.offsetLeft - b.offsetLeft)"
                    + ".slice(0, 6).map(tile => tile.ariaLabel)"))
        .isEqualTo(looms(55, 60, ""));
    assertThat(browser.barriers()).isEmpty();
  }
}
