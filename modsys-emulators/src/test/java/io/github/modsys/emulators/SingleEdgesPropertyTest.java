package io.github.modsys.emulators;

import static io.github.modsys.emulators.P211Parameter.CONTROL_FILTER;
import static io.github.modsys.emulators.P211Parameter.COUNTING_MODE;
import static io.github.modsys.emulators.P211Parameter.COUNT_FILTER;
import static io.github.modsys.emulators.P211Parameter.DIVIDER;
import static io.github.modsys.emulators.P211Parameter.FUNCTION;
import static io.github.modsys.emulators.P211Parameter.QUADRATURE_FACTOR;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static io.github.modsys.emulators.P211Parameter.TARE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.SignalScript.Rig;
import io.github.modsys.emulators.SignalScript.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** Trains, which are counted by formula, do just what their edges do when given one at a time. */
@StatisticsReport(onFailureOnly = true)
class SingleEdgesPropertyTest {
  private static final double[] RATES = {3, 10, 50, 100, 125, 240, 1_000, 12_500, 15_000, 25_000};

  /** A part on a bench: its inputs in the script's order, its outputs, and what else it shows. */
  private record Subject(List<Input> inputs, List<Signal> outputs, Supplier<Object> state) {}

  @Property(tries = 800, seed = "211", shrinking = ShrinkingMode.OFF)
  void aP211CountsSwitchesAndTotalsAlike(@ForAll Random dice) {
    check(dice.nextLong(), SingleEdgesPropertyTest::p211);
  }

  @Property(tries = 100, seed = "113", shrinking = ShrinkingMode.OFF)
  void aC113MeasuresAndSwitchesAlike(@ForAll Random dice) {
    check(dice.nextLong(), SingleEdgesPropertyTest::c113);
  }

  @Property(tries = 300, seed = "10", shrinking = ShrinkingMode.OFF)
  void theK10sBlocksCountAndSwitchAlike(@ForAll Random dice) {
    check(dice.nextLong(), SingleEdgesPropertyTest::k10);
  }

  private static void check(long seed, BiFunction<Bench, Plan, Subject> kind) {
    List<String> single = play(seed, kind, true, false);

    assertThat(play(seed, kind, false, false)).as("seed %d", seed).isEqualTo(single);
    assertThat(play(seed, kind, false, true)).as("seed %d, cut up", seed).isEqualTo(single);
    Statistics.label("an output switched twice")
        .collect(single.size() > 3)
        .coverage(coverage -> coverage.check(true).percentage(share -> share > 25));
  }

  private record Plan(Random random, double hertz, SignalScript script) {
    void sometimes(Runnable action) {
      if (random.nextInt(3) == 0) {
        script.always(random.nextLong(script.end), rig -> action.run());
      }
    }
  }

  private static List<String> play(
      long seed, BiFunction<Bench, Plan, Subject> kind, boolean singleEdges, boolean cutUp) {
    Random random = new Random(seed);
    double hertz = RATES[random.nextInt(RATES.length)];
    SignalScript script = new SignalScript(random, hertz, random.nextInt(3) == 0);
    try (Bench bench = new Bench()) {
      Subject subject = kind.apply(bench, new Plan(random, hertz, script));
      Rig rig = new Rig(subject.inputs, bench.add(new Encoder(10)));
      if (script.usesEncoder && !singleEdges) {
        rig.encoder().a().drives(subject.inputs.get(SignalScript.A));
        rig.encoder().b().drives(subject.inputs.get(SignalScript.B));
      }
      List<String> seen = new ArrayList<>();
      for (Signal output : subject.outputs) {
        int number = subject.outputs.indexOf(output) + 1;
        output.onChange(on -> seen.add("output " + number + " " + on + " at " + bench.elapsed()));
      }
      script.always(script.end / 2, unused -> seen.add("midway " + subject.state.get()));
      script.always(script.end, unused -> seen.add("finally " + subject.state.get()));
      for (Step step : script.steps(singleEdges)) {
        long left = step.time() - bench.elapsed().toNanos();
        for (int cuts = cutUp ? random.nextInt(8) : 0; cuts > 0 && left > 0; cuts--) {
          long piece = random.nextLong(left);
          bench.advance(Duration.ofNanos(piece));
          subject.state.get();
          left -= piece;
        }
        bench.advance(Duration.ofNanos(left));
        step.action().accept(rig);
      }
      return seen;
    }
  }

