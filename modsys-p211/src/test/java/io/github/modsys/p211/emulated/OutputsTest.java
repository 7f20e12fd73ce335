package io.github.modsys.p211.emulated;

import static io.github.modsys.emulators.P211Config.factory;
import static io.github.modsys.emulators.P211Key.R;
import static io.github.modsys.emulators.P211Key.S;
import static io.github.modsys.emulators.P211Parameter.COUNT_UP;
import static io.github.modsys.emulators.P211Parameter.DISABLE_KEY_R;
import static io.github.modsys.emulators.P211Parameter.FUNCTION;
import static io.github.modsys.emulators.P211Parameter.KEY_R_CLEARS_TOTALISER;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_OFF;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static io.github.modsys.emulators.P211Parameter.STOP_WHILE_ON;
import static io.github.modsys.emulators.P211Parameter.TARE;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.P211Emulator.ResetBit;
import io.github.modsys.p211.P211Registers;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OutputsTest {
  @Test
  void countingUpEachOutputTurnsOnAtItsPresetAndStaysOnUntilAReset() {
    Rig rig = new Rig(factory()).presets(20, 10);

    rig.give(9);
    rig.expect(9, false, false);
    rig.give(1);
    rig.expect(10, false, true);
    rig.give(10);
    rig.expect(20, true, true);
    rig.fake.inputB().set(true);
    rig.give(15);
    rig.expect(5, true, true);
    rig.counter.reset();
    rig.expect(0, false, false);
  }

  @Test
  void countingDownOutput2TurnsOnAtItsPresetAndOutput1AtZero() {
    Rig rig = new Rig(factory().with(COUNT_UP, 0)).presets(20, 5);
    rig.counter.reset();

    rig.give(14);
    rig.expect(6, false, false);
    rig.give(1);
    rig.expect(5, false, true);
    rig.give(5);
    rig.expect(0, true, true);
  }

  @Test
  void countingDownOutput1WaitsForTheHiddenDecimalsToReachZero() {
    Rig rig = new Rig(factory().with(COUNT_UP, 0).with(SCALE, 0.25).with(FUNCTION, 0));

    rig.give(3_999);
    rig.expect(0, false, false);
    rig.give(1);
    rig.expect(0, true, false);
  }

  @Test
  void resetLoadsThePresetRoundedToWholePulses() {
    Rig rig = new Rig(factory().with(COUNT_UP, 0).with(SCALE, 9.87654).with(FUNCTION, 0));
    rig.counter.setPreset1(100_000);

    rig.counter.reset();
    rig.expect(99_999, false, false);
    rig.give(10_124);
    rig.expect(9, false, false);
    rig.give(1);
    rig.expect(0, true, false);
  }

  @Test
  void countingUpTheOutputWaitsForTheFirstPulseThatReachesThePreset() {
    Rig rig = new Rig(factory().with(SCALE, 9.87654).with(FUNCTION, 0)).presets(100_000, 1);

    rig.give(10_125);
    rig.expect(99_999, false, false);
    rig.give(1);
    rig.expect(100_009, true, false);
  }

  @ParameterizedTest
  @CsvSource({"9, 8", "10, 12", "11, 12", "-10, -12"})
  void resetLoadsTheTareRoundedToTheNearestPulse(int tare, int loaded) {
    Rig rig = new Rig(factory().with(SCALE, 4).with(TARE, tare));
    rig.give(50);

    assertThat(rig.counter.reset().after()).isEqualTo(loaded);
  }

  @Test
  void function0HasNoOutput2AndFunction5NoOutputsAtAll() {
    Rig one = new Rig(factory().with(FUNCTION, 0)).presets(20, 10);
    Rig none = new Rig(factory().with(FUNCTION, 5)).presets(0, 10);
    none.counter.reset();

    one.give(30);
    none.give(30);

    one.expect(30, true, false);
    none.expect(30, false, false);
  }

  @Test
  void inFunction2EitherOutputTurningOnTurnsTheOtherOff() {
    Rig early = new Rig(factory().with(FUNCTION, 2)).presets(20, 10);
    Rig late = new Rig(factory().with(FUNCTION, 2)).presets(10, 20);

    early.give(10);
    late.give(10);
    early.expect(10, false, true);
    late.expect(10, true, false);

    early.give(15);
    late.give(15);
    early.expect(25, true, false);
    late.expect(25, false, true);
  }

  @Test
  void inFunction2Output1WinsWhenBothAreReachedAtOnce() {
    Rig rig = new Rig(factory().with(FUNCTION, 2)).presets(10, 10);
    List<Double> relay2 = rig.edgesOf(rig.fake.relay2());

    rig.give(12);

    rig.expect(12, true, false);
    assertThat(relay2).isEmpty();
  }

  @Test
  void inFunction3TheOutputsCompareAndNothingLatchesOrTimesOut() {
    Rig rig = new Rig(factory().with(FUNCTION, 3).with(RELAY_TIME, 0.01)).presets(20, 10);

    rig.give(10);
    rig.expect(10, false, true);
    rig.give(1);
    rig.expect(11, false, false);
    rig.give(9);
    rig.expect(20, true, false);
    rig.fake.inputB().set(true);
    rig.give(1);
    rig.expect(19, false, false);
    rig.counter.setPresets(19, 19);
    rig.expect(19, true, true);
  }

  @Test
  void inFunction4Output2TurnsOnAtPreset1LessPreset2() {
    Rig rig = new Rig(factory().with(FUNCTION, 4)).presets(100, 15);

    rig.give(84);
    rig.expect(84, false, false);
    rig.give(1);
    rig.expect(85, false, true);
  }

  @Test
  void aTimedOutputDropsAfterItsTimeAndFiresAgainOnlyAfterTheCountHasBeenBack() {
    Rig rig = new Rig(factory().with(RELAY_TIME, 0.25)).presets(10, 10);
    List<Double> relay = rig.edgesOf(rig.fake.relay1());

    rig.fake.inputA().run(100);
    rig.waitMillis(1_000);
    rig.fake.inputB().activateFor(ofMillis(955));
    rig.waitMillis(2_000);

    // Up to 100, down to 5 at 1950 ms, and up to 10 again.
    assertThat(relay).containsExactly(100.0, -350.0, 2_000.0, -2_250.0);
    assertThat(rig.fake.relay2().isActive()).isTrue();
  }

  @Test
  void stpaStopsTheCountingWhileOutput1IsOn() {
    Rig rig = new Rig(factory().with(STOP_WHILE_ON, 1).with(RELAY_TIME, 0.5)).presets(10, 999);

    rig.give(rig.fake.inputA(), 100, 100);

    // The 49 pulses between 100 ms and 600 ms are lost.
    rig.expect(51, false, false);
    assertThat(rig.fake.totaliser()).isEqualTo(51);
  }

  @Test
  void aPresetWrittenBelowTheCountFiresAtTheNextPulse() {
    Rig rig = new Rig(factory());
    rig.give(50);

    rig.counter.setPreset1(20);
    rig.expect(50, false, false);
    rig.give(1);
    rig.expect(51, true, false);
  }

  @Test
  void countingDownANewPreset1LoadsOnlyAtAReset() {
    Rig rig = new Rig(factory().with(COUNT_UP, 0));

    rig.counter.setPreset1(2_500);

    assertThat(rig.counter.count()).isEqualTo(1_000);
    assertThat(rig.counter.reset().after()).isEqualTo(2_500);
  }

  @Test
  void rstaResetsAsOutput1TurnsOnAndLeavesBothOutputsOn() {
    Rig rig = new Rig(factory().with(RESET_WHEN_ON, 1).with(TARE, 2)).presets(10, 5);

    rig.give(11);

    rig.expect(5, true, true);
    assertThat(rig.fake.resets()).isEqualTo(1);
  }

  @Test
  void anOutputThatIsStillOnCausesNoSecondAutomaticReset() {
    Rig rig = new Rig(factory().with(RESET_WHEN_ON, 1)).presets(10, 999);

    rig.give(35);

    rig.expect(25, true, false);
  }

  @Test
  void rstdResetsAsOutput1TurnsOff() {
    Rig rig = new Rig(factory().with(RESET_WHEN_OFF, 1).with(RELAY_TIME, 1)).presets(10, 999);

    rig.give(14);
    rig.expect(14, true, false);
    rig.waitMillis(1_000);
    rig.expect(0, false, false);
  }

  @Test
  void aResetTurnsAnOutputOnWhereItsPresetIsZero() {
    Rig first = new Rig(factory()).presets(0, 5);
    Rig second = new Rig(factory()).presets(5, 0);

    first.counter.reset();
    second.counter.reset();

    first.expect(0, true, false);
    second.expect(0, false, true);
  }

  @Test
  void theCountStaysLoadedWhileResetOrKeyRIsHeld() {
    Rig rig = new Rig(factory().with(TARE, 3)).presets(10, 10);
    rig.give(20);

    rig.fake.resetInput().set(true);
    rig.give(100);
    rig.expect(3, false, false);
    rig.panel.hold(R);
    rig.fake.resetInput().set(false);
    rig.give(100);
    rig.expect(3, false, false);
    rig.panel.release(R);
    rig.give(1);
    rig.expect(4, false, false);
  }

  @ParameterizedTest
  @EnumSource(ResetBit.class)
  void theWireResetsOnceWhetherOrNotTheBitClearsItself(ResetBit bit) {
    Rig rig = new Rig(factory());
    rig.fake.setResetBit(bit);
    rig.give(20);
    List<Boolean> held = new ArrayList<>();
    rig.fake.inputB().onChange(level -> held.add(rig.fake.isKeyRHeld()));
    rig.fake.inputB().run(100);

    assertThat(rig.counter.reset().after()).isZero();

    assertThat(rig.fake.resets()).isEqualTo(1);
    assertThat(held.contains(true)).isEqualTo(bit == ResetBit.STAYS_SET);
    assertThat(rig.counter.read(P211Registers.KEY_R)).isFalse();
  }

  @Test
  void dsrDisablesKeyRAndItsBitButNotTheResetInput() {
    Rig rig = new Rig(factory().with(DISABLE_KEY_R, 1));
    rig.give(20);

    rig.panel.press(R);
    assertThat(rig.counter.reset().after()).isEqualTo(20);
    rig.fake.resetInput().set(true);
    rig.waitMillis(100);
    assertThat(rig.counter.count()).isZero();
  }

  @Test
  void withRtotKeyROnTheTotalisersScreenSparesTheCountAndClearsTheTotaliserAfterFourSeconds() {
    Rig rig = new Rig(factory().with(KEY_R_CLEARS_TOTALISER, 1));
    rig.give(20);
    rig.panel.press(S);

    assertThat(rig.counter.reset().after()).isEqualTo(20);
    rig.panel.hold(R);
    rig.waitMillis(3_999);
    assertThat(rig.fake.totaliser()).isEqualTo(20);
    rig.waitMillis(1);
    assertThat(rig.fake.totaliser()).isZero();
    assertThat(rig.counter.count()).isEqualTo(20);
  }

  @ParameterizedTest
  @CsvSource({"0, true", "1, false"})
  void withoutRtotOrOnAnotherScreenKeyRNeverClearsTheTotaliser(int rtot, boolean onTotaliser) {
    Rig rig = new Rig(factory().with(KEY_R_CLEARS_TOTALISER, rtot));
    rig.give(20);
    if (onTotaliser) {
      rig.panel.press(S);
    }

    rig.panel.hold(R);
    rig.waitMillis(60_000);

    assertThat(rig.fake.totaliser()).isEqualTo(20);
    assertThat(rig.counter.count()).isZero();
  }

  @Test
  void eightHoursAtTopSpeedWithAResetEveryTenThousandPulsesLoseNothing() {
    Rig rig = new Rig(factory().with(RESET_WHEN_ON, 1).with(RELAY_TIME, 0.1)).presets(10_000, 1);

    rig.fake.inputA().pulse(720_000_123, 25_000);
    rig.bench.advance(ofHours(9));

    rig.expect(123, false, true);
    assertThat(rig.fake.resets()).isEqualTo(72_000);
    assertThat(rig.fake.totaliser()).isEqualTo(720_000_123);
  }
}
