package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** What a card shows. */
class PanelTest extends InChromium {
  @Test
  void theCountRisesWithItsDecimalsAndTheRelayLights() {
    rig.cutter.setPreset1(150);
    show(rig.plant(), false);
    assertThat(browser.text(COUNT)).isEqualTo("0.00");
    browser.one(CUTTER + "[aria-label='Relay 1: off']");

    rig.cutter.inputA().pulse(150, 100.0);

    browser.awaitText(COUNT, "1.50");
    browser.one(CUTTER + "[aria-label='Relay 1: on']");
    browser.awaitText(CUTTER + ".caption", "to 1.50");
    assertThat(browser.text("#read-only")).isEqualTo("Read-only");
    assertThat(browser.all(".card button")).isEmpty();
    assertThat(browser.problems()).isEmpty();
  }

  @Test
  void aDeviceThatLosesPowerIsMarkedWithTheAgeOfItsValueAndComesBack() throws IOException {
    rig.cutter.setCount(420);
    show(rig.plant(), true);

    rig.cutter.powerOff();
    eventually(
        () ->
            assertThat(browser.text(CUTTER + ".alarm"))
                .matches("Offline: last value ([2-9]|\\d\\d) s ago"));
    browser.awaitText("#summary", "1 of 2 online");
    assertThat(browser.text(CUTTER + ".why")).contains("did not answer");
    browser.screenshot("panel-offline");

    rig.cutter.powerOn();
    browser.awaitText("#summary", "2 of 2 online");
    assertThat(browser.text(CUTTER + ".alarm")).isEmpty();
  }

  @Test
  void theTrendKeepsItsBreakThroughAReload() {
    String trend = CUTTER + ".trend path";
    show(rig.plant(), false);
    browser.await(trend, "/^M[^M]*L[^M]*$/.test(e.getAttribute('d'))");

    rig.cutter.powerOff();
    browser.awaitText(CUTTER + ".alarm", "Offline");
    rig.cutter.powerOn();
    browser.await(trend, "/L.*M.*L/.test(e.getAttribute('d'))");
    browser.reload();

    browser.await(trend, "/L.*M.*L/.test(e.getAttribute('d'))");
  }

  @Test
  void aHeldKeyIsAWarningWithTheButtonThatCuresIt() throws IOException {
    rig.line.open();
    rig.line.setFormat(rig.cutter.format());
    rig.line.write(
        HexFormat.of().parseHex("F01607E8FFFE0001C90A")); // A press that nobody releases.
    eventually(() -> assertThat(rig.cutter.isKeyRHeld()).isTrue());
    rig.line.close();
    show(rig.plant(), true);

    browser.awaitText(CUTTER + ".warning", "Warning: Key R is held");
    assertThat(browser.text(CUTTER + ".warning")).doesNotContain("releaseKey");
    browser.awaitText("#troubled", "cutter: Warning");
    browser.screenshot("panel-warning");
    browser.click(CUTTER + ".warning button");
    browser.awaitText("#dialog", "It erases nothing");
    browser.click(CONFIRM);

    browser.await(CUTTER, "!e.querySelector('.warning')");
    assertThat(rig.cutter.isKeyRHeld()).isFalse();
  }

  @Test
  void aLineThatDamagesRepliesIsMarkedAndLogged() throws IOException {
    Log log = rig.own(new Log());
    show(rig.plant(), false);

    rig.line.inject(Fault.flippedBit().on(rig.cutter).atRate(0.12, 1));

    eventually(
        () ->
            assertThat(browser.text(CUTTER + ".warning"))
                .matches("Poor line: \\d+ % of recent requests were retries.*"));
    browser.awaitText("#troubled", "cutter: Poor line");
    browser.awaitText("#summary", "1 with a warning");
    assertThat(log.lines()).anyMatch(line -> line.matches("cutter has a poor line: \\d+ % .*"));
    assertThat(browser.barriers()).isEmpty();
  }

  @Test
  void aDeviceThatIsOnlyListenedToHasNoButtonsAndADashForWhatIsNotHeard() throws IOException {
    rig.cutter.setCount(420);
    rig.line.otherMaster(Rig.EVERY).read(240, 0x7E4, 2);
    Bus listening = rig.own(Bus.builder(rig.line).listenOnly().open());

    show(
        Plant.builder().device("cutter", Device.on(listening, "p211@240,decimals=2"), Rig.EVERY),
        true);

    browser.awaitText(COUNT, "4.20");
    assertThat(browser.text(CUTTER)).contains("Listening only");
    assertThat(browser.text(CUTTER + "[data-point=preset1] .digits")).isEqualTo("–");
    browser.one(CUTTER + ".absent[aria-label='Relay 1: unknown']");
    assertThat(browser.all(".card button")).isEmpty();
    assertThat(browser.problems()).isEmpty();
    browser.screenshot("panel-listening");
  }

