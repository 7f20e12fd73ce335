package io.github.modsys.benchmarks;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Poller;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.production.Production;
import io.github.modsys.production.Tally;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Virtual weeks of an emulated winder on a noisy line, which show how tight the bounds are. The
 * production is told only the top speed and the cycle.
 */
public final class WeekBenchmark {
  private static final int HERTZ = 100;

  /** About an hour's carries, at 100 pulses a second with pauses. */
  private static final int CARRIES_AN_HOUR = 1_100;

  private static final List<Fault> FAULTS =
      List.of(Fault.lostReply(), Fault.lostRequest(), Fault.flippedBit(), Fault.cutReply());

  /** What a shift really made, what the production says, and how many readings it distrusted. */
  record Shift(long pieces, BigDecimal metres, Tally counted, int distrusted) {
    boolean holdsTheTruth() {
      return counted.pieces() <= pieces
          && pieces <= counted.piecesAtMost()
          && counted.amount().compareTo(metres) <= 0
          && metres.compareTo(counted.amountAtMost()) <= 0;
    }

    /** Returns the greater of the two doubts, as a share of the truth. */
    double doubt() {
      return Math.max(
          (counted.piecesAtMost() - counted.pieces()) / (double) pieces,
          counted.amountAtMost().subtract(counted.amount()).doubleValue() / metres.doubleValue());
    }
  }

  private final Bench bench = new Bench();
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake);
  private final Random random;
  private long pieces;
  private int distrusted;

  private WeekBenchmark(int seed) {
    random = new Random(seed);
    fake.setPreset1(newLength());
    fake.setTornCarries(CARRIES_AN_HOUR);
    fake.relay1().onActivate(this::coast);
    FAULTS.forEach(fault -> line.inject(fault.atRate(0.01 / FAULTS.size(), random.nextLong())));
  }

  /**
   * Prints in how many shifts the figures were exact, and the greatest doubt in the others.
   *
   * @param args optionally the number of weeks
   */
  public static void main(String[] args) {
    int weeks = args.length > 0 ? Integer.parseInt(args[0]) : 3;
    List<Shift> shifts =
        IntStream.range(0, weeks)
            .parallel()
            .mapToObj(seed -> run(seed, 7, Duration.ofHours(8)))
            .flatMap(List::stream)
            .toList();
    System.out.println(
        "| shifts | exact | greatest doubt | truth outside the bounds | readings distrusted |");
    System.out.println("| --- | --- | --- | --- | --- |");
    System.out.printf(
        Locale.ROOT,
        "| %d | %d | %.3f %% | %d | %d |%n",
        shifts.size(),
        shifts.stream().filter(shift -> shift.counted().isExact()).count(),
        100 * shifts.stream().mapToDouble(Shift::doubt).max().orElse(0),
        shifts.stream().filter(shift -> !shift.holdsTheTruth()).count(),
        shifts.stream().mapToInt(Shift::distrusted).sum());
  }

  /** Runs days of two shifts and a night, each of this length. */
  static List<Shift> run(int seed, int days, Duration length) {
    return new WeekBenchmark(seed).work(days, length);
  }

  private List<Shift> work(int days, Duration length) {
    List<Shift> shifts = new ArrayList<>();
    try (bench;
        Bus bus = Bus.over(line);
        Poller poller = new Poller()) {
      Device winder = Device.on(bus, "p211@240,decimals=2");
      Production production = Production.of(winder, new BigDecimal("1.2")).cycle("preset1").build();
      poller.addListener(
          reading -> production.update(reading).warning().ifPresent(each -> distrusted++));
      poller.poll(winder, Duration.ofMillis(250), "count", "preset1");
      for (int day = 0; day < days; day++) {
        pass(60_000);
        shifts.add(shift(production, length));
        shifts.add(shift(production, length));
        fake.powerOff();
        bench.advance(length);
        fake.powerOn();
      }
    }
    return shifts;
  }

  private Shift shift(Production production, Duration length) {
    long pulsesBefore = fake.totaliser();
    pieces = 0;
    distrusted = 0;
    for (long end = line.nanoTime() + length.toNanos(); line.nanoTime() - end < 0; ) {
      if (random.nextInt(200) == 0) {
        windPartOfARoll();
      } else {
        fake.inputA().run(HERTZ);
        while (!fake.relay1().isActive()) {
          pass(1_000);
        }
        pass(2_000 + random.nextInt(6_000));
      }
      if (random.nextInt(50) == 0) {
        fake.setPreset1(newLength());
        pass(random.nextInt(5_000));
      }
      fake.panel().press(P211Key.R);
      pass(200 + random.nextInt(2_000));
    }
    windPartOfARoll();
    BigDecimal metres = BigDecimal.valueOf(fake.totaliser() - pulsesBefore, 2);
    return new Shift(pieces, metres, production.closePeriod(), distrusted);
  }

  private void windPartOfARoll() {
    int left = Math.toIntExact(fake.preset1() - fake.count());
    int pulses = random.nextInt(left);
    fake.inputA().pulse(pulses, HERTZ);
    pass(pulses * 1_000L / HERTZ + 5_000 + random.nextInt(120_000));
  }

  private void coast() {
    pieces++;
    fake.inputA().stop();
    fake.inputA().pulse(20 + random.nextInt(20), HERTZ / 2.0);
  }

  private int newLength() {
    return 100 * (10 + random.nextInt(41));
  }

  private void pass(long millis) {
    bench.advance(Duration.ofMillis(millis));
  }
}
