package io.github.modsys.benchmarks;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Poller;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** A bus that only listens: the long run of its simulation, and its CPU time on a full line. */
public final class ListeningBenchmark {
  private static final Duration MEASURED = Duration.ofSeconds(30);

  private ListeningBenchmark() {}

  /**
   * Prints both results.
   *
   * @param args optionally the exchanges for each row of the simulation, by default a million
   */
  public static void main(String[] args) {
    long exchanges = args.length > 0 ? Long.parseLong(args[0]) : 1_000_000;
    measureCpu(); // First, while the JVM is cold.
    System.out.println("\n| no wrong value | exchanges | accepted | values checked |");
    System.out.println("| --- | --- | --- | --- |");
    print("clean line", ListeningSimulation.run(exchanges, false, false));
    print("faulty line", ListeningSimulation.run(exchanges, true, false));
    print("faulty line, through a poller", ListeningSimulation.run(exchanges, true, true));
  }

  private static void print(String label, ListeningSimulation.Result result) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %s | %,d |%n",
        label,
        result.exchanges(),
        result.answered() == 0 ? "" : String.format(Locale.ROOT, "%,d", result.answered()),
        result.values());
  }

  /** The polling thread does all of the listening, so its CPU time is the cost. */
  private static void measureCpu() {
    AtomicLong cpu = new AtomicLong();
    AtomicLong readings = new AtomicLong();
    try (Bench bench = Bench.realTime(1)) {
      VirtualLine line = bench.line(new P211Emulator(240));
      line.otherMaster(Duration.ZERO).read(240, 0x7E4, 2).read(240, 0xBB8, 2);
      try (Bus bus = Bus.builder(line.servePty().port()).listenOnly().open();
          Poller poller = new Poller()) {
        poller.addListener(
            reading -> {
              readings.addAndGet(reading.failure().isEmpty() ? 1 : 0);
              cpu.set(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
            });
        poller.poll(Device.on(bus, "p211@240"), Duration.ZERO);
        System.out.println("| a full line at 9600 baud, on a pty | readings | share of a core |");
        System.out.println("| --- | --- | --- |");
        for (String part :
            List.of("the JVM's first 30 s", "the next 30 s", "the 30 s after that")) {
          long before = cpu.get();
          bench.advance(MEASURED);
          double share = 100.0 * (cpu.get() - before) / MEASURED.toNanos();
          System.out.printf(
              Locale.ROOT, "| %s | %,d | %.2f %% |%n", part, readings.getAndSet(0), share);
        }
      }
    }
  }
}
