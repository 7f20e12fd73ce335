package io.github.modsys.emulators;

import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.ADDED_LENGTH;
import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.CORRECTION;
import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.PRESET_2;
import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.PRESET_3;
import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.SLOW_DOWN;
import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.STOP_PRESET;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.modsys.emulators.spi.EmulatorProvider;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counting and the outputs. At 100 Hz, pulse n counts at 10 n - 5 ms. */
class Ce2ar00EmulatorTest {
  private final Bench bench = new Bench();
  private final Ce2ar00Emulator fake = bench.add(new Ce2ar00Emulator("0103"));
  private final List<String> seen = new ArrayList<>();

  @BeforeEach
  void watchTheOutputs() {
    watch("slow", fake.slowDownRelay());
    watch("stop", fake.stopRelay());
    watch("p25", fake.p25Output());
  }

  @Test
  void aPulseIsACentimetreUpOrDownUnlessCountingIsBlocked() {
    feed(250);
    feed(-30);
    fake.blockInput().set(true);
    feed(1_000);
    fake.blockInput().set(false);
    feed(1);
    assertThat(fake.display()).isEqualTo("2.21");
  }

  @Test
  void pulsesCountUpTo4KilohertzAndNoFaster() {
    fake.countInput().pulse(4_000, 4_000);
    bench.advance(ofSeconds(2));
    assertThat(fake.metres()).isEqualTo("40.00");
    fake.countInput().pulse(5_000, 5_000);
    bench.advance(ofSeconds(2));
    assertThat(fake.metres()).isLessThan(new BigDecimal("40.02"));
  }

  @Test
  void anEncodersSecondChannelGivesTheDirection() {
    Encoder encoder = bench.add(new Encoder(100));
    encoder.a().drives(fake.countInput());
    encoder.b().drives(fake.downInput());
    encoder.move(300, 1_000);
    bench.advance(ofSeconds(1));
    encoder.move(-120, 1_000);
    bench.advance(ofSeconds(1));
    assertThat(fake.metres()).isEqualTo("1.80");
  }

  @Test
  void theCountHasSixDigits() {
    fake.setMetres(new BigDecimal("9999.98"));
    feed(1);
    assertThat(fake.display()).isEqualTo("9999.99");
    feed(2);
    assertThat(fake.display()).isEqualTo("0.01");
  }

  @ParameterizedTest
  @CsvSource({"0.1, 1001.00", "-0.1, 999.00", "99.9, 1999.00", "-99.9, 1.00", "33.3, 1333.00"})
  void theCorrectionAddsItsPercentageWithoutDrift(String percent, String metres) {
    set(CORRECTION, percent);
    for (int burst = 0; burst < 1_000; burst++) {
      feed(107);
      feed(-7);
    }
    assertThat(fake.metres()).isEqualTo(metres);
  }

  @Test
  void theCountGoesBelowZeroUnlessThatIsSwitchedOff() {
    feed(-123);
    assertThat(fake.display()).isEqualTo("-1.23");
    fake.press("B");
    fake.setCountsBelowZero(false);
    feed(10);
    feed(-500);
    feed(3);
    assertThat(fake.display()).isEqualTo("0.03");
  }

  @Test
  void theSlowDownComesBeforeTheStopAndBothDropASecondLaterAtEachMultiple() {
    set(STOP_PRESET, "5");
    set(SLOW_DOWN, "0.5");
    feed(1_200);
    assertThat(seen)
        .containsExactly(
            "slow on 4495",
            "stop on 4995",
            "stop off 5995",
            "slow off 5995",
            "slow on 9495",
            "stop on 9995",
            "stop off 10995",
            "slow off 10995");
    assertThat(fake.metres()).isEqualTo("12.00");
  }

  @Test
  void inTheOtherReadingOfCyclicTheCountRestartsAtThePreset() {
    fake.setRestartsAtPreset(true);
    set(STOP_PRESET, "5");
    feed(1_200);
    assertThat(seen).contains("stop on 4995", "stop on 9995");
    assertThat(fake.metres()).isEqualTo("2.00");
    assertThat(fake.totaliser()).isEqualTo(12);
  }

