package io.github.modsys.benchmarks;

import static io.github.modsys.benchmarks.WireReader.BLOCK;
import static io.github.modsys.benchmarks.WireReader.COUNT;

import io.github.modsys.LineFormat;
import io.github.modsys.benchmarks.WireReader.Cost;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.Transcript;
import io.github.modsys.emulators.VirtualLine;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Reads a count as fast as a pty paced at 9600 baud allows, taking turns with j2mod. Each master
 * runs in a new JVM of its own, from its start until its compiler has settled.
 */
public final class WireBenchmark {
  private static final int BLOCKS = 20;
  private static final int BLOCKS_BETWEEN = 40;
  private static final int FLOOR_BLOCKS = 4;
  private static final LineFormat FORMAT = LineFormat.of(9600, LineFormat.Parity.ODD);

  /** A request of 8 characters and a reply of 9, each followed by the silence. */
  private static final long LIMIT = FORMAT.wireNanos(8 + 9) + 2 * FORMAT.silenceNanos();

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final WireReader reader;
  private final AtomicLong shortestSilence = new AtomicLong(Long.MAX_VALUE);
  private long busyUntil;
  private Cost cost = Cost.NONE;

  private WireBenchmark(Bench bench, Master.Kind kind) throws Exception {
    P211Emulator fake = new P211Emulator(240);
    VirtualLine line = bench.line(fake);
    fake.setCount(COUNT);
    line.listen(this::watch);
    reader = new WireReader(kind, line.servePty().port());
  }

  /** Prints the figures beside their targets. */
  public static void main(String[] args) throws Exception {
    try (Bench bench = Bench.realTime(1)) {
      WireBenchmark ours = new WireBenchmark(bench, Master.Kind.MODSYS);
      WireBenchmark theirs = new WireBenchmark(bench, Master.Kind.J2MOD);
      long floor = 0;
      Cost ourCold;
      Cost theirCold;
      try (WireReader one = ours.reader;
          WireReader other = theirs.reader) {
        takeTurns(ours, theirs, BLOCKS);
        ourCold = ours.cost;
        theirCold = theirs.cost;
        takeTurns(ours, theirs, BLOCKS_BETWEEN);
        takeTurns(ours, theirs, BLOCKS);
        for (int block = 0; block < FLOOR_BLOCKS; block++) {
          floor += cpuOfSleepingAlone() * BLOCKS / FLOOR_BLOCKS;
        }
      }
      System.out.println("| | ModSys | j2mod | target |\n| --- | --- | --- | --- |");
      row(
          "reads a second",
          "%.2f",
          1e9 / perRead(ours.cost.wall()),
          1e9 / perRead(theirs.cost.wall()),
          "no fewer than j2mod");
      row(
          "share of the wire's limit",
          "%.4f",
          LIMIT / perRead(ours.cost.wall()),
          LIMIT / perRead(theirs.cost.wall()),
          "0.99 or more");
      row(
          "shortest silence, in characters",
          "%.2f",
          ours.silence(),
          theirs.silence(),
          "3.5 or more");
      cpuRows("reads 1 to 2,000", ourCold, theirCold, "0.75 or less");
      cpuRows("reads 6,001 to 8,000", ours.cost, theirs.cost, "");
      System.out.printf(
          Locale.ROOT,
          "%nSleeping once for the reply and once for the silence, and doing nothing else, takes"
              + " %.0f microseconds of CPU time here: %.2f of j2mod's.%n",
          perRead(floor) / 1e3,
          (double) floor / theirs.cost.threadCpu());
    }
  }

  private static void takeTurns(WireBenchmark ours, WireBenchmark theirs, int blocks)
      throws Exception {
    ours.cost = Cost.NONE;
    theirs.cost = Cost.NONE;
    for (int block = 0; block < blocks; block++) {
      ours.cost = ours.cost.plus(ours.reader.readBlock());
      theirs.cost = theirs.cost.plus(theirs.reader.readBlock());
    }
  }

  private static void cpuRows(String reads, Cost ours, Cost theirs, String target) {
    row(
        reads + ": the reading thread's CPU time, in microseconds",
        "%.0f",
        perRead(ours.threadCpu()) / 1e3,
        perRead(theirs.threadCpu()) / 1e3,
        "");
    row(
        "the same beside j2mod's",
        "%.2f",
        (double) ours.threadCpu() / theirs.threadCpu(),
        1,
        target);
    row(
        "the whole JVM's, with its compiler, beside j2mod's",
        "%.2f",
        (double) ours.processCpu() / theirs.processCpu(),
        1,
        "");
  }

  /** No master that keeps the silence can wake less often. */
  private static long cpuOfSleepingAlone() {
    long before = THREADS.getCurrentThreadCpuTime();
    for (int i = 0; i < BLOCK; i++) {
      LockSupport.parkNanos(LIMIT - FORMAT.silenceNanos());
      LockSupport.parkNanos(FORMAT.silenceNanos());
    }
    return THREADS.getCurrentThreadCpuTime() - before;
  }

  private void watch(Transcript.Entry entry) {
    if (entry.kind() == Transcript.Kind.REQUEST && busyUntil > 0) {
      shortestSilence.accumulateAndGet(entry.start().toNanos() - busyUntil, Math::min);
    }
    busyUntil = Math.max(busyUntil, entry.end().toNanos());
  }

  private static double perRead(long nanos) {
    return (double) nanos / (BLOCK * BLOCKS);
  }

  private double silence() {
    return (double) shortestSilence.get() / FORMAT.wireNanos(1);
  }

  private static void row(String what, String format, double ours, double theirs, String target) {
    String pattern = "| %s | " + format + " | " + format + " | %s |";
    System.out.println(String.format(Locale.ROOT, pattern, what, ours, theirs, target));
  }
}
