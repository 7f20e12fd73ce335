package io.github.modsys.p211.emulated;

import static io.github.modsys.emulators.P211Parameter.COUNTING_MODE;
import static io.github.modsys.emulators.P211Parameter.FUNCTION;
import static io.github.modsys.emulators.P211Parameter.QUADRATURE_FACTOR;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static io.github.modsys.emulators.P211Parameter.TOTALISE_CYCLES;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Encoder;
import io.github.modsys.emulators.K10;
import io.github.modsys.emulators.K10Block;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.p211.P211;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** An encoder, a P211 and a K10 work together: a slow approach, a timed cut and a batch of five. */
class WiredBatchTest {
  /** The program under test: three pieces of 1200 mm, and the rest of 800 mm. */
  static final class Control implements Runnable {
    private final P211 counter;
    private boolean wasCutting;
    int pieces;

    Control(P211 counter) {
      this.counter = counter;
      counter.setPresets(1_200, 1_100);
      counter.reset();
    }

    @Override
    public void run() {
      boolean cutting = counter.status().relay1();
      if (cutting && !wasCutting && ++pieces == 3) {
        counter.setPresets(800, 700);
      }
      wasCutting = cutting;
    }
  }

  private final Bench bench = new Bench();

  @Test
  void aBatchOfFiveIsCutToTheMillimetreAndTheFeedStops() {
    P211Emulator fake =
        new P211Emulator(
            P211Config.factory()
                .with(COUNTING_MODE, 1)
                .with(QUADRATURE_FACTOR, 4)
                .with(SCALE, 0.125)
                .with(FUNCTION, 2)
                .with(RELAY_TIME, 0.5)
                .with(RESET_WHEN_ON, 1)
                .with(TOTALISE_CYCLES, 1));
    Bus bus = Bus.over(bench.line(fake));

    Encoder feed = bench.add(new Encoder(500));
    K10Block batch = bench.add(new K10()).ctu(5);
    feed.a().drives(fake.inputA());
    feed.b().drives(fake.inputB());
    fake.relay1().drives(batch.input());
    fake.relay2().onActivate(() -> feed.run(400));
    fake.relay1().onActivate(feed::stop);
    fake.relay1().onRelease(() -> feed.run(batch.output().isActive() ? 0 : 2_000));

    List<Double> cutsAt = new ArrayList<>();
    fake.relay1().onActivate(() -> cutsAt.add(feed.position() * 0.5));

    Control control = new Control(P211.on(bus, 240));
    bench.scheduler().scheduleAtFixedRate(control, 0, 200, TimeUnit.MILLISECONDS);
    Duration start = bench.elapsed();
    List<Long> millis = new ArrayList<>();
    fake.relay1().onActivate(() -> millis.add(bench.elapsed().minus(start).toMillis()));

    feed.run(2_000);
    bench.advance(Duration.ofMinutes(1));

    assertThat(cutsAt).containsExactly(1_200.0, 2_400.0, 3_600.0, 4_400.0, 5_200.0);
    assertThat(control.pieces).isEqualTo(5);
    assertThat(fake.totaliser()).isEqualTo(5);
    assertThat(feed.rate()).isZero();
    assertThat(fake.overspeedCounts()).isZero();

    // 1.1 s fast or 0.7 s, then 0.5 s slow and 0.5 s cutting. The first step is half as long.
    assertThat(millis).containsExactly(1_599L, 3_699L, 5_799L, 7_499L, 9_199L);
  }
}