  @Test
  void windingBackOutOfTheSlowDownDropsItsRelay() {
    set(STOP_PRESET, "5");
    set(SLOW_DOWN, "1");
    feed(410);
    feed(-50);
    assertThat(seen).containsExactly("slow on 3995", "slow off 4205");
  }

  @Test
  void settingTheCountOrThePresetFiresNoStop() {
    set(STOP_PRESET, "5");
    fake.setMetres(new BigDecimal("7"));
    set(STOP_PRESET, "2");
    feed(99);
    assertThat(seen).isEmpty();
    feed(1);
    assertThat(seen).contains("stop on 995");
  }

  @Test
  void theSeamFeelerStartsASlowDownAndStopPreset2Ahead() {
    set(PRESET_2, "2");
    set(SLOW_DOWN, "0.5");
    fake.press("B");
    feed(300);
    fake.seamInput().activateFor(ofMillis(5));
    feed(600);
    assertThat(seen)
        .containsExactly("slow on 4495", "stop on 4995", "stop off 5995", "slow off 5995");
  }

  @Test
  void stopAfterResetGivesOneExtraStopAfterEachResetAndIgnoresSeams() {
    fake.setSetting4("1103");
    set(PRESET_2, "1");
    fake.seamInput().activateFor(ofMillis(5));
    feed(200);
    fake.resetInput().activateFor(ofMillis(1));
    feed(400);
    fake.press("B");
    feed(100);
    assertThat(seen)
        .filteredOn(text -> text.startsWith("stop on"))
        .containsExactly("stop on 2995", "stop on 6995");
  }

  @Test
  void asLabelApplicatorP25IsOnForHalfASecondAtEachMultipleOfPreset3() {
    fake.setSetting4("2103");
    set(PRESET_3, "1");
    feed(260);
    assertThat(seen).containsExactly("p25 on 995", "p25 off 1495", "p25 on 1995", "p25 off 2495");
  }

  @Test
  void asCp25ItIsOnFor25PulsesHoweverLongTheyTake() {
    set(PRESET_3, "1");
    feed(110);
    bench.advance(ofSeconds(10));
    feed(50);
    assertThat(seen).containsExactly("p25 on 995", "p25 off 11245");
  }

  @Test
  void setting6IsAddedToACountThatIsNotZeroAndCanFireTheStop() {
    set(ADDED_LENGTH, "1.5");
    set(STOP_PRESET, "2");
    fake.addInput().activateFor(ofMillis(5));
    feed(60);
    assertThat(fake.metres()).isEqualTo("0.60");
    fake.addInput().activateFor(ofMillis(5));
    assertThat(fake.metres()).isEqualTo("2.10");
    assertThat(seen).contains("stop on 600");
  }

  @Test
  void theTotaliserFollowsInWholeMetresSurvivesResetsShowsOnVtAndIsClearedByAt() {
    feed(260);
    fake.resetInput().set(true);
    feed(290);
    feed(-60);
    fake.showTotaliserInput().set(true);
    assertThat(fake.display()).isEqualTo("4");
    fake.clearTotaliserInput().set(true);
    assertThat(fake.display()).isEqualTo("0");
    fake.showTotaliserInput().set(false);
    assertThat(fake.display()).isEqualTo("2.30");
  }

  @Test
  void aPowerCutDropsTheRelaysAndKeepsSettingsCountAndTotaliser() {
    set(STOP_PRESET, "2");
    feed(210);
    fake.powerOff();
    feed(500);
    assertThat(fake.display()).isEmpty();
    fake.powerOn();
    assertThat(seen).endsWith("stop off 2100", "slow off 2100");
    assertThat(fake).hasToString("ce2ar00: 2.10 m, preset 2.00 m");
    assertThat(fake.totaliser()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"500, 00, false", "1500, --, true", "2500, 00, false"})
  void holdingResetAtPowerOnOffersNegativeCountingOffAndOnInTurn(
      int millis, String shown, boolean allowed) {
    fake.setCountsBelowZero(!allowed);
    fake.powerOff();
    fake.resetInput().set(true);
    fake.powerOn();
    bench.advance(ofMillis(millis));
    assertThat(fake.display()).isEqualTo(shown);
    fake.resetInput().set(false);
    assertThat(fake.countsBelowZero()).isEqualTo(allowed);
    assertThat(fake.display()).isEqualTo("0.00");
  }

