package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The panel in a real browser. Screenshots are left in the module's target folder. */
@Tag("interop")
class PanelTest {
  private static final String CUTTER = "[aria-label=cutter] ";
  private static final String COUNT = CUTTER + "[data-point=count] .digits";
  private static Browser browser;

  private final Rig rig = new Rig();

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    browser.close();
  }

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  private PlantServer show(Plant.Builder plant, boolean allowWrites) {
    PlantServer server = rig.start(PlantServer.builder(plant.build()).allowWrites(allowWrites));
    browser.open(server.url().toString());
    eventually(() -> assertThat(browser.text("#summary")).matches("([1-9][0-9]*) of \\1 online"));
    return server;
  }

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
    assertThat(browser.all("main button")).isEmpty();
    assertThat(browser.problems()).isEmpty();
  }

  @Test
  void byKeyboardAValueOutOfRangeIsRefusedAndAGoodOneReachesTheDevice() throws IOException {
    rig.cutter.setPreset1(700);
    show(rig.plant(), true);

    browser.type(Keys.TAB, Keys.ENTER, "10000", Keys.ENTER);
    browser.awaitText("#dialog-error", "from -999.99 to 9999.99");
    assertThat(rig.cutter.preset1()).isEqualTo(700);
    browser.screenshot("panel-refusal");

    browser.type(Keys.BACK_SPACE.toString().repeat(5), "50,25", Keys.ENTER);
    browser.awaitText(CUTTER + ".answer", "Done");
    assertThat(rig.cutter.preset1()).isEqualTo(5025);
    browser.awaitText(CUTTER + "[data-point=preset1]", "50.25");
    assertThat(browser.script("return document.activeElement.dataset.point")).isEqualTo("preset1");
  }

  @Test
  void resetActsOnlyOnceItIsConfirmed() {
    rig.cutter.setCount(420);
    show(rig.plant(), true);

    browser.one(CUTTER + "[data-action=reset]").click();
    browser.awaitText("#dialog-title", "Reset cutter?");
    browser.type(Keys.ENTER); // The focus is on Cancel.
    browser.one(CUTTER + "[data-action=reset]").click();
    browser.one("#dialog-confirm").click();

    browser.awaitText(COUNT, "0.00");
    assertThat(rig.cutter.resets()).isEqualTo(1);
  }

  @Test
  void aWriteWhoseOutcomeIsUnknownSaysSo() {
    show(rig.plant(), true);
    rig.line.inject(
        Fault.lostReply().when(request -> rig.cutter.preset1() == 4200 || request[1] == 0x10));

    browser.one(CUTTER + "[data-edit=preset1]").click();
    browser.type("42", Keys.ENTER);

    browser.awaitText(CUTTER + ".answer", "Outcome unknown");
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
  void aPageThatLosesItsServerSaysSoAndFindsItAgain() throws IOException {
    Plant.Builder plant = rig.plant();
    PlantServer server = show(plant, true);

    server.close();
    browser.awaitText("#lost", "Nothing here is live");
    browser.awaitText(CUTTER + ".alarm", "No server: last value");
    assertThat(browser.all("main button:enabled")).isEmpty();
    browser.screenshot("panel-lost");

    rig.cutter.setCount(777);
    rig.own(PlantServer.builder(plant.build()).port(server.url().getPort()).start());
    browser.awaitText(COUNT, "7.77");
    assertThat(browser.text("#lost")).isEmpty();
  }

  @Test
  void aPageNoticesAConnectionThatLagsOrFallsSilentWithoutClosing() throws IOException {
    PlantServer server = rig.start(PlantServer.builder(rig.plant().build()));
    Relay relay = rig.own(new Relay(server.url().getPort()));
    browser.open("http://127.0.0.1:" + relay.port() + "/");
    browser.awaitText("#summary", "2 of 2 online");

    relay.slowDown();
    eventually(() -> assertThat(browser.text(CUTTER + ".status")).matches("[4-9] s ago|Stale"));

    relay.dropEverything();
    browser.awaitText(CUTTER + ".alarm", "No server: last value");
  }

  @Test
  void theTokenIsAskedForOrTakenFromTheAddress() {
    String token = "0123456789abcdef";
    URI url =
        rig.start(PlantServer.builder(rig.plant().build()).token(token).allowWrites(true)).url();

    browser.open(url.toString());
    browser.awaitText("#login", "needs its token");
    browser.type("wrong", Keys.ENTER);
    browser.awaitText("#login-error", "not this server's token");
    browser.type(token, Keys.ENTER);
    browser.one(CUTTER + "[data-edit=preset2]").click();
    browser.type("3", Keys.ENTER);
    eventually(() -> assertThat(rig.cutter.preset2()).isEqualTo(300));

    browser.script("sessionStorage.clear()");
    browser.open(url + "#token=" + token);
    browser.awaitText("#summary", "2 of 2 online");
    assertThat(browser.script("return location.href")).isEqualTo(url.toString());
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
  void aLongListOfDevicesCanBeFiltered() {
    Plant.Builder plant = rig.plant();
    for (int i = 1; i <= 8; i++) {
      plant.device("loom " + i, rig.alone(new P211Emulator(i), ""), Rig.EVERY);
    }
    show(plant, false);

    browser.one("#filter").sendKeys("C113");

    assertThat(browser.one(".card:not([hidden]) h2").getText()).isEqualTo("winder");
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
            .device("looms", rig.alone(EmulatorProvider.emulator("24ed@3,rate=3"), ""), Rig.EVERY);
    show(plant, true);

    browser.awaitText("[aria-label=winder] .display", "1500");
    assertThat(browser.all("[aria-label=looms] .cell .lamp")).hasSize(24);
    assertThat(browser.text("[data-point='counters[23]']")).matches("[0-9]+");
    assertThat(browser.text("[aria-label=cloth] [data-point=metres] .unit")).isEqualTo("m");
    assertThat(browser.text("[aria-label=cloth] [data-point=preset]")).contains("cannot be read");
    browser.one("[aria-label=cloth] [data-edit=preset]").click();
    browser.type("25", Keys.ENTER);
    browser.awaitText("[aria-label=cloth] .answer", "Sent, but the device does not confirm");

    for (int width : List.of(1920, 1280, 768, 360)) {
      browser.resize(width, width > 1000 ? width * 9 / 16 : 2600);
      assertNothingOverflows();
      browser.screenshot("panel-" + width);
    }
    assertThat(browser.problems()).isEmpty();
  }

  private static void assertNothingOverflows() {
    assertThat(
            browser.script(
                "return [...document.querySelectorAll('html, .card, .display, .value, .cell')]"
                    + ".filter(e => e.scrollWidth > e.clientWidth).map(e => e.className)"))
        .isEqualTo(List.of());
  }
}
