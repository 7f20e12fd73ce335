package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.P211Emulator;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

/** The cards in Spanish and Italian. */
class PanelLanguagesTest extends InChromium {
  @Test
  void theBrowsersFirstKnownLanguageIsTakenUnlessTheAddressNamesOne() {
    rig.cutter.setCount(123_456);
    URI url = serve(rig.plant(), false).url();

    browser.speak("de-DE,it-IT,en");
    browser.open(url.toString());
    browser.awaitText(CUTTER + ".display", "Conteggio\n1234,56");
    browser.open(url + "?lang=es_MX");
    browser.awaitText(CUTTER + ".display", "Cuenta\n1234.56");
    browser.click("#to-wall");
    browser.awaitText(".tile .note", "Cuenta");
    browser.open(url + "?lang=fr");
    browser.awaitText(CUTTER + ".display", "Count\n1234.56");
    assertThat(browser.problems()).isEmpty();
  }

  @Test
  void withDecimalCommasAPresetIsReadAsItIsPrintedAndAThousandsPointIsRefused() {
    P211Emulator emulator = new P211Emulator(1);
    emulator.setPreset1(12_500);
    Plant.Builder plant =
        Plant.builder().device("fine", rig.alone(emulator, ",decimals=3"), Rig.EVERY);
    browser.open(serve(plant, true).url() + "?lang=es");
    browser.awaitText("[data-edit=preset1]", "12,500");

    browser.click("[data-edit=preset1]");
    browser.awaitText("#dialog-hint", "De -99,999 a 999,999.");
    browser.type("1.000", Keys.ENTER);
    browser.awaitText("#dialog-error", "sin separador de miles");
    assertThat(emulator.preset1()).isEqualTo(12_500);
    browser.type(Keys.BACK_SPACE.toString().repeat(5), "13,500", Keys.ENTER);

    eventually(() -> assertThat(emulator.preset1()).isEqualTo(13_500));
  }

  @ParameterizedTest
  @CsvSource({
    "en, The device did not answer., A counter is no safety device",
    "es, El equipo no ha respondido., Un contador no es un dispositivo de seguridad",
    "it, Il dispositivo non ha risposto., Un contatore non è un dispositivo di sicurezza"
  })
  void aPhoneShowsAShortFailureAndTheWholeWarningOfAReset(
      String language, String failure, String safety) throws IOException {
    rig.winder.powerOff();
    Plant.Builder plant =
        rig.plant().device("looms", rig.alone(new Card24edEmulator(3), ",latency=0"), Rig.EVERY);
    browser.resize(320, 640);
    browser.open(serve(plant, true).url() + "?lang=" + language);

    browser.awaitText("[aria-label=winder] .why", failure);
    assertThat(browser.text("[aria-label=winder] .why")).doesNotContain("`");
    assertThat(browser.barriers()).isEmpty();
    browser.click("[aria-label=winder] summary");
    browser.awaitText("[aria-label=winder] [lang=en]", "`modsys scan");
    assertNothingOverflows();
    browser.screenshot("panel-failure-" + language);

    browser.click(CUTTER + "[data-action=reset]");
    browser.await(CONFIRM, "!e.disabled");
    assertThat(browser.inSight("#dialog-effect")).singleElement().asString().contains(safety);
    assertThat(browser.inSight("#dialog button")).hasSize(2);
    assertNothingOverflows();
    browser.screenshot("panel-reset-" + language);
  }
}
