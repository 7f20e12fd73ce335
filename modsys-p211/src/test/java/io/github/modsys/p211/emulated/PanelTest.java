package io.github.modsys.p211.emulated;

import static io.github.modsys.emulators.P211Config.factory;
import static io.github.modsys.emulators.P211Key.LEFT;
import static io.github.modsys.emulators.P211Key.R;
import static io.github.modsys.emulators.P211Key.S;
import static io.github.modsys.emulators.P211Key.UP;
import static io.github.modsys.emulators.P211Parameter.COUNTING_MODE;
import static io.github.modsys.emulators.P211Parameter.COUNT_UP;
import static io.github.modsys.emulators.P211Parameter.DECIMALS;
import static io.github.modsys.emulators.P211Parameter.FUNCTION;
import static io.github.modsys.emulators.P211Parameter.LOCKED_PRESET_2;
import static io.github.modsys.emulators.P211Parameter.LOCK_PRESET_2;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static io.github.modsys.emulators.P211Parameter.TOTALISE_CYCLES;
import static io.github.modsys.emulators.P211Parameter.USE_DIVIDER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Panel.Led;
import io.github.modsys.p211.P211;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PanelTest {
  private static List<String> screens(Rig rig, int presses) {
    List<String> screens = new ArrayList<>();
    for (int i = 0; i < presses; i++) {
      rig.panel.press(S);
      screens.add(rig.panel.display());
    }
    return screens;
  }

  private static Rig configuring(P211Config config) {
    Rig rig = new Rig(config);
    rig.give(15);
    rig.panel.hold(UP);
    rig.cyclePower();
    rig.panel.release(UP);
    return rig;
  }

  private static void goToValueOf(Rig rig, String name) {
    for (int presses = 0; !rig.panel.display().equals(name); presses++) {
      assertThat(presses).as("presses to reach %s", name).isLessThan(60);
      rig.panel.press(S);
    }
    rig.panel.press(S);
  }

  private static void password(Rig rig, String digits) {
    rig.panel.press(R, S);
    rig.keyIn(digits);
    rig.panel.press(S);
    rig.waitMillis(1_000);
  }

  private static List<String> names(P211Config config) {
    Rig rig = configuring(config);
    List<String> names = new ArrayList<>();
    for (rig.panel.press(S); !rig.panel.display().startsWith("99."); rig.panel.press(S, S)) {
      names.add(rig.panel.display());
    }
    return names;
  }

  @ParameterizedTest
  @CsvSource({"1, 3 500 400 6", "0, 3 500 6 3", "5, 3 6 3 6"})
  void keySCyclesThroughTotaliserThePresetsThatExistAndTheCount(int function, String screens) {
    Rig rig = new Rig(factory().with(FUNCTION, function).with(SCALE, 2)).presets(500, 400);
    rig.give(3);

    assertThat(String.join(" ", screens(rig, 4))).isEqualTo(screens);
  }

  @Test
  void theLampsShowTheOutputsUnlessTheirPresetMakesThemBlinkAndThePointsMarkTheTotaliser() {
    Rig rig = new Rig(factory()).presets(500, 2);
    rig.give(3);

    assertThat(rig.panel).hasToString("[3] LED 1 OFF, LED 2 ON");
    assertThat(rig.panel.pointsBlink()).isFalse();
    rig.panel.press(S);
    assertThat(rig.panel.pointsBlink()).isTrue();
    rig.panel.press(S);
    assertThat(rig.panel).hasToString("[500] LED 1 BLINKING, LED 2 ON");
    rig.panel.press(S);
    assertThat(rig.panel).hasToString("[2] LED 1 OFF, LED 2 BLINKING");
  }

  @ParameterizedTest
  @CsvSource({
    "6, 2, 12345, 123.45",
    "6, 2, -5, -0.05",
    "6, 5, -12345, -.12345",
    "4, 3, 7, 0.007",
    "4, 5, 7, 7"
  })
  void theDecimalPointIsOnTheDisplayAndNeverOnTheWire(
      int digits, int decimals, int count, String shown) {
    Rig rig = new Rig(factory().withDigits(digits).with(DECIMALS, decimals));

    rig.fake.setCount(count);

    assertThat(rig.panel.display()).isEqualTo(shown);
    assertThat(rig.counter.count()).isEqualTo(count);
  }

  @Test
  void leftBeginsAnEditUpRaisesTheBlinkingDigitAndSAccepts() {
    Rig rig = new Rig(factory());

    rig.panel.press(S, S, UP);
    assertThat(rig.panel.blinkingDigit()).isEmpty();
    rig.panel.press(LEFT, UP, UP, LEFT, UP);
    assertThat(rig.panel.display()).isEqualTo("001012");
    assertThat(rig.panel.blinkingDigit()).hasValue(1);
    assertThat(rig.counter.preset1()).isEqualTo(1_000);
    rig.panel.press(S);

    assertThat(rig.counter.preset1()).isEqualTo(1_012);
    assertThat(rig.panel.led2()).isEqualTo(Led.BLINKING);
  }

  @Test
  void theLeftmostDigitAlsoTakesAMinusSignAndTheCursorGoesRound() {
    Rig rig = new Rig(factory().withDigits(4));

    rig.panel.press(S, S, S);
    rig.keyIn("-250");
    rig.panel.press(LEFT);
    assertThat(rig.panel.blinkingDigit()).hasValue(0);
    rig.panel.press(S);

    assertThat(rig.counter.preset2()).isEqualTo(-250);
  }

  @Test
  void tenSecondsWithoutAKeyDropTheEdit() {
    Rig rig = new Rig(factory());
    rig.panel.press(S, S, LEFT);
    rig.waitMillis(9_000);
    rig.panel.press(UP);

    rig.waitMillis(9_999);
    assertThat(rig.panel.display()).isEqualTo("001001");
    rig.waitMillis(1);

    assertThat(rig.panel.display()).isEqualTo("0");
    assertThat(rig.counter.preset1()).isEqualTo(1_000);
  }

  @Test
  void acceptingAnEditOverwritesWhatTheWireWroteMeanwhile() {
    Rig rig = new Rig(factory());
    rig.panel.press(S, S, LEFT, UP);

    rig.counter.setPresets(7, 8);
    rig.panel.press(S);

    assertThat(rig.counter.preset1()).isEqualTo(1_001);
    assertThat(rig.counter.preset2()).isEqualTo(8);
  }

  @Test
  void bls2LocksPreset2OnThePanelOnly() {
    Rig rig = new Rig(factory().with(LOCK_PRESET_2, 1).with(LOCKED_PRESET_2, 250));

    rig.panel.press(S, S, S, LEFT, UP, S);
    assertThat(rig.counter.preset2()).isEqualTo(250);
    rig.counter.setPreset2(9);
    assertThat(rig.fake.preset2()).isEqualTo(9);
  }

  @Test
  void upHeldAtPowerOnOpensTheConfigurationWhereTheDeviceNeitherCountsNorAnswers() {
    Rig rig = configuring(factory());

    assertThat(rig.panel.display()).isEqualTo("ConF");
    rig.give(5);
    rig.expectSilence();

    assertThat(rig.fake.count()).isEqualTo(15);
    assertThat(screens(rig, 6)).containsExactly("1.USdi", "0", "2.eScL", "1.00000", "4.ndec", "0");
  }

  @Test
  void theConfigurationShowsOnlyTheParametersThatApply() {
    assertThat(String.join(",", names(factory())))
        .isEqualTo(
            "1.USdi,2.eScL,4.ndec,5.Func,6.FiLt,7.cont,9.incr,10.SP c,11.PoL,12.treL,13.StPA,"
                + "14.rStA,15.rStd,16.rStr,17.dS r,18.bLS2,20.bAud,21.nAP,22.tArA,80.Cic,81.di t,"
                + "82.rtot");
    P211Config other =
        factory()
            .withDigits(4)
            .with(USE_DIVIDER, 1)
            .with(FUNCTION, 5)
            .with(COUNTING_MODE, 1)
            .with(COUNT_UP, 0)
            .with(TOTALISE_CYCLES, 1);
    assertThat(String.join(",", names(other)))
        .isEqualTo(
            "1.Ud,3.di,4.nd,5.Fn,6.FL,7.cn,8.FA,9.in,11.PL,16.rr,17.dr,20.bd,21.nA,80.Ci,82.rt");
    assertThat(names(factory().with(FUNCTION, 3).with(LOCK_PRESET_2, 1)))
        .contains("13.StPA", "19.SeL2")
        .doesNotContain("12.treL");
    assertThat(names(factory().with(FUNCTION, 0))).contains("12.treL").doesNotContain("18.bLS2");
  }

  @Test
  void password5SavesWhatTheKeysChanged() {
    Rig rig = configuring(factory());

    goToValueOf(rig, "2.eScL");
    rig.keyIn("250000");
    goToValueOf(rig, "7.cont");
    rig.panel.press(UP);
    goToValueOf(rig, "8.FAct");
    rig.panel.press(UP);
    goToValueOf(rig, "20.bAud");
    rig.panel.press(UP, UP);
    goToValueOf(rig, "21.nAP");
    rig.keyIn("005");
    rig.panel.press(S);
    password(rig, "5");

    assertThat(rig.fake.config()).hasToString("eScL=2.50000, cont=1, FAct=4, bAud=2400, nAP=5");
    assertThat(P211.builder(rig.bus, 5).baud(2_400).build().count()).isEqualTo(37);
  }

  @Test
  void anInvalidValueIsReplacedByTheParametersLeast() {
    Rig rig = configuring(factory());

    goToValueOf(rig, "21.nAP");
    rig.keyIn("256");

    assertThat(screens(rig, 2)).containsExactly("1", "22.tArA");
  }

  @Test
  void aFourDigitDisplayScrollsThroughTheScalesSixDigits() {
    Rig rig = configuring(factory().withDigits(4));

    goToValueOf(rig, "2.eS");
    assertThat(rig.panel.display()).isEqualTo("1.000");
    rig.keyIn("987654");
    assertThat(rig.panel.display()).isEqualTo("9.876");
    rig.panel.press(S);
    password(rig, "5");

    assertThat(rig.fake.config().get(SCALE)).isEqualTo("9.87654");
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 15", "3636, 0, 15", "1111, 3, 0"})
  void theOtherPasswordsLeaveLoadTheFactorysSettingsOrClearTheTotaliser(
      String password, int decimals, int totaliser) {
    Rig rig = configuring(factory().with(DECIMALS, 3));
    goToValueOf(rig, "4.ndec");
    rig.panel.press(UP, S);

    password(rig, password);

    assertThat(rig.fake.config()).isEqualTo(factory().with(DECIMALS, decimals));
    assertThat(rig.fake.totaliser()).isEqualTo(totaliser);
    assertThat(rig.counter.count()).isEqualTo(15);
  }

  @Test
  void anyOtherPasswordGoesRoundAgainWithTheChangesUnsaved() {
    Rig rig = configuring(factory());
    rig.panel.press(S, S, UP, S);

    password(rig, "0");

    assertThat(rig.panel.display()).isEqualTo("1.USdi");
    assertThat(screens(rig, 2)).containsExactly("1", "3.di");
    assertThat(rig.fake.config()).isEqualTo(factory());
  }

  @Test
  void aPresetIsEnteredInOneCallAsWithTheKeys() {
    Rig rig = new Rig(factory());
    rig.give(15);
    rig.panel.press(S, S, LEFT, UP); // An edit that is never accepted.
    rig.panel.enterPreset2(-99_999);
    assertThat(List.of(rig.fake.preset1(), rig.fake.preset2())).containsExactly(1_000, -99_999);
    rig.panel.enterPreset1(2_500);
    assertThat(screens(rig, 4)).containsExactly("15", "2500", "-99999", "15");
  }

  @Test
  void aPresetThatNoOperatorCouldEnterIsRefused() {
    Rig locked = new Rig(factory().withDigits(4).with(LOCK_PRESET_2, 1));
    assertThatThrownBy(() -> locked.panel.enterPreset2(5)).hasMessageContaining("bLS2");
    assertThatThrownBy(() -> locked.panel.enterPreset1(10_000)).hasMessageContaining("to 9999");
    locked.fake.powerOff();
    assertThatThrownBy(() -> locked.panel.enterPreset1(5)).hasMessageContaining("not running");
    assertThat(List.of(locked.fake.preset1(), locked.fake.preset2())).containsOnly(1_000);
    assertThatThrownBy(() -> new Rig(factory().with(FUNCTION, 0)).panel.enterPreset2(5))
        .hasMessageContaining("Func");
  }
}
