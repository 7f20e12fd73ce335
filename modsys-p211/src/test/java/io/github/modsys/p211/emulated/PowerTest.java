package io.github.modsys.p211.emulated;

import static io.github.modsys.emulators.P211Config.factory;
import static io.github.modsys.emulators.P211Key.R;
import static io.github.modsys.emulators.P211Key.S;
import static io.github.modsys.emulators.P211Key.UP;
import static io.github.modsys.emulators.P211Parameter.ADDRESS;
import static io.github.modsys.emulators.P211Parameter.BAUD;
import static io.github.modsys.emulators.P211Parameter.COUNT_FILTER;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_AT_POWER_ON;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_OFF;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.NoReplyException;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator.Alarm;
import io.github.modsys.p211.P211;
import java.util.List;
import org.junit.jupiter.api.Test;

class PowerTest {
  @Test
  void countPresetsOutputsTotaliserAndConfigurationSurviveAPowerCut() {
    P211Config config = factory().with(SCALE, 2);
    Rig rig = new Rig(config).presets(50, 20);
    rig.give(15);

    rig.fake.powerOff();
    assertThat(rig.fake.relay2().isActive()).isFalse();
    assertThat(rig.panel.display()).isEmpty();
    rig.give(15);
    rig.expectSilence();
    rig.fake.powerOn();
    rig.waitMillis(1_000);

    rig.expect(30, false, true);
    assertThat(rig.counter.preset1()).isEqualTo(50);
    assertThat(rig.fake.totaliser()).isEqualTo(15);
    assertThat(rig.fake.config()).isEqualTo(config);
  }

  @Test
  void theRelaysTimerGoesOnWhereThePowerCutLeftItAndTheCutIsNoReset() {
    Rig rig = new Rig(factory().with(RELAY_TIME, 2).with(RESET_WHEN_OFF, 1)).presets(10, 999);
    List<Double> relay = rig.edgesOf(rig.fake.relay1());
    rig.fake.inputA().pulse(10, 100);

    rig.waitMillis(600);
    rig.fake.powerOff();
    rig.waitMillis(9_400);
    rig.fake.powerOn();
    rig.waitMillis(2_000);
    assertThat(rig.fake.count()).isEqualTo(10);
    rig.waitMillis(2_000);

    assertThat(relay).containsExactly(100.0, -600.0, 11_000.0, -12_500.0);
  }

  @Test
  void rstrResetsAtPowerOnAndTheRelaysNeverClose() {
    Rig rig = new Rig(factory().with(RESET_AT_POWER_ON, 1)).presets(10, 10);
    rig.give(15);
    rig.fake.powerOff();
    List<Double> relay = rig.edgesOf(rig.fake.relay1());

    rig.cyclePower();

    rig.expect(0, false, false);
    assertThat(relay).isEmpty();
  }

  @Test
  void forItsFirstSecondTheDeviceShowsItsNameAndNeitherCountsNorAnswers() {
    Rig rig = new Rig(factory());
    rig.fake.powerOff();
    rig.fake.powerOn();
    rig.fake.inputA().pulse(150, ofMillis(4), ofMillis(4));

    try (Bus impatient = Bus.builder(rig.bench.lines().get(0)).retries(0).open()) {
      assertThatThrownBy(P211.on(impatient, 240)::count).isInstanceOf(NoReplyException.class);
    }
    assertThat(rig.panel.display()).isEqualTo("P211.00");
    rig.waitMillis(1_000);

    // The 125th pulse ends just as the second does.
    assertThat(rig.fake.count()).isEqualTo(26);
  }

  @Test
  void aFourDigitDisplayShowsItsNameAndThenItsVersion() {
    Rig rig = new Rig(factory().withDigits(4));

    rig.fake.powerOff();
    rig.fake.powerOn();
    assertThat(rig.panel.display()).isEqualTo("P211");
    rig.waitMillis(500);
    assertThat(rig.panel.display()).isEqualTo("r.00");
    rig.waitMillis(500);
    assertThat(rig.panel.display()).isEqualTo("0");
  }

  @Test
  void aRestartFromTheWireIsAPowerCycle() {
    Rig rig = new Rig(factory().with(RESET_AT_POWER_ON, 1));
    rig.give(15);

    rig.counter.restart();

    assertThat(rig.counter.count()).isZero();
    assertThat(rig.fake.resets()).isEqualTo(1);
  }

  @Test
  void switchingOnWhatIsOnChangesNothing() {
    Rig rig = new Rig(factory());

    rig.fake.powerOn();

    assertThat(rig.panel.display()).isEqualTo("0");
  }

  @Test
  void sWithUpHeldForThreeSecondsRestarts() {
    Rig rig = new Rig(factory());
    rig.give(15);

    rig.panel.hold(S);
    rig.panel.hold(UP);
    rig.waitMillis(2_999);
    assertThat(rig.panel.display()).isEqualTo("15");
    rig.waitMillis(1);
    assertThat(rig.panel.display()).isEqualTo("P211.00");
    rig.waitMillis(10_000);
    assertThat(rig.counter.count()).isEqualTo(15);
  }

  @Test
  void error100LastsUntilKeySAndLosesCountAndPresets() {
    Rig rig = new Rig(factory()).presets(10, 10);
    rig.give(15);

    rig.fake.provoke(Alarm.MEMORY);
    rig.cyclePower();
    assertThat(rig.panel.display()).isEqualTo("Err.100");
    rig.expectSilence();
    rig.panel.press(S);

    rig.expect(0, false, false);
    assertThat(rig.counter.preset1()).isEqualTo(1_000);
  }

  @Test
  void error101OpensTheConfigurationUntilItIsSaved() {
    Rig rig = new Rig(factory());
    rig.give(15);

    rig.fake.provoke(Alarm.CONFIGURATION);
    rig.cyclePower();
    assertThat(rig.panel.display()).isEqualTo("Err.101");
    rig.expectSilence();
    rig.panel.press(S);
    assertThat(rig.panel.display()).isEqualTo("1.USdi");
    rig.panel.press(R, S);
    rig.keyIn("5");
    rig.panel.press(S);
    rig.waitMillis(1_000);

    assertThat(rig.counter.count()).isEqualTo(15);
  }

  @Test
  void error102LastsUntilThePowerIsCut() {
    Rig rig = new Rig(factory().withDigits(4));

    rig.fake.provoke(Alarm.INTERNAL);
    rig.waitMillis(1_000);
    rig.panel.press(S);
    assertThat(rig.panel.display()).isEqualTo("E.102");
    rig.expectSilence();
    rig.cyclePower();

    assertThat(rig.counter.count()).isZero();
  }

  @Test
  void addressAndSpeedFollowTheConfiguration() {
    Rig rig = new Rig(factory());
    rig.give(15);

    rig.fake.configure(factory().with(ADDRESS, 255).with(BAUD, 1_200));

    rig.expectSilence();
    assertThatThrownBy(P211.on(rig.bus, 255)::count).isInstanceOf(NoReplyException.class);
    assertThat(P211.builder(rig.bus, 255).baud(1_200).build().count()).isEqualTo(15);
    assertThat(rig.fake.driverSpec()).isEqualTo("p211@255,baud=1200");
  }

  @Test
  void aNewScaleRevaluesThePulsesAlreadyCounted() {
    Rig rig = new Rig(factory());
    rig.fake.inputA().pulse(30, 100);
    rig.waitMillis(150);

    rig.fake.configure(factory().with(SCALE, 2).with(COUNT_FILTER, 200));
    rig.waitMillis(200);

    assertThat(rig.counter.count()).isEqualTo(60);
  }
}
