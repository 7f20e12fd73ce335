package io.github.modsys.emulators;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SignalTest {
  private final Bench bench = new Bench();
  private final P211Emulator fake = bench.add(new P211Emulator(240));
  private final Input input = fake.inputA();

  /** Records a signal's edges as milliseconds, negative for a release. */
  private List<Double> edgesOf(Signal signal) {
    List<Double> edges = new ArrayList<>();
    signal.onChange(active -> edges.add(bench.elapsed().toNanos() / (active ? 1e6 : -1e6)));
    return edges;
  }

  @Test
  void aPulseIsARestAndThenAnActivation() {
    List<Double> edges = edgesOf(input);

    input.pulse(2, 10);
    bench.advance(ofSeconds(1));

    assertThat(edges).containsExactly(50.0, -100.0, 150.0, -200.0);
  }

  @Test
  void aBurstWaitsForTheOneUnderWay() {
    List<Double> edges = edgesOf(input);

    input.pulse(1, 10);
    input.pulse(0, 1);
    input.pulse(2, ofMillis(9), ofMillis(1));
    bench.advance(ofSeconds(1));

    assertThat(edges).containsExactly(50.0, -100.0, 109.0, -110.0, 119.0, -120.0);
  }

  @Test
  void aLevelEndsEveryBurst() {
    input.pulse(10, 10);
    input.pulse(10, 10);
    bench.advance(ofMillis(320));

    input.set(false);
    bench.advance(ofSeconds(5));

    assertThat(fake.count()).isEqualTo(3);
  }

  @Test
  void aTrainKeepsItsPhaseThroughAChangeOfRateAndAPause() {
    List<Double> edges = edgesOf(input);

    input.run(10);
    bench.advance(ofMillis(75));
    input.run(0);
    bench.advance(ofMillis(925));
    input.run(100);
    bench.advance(ofMillis(10));

    assertThat(edges).containsExactly(50.0, -1_002.5, 1_007.5);
  }

  @Test
  void stoppingLetsThePulseUnderWayEnd() {
    List<Double> edges = edgesOf(input);

    input.run(10);
    bench.advance(ofMillis(60));
    input.stop();
    input.pulse(1, 100);
    bench.advance(ofSeconds(1));

    assertThat(edges).containsExactly(50.0, -100.0, 105.0, -110.0);
  }

  @Test
  void stoppingBetweenPulsesAddsNone() {
    input.run(1_000);
    bench.advance(ofSeconds(1));

    input.stop();
    bench.advance(ofSeconds(1));

    assertThat(fake.count()).isEqualTo(1_000);
    assertThat(fake.overspeedCounts()).isZero();
  }

  @Test
  void aContactBouncesBeforeItStays() {
    bench.advance(ofMillis(10));
    List<Double> edges = edgesOf(input);

    input.bounce(true, 2, ofMillis(1));
    bench.advance(ofMillis(90));
    input.activateFor(ofMillis(5));
    bench.advance(ofSeconds(1));

    assertThat(edges).containsExactly(10.0, -11.0, 12.0, -13.0, 14.0, -105.0);
  }

  @Test
  void anAwkwardRateDoesNotDriftInTenYears() {
    input.run(24_999.999_99);

    bench.advance(ofDays(3_650));

    // 315,360,000 s at 25 kHz, less 3,153.6 pulses.
    assertThat(fake.count()).isEqualTo(7_883_999_996_846L);
  }

  @Test
  void oneSignalDrivesManyInputsAndItsOppositeOthers() {
    P211Emulator second = bench.add(new P211Emulator(2));
    input.run(100);
    bench.advance(ofSeconds(1));

    input.drives(second.inputA());
    input.inverted().drives(second.inhibitInput());
    bench.advance(ofSeconds(1));

    assertThat(fake.count()).isEqualTo(200);
    assertThat(second.count()).isEqualTo(100);
    assertThat(second.inhibitInput().isActive()).isTrue();
    assertThat(input.isActive()).isFalse();
  }

  @Test
  void aRelayStopsTheEncoderThatFeedsItAtTheVeryPulse() {
    Encoder encoder = bench.add(new Encoder(100));
    encoder.a().drives(input);
    fake.relay1().onActivate(encoder::stop);
    List<Double> relay = edgesOf(fake.relay1());

    encoder.run(1_000);
    bench.advance(ofSeconds(10));

    // A is released five eighths into each period.
    assertThat(relay).containsExactly(999.625);
    assertThat(fake.count()).isEqualTo(1_000);
    assertThat(encoder).hasToString("encoder at 999.75 pulses, 0 Hz");
  }

  @Test
  void anEncodersChannelALeadsForwardsAndLagsBackwards() {
    Encoder encoder = bench.add(new Encoder(100));
    List<Double> a = edgesOf(encoder.a());
    List<Double> b = edgesOf(encoder.b());

    encoder.run(125);
    bench.advance(ofMillis(8));
    encoder.reverse();
    bench.advance(ofMillis(8));

    assertThat(a).containsExactly(1.0, -5.0, 11.0, -15.0);
    assertThat(b).containsExactly(3.0, -7.0, 9.0, -13.0);
    assertThat(encoder.position()).isZero();
    assertThat(encoder.rate()).isEqualTo(-125);
  }

  @Test
  void theMarkComesOnceATurnInEitherDirection() {
    Encoder encoder = bench.add(new Encoder(10));
    List<Double> z = edgesOf(encoder.z());

    encoder.move(15, 125);
    bench.advance(ofMillis(200));
    encoder.move(-15, 125);
    bench.advance(ofMillis(200));

    assertThat(z).containsExactly(-1.0, 79.0, -81.0, 239.0, -241.0, 319.0);
    assertThat(encoder.rate()).isZero();
  }

  @Test
  void anEncoderThatTurnsBackOnAnEdgeCrossesItAgain() {
    Encoder encoder = bench.add(new Encoder(25_000));
    encoder.a().onActivate(encoder::reverse);

    encoder.run(125);
    bench.advance(ofMillis(2));

    assertThat(encoder.a().isActive()).isFalse();
    assertThat(encoder.position()).isZero();
  }

  @Test
  void aLoopThatNeverSettlesIsAnErrorAndTheBenchGoesOn() {
    K10Block block = bench.add(new K10()).ctu(0);

    assertThatIllegalStateException()
        .isThrownBy(() -> block.output().drives(block.resetInput()))
        .withMessageContaining("never settles");

    input.pulse(5, 100);
    bench.advance(ofSeconds(1));
    assertThat(fake.count()).isEqualTo(5);
  }

  @Test
  void wiringThatCannotWorkIsRefused() {
    Input foreign = new Bench().add(new C113Emulator(7)).inputA();
    input.drives(fake.inputB());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> fake.relay1().drives(fake.inputB()))
        .withMessageContaining("input B is already driven by the P211's input A");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> fake.inputB().inverted().drives(input))
        .withMessageContaining("would drive itself");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> fake.relay1().drives(foreign))
        .withMessageContaining("different benches");
    assertThatIllegalStateException()
        .isThrownBy(() -> fake.inputB().set(true))
        .withMessageContaining("cannot be worked by hand");
    assertThatIllegalStateException()
        .isThrownBy(() -> new C113Emulator(7).inputA().pulse(1, 1))
        .withMessageContaining("put it on a bench");
  }

  @Test
  void aBadArgumentLeavesTheSignalAlone() {
    input.run(100);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> input.pulse(5, 0))
        .withMessage("the rate in hertz must be from 0.00001 to 1000000, not 0");
    assertThatIllegalArgumentException().isThrownBy(() -> input.pulse(-1, 10));
    assertThatIllegalArgumentException().isThrownBy(() -> input.run(Double.NaN));
    assertThatIllegalArgumentException().isThrownBy(() -> input.run(-1));
    assertThatIllegalArgumentException().isThrownBy(() -> input.activateFor(Duration.ZERO));
    assertThatIllegalArgumentException().isThrownBy(() -> input.bounce(true, -1, ofMillis(1)));
    assertThatIllegalArgumentException().isThrownBy(() -> new Encoder(0));

    bench.advance(ofSeconds(1));
    assertThat(fake.count()).isEqualTo(100);
  }

  @Test
  void burstsFromManyThreadsAreAllCountedWhileTimePasses() throws InterruptedException {
    List<Thread> threads =
        IntStream.range(0, 4)
            .mapToObj(
                n -> new Thread(() -> IntStream.range(0, 500).forEach(i -> input.pulse(3, 1e4))))
            .toList();

    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      bench.advance(ofMillis(7));
      thread.join();
    }
    bench.advance(ofSeconds(1));

    assertThat(fake.count()).isEqualTo(6_000);
  }
}