  private static Subject p211(Bench bench, Plan plan) {
    Random random = plan.random;
    P211Config config = P211Config.factory();
    for (P211Parameter parameter : P211Parameter.values()) {
      if (config.max(parameter).intValue() == 1) {
        config = config.with(parameter, random.nextInt(2));
      }
    }
    int mode = plan.script.usesEncoder ? 1 : plan.hertz <= 240 ? 2 * random.nextInt(2) : 0;
    int filter = (int) Math.max(4, Math.min(255, plan.hertz * (0.8 + random.nextDouble())));
    double relayTime = Math.max(1, Math.round(random.nextInt(2_000) / plan.hertz)) / 100.0;
    config =
        config
            .with(COUNTING_MODE, random.nextInt(8) == 0 ? random.nextInt(3) : mode)
            .with(QUADRATURE_FACTOR, random.nextBoolean() ? 1 : 4)
            .with(COUNT_FILTER, plan.hertz <= 240 && random.nextBoolean() ? filter : 0)
            .with(CONTROL_FILTER, random.nextInt(3))
            .with(SCALE, (30_000 + random.nextInt(300_000)) / 100_000.0)
            .with(DIVIDER, 1 + random.nextInt(3))
            .with(FUNCTION, random.nextInt(6))
            .with(TARE, random.nextInt(15) - 7)
            .with(RELAY_TIME, random.nextInt(4) == 0 ? 0 : relayTime);
    P211Emulator fake = bench.add(new P211Emulator(config));
    fake.beginWith(random.nextInt(40) - 4, random.nextInt(30) - 4);
    int preset = random.nextInt(60);
    plan.sometimes(() -> fake.setPreset1(preset));
    plan.sometimes(() -> fake.panel().press(P211Key.R));
    plan.sometimes(() -> fake.panel().press(P211Key.R));
    if (plan.hertz < 200) {
      plan.sometimes(
          () -> {
            fake.powerOff();
            fake.powerOn();
          });
    }
    return new Subject(
        List.of(fake.resetInput(), fake.inhibitInput(), fake.inputA(), fake.inputB()),
        List.of(fake.relay1(), fake.relay2()),
        () -> List.of(fake.count(), fake.totaliser(), fake.resets(), fake.overspeedCounts()));
  }

  private static Subject c113(Bench bench, Plan plan) {
    C113Emulator fake = bench.add(new C113Emulator(7));
    fake.setPreset((int) (plan.hertz * (0.5 + plan.random.nextDouble())));
    fake.setWindow(Duration.ofNanos(1 + plan.random.nextLong(plan.script.end / 10)));
    fake.setTimeout(Duration.ofNanos(1 + plan.random.nextLong(plan.script.end / 10)));
    return new Subject(
        List.of(fake.resetInput(), fake.inhibitInput(), fake.inputA(), fake.inputB()),
        List.of(fake.relay()),
        fake::value);
  }

  private static Subject k10(Bench bench, Plan plan) {
    Random random = plan.random;
    K10 plc = bench.add(new K10());
    K10.DataRegister preset = plc.dataRegister(0);
    preset.set(1 + random.nextInt(20));
    int later = 1 + random.nextInt(40);
    plan.sometimes(() -> preset.set(later));
    Input other = plc.ctu(1).input();
    Input b = plc.ctu(1).input();
    K10Block block =
        switch (random.nextInt(8)) {
          case 0 -> plc.tmr(200, preset);
          case 1 -> plc.ctu(preset);
          case 2 -> plc.ctd(preset);
          case 3 -> plc.ctr(preset);
          case 4 -> plc.ctud(preset);
          default ->
              plc.highSpeedCounter(K10HighSpeedCounter.Mode.values()[random.nextInt(3)], preset);
        };
    if (block instanceof K10UpDownCounter counter) {
      b = counter.downInput();
    } else if (block instanceof K10HighSpeedCounter counter) {
      b = counter.inputB();
      other = random.nextBoolean() ? counter.inputZ() : counter.enableInput();
      counter.setReturnToZero(random.nextBoolean());
      counter.setScanTime(Duration.ofNanos(random.nextInt(2) * plan.script.end / 50));
    } else if (random.nextBoolean()) {
      // Only with one input: a callback follows all of an instant's edges, but precedes a call.
      block.output().onActivate(block::reset);
    }
    plan.sometimes(block::reset);
    return new Subject(
        List.of(block.resetInput(), other, block.input(), b),
        List.of(block.output()),
        block::value);
  }
}
