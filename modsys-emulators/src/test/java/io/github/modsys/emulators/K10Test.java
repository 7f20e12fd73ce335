package io.github.modsys.emulators;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.modsys.emulators.K10HighSpeedCounter.Mode;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class K10Test {
  private final Bench bench = new Bench();
  private final K10 plc = bench.add(new K10());

  private void give(Input input, long pulses) {
    input.pulse(pulses, 1_000);
    bench.advance(ofMillis(pulses));
  }

  private static void assertState(K10Block block, long value, boolean output) {
    assertThat(block.value()).as("the value of %s", block).isEqualTo(value);
    assertThat(block.output().isActive()).as("the output of %s", block).isEqualTo(output);
  }

  private List<Long> microsOfActivations(K10Block block) {
    List<Long> instants = new ArrayList<>();
    block.output().onActivate(() -> instants.add(bench.elapsed().toNanos() / 1_000));
    return instants;
  }

  @Test
  void timer4AddsUpThirtySecondsOfItsInputAndStaysOnUntilReset() {
    K10Block timer = plc.tmr(4, 300);
    List<Long> instants = microsOfActivations(timer);

    timer.input().activateFor(ofMillis(12_050));
    bench.advance(ofSeconds(20));
    assertState(timer, 120, false);
    timer.input().activateFor(ofSeconds(19));
    bench.advance(ofSeconds(60));
    assertState(timer, 300, true);
    assertThat(instants).containsExactly(37_950_000L);

    timer.resetInput().set(true);
    assertState(timer, 0, false);
  }

  @Test
  void timersFrom192StepEveryTenMilliseconds() {
    K10Block slow = plc.tmr(191, 300);
    K10Block fast = plc.tmr(192, 300);

    slow.input().drives(fast.input());
    slow.input().set(true);
    bench.advance(ofSeconds(3));

    assertState(slow, 30, false);
    assertState(fast, 300, true);
  }

  @Test
  void ctuCountsActivationsStopsAtItsPresetAndResetsToZero() {
    K10Block counter = plc.ctu(6);

    give(counter.input(), 5);
    assertState(counter, 5, false);
    counter.input().set(true);
    assertState(counter, 6, true);
    give(counter.input(), 10);
    assertState(counter, 6, true);

    counter.reset();
    assertState(counter, 0, false);
  }

  @Test
  void ctdCountsFromItsPresetToZeroAndResetsToThePreset() {
    K10Block counter = plc.ctd(6);
    assertState(counter, 6, false);

    give(counter.input(), 5);
    assertState(counter, 1, false);
    counter.input().set(true);
    assertState(counter, 0, true);
    give(counter.input(), 3);
    assertState(counter, 0, true);

    counter.resetInput().set(true);
    assertState(counter, 6, false);
  }

  @Test
  void ctudCountsReleasesAndStaysOnFromItsPresetUntilReset() {
    K10UpDownCounter counter = plc.ctud(4);

    give(counter.input(), 3);
    counter.input().set(true);
    assertState(counter, 3, false);
    counter.input().set(false);
    assertState(counter, 4, true);
    counter.downInput().set(true);
    assertState(counter, 4, true);
    counter.downInput().set(false);
    assertState(counter, 3, true);

    counter.reset();
    assertState(counter, 0, false);
  }

  @Test
  void ctudWrapsAt65536WithoutReachingItsPreset() {
    K10UpDownCounter counter = plc.ctud(4);

    give(counter.downInput(), 2);
    assertState(counter, 65_534, false);
    give(counter.input(), 3);
    assertState(counter, 1, false);
  }

  @Test
  void ctrIsARingOfOneMoreThanItsPreset() {
    K10Block ring = plc.ctr(4);

    give(ring.input(), 4);
    assertState(ring, 4, true);
    ring.input().set(true);
    assertState(ring, 0, false);
    give(ring.input(), 5_002);
    assertState(ring, 2, false);
  }

  @Test
  void resetWinsOverCounting() {
    for (K10Block block :
        List.of(
            plc.ctu(1),
            plc.ctr(1),
            plc.ctud(1),
            plc.tmr(200, 1),
            plc.highSpeedCounter(Mode.UP_DOWN, 1))) {
      block.resetInput().set(true);
      give(block.input(), 100);
      block.resetInput().set(false);

      assertState(block, 0, false);
    }
  }

  @Test
  void aPresetInADataRegisterIsReadAtEachUse() {
    K10.DataRegister register = plc.dataRegister(1_023);
    register.set(10);
    K10Block up = plc.ctu(register);
    K10Block down = plc.ctd(register);

    give(up.input(), 7);
    register.set(8);
    give(up.input(), 5);
    assertState(up, 8, true);

    assertState(down, 10, false);
    down.reset();
    assertState(down, 8, false);
  }

  @Test
  void chainedCountersMultiplyTheirModuli() {
    K10Block units = plc.ctu(6);
    K10Block dozens = plc.ctu(4);
    units.output().drives(units.resetInput());
    units.output().drives(dozens.input());

    give(units.input(), 23);
    assertState(dozens, 3, false);
    give(units.input(), 1);
    assertState(dozens, 4, true);
    assertState(units, 0, false);
  }

  @Test
  void theHighSpeedCounterFollowsAnEncoderBothWaysAndItsMarkResetsIt() {
    K10HighSpeedCounter counter = plc.highSpeedCounter(Mode.QUADRATURE, 65_535);
    Encoder encoder = bench.add(new Encoder(360));
    encoder.a().drives(counter.input());
    encoder.b().drives(counter.inputB());

    encoder.move(-1_000, 100_000);
    bench.advance(ofSeconds(1));
    assertState(counter, -1_000, false);

    encoder.z().drives(counter.inputZ());
    encoder.move(1_000 + 720 + 25, 100_000);
    bench.advance(ofSeconds(1));
    assertState(counter, 25, false);
  }

  @Test
  void theHighSpeedCounterTakesUpAndDownPulsesOrADirection() {
    K10HighSpeedCounter upDown = plc.highSpeedCounter(Mode.UP_DOWN, 50);
    K10HighSpeedCounter directed = plc.highSpeedCounter(Mode.PULSE_AND_DIRECTION, 50);
    upDown.input().drives(directed.input());

    give(upDown.input(), 60);
    assertState(upDown, 60, true);
    give(upDown.inputB(), 15);
    assertState(upDown, 45, false);

    directed.inputB().set(true);
    give(upDown.input(), 20);
    assertState(directed, 40, false);
  }

  @Test
  void theHighSpeedCounterCountsFromItsStartValueAndOnlyWhileEnabled() {
    K10HighSpeedCounter counter = plc.highSpeedCounter(Mode.UP_DOWN, 500);
    counter.setStartValue(100);

    give(counter.input(), 10);
    counter.enableInput().set(false);
    give(counter.input(), 10);
    assertState(counter, 110, false);

    counter.reset();
    assertState(counter, 100, false);
  }

  @Test
  void byInterruptThePresetIsSeenAtOnceAndNothingOvershoots() {
    K10HighSpeedCounter counter = plc.highSpeedCounter(Mode.UP_DOWN, 1_005);
    counter.setReturnToZero(true);
    List<Long> instants = microsOfActivations(counter);

    counter.input().pulse(2_500, 10_000);
    bench.advance(ofSeconds(1));

    assertThat(instants).containsExactly(100_450L, 200_950L);
    assertState(counter, 490, false);
  }

  @Test
  void byScanThePresetIsSeenLateAndTheOvershootIsLost() {
    K10HighSpeedCounter counter = plc.highSpeedCounter(Mode.UP_DOWN, 1_005);
    counter.setReturnToZero(true);
    counter.setScanTime(ofMillis(10));
    List<Long> instants = microsOfActivations(counter);

    counter.input().pulse(2_500, 10_000);
    bench.advance(ofSeconds(1));

    assertThat(instants).containsExactly(110_000L, 220_000L);
    assertState(counter, 300, false);
  }

  @Test
  void blocksCanBeAddedBeforeThePlcIsOnABench() {
    K10 early = new K10();
    K10HighSpeedCounter counter = early.highSpeedCounter(Mode.UP_DOWN, 3);
    bench.advance(ofSeconds(5));

    bench.add(early);
    give(counter.input(), 3);

    assertThat(early).hasToString("K10 [high-speed counter at 3, preset 3, output on]");
  }

  @Test
  void whatThePlcDoesNotHaveIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plc.ctu(65_536))
        .withMessage("the preset of a K10 block must be from 0 to 65535, not 65536");
    assertThatIllegalArgumentException().isThrownBy(() -> plc.tmr(256, 1));
    assertThatIllegalArgumentException().isThrownBy(() -> plc.dataRegister(1_024));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plc.dataRegister(7).set(-1))
        .withMessageStartingWith("D0007 must be");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plc.ctd(new K10().dataRegister(0)))
        .withMessageContaining("another K10");
  }
}
