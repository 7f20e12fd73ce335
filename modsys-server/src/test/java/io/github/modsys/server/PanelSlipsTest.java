package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** An operator's hurried taps and keys, and commands on a small screen. */
class PanelSlipsTest extends InChromium {
  private static final String PRESET = CUTTER + "[data-edit=preset1]";

  @TempDir Path folder;

  @Test
  void cancelClosesHoweverOftenTheDialogIsTapped() {
    show(rig.plant(), true);
    browser.holdTime();
    browser.click(CUTTER + "[data-action=reset]");
    browser.pointAt("#dialog-cancel");
    browser.tap();

    browser.pass(400);
    browser.tap();

    browser.await("#dialog", "!e.open");
    assertThat(rig.cutter.resets()).isZero();
  }

  @Test
  void aDoubleClickOnSetWritesOnceAndOpensNothingBeneath() {
    Log log = rig.own(new Log());
    show(rig.plant(), true);
    browser.holdTime();
    browser.click(PRESET);
    browser.type("42");
    browser.pointAt(CONFIRM);
    // Whatever the layout, a card's button is under the pointer.
    browser.script(
        "Object.assign(arguments[0].style, {position: 'fixed', inset: 0})", browser.one("#board"));
    browser.script(
        "Object.assign(arguments[0].style, {position: 'fixed', inset: 0})",
        browser.one("[aria-label=winder] [data-edit=preset]"));
    browser.script(
        "arguments[0].style.containerType = 'normal'", browser.one("[aria-label=winder]"));

    browser.tap();
    browser.awaitText(NOTICE, "Done");
    browser.pass(250);
    browser.tap();

    assertThat(browser.text("#dialog")).isEmpty();
    assertThat(log.lines()).filteredOn(line -> line.contains("set {")).hasSize(1);
    browser.pass(1000);
    browser.tap();
    browser.awaitText("#dialog-title", "Preset of winder");
  }

  @Test
  void enterPressedAgainAndAgainSendsNoPreset() {
    show(rig.plant(), true);
    browser.holdTime();
    browser.script("arguments[0].focus()", browser.one(PRESET));

    for (int i = 0; i < 10; i++) {
      browser.type(Keys.ENTER);
      browser.pass(150);
    }

    browser.await("#dialog", "e.open");
    assertThat(browser.all(NOTICE)).isEmpty();
  }

  @Test
  void anOrderToAnOfflineDeviceThatConfirmsNothingLeavesAWarning() {
    Ce2ar00Emulator cloth = new Ce2ar00Emulator("0103");
    show(Plant.builder().device("cloth", rig.alone(cloth, ""), Rig.EVERY), true);
    cloth.powerOff();
    browser.awaitText(".alarm", "Offline");
    browser.holdTime();

    browser.click("[data-edit=preset]");
    browser.type("25", Keys.ENTER);
    browser.awaitText(NOTICE, "Warning: The device is offline");
    browser.pass(60_000);

    assertThat(browser.inSight(NOTICE)).singleElement().asString().contains("offline", "Dismiss");
  }

  @Test
  void theFocusIsNeverBehindANotice() {
    browser.resize(360, 640);
    show(rig.plant(), true);
    rig.cutter.powerOff();
    browser.awaitText(CUTTER + ".alarm", "Offline");
    browser.click(PRESET);
    browser.type("7", Keys.ENTER);
    browser.awaitText(NOTICE, "Failed: The device did not answer.");
    assertThat(browser.one(NOTICE).getSize().getHeight()).isLessThan(640 / 4);

    for (int i = 0; i < 6; i++) {
      browser.type(Keys.TAB);
      eventually(() -> assertThat(browser.inSight(".card :focus")).hasSize(1));
    }
  }

  @Test
  void aLongUnitAndALongPresetFitOnAPhone() throws IOException {
    String plant =
        """
        [devices.cutter]
        port = "LINE"
        device = "p211@240,decimals=2"
        unit = "metros lineales"
        """;
    rig.cutter.setPreset1(999_998);
    rig.cutter.setPreset2(999_998);
    browser.resize(360, 640);
    browser.open(rig.serve(folder, plant, true).url().toString());
    browser.awaitText(PRESET, "9999.98");
    assertNothingOverflows();
    browser.holdTime();

    browser.click(PRESET);
    browser.type("9999.97");
    assertThat(browser.inSight(CONFIRM)).containsExactly("Set");
    assertNothingOverflows();
    browser.type(Keys.ENTER);

    browser.awaitText(NOTICE, "Done");
    assertThat(browser.inSight(NOTICE)).hasSize(1);
    browser.resize(320, 640);
    assertNothingOverflows();
    browser.screenshot("panel-long-unit");
  }

  @Test
  void aNamedInputIsResetByItsName() throws IOException {
    Card24edEmulator looms = new Card24edEmulator(3);
    looms.setCounter(0, 11);
    looms.setCounter(1, 22);
    String plant =
        """
        [devices.looms]
        port = "%s"
        device = "24ed@3,latency=0"
        input_names = ["Loom 1", "Loom 2"]
        """;
    String port = rig.own(rig.bench.line(looms).serveTcp(0)).port();
    browser.open(rig.serve(folder, plant.formatted(port), true).url().toString());
    awaitAllOnline();

    browser.click("[data-edit=resetCounter]");
    browser.await("#dialog", "e.open && !e.classList.contains('unsettled')");
    assertThat(browser.one(CONFIRM).isEnabled()).isFalse();
    assertThat(browser.text("#dialog-choice")).contains("Loom 1\nLoom 2\nInput 2\n");
    assertThat(browser.barriers()).isEmpty();
    browser.click("#dialog-choice option:nth-child(2)");
    browser.click(CONFIRM);

    browser.awaitText(NOTICE, "reset counter = Loom 1");
    eventually(() -> assertThat(looms.counter(0)).isZero());
    assertThat(looms.counter(1)).isEqualTo(22);
  }
}
