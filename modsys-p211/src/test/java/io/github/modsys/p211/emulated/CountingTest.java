package io.github.modsys.p211.emulated;

import static io.github.modsys.emulators.P211Config.factory;
import static io.github.modsys.emulators.P211Key.S;
import static io.github.modsys.emulators.P211Parameter.CONTROL_FILTER;
import static io.github.modsys.emulators.P211Parameter.COUNTING_MODE;
import static io.github.modsys.emulators.P211Parameter.COUNT_FILTER;
import static io.github.modsys.emulators.P211Parameter.COUNT_UP;
import static io.github.modsys.emulators.P211Parameter.DECIMALS;
import static io.github.modsys.emulators.P211Parameter.DIVIDER;
import static io.github.modsys.emulators.P211Parameter.PNP_INPUTS;
import static io.github.modsys.emulators.P211Parameter.QUADRATURE_FACTOR;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static io.github.modsys.emulators.P211Parameter.TOTALISER_DIVIDER;
import static io.github.modsys.emulators.P211Parameter.TOTALISE_CYCLES;
import static io.github.modsys.emulators.P211Parameter.USE_DIVIDER;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Encoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountingTest {
  @Test
  void inputACountsUpAndAnActiveBReversesIt() {
    Rig rig = new Rig(factory());

    rig.give(30);
    assertThat(rig.counter.count()).isEqualTo(30);
    rig.fake.inputB().set(true);
    rig.give(42);
    assertThat(rig.counter.count()).isEqualTo(-12);
  }

  @Test
  void countingDownAnActiveBCountsUp() {
    Rig rig = new Rig(factory().with(COUNT_UP, 0));

    rig.give(30);
    assertThat(rig.counter.count()).isEqualTo(970);
    rig.fake.inputB().set(true);
    rig.give(5);
    assertThat(rig.counter.count()).isEqualTo(975);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 100, 70", "4, 1, 400, 280", "1, 0, 1100, 1070"})
  void quadratureCountsBothWaysTimesOneOrFourWhateverIncrSays(
      int factor, int up, int forwards, int back) {
    Rig rig =
        new Rig(
            factory().with(COUNTING_MODE, 1).with(QUADRATURE_FACTOR, factor).with(COUNT_UP, up));
    Encoder encoder = rig.encoder();

    encoder.move(100, 1_000);
    rig.waitMillis(100);
    assertThat(rig.counter.count()).isEqualTo(forwards);
    encoder.move(-30, 1_000);
    rig.waitMillis(30);
    assertThat(rig.counter.count()).isEqualTo(back);
  }

  @Test
  void quadratureIsNotFiltered() {
    Rig rig = new Rig(factory().with(COUNTING_MODE, 1).with(COUNT_FILTER, 4));

    rig.encoder().move(500, 10_000);
    rig.waitMillis(50);

    assertThat(rig.counter.count()).isEqualTo(500);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void anEncoderThatRocksOnOneEdgeGainsNothing(int factor) {
    Rig rig =
        new Rig(
            factory().with(COUNTING_MODE, 1).with(QUADRATURE_FACTOR, factor).with(PNP_INPUTS, 1));

    rig.give(rig.fake.inputA(), 1_000_000_000, 1_000);

    assertThat(rig.counter.count()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1, 30", "0, 1030"})
  void inAddAndSubtractModeAAddsAndBSubtractsWhateverIncrSays(int up, int expected) {
    Rig rig = new Rig(factory().with(COUNTING_MODE, 2).with(COUNT_UP, up));

    rig.fake.inputB().pulse(20, 100);
    rig.give(50);

    assertThat(rig.counter.count()).isEqualTo(expected);
  }

  @Test
  void addAndSubtractModeFiltersEvenWithTheFilterAtZero() {
    Rig rig = new Rig(factory().with(COUNTING_MODE, 2));

    rig.fake.inputA().bounce(true, 3, ofMillis(1));
    rig.waitMillis(50);
    rig.fake.inputA().bounce(false, 3, ofMillis(1));
    rig.waitMillis(50);

    assertThat(rig.counter.count()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 1"})
  void npnInputsCountOnReleaseAndPnpInputsOnActivation(int pnp, int whileActive) {
    Rig rig = new Rig(factory().with(PNP_INPUTS, pnp));

    rig.fake.inputA().set(true);
    assertThat(rig.counter.count()).isEqualTo(whileActive);
    rig.fake.inputA().set(false);
    assertThat(rig.counter.count()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0, 1", "1, 0", "1, 1", "2, 0", "2, 1"})
  void everyModeCountsFromTheVeryFirstPulseInBothPolarities(int mode, int pnp) {
    Rig rig = new Rig(factory().with(COUNTING_MODE, mode).with(PNP_INPUTS, pnp));

    if (mode == 1) {
      rig.encoder().move(25, 200);
      rig.waitMillis(125);
    } else {
      rig.give(25);
    }

    assertThat(rig.counter.count()).isEqualTo(25);
    assertThat(rig.fake.overspeedCounts()).isZero();
  }

  @Test
  void incapInhibitsCountingFromATenthOfASecondAfterItsEdge() {
    Rig rig = new Rig(factory());
    rig.fake.inputA().pulse(900, 1_000);

    rig.waitMillis(200);
    rig.fake.inhibitInput().activateFor(ofMillis(400));
    rig.waitMillis(400);
    assertThat(rig.fake.count()).isEqualTo(299);
    rig.waitMillis(400);

    assertThat(rig.counter.count()).isEqualTo(500);
    assertThat(rig.fake.totaliser()).isEqualTo(500);
  }

  @Test
  void theStatusShowsEachInput() {
    Rig rig = new Rig(factory());

    rig.fake.inputA().set(true);
    rig.fake.inhibitInput().set(true);
    assertThat(rig.counter.status().toString())
        .endsWith("inputA=true, inputB=false, inhibit=true, resetInput=false");
    rig.fake.inputB().set(true);
    rig.fake.resetInput().set(true);
    rig.fake.inhibitInput().set(false);
    assertThat(rig.counter.status().toString())
        .endsWith("inputA=true, inputB=true, inhibit=false, resetInput=true");
  }

  @ParameterizedTest
  @CsvSource({"10000, 10000, 20", "9999, 50000, 1", "50000, 9999, 0"})
  void theCountFilterDropsALevelShorterThanHalfItsPeriod(int restMicros, int onMicros, int count) {
    Rig rig = new Rig(factory().with(COUNT_FILTER, 50));

    rig.fake.inputA().pulse(20, ofNanos(restMicros * 1_000L), ofNanos(onMicros * 1_000L));
    rig.waitMillis(2_000);

    assertThat(rig.counter.count()).isEqualTo(count);
    assertThat(rig.fake.overspeedCounts()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 7", "50, 1"})
  void aBouncingContactCountsOnceOnlyWithTheFilter(int filter, int count) {
    Rig rig = new Rig(factory().with(COUNT_FILTER, filter));

    rig.fake.inputA().bounce(true, 3, ofMillis(1));
    rig.waitMillis(100);
    rig.fake.inputA().bounce(false, 3, ofMillis(1));
    rig.waitMillis(100);

    assertThat(rig.counter.count()).isEqualTo(count);
  }

  @ParameterizedTest
  @CsvSource({"0, 32000", "1, 100000", "5, 650000", "9, 1200000"})
  void resetMustLastTheControlFiltersTime(int step, long micros) {
    Rig rig = new Rig(factory().with(CONTROL_FILTER, step));
    rig.give(7);

    rig.fake.resetInput().activateFor(ofNanos(micros * 1_000 - 1));
    rig.waitMillis(3_000);
    assertThat(rig.counter.count()).isEqualTo(7);
    rig.fake.resetInput().activateFor(ofNanos(micros * 1_000));
    rig.waitMillis(3_000);
    assertThat(rig.counter.count()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 25000, 500, 0",
    "0, 25010, 0, 500",
    "2, 240, 500, 0",
    "2, 241, 0, 500",
    "2, 1000, 0, 500"
  })
  void pulsesOverTheTopSpeedAreReportedAndNotCounted(int mode, int hertz, int count, int lost) {
    Rig rig = new Rig(factory().with(COUNTING_MODE, mode));

    rig.give(rig.fake.inputA(), 500, hertz);

    assertThat(rig.counter.count()).isEqualTo(count);
    assertThat(rig.fake.overspeedCounts()).isEqualTo(lost);
  }

  @ParameterizedTest
  @CsvSource({"1, 15000, 500, 0", "4, 15000, 2000, 0", "1, 15010, 0, 500", "4, 15010, 1, 1999"})
  void quadraturesTopSpeedIsFifteenKilohertz(int factor, int hertz, int count, int lost) {
    Rig rig = new Rig(factory().with(COUNTING_MODE, 1).with(QUADRATURE_FACTOR, factor));

    rig.encoder().move(500, hertz);
    rig.waitMillis(100);

    assertThat(rig.counter.count()).isEqualTo(count);
    assertThat(rig.fake.overspeedCounts()).isEqualTo(lost);
  }

  @Test
  void theDividerAddsOneForSoManyPulses() {
    Rig rig = new Rig(factory().with(USE_DIVIDER, 1).with(DIVIDER, 123).with(SCALE, 2));

    rig.give(245);
    assertThat(rig.counter.count()).isEqualTo(1);
    rig.give(1);
    assertThat(rig.counter.count()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"0.01, 99, 0", "0.01, 100, 1", "4, 3, 12", "0.1, 30, 3", "0.33333, 3000000, 999990"})
  void theScaleIsAddedToFiveHiddenDecimalsExactly(double scale, int pulses, int count) {
    Rig rig = new Rig(factory().with(SCALE, scale).with(DIVIDER, 7));

    rig.give(pulses);

    assertThat(rig.counter.count()).isEqualTo(count);
  }

  @Test
  void aNegativeCountIsCutOffTowardsZero() {
    Rig rig = new Rig(factory().with(SCALE, 0.9));

    rig.fake.inputB().set(true);
    rig.give(3);

    assertThat(rig.counter.count()).isEqualTo(-2);
  }

  @ParameterizedTest
  @CsvSource({"6, 1200000, 999999, -99999", "4, 12000, 9999, -999"})
  void theDisplaySticksAtItsLimitsWhileTheCountRunsOnAndComesBackRight(
      int digits, int far, String top, String bottom) {
    Rig rig = new Rig(factory().withDigits(digits));

    rig.give(far);
    assertThat(rig.panel.display()).isEqualTo(top);
    assertThat(rig.counter.count()).isEqualTo(far);
    rig.fake.inputB().set(true);
    rig.give(2L * far);
    assertThat(rig.panel.display()).isEqualTo(bottom);
    assertThat(rig.counter.count()).isEqualTo(-far);
    rig.fake.inputB().set(false);
    rig.give(far + 5L);
    assertThat(rig.panel.display()).isEqualTo("5");
    assertThat(rig.counter.count()).isEqualTo(5);
  }

  @Test
  void theCountRegisterWrapsAt32Bits() {
    Rig rig = new Rig(factory());

    rig.give(rig.fake.inputA(), 2_147_483_648L, 25_000);

    assertThat(rig.counter.count()).isEqualTo(Integer.MIN_VALUE);
    assertThat(rig.fake.count()).isEqualTo(2_147_483_648L);
  }

  @Test
  void theTotaliserCountsTheSamePulsesUnscaledThroughResetsAndWhateverIncrSays() {
    Rig rig = new Rig(factory().with(COUNT_UP, 0).with(SCALE, 2));

    rig.give(70);
    rig.counter.reset();
    rig.give(30);
    assertThat(rig.fake.totaliser()).isEqualTo(100);

    rig.fake.inputB().set(true);
    rig.give(10);
    assertThat(rig.fake.totaliser()).isEqualTo(90);
  }

  @ParameterizedTest
  @CsvSource({"0, 1299", "1, 129", "2, 12"})
  void theTotaliserIsShownDividedByOneTenOrAHundred(int divider, String shown) {
    Rig rig = new Rig(factory().with(TOTALISER_DIVIDER, divider).with(DECIMALS, 2));

    rig.give(1_299);
    rig.panel.press(S);

    assertThat(rig.panel.display()).isEqualTo(shown);
  }

  @Test
  void theTotaliserCanCountEachTimeThatOutput1TurnsOn() {
    Rig rig =
        new Rig(
            factory()
                .with(TOTALISE_CYCLES, 1)
                .with(TOTALISER_DIVIDER, 2)
                .with(RESET_WHEN_ON, 1)
                .with(RELAY_TIME, 0.1));

    rig.give(3_500);

    assertThat(rig.fake.totaliser()).isEqualTo(3);
    assertThat(rig.counter.count()).isEqualTo(500);
  }
}
