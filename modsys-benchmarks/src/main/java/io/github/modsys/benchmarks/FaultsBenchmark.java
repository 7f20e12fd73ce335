package io.github.modsys.benchmarks;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Tries each fault on this library and on j2mod, over a pty, and counts what the reads return. */
public final class FaultsBenchmark {
  private static final int READS = 6;
  private static final int COUNT = 111;
  private static final int PRESET = 222;

  private record Score(int right, int errors, int wrong) {
    Score plus(Score other) {
      return new Score(right + other.right, errors + other.errors, wrong + other.wrong);
    }

    @Override
    public String toString() {
      return right
          + " right"
          + (errors > 0 ? ", " + errors + " failed" : "")
          + (wrong > 0 ? ", **" + wrong + " wrong**" : "");
    }
  }

  private FaultsBenchmark() {}

  /** Prints a row for each fault. */
  public static void main(String[] args) throws Exception {
    System.out.println("| fault | ModSys | j2mod |\n| --- | --- | --- |");
    row("the adapter echoes", List.of(Fault.echo()));
    row("00 before each reply", List.of(Fault.strayZeroBefore()));
    row("FF after each reply", List.of(Fault.strayFfAfter()));
    row("each reply in pieces, 40 ms apart", List.of(Fault.replyInPieces(ofMillis(40))));
    row("another device's frame before each reply", List.of(Fault.foreignFrameFirst()));
    row("each reply doubled", List.of(Fault.doubledReply()));
    row("one flipped bit", List.of(Fault.flippedBit().once()));
    row("one cut reply", List.of(Fault.cutReply().once()));
    row("one lost reply", List.of(Fault.lostReply().once()));
    row("one valid frame of the wrong length", List.of(Fault.wrongLength().once()));
    row("one exception reply", List.of(Fault.exceptionReply(4).once()));
    row("noise for 1 s", List.of(Fault.noise(ofSeconds(1)).once()));
    row("one late reply, at 30 delays from 0.32 to 1.5 s", late(1));
    row("two late replies in a row, at the same delays", late(2));
  }

  private static List<Fault> late(int times) {
    return IntStream.range(0, 30)
        .mapToObj(i -> Fault.lateReply(ofMillis(320 + 41L * i)).times(times))
        .toList();
  }

  private static void row(String name, List<Fault> trials) throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      Future<Score> ours = threads.submit(() -> score(Master.Kind.MODSYS, trials));
      Future<Score> theirs = threads.submit(() -> score(Master.Kind.J2MOD, trials));
      System.out.println("| " + name + " | " + ours.get() + " | " + theirs.get() + " |");
    } finally {
      threads.shutdownNow();
    }
  }

  private static Score score(Master.Kind kind, List<Fault> trials) throws Exception {
    Score score = new Score(0, 0, 0);
    for (Fault fault : trials) {
      try (Bench bench = Bench.realTime(1)) {
        P211Emulator fake = new P211Emulator(240);
        VirtualLine line = bench.line(fake);
        fake.setCount(COUNT);
        fake.setPreset1(PRESET);
        try (Master master = kind.open(line.servePty().port())) {
          master.count();
          line.inject(fault);
          for (int i = 0; i < READS; i++) {
            score = score.plus(read(master, i % 2 == 0));
          }
        }
      }
    }
    return score;
  }

  private static Score read(Master master, boolean count) {
    try {
      boolean right = count ? master.count() == COUNT : master.preset1() == PRESET;
      return right ? new Score(1, 0, 0) : new Score(0, 0, 1);
    } catch (Exception e) {
      return new Score(0, 1, 0);
    }
  }
}
