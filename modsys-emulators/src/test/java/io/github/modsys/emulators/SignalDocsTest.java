package io.github.modsys.emulators;

import static io.github.modsys.emulators.P211Parameter.COUNTING_MODE;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Output;
import io.github.modsys.emulators.spi.PulseCounter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The examples of docs/library/signals.md and docs/devices/k10.md. */
class SignalDocsTest {
  /** Turns its output on for good at the hundredth pulse. */
  static final class Hundred extends Part {
    private final Circuit circuit = new Circuit(timeline(), this::settle);
    final Input input = circuit.input("the input");
    final Output done = circuit.output("the output");
    private final PulseCounter pulses =
        PulseCounter.pulses(circuit.probe(input), PulseCounter.Edge.ACTIVATION, 0);
    private long count;

    private long settle(long now) {
      count += pulses.take();
      done.set(count >= 100);
      return count >= 100 ? Circuit.NEVER : pulses.next(100 - count, PulseCounter.FAR);
    }

    long count() {
      return circuit.call(() -> count);
    }

    @Override
    protected void attached() {
      circuit.start();
    }
  }

  @Test
  void aBurstIsCounted() {
    Bench bench = new Bench();
    P211Emulator fake = bench.add(new P211Emulator(240));
    fake.inputA().pulse(5_000, 1_000.0);
    bench.advance(Duration.ofSeconds(5));
    assertThat(fake.count()).isEqualTo(5_000);
  }

  @Test
  void aRelayStopsItsEncoder() {
    Bench bench = new Bench();

    P211Emulator fake = bench.add(new P211Emulator(P211Config.factory().with(COUNTING_MODE, 1)));
    Encoder encoder = bench.add(new Encoder(100));
    encoder.a().drives(fake.inputA());
    encoder.b().drives(fake.inputB());
    fake.relay1().onActivate(encoder::stop);

    encoder.run(2_000);
    bench.advance(Duration.ofHours(1));
    assertThat(fake.count()).isEqualTo(1_000);
  }

  @Test
  void aPartOfOnesOwnSwitchesAtItsPulseAndCountsAYearAtAMegahertz() {
    Bench bench = new Bench();
    Hundred part = bench.add(new Hundred());
    List<Duration> instants = new ArrayList<>();
    part.done.signal().onActivate(() -> instants.add(bench.elapsed()));

    part.input.run(1_000_000);
    bench.advance(Duration.ofDays(365));

    assertThat(instants).containsExactly(ofNanos(99_500));
    assertThat(part.count()).isEqualTo(31_536_000_000_000L);
  }

  @Test
  void twoBlocksCountBoxesOfTwelve() {
    Bench bench = new Bench();

    K10 plc = bench.add(new K10());
    K10Block bottles = plc.ctu(12);
    K10Block boxes = plc.ctu(50);
    bottles.output().drives(boxes.input());
    bottles.output().drives(bottles.resetInput());

    bottles.input().pulse(600, 10.0);
    bench.advance(Duration.ofMinutes(1));
    assertThat(boxes.output().isActive()).isTrue();
  }
}
