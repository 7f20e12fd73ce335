package io.github.modsys.benchmarks;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** Shows that a shift costs an emulated CE2AR00 or 24ED by its events, and not by its pulses. */
public final class NeighboursBenchmark {
  /** At 4 kHz, the six digits of the totaliser last for just under seven hours. */
  private static final Duration SHIFT = Duration.ofHours(6);

  private static final int RUNS = 9;

  private NeighboursBenchmark() {}

  /** Prints the figures. It takes no arguments. */
  public static void main(String[] args) {
    System.out.println(
        "| six hours of | pulses | events | first run | median of %s | target |".formatted(RUNS));
    System.out.println("| --- | --- | --- | --- | --- | --- |");
    row(
        "a CE2AR00 at 4 kHz, no preset",
        86_400_000,
        0,
        "under 50 ms",
        bench -> meter(bench, 4_000, 0));
    row(
        "a CE2AR00 at 40 Hz, a stop every 1 m",
        864_000,
        8_640,
        "under 2 s",
        bench -> meter(bench, 40, 1));
    row(
        "a CE2AR00 at 4 kHz, a stop every 100 m",
        86_400_000,
        8_640,
        "as at 40 Hz",
        bench -> meter(bench, 4_000, 100));
    row("a 24ED, 24 inputs at 5 Hz", 2_592_000, 360, "under 50 ms", bench -> card(bench, 5));
    row("a 24ED, 24 inputs at 500 Hz", 259_200_000, 360, "as at 5 Hz", bench -> card(bench, 500));
  }

  /** A running device's pulses, as it counted them, and its stops or saves. */
  private record Tally(LongSupplier pulses, LongSupplier events) {}

  private static void row(
      String title, long pulses, long events, String target, Function<Bench, Tally> setUp) {
    double[] millis = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      try (Bench bench = new Bench()) {
        Tally tally = setUp.apply(bench);
        long start = System.nanoTime();
        bench.advance(SHIFT);
        long counted = tally.pulses().getAsLong();
        millis[run] = (double) (System.nanoTime() - start) / 1e6;
        if (counted != pulses || tally.events().getAsLong() != events) {
          throw new IllegalStateException(
              title + ": " + counted + " pulses and " + tally.events().getAsLong() + " events");
        }
      }
    }
    double first = millis[0];
    Arrays.sort(millis);
    System.out.println(
        String.format(
            Locale.ROOT,
            "| %s | %,d | %,d | %.2f ms | %.2f ms | %s |",
            title,
            pulses,
            events,
            first,
            millis[RUNS / 2],
            target));
  }

  private static Tally meter(Bench bench, int hertz, int preset) {
    Ce2ar00Emulator fake = bench.add(new Ce2ar00Emulator("0103"));
    fake.set(Ce2ar00Emulator.Setting.STOP_PRESET, BigDecimal.valueOf(preset));
    fake.set(Ce2ar00Emulator.Setting.SLOW_DOWN, BigDecimal.valueOf(preset, 1));
    long[] stops = {0};
    fake.stopRelay().onActivate(() -> stops[0]++);
    fake.countInput().run(hertz);
    return new Tally(() -> 100 * fake.totaliser(), () -> stops[0]);
  }

  private static Tally card(Bench bench, int hertz) {
    Card24edEmulator fake = bench.add(new Card24edEmulator(3));
    IntStream.range(0, 24).forEach(input -> fake.input(input).run(hertz));
    return new Tally(() -> IntStream.range(0, 24).mapToLong(fake::counter).sum(), fake::saves);
  }
}
