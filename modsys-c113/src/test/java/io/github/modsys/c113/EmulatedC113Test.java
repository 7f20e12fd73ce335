package io.github.modsys.c113;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.NoReplyException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmulatedC113Test {
  private final Bench bench = new Bench();
  private final C113Emulator fake = new C113Emulator(7);
  private final Bus bus = Bus.over(bench.line(fake));
  private final C113 meter = C113.on(bus, 7);

  private void runFor(double hertz, long millis) {
    fake.inputA().run(hertz);
    bench.advance(ofMillis(millis));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1234, 1234",
    "60, 24.5, 1470",
    "60, 0.75, 45",
    "0.5, 1000.8, 500",
    "0.5, 1001.2, 501",
    "60, 20000, 999999"
  })
  void theValueIsTheRateTimesTheScaleRoundedAndCapped(double scale, double hertz, int value) {
    fake.setScale(scale);

    runFor(hertz, 5_000);

    assertThat(meter.value()).isEqualTo(value);
  }

  @Test
  void theValueIsRefreshedOnceInEachWindowFromTheFirstPulseOn() {
    fake.setWindow(ofSeconds(1));

    runFor(100, 1_004);
    assertThat(fake.value()).isZero();
    bench.advance(ofMillis(1));
    assertThat(fake.value()).isEqualTo(100);
    runFor(300, 999);
    assertThat(fake.value()).isEqualTo(100);
    bench.advance(ofMillis(1));
    // This window's first period began at the old rate: 300 periods took 1006 ms.
    assertThat(fake.value()).isEqualTo(298);
    bench.advance(ofSeconds(1));
    assertThat(fake.value()).isEqualTo(300);
  }

  @Test
  void theValueIsZeroOncePulsesHaveStoppedForTheTimeout() {
    fake.setTimeout(ofSeconds(3));
    fake.inputA().pulse(100, 100);

    bench.advance(ofMillis(3_994));
    assertThat(fake.value()).isEqualTo(100);
    bench.advance(ofMillis(1));
    assertThat(meter.value()).isZero();
  }

  @Test
  void theRelayIsOnWhileTheValueIsAtLeastThePreset() {
    meter.setPreset(200);

    runFor(199, 2_000);
    assertThat(meter.status().relay()).isFalse();
    runFor(200, 2_000);
    assertThat(meter.status().relay()).isTrue();
    meter.setPreset(201);
    assertThat(meter.status().relay()).isFalse();
  }

  @Test
  void incapFreezesTheValue() {
    runFor(100, 2_000);

    fake.inhibitInput().set(true);
    runFor(300, 2_000);
    assertThat(meter.value()).isEqualTo(100);
    assertThat(meter.status().inhibit()).isTrue();
    fake.inhibitInput().set(false);
    assertThat(meter.value()).isEqualTo(300);
  }

  @Test
  void resetZeroesTheValueEvenIfFrozenAndMeasuringStartsAfresh() {
    runFor(100, 2_000);
    fake.inhibitInput().set(true);

    fake.resetInput().set(true);
    runFor(100, 2_000);
    assertThat(meter.value()).isZero();
    assertThat(meter.status().resetInput()).isTrue();
    fake.inhibitInput().set(false);
    fake.resetInput().set(false);
    assertThat(meter.value()).isZero();
    bench.advance(ofSeconds(1));
    assertThat(meter.value()).isEqualTo(100);
  }

  @Test
  void inputBIsOnlyReported() {
    fake.inputB().pulse(100, 100);
    bench.advance(ofSeconds(1));
    fake.inputB().set(true);

    C113Status<Integer> status = meter.status();

    assertThat(List.of(status.value(), status.inputA(), status.inputB()))
        .isEqualTo(List.of(0, false, true));
  }

  @Test
  void thePresetSurvivesARestartAndTheValueDoesNot() {
    meter.setPreset(999_999);
    fake.setValue(42);
    assertThat(meter.value()).isEqualTo(42);

    meter.restart();

    assertThat(meter.preset()).isEqualTo(999_999);
    assertThat(meter.value()).isZero();
  }

  @Test
  void withoutPowerTheRelayDropsAndNothingAnswersUntilASecondAfterItReturns() {
    meter.setPreset(0);

    fake.powerOff();
    assertThatThrownBy(meter::value).isInstanceOf(NoReplyException.class);
    fake.powerOn();
    bench.advance(ofMillis(999));
    assertThat(fake.relay().isActive()).isFalse();
    bench.advance(ofMillis(1));

    assertThat(meter.status().relay()).isTrue();
  }

  @Test
  void theExamplesOfItsPageWork() {
    fake.setScale(60);
    fake.inputA().run(24.5);
    bench.advance(Duration.ofSeconds(1));
    assertThat(fake.value()).isEqualTo(1_470);

    C113 tachometer = C113.on(bus, 7);
    tachometer.setPreset(1_200);
    int rpm = tachometer.value();
    boolean fastEnough = tachometer.status().relay();

    assertThat(rpm).isEqualTo(1_470);
    assertThat(fastEnough).isTrue();
  }
}
