package io.github.modsys.emulators;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** A CE2AR00 and a 24ED do with a burst just what they do with its edges, given one at a time. */
@StatisticsReport(onFailureOnly = true)
class NeighboursBurstsPropertyTest {
  @Property(tries = 400, seed = "200", shrinking = ShrinkingMode.OFF)
  void aCe2ar00CountsAndSwitchesAlike(@ForAll Random dice) {
    long seed = dice.nextLong();
    List<String> single = meter(seed, true);
    assertThat(meter(seed, false)).as("seed %d", seed).isEqualTo(single);
    for (String output : List.of("slow", "stop", "p25")) {
      Statistics.label(output)
          .collect(single.stream().anyMatch(text -> text.startsWith(output)))
          .coverage(coverage -> coverage.check(true).percentage(share -> share > 50));
    }
  }

  @Property(tries = 100, seed = "24", shrinking = ShrinkingMode.OFF)
  void a24edCountsLatchesTimesAndSavesAlike(@ForAll Random dice) {
    long seed = dice.nextLong();
    assertThat(card(seed, false)).as("seed %d", seed).isEqualTo(card(seed, true));
  }

  private static List<String> meter(long seed, boolean singleEdges) {
    Random random = new Random(seed);
    Bench bench = new Bench();
    Ce2ar00Emulator fake = bench.add(new Ce2ar00Emulator(random.nextInt(4) + "103"));
    for (Ce2ar00Emulator.Setting setting : Ce2ar00Emulator.Setting.values()) {
      BigDecimal value =
          switch (setting) {
            case CORRECTION -> BigDecimal.valueOf(random.nextInt(-900, 1_000), 1);
            case SLOW_DOWN -> BigDecimal.valueOf(random.nextInt(40), 2);
            default -> BigDecimal.valueOf(random.nextInt(120), 2);
          };
      fake.set(setting, random.nextInt(8) == 0 ? BigDecimal.ZERO : value);
    }
    fake.setCountsBelowZero(random.nextBoolean());
    fake.setRestartsAtPreset(random.nextBoolean());
    List<String> seen = new ArrayList<>();
    Map.of("slow", fake.slowDownRelay(), "stop", fake.stopRelay(), "p25", fake.p25Output())
        .forEach((name, output) -> output.onChange(on -> seen.add(name + on + bench.elapsed())));
    List<Input> controls =
        List.of(
            fake.resetInput(),
            fake.seamInput(),
            fake.addInput(),
            fake.blockInput(),
            fake.downInput());
    for (int burst = 0; burst < 8; burst++) {
      fake.downInput().set(random.nextInt(3) == 0);
      // It comes and goes in the middle of the burst, on an odd nanosecond and so between edges.
      controls
          .get(random.nextInt(controls.size()))
          .pulse(
              1, ofNanos(1 + 2L * random.nextInt(200_000_000)), ofMillis(1 + random.nextInt(300)));
      burst(bench, fake.countInput(), random, random.nextInt(10) == 0 ? 300 : 30_000, singleEdges);
      seen.add(fake + ", totaliser " + fake.totaliser());
    }
    return seen;
  }

  private static List<Object> card(long seed, boolean singleEdges) {
    Random random = new Random(seed);
    Bench bench = new Bench();
    Card24edEmulator fake = new Card24edEmulator(3);
    VirtualLine line = bench.line(fake);
    line.open();
    int input = random.nextInt(24);
    fake.setCounter(input, 0xFF_FFFF - random.nextInt(300));
    List<Object> seen = new ArrayList<>();
    for (int burst = 0; burst < 6; burst++) {
      fake.setMemory(24 + input / 8, random.nextInt(256));
      line.write(new byte[] {0x03, 0x25, 0x26});
      burst(
          bench, fake.input(input), random, random.nextInt(3) == 0 ? 3_000 : 900_000, singleEdges);
      seen.add(
          List.of(
              fake.counter(input),
              fake.isLatched(input),
              fake.timer(input),
              fake.savedCounter(input),
              fake.saves()));
      if (random.nextInt(6) == 0) {
        fake.powerOff();
        fake.powerOn();
      }
    }
    return seen;
  }

  private static void burst(
      Bench bench, Input input, Random random, int mostMicros, boolean singleEdges) {
    int count = random.nextInt(150);
    Duration rest = ofNanos(1_000L * (1 + random.nextInt(mostMicros)));
    Duration active = ofNanos(1_000L * (1 + random.nextInt(mostMicros)));
    if (!singleEdges) {
      input.pulse(count, rest, active);
      bench.advance(rest.plus(active).multipliedBy(count));
      return;
    }
    for (int pulse = 0; pulse < count; pulse++) {
      bench.advance(rest);
      input.set(true);
      bench.advance(active);
      input.set(false);
    }
  }
}