  @Test
  void thePlantFileNamesAListsCells(@TempDir Path folder) throws IOException {
    String plant =
        """
        [devices.looms]
        port = "%s"
        device = "24ed@3,latency=0"
        input_names = ["Loom A", "<b>B"]
        """;
    String port = rig.own(rig.bench.line(EmulatorProvider.emulator("24ed@3")).serveTcp(0)).port();
    browser.open(rig.serve(folder, plant.formatted(port), false).url().toString());

    browser.awaitText(".cell:nth-child(2) .label", "<b>B");
    assertThat(browser.all(".cell .label")).hasSize(2);
  }

  @Test
  void inputsThatAreCountedAloneHaveTheirNamesOrIndexes(@TempDir Path folder) throws IOException {
    String plant =
        """
        [history]
        database_file = "history.db"

        [devices.looms]
        port = "%s"
        device = "24ed@3,latency=0"
        input_names = ["Loom A"]
        production = [{ point = "counters[0]", top_speed = 2 }, { point = "counters[5]", top_speed = 2 }]
        """;
    String port = rig.own(rig.bench.line(EmulatorProvider.emulator("24ed@3")).serveTcp(0)).port();
    browser.open(rig.serve(folder, plant.formatted(port), false).url() + "?lang=es");

    browser.awaitText(".values", "Loom A\n0\nContadores 5\n0");
    browser.awaitText(".shift", "en total\n\nCantidad 0");
  }

  @Test
  void aNameStaysTextAndALongNumberFitsOnAPhone() {
    String name = "<img src=x onerror=alert(1)>/#?%" + "W".repeat(30);
    P211Emulator emulator = new P211Emulator(1);
    emulator.setCount(-2_000_000_000);
    show(Plant.builder().device(name, rig.alone(emulator, ",decimals=2"), Rig.EVERY), true);
    browser.resize(320, 640);

    assertThat(browser.text(".card h2")).isEqualTo(name);
    assertThat(browser.all("img")).isEmpty();
    browser.awaitText(".display", "-20000000.00");
    assertNothingOverflows();
    browser.one("[data-edit=preset1]").click();
    browser.type("3", Keys.ENTER);
    eventually(() -> assertThat(emulator.preset1()).isEqualTo(300));
  }

  @Test
  void allFourModelsAreDrawnFromTheirPointsOnAWallAndOnAPhone() throws IOException {
    Emulator cloth = EmulatorProvider.emulator("ce2ar00,setting4=0103,rate=85");
    Plant.Builder plant =
        Plant.builder()
            .device(
                "cutter",
                rig.alone(EmulatorProvider.emulator("p211@240,rate=100"), ",decimals=2"),
                Rig.EVERY)
            .device(
                "winder",
                rig.alone(EmulatorProvider.emulator("c113@7,rate=25,scale=60"), ""),
                Rig.EVERY)
            .device("cloth", rig.alone(cloth, ""), Rig.EVERY)
            .device(
                "looms",
                rig.alone(EmulatorProvider.emulator("24ed@3,rate=3"), ",latency=0"),
                Rig.EVERY);
    show(plant, true);

    browser.awaitText("[aria-label=winder] .display", "1500");
    assertThat(browser.all("[aria-label=looms] .cell .lamp")).hasSize(24);
    assertThat(browser.text("[data-point='counters[23]']")).matches("[0-9]+");
    assertThat(browser.text("[aria-label=cloth] [data-point=metres] .unit")).isEqualTo("m");
    assertThat(browser.text("[aria-label=cloth] [data-point=preset]")).contains("cannot be read");
    browser.click("[aria-label=cloth] [data-edit=preset]");
    browser.type("25", Keys.ENTER);
    browser.awaitText(NOTICE, "Sent, but the device does not confirm");

    for (int width : List.of(1920, 1280, 768, 360)) {
      browser.resize(width, width > 1000 ? width * 9 / 16 : 2600);
      assertNothingOverflows();
      browser.screenshot("panel-" + width);
    }
    assertThat(browser.problems()).isEmpty();
    assertThat(browser.barriers()).isEmpty();
  }
}
