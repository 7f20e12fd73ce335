package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Nothing is written that the operator did not mean, and no failure goes unseen. */
class PanelCommandsTest extends InChromium {
  private static final String CLOTH = "[aria-label=cloth] ";
  private static final String LOOMS = "[aria-label=looms] ";

  private final Ce2ar00Emulator cloth = new Ce2ar00Emulator("0103");
  private final Card24edEmulator looms = new Card24edEmulator(3);

  private Plant.Builder allFour() {
    return rig.plant()
        .device("looms", rig.alone(looms, ",latency=0"), Rig.EVERY)
        .device("cloth", rig.alone(cloth, ""), Rig.EVERY);
  }

  @Test
  void byKeyboardAValueOutOfRangeIsRefusedAndAGoodOneReachesTheDevice() throws IOException {
    rig.cutter.setPreset1(700);
    show(rig.plant(), true);

    browser.script("document.querySelector('#to-wall').focus()");
    browser.type(Keys.TAB, Keys.ENTER, "10000", Keys.ENTER);
    browser.awaitText("#dialog-error", "preset 1 must be from -999.99 to 9999.99");
    assertThat(rig.cutter.preset1()).isEqualTo(700);
    browser.screenshot("panel-refusal");
    assertThat(browser.barriers()).isEmpty();

    browser.type(Keys.BACK_SPACE.toString().repeat(5), "50,25", Keys.ENTER);
    browser.awaitText(NOTICE, "Done: preset 1 = 50.25");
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
    browser.click(CONFIRM);

    browser.awaitText(COUNT, "0.00");
    assertThat(rig.cutter.resets()).isEqualTo(1);
  }

  @Test
  void aSecondTapWhereTheConfirmationOpensDoesNothing() throws IOException {
    looms.setCounter(5, 104);
    show(allFour(), true);
    browser.resize(390, 720);
    browser.click(LOOMS + "[data-action=reset]");
    browser.await(CONFIRM, "!e.disabled");
    browser.screenshot("panel-confirm");
    browser.type(Keys.ESCAPE);
    browser.holdTime();

    for (String underTheFinger : List.of(CONFIRM, "#dialog-cancel")) {
      browser.click(LOOMS + "[data-action=reset]");
      browser.pointAt(underTheFinger);
      browser.pass(150);
      browser.tap();
      browser.pass(1000);
      browser.await(CONFIRM, "e.checkVisibility() && !e.disabled");
      assertThat(browser.all(NOTICE)).isEmpty();
      browser.type(Keys.ESCAPE);
    }

    assertThat(looms.counter(5)).isEqualTo(104);
  }

  @Test
  void aCountIsNotWrittenUntilAValueIsTyped() {
    cloth.setMetres(new BigDecimal("6.13"));
    show(allFour(), true);

    browser.script("arguments[0].focus()", browser.one(CLOTH + "[data-edit=metres]"));
    browser.type(Keys.ENTER);
    browser.repeatEnter();
    browser.await("#dialog", "e.open && !e.classList.contains('unsettled')");
    browser.type(Keys.ENTER);
    assertThat(browser.all(NOTICE)).isEmpty();

    browser.type("7", Keys.ENTER);
    eventually(() -> assertThat(cloth.metres()).isEqualByComparingTo("7"));
  }

  @Test
  void aHeldEnterDoesNotSendAPresetButAFreshOneDoesAsItIsPrinted() {
    P211Emulator emulator = new P211Emulator(1);
    emulator.setPreset1(12_500);
    show(Plant.builder().device("fine", rig.alone(emulator, ",decimals=3"), Rig.EVERY), true);
    browser.click("[data-edit=preset1]");
    browser.await(CONFIRM, "!e.disabled");

    browser.repeatEnter();
    assertThat(browser.all(NOTICE)).isEmpty();
    browser.type(Keys.ENTER);

    browser.awaitText(NOTICE, "Done: preset 1 = 12.500");
    browser.click("[data-edit=preset1]");
    browser.type("1,000", Keys.ENTER);
    browser.awaitText("#dialog-error", "ambiguous");
    assertThat(emulator.preset1()).isEqualTo(12_500);
  }