  @Test
  void starTurnsThePagesAndHashStoresWhatWasTyped() {
    fake.press("*123456");
    assertThat(fake.display()).isEqualTo("1234.56");
    assertThat(fake.get(STOP_PRESET)).isZero();
    fake.press("*91250*200*300*");
    assertThat(fake.display()).isEqualTo("4 01.03");
    fake.press("2512#");
    assertThat(Stream.of(STOP_PRESET, SLOW_DOWN, PRESET_2, PRESET_3).map(fake::get))
        .map(String::valueOf)
        .containsExactly("1234.56", "12.50", "2.00", "3.00");
    assertThat(fake.driverSpec()).isEqualTo("ce2ar00,setting4=2512");
    assertThat(fake.format()).hasToString("4800 7E1");
    fake.press("*****9999#C");
    assertThat(fake.setting4()).isEqualTo("2512");
    assertThat(fake.display()).isEqualTo("0.00");
  }

  @Test
  void holdingStarForThreeSecondsOpensSettings5And6AndKeyDChangesTheSign() {
    fake.holdStar(ofMillis(2_999));
    bench.advance(ofSeconds(4));
    assertThat(fake.display()).isEqualTo("0.00");
    fake.press("#");
    fake.holdStar(ofSeconds(3));
    bench.advance(ofSeconds(3));
    fake.press("125D");
    assertThat(fake.display()).isEqualTo("5 -12.5");
    fake.press("*75");
    assertThat(fake.display()).isEqualTo("6 0.75");
    fake.press("#");
    assertThat(fake.get(CORRECTION)).isEqualTo("-12.5");
    assertThat(fake.get(ADDED_LENGTH)).isEqualTo("0.75");
  }

  @Test
  void whatTheDeviceCannotHoldIsRefused() {
    for (Ce2ar00Emulator.Setting setting : List.of(SLOW_DOWN, PRESET_2, PRESET_3, ADDED_LENGTH)) {
      set(setting, "99.99");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> set(setting, "100"))
          .withMessageContaining("99.99");
    }
    assertThatIllegalArgumentException().isThrownBy(() -> set(CORRECTION, "-100"));
    assertThatIllegalArgumentException().isThrownBy(() -> set(STOP_PRESET, "1.001"));
    assertThatIllegalArgumentException().isThrownBy(() -> fake.setSetting4("0303"));
    assertThatIllegalArgumentException().isThrownBy(() -> fake.press("B?"));
  }

  @Test
  void textSetsUpADeviceAndAnErrorNamesTheOption() {
    Emulator made =
        bench.add(
            EmulatorProvider.emulator(
                "CE2AR00,setting4=05.12,rate=-100,metres=30,preset=25,slowdown=6"));
    bench.advance(ofSeconds(6));
    assertThat(made).hasToString("ce2ar00: 24.00 m, preset 25.00 m, slowing down");
    assertThat(made.driverSpec()).isEqualTo("ce2ar00,setting4=0512");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EmulatorProvider.emulator("ce2ar00,slowdown=100"))
        .withMessageContaining("option slowdown");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EmulatorProvider.emulator("ce2ar00@1"))
        .withMessageContaining("no address");
  }

  @Test
  void aYearAt4KilohertzTakesNoStepForEachPulse() {
    fake.countInput().run(4_000);
    bench.advance(ofDays(365));
    // 1,261,440,000 m, of which six digits show.
    assertThat(fake.totaliser()).isEqualTo(440_000);
  }

  private void watch(String name, Signal output) {
    output.onChange(on -> seen.add(name + (on ? " on " : " off ") + bench.elapsed().toMillis()));
  }

  private void set(Ce2ar00Emulator.Setting setting, String value) {
    fake.set(setting, new BigDecimal(value));
  }

  private void feed(int pulses) {
    fake.downInput().set(pulses < 0);
    fake.countInput().pulse(Math.abs(pulses), 100);
    bench.advance(ofMillis(10L * Math.abs(pulses)));
  }
}
