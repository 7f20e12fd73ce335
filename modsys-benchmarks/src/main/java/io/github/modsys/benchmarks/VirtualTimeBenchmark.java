package io.github.modsys.benchmarks;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Parameter;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;

/** Measures what a shift of eight hours at 25 kHz costs an emulated P211. */
public final class VirtualTimeBenchmark {
  private static final Duration SHIFT = Duration.ofHours(8);
  private static final long PULSES = 720_000_000;
  private static final int PRESET = 10_000;
  private static final int RUNS = 9;
  private static final int MORE_SHIFTS = 20;

  private VirtualTimeBenchmark() {}

  /** Prints the figures. It takes no arguments. */
  public static void main(String[] args) {
    P211Config quiet = P211Config.factory().with(P211Parameter.FUNCTION, 5);
    P211Config cycling =
        P211Config.factory()
            .with(P211Parameter.FUNCTION, 0)
            .with(P211Parameter.RELAY_TIME, 0.1)
            .with(P211Parameter.RESET_WHEN_ON, 1);
    System.out.println(
        "| eight hours at 25 kHz (720 million pulses) | first run | median of %d | target |"
                .formatted(RUNS)
            + " heap growth in %d more shifts |".formatted(MORE_SHIFTS));
    System.out.println("| --- | --- | --- | --- | --- |");
    row("no relay change", quiet, 0, "under 50 ms");
    row("an automatic reset every 10,000 pulses", cycling, PULSES / PRESET, "under 2 s");
  }

  private static void row(String title, P211Config config, long resets, String target) {
    double[] millis = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      try (Bench bench = new Bench()) {
        P211Emulator fake = running(bench, config);
        long start = System.nanoTime();
        bench.advance(SHIFT);
        long total = fake.totaliser();
        millis[run] = (double) (System.nanoTime() - start) / 1e6;
        if (total != PULSES || fake.resets() != resets) {
          throw new IllegalStateException(total + " pulses and " + fake.resets() + " resets");
        }
      }
    }
    double first = millis[0];
    Arrays.sort(millis);
    System.out.println(
        String.format(
            Locale.ROOT,
            "| %s | %.2f ms | %.2f ms | %s | %d KB |",
            title,
            first,
            millis[RUNS / 2],
            target,
            heapGrowth(config) / 1024));
  }

  private static P211Emulator running(Bench bench, P211Config config) {
    P211Emulator fake = bench.add(new P211Emulator(config));
    fake.setPreset1(PRESET);
    fake.inputA().run(25_000);
    return fake;
  }

  private static long heapGrowth(P211Config config) {
    try (Bench bench = new Bench()) {
      P211Emulator fake = running(bench, config);
      bench.advance(SHIFT);
      long before = liveHeap();
      bench.advance(SHIFT.multipliedBy(MORE_SHIFTS));
      long growth = liveHeap() - before;
      if (fake.totaliser() != PULSES * (1 + MORE_SHIFTS)) {
        throw new IllegalStateException(fake.totaliser() + " pulses");
      }
      return growth;
    }
  }

  private static long liveHeap() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