  @Test
  void aConfirmationSaysWhatItErasesAndWhatANumberPicks() {
    looms.setCounter(5, 104);
    show(allFour(), true);

    browser.click(LOOMS + "[data-action=reset]");
    browser.awaitText("#dialog", "all 24");
    browser.type(Keys.ESCAPE);
    browser.click(LOOMS + "[data-edit=resetCounter]");
    browser.awaitText("#dialog", "picks the input");
    browser.type("24", Keys.ENTER);
    browser.awaitText("#dialog-error", "reset counter must be from 0 to 23");
    browser.type(Keys.BACK_SPACE, Keys.BACK_SPACE, "5", Keys.ENTER);

    eventually(() -> assertThat(looms.counter(5)).isZero());
  }

  @Test
  void theOutcomeIsInSightWhereverItsCardEnds() {
    show(allFour(), true);

    browser.click(CLOTH + "[data-edit=preset]");
    browser.type("25", Keys.ENTER);
    browser.script("scrollTo(0, 0)");

    eventually(
        () ->
            assertThat(browser.inSight(NOTICE))
                .singleElement()
                .asString()
                .contains("cloth", "Sent, but the device does not confirm"));
  }

  @Test
  void aFailureSpeaksInTheUsersDecimalsAndWords() {
    show(rig.plant(), true);
    rig.cutter.powerOff();
    browser.awaitText(CUTTER + ".why", "did not answer");
    browser.click(CUTTER + ".why summary");
    assertThat(browser.text(CUTTER + ".why")).doesNotContainPattern("read \\d+ values|preset1");

    browser.click(CUTTER + "[data-edit=preset1]");
    browser.type("7", Keys.ENTER);

    browser.click(NOTICE + " summary");
    browser.awaitText(NOTICE, "preset 1 = 7.00");
    assertThat(browser.text(NOTICE)).doesNotContain("700");
  }

  @Test
  void anUnknownOutcomeIsSaidOnce() {
    show(rig.plant(), true);
    rig.line.inject(
        Fault.lostReply().when(request -> rig.cutter.preset1() == 4200 || request[1] == 0x10));

    browser.click(CUTTER + "[data-edit=preset1]");
    browser.type("42", Keys.ENTER);

    browser.awaitText(NOTICE, "Outcome unknown");
    assertThat(browser.text(NOTICE))
        .containsOnlyOnce("unknown")
        .containsOnlyOnce("ook at the device");
  }

  @Test
  void aRequestThatIsCutActsOnceAndStaysInSightUntilItIsDismissed() throws IOException {
    browser.resize(390, 720);
    showThroughARelay(rig.plant()).answersAre(Relay.Fate.CUT);

    browser.click(CUTTER + "[data-action=reset]");
    browser.click(CONFIRM);
    browser.awaitText(NOTICE, "Outcome unknown");
    assertThat(rig.cutter.resets()).isEqualTo(1);
    browser.reload();
    awaitAllOnline();

    assertThat(browser.inSight(NOTICE))
        .singleElement()
        .asString()
        .contains("cutter: reset", "Outcome unknown");
    browser.screenshot("panel-unknown");
    assertThat(browser.barriers()).isEmpty();
    browser.click(NOTICE + " button");
    browser.reload();
    awaitAllOnline();
    assertThat(browser.all(NOTICE)).isEmpty();
  }

  @Test
  void aReloadBeforeTheAnswerLeavesTheOutcomeUnknown() throws IOException {
    showThroughARelay(rig.plant()).answersAre(Relay.Fate.HELD);
    browser.click(CUTTER + "[data-edit=preset1]");
    browser.type("42", Keys.ENTER);
    browser.awaitText(NOTICE, "Sending");

    browser.reload();

    browser.awaitText(NOTICE, "Outcome unknown");
  }

  @Test
  void aConfirmationCannotBeSentWhileTheServerIsGone() {
    PlantServer server = show(rig.plant(), true);
    browser.click(CUTTER + "[data-action=reset]");
    browser.await(CONFIRM, "!e.disabled");

    server.close();

    browser.awaitText("#dialog-error", "nothing can be sent");
    assertThat(browser.one(CONFIRM).isEnabled()).isFalse();
  }

  @Test
  void aQuestionIsWithdrawnWhenItsDeviceComesBackAsAnother() {
    PlantServer server = show(rig.plant(), true);
    browser.click(CUTTER + "[data-edit=preset1]");

    server.close();
    Plant other =
        Plant.builder().device("cutter", rig.alone(new P211Emulator(1), ""), Rig.EVERY).build();
    rig.own(PlantServer.builder(other).allowWrites(true).port(server.url().getPort()).start());

    browser.awaitText("#summary", "1 of 1 online");
    browser.await("#dialog", "!e.open");
    assertThat(browser.text(CUTTER + ".where")).startsWith("p211@1 ");
  }
}
