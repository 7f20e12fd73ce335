package io.github.modsys.tests.production;

import static io.github.modsys.emulators.P211Parameter.COUNT_UP;
import static io.github.modsys.emulators.P211Parameter.DIVIDER;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_AT_POWER_ON;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_OFF;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static io.github.modsys.emulators.P211Parameter.STOP_WHILE_ON;
import static io.github.modsys.emulators.P211Parameter.TARE;
import static io.github.modsys.emulators.P211Parameter.USE_DIVIDER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import io.github.modsys.production.Production;
import io.github.modsys.production.Tally;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Holds a production against an emulated P211's own totaliser and relay, over random days. */
class ProductionBoundsTest {
  @Property(seed = "1", tries = 150, shrinking = ShrinkingMode.OFF)
  void theTruthLiesWithinTheBoundsWhateverHappens(@ForAll long seed) {
    try (Day day = new Day(seed)) {
      for (int event = 0; event < 40; event++) {
        switch (day.random.nextInt(14)) {
          case 0 -> day.tremble();
          case 1 -> day.reset();
          case 2 -> day.changePreset();
          case 3 -> day.cutPower();
          case 4 -> day.breakLine();
          case 5 -> day.setClock();
          case 6 -> day.restartProgram();
          case 7 -> day.stopAndCheck();
          default -> day.run();
        }
      }
      day.stopAndCheck();
    }
  }

  @Property(seed = "2", tries = 80, shrinking = ShrinkingMode.OFF)
  void withoutGapsOrResetsTheBoundsAreEqual(@ForAll long seed) {
    try (Day day = new Day(seed)) {
      for (int event = 0; event < 30; event++) {
        switch (day.random.nextInt(6)) {
          case 0 -> day.tremble();
          case 1 -> day.setClock();
          case 2 -> day.stopAndCheck();
          default -> day.run();
        }
      }
      assertThat(day.stopAndCheck().isExact()).as(day::toString).isTrue();
    }
  }

  private static final class Day implements AutoCloseable {
    final Random random;
    private final Bench bench = new Bench();
    private final Poller poller = new Poller();
    private final List<String> story = new ArrayList<>();
    private final P211Emulator fake;
    private final VirtualLine line;
    private final Device device;
    private final Production.Builder settings;
    private final boolean cycles;
    private final boolean up;
    private final int tare;
    private final double topHertz;
    private double digitsAPulse = 1;

    private Production production;
    private boolean running = true;
    private Duration clockError = Duration.ZERO;
    private long lastStart;
    private long lastPreset;
    private long resetAt;
    private long pieces;
    private boolean relayReturns;

    /** How near a reset since the last reading came to either end of its piece, in digits. */
    private double resetMargin = Double.POSITIVE_INFINITY;

    Day(long seed) {
      random = new Random(seed);
      cycles = random.nextInt(5) > 0;
      up = random.nextInt(3) > 0;
      tare = up && random.nextBoolean() ? random.nextInt(120) - 60 : 0;
      topHertz = 20 + random.nextInt(400);
      P211Config config =
          P211Config.factory()
              .with(COUNT_UP, up ? 1 : 0)
              .with(TARE, tare)
              .with(RESET_AT_POWER_ON, random.nextInt(2));
      Consumer<Production.Builder> prescaling = builder -> {};
      if (random.nextInt(3) == 0) {
        BigDecimal scale = BigDecimal.valueOf(5_000 + random.nextInt(400_000), 5);
        digitsAPulse = scale.doubleValue();
        config = config.with(SCALE, digitsAPulse);
        prescaling = builder -> builder.scale(scale);
      } else if (random.nextInt(5) == 0) {
        int divider = 2 + random.nextInt(4);
        digitsAPulse = 1.0 / divider;
        config = config.with(USE_DIVIDER, 1).with(DIVIDER, divider);
        prescaling = builder -> builder.divider(divider);
      }
      if (cycles) {
        config =
            random.nextBoolean()
                ? config.with(RELAY_TIME, 0.01).with(RESET_WHEN_ON, 1)
                : config.with(RELAY_TIME, 0.3).with(RESET_WHEN_OFF, 1).with(STOP_WHILE_ON, 1);
      }
      fake = new P211Emulator(config);
      line = bench.line(fake);
      fake.setPreset1(newPreset());
      fake.panel().press(P211Key.R);
      fake.relay1().onActivate(this::countPiece);
      device = P211.on(Bus.over(line), 240).asDevice();
      settings = Production.of(device, BigDecimal.valueOf(topHertz * digitsAPulse));
      prescaling.accept(settings);
      settings.tare(BigDecimal.valueOf(cycles || up ? tare : fake.preset1()));
      production = (up ? cycled() : cycled().countingDown()).build();
      poller.addListener(this::take);
      poller.poll(device, Duration.ofMillis(100 + random.nextInt(200)), "count", "preset1");
      pass(1_000);
    }

    private Production.Builder cycled() {
      return cycles ? settings.cycle("preset1") : settings;
    }

    private int newPreset() {
      return tare + 20 + (int) (topHertz * digitsAPulse * (0.6 + 4 * random.nextDouble()));
    }

    private void countPiece() {
      pieces += relayReturns ? 0 : 1;
      relayReturns = false;
    }

    private void take(Reading reading) {
      if (!running) {
        return;
      }
      Interval taken = reading.taken();
      if (reading.failure().isPresent()) {
        production.add(Reading.failed(device, stamped(taken), reading.failure().get()));
        return;
      }
      double reach = topHertz * digitsAPulse * (taken.endNanos() - lastStart) / 1e9;
      // What the documentation calls a reset too near an end to be told from counting.
      if (resetMargin <= reach * 1.01 + 4 * Math.max(1, digitsAPulse) + 4) {
        production.expectReset();
      }
      if (taken.startNanos() - resetAt > 0) {
        resetMargin = Double.POSITIVE_INFINITY;
      }
      lastStart = taken.startNanos();
      lastPreset = reading.digits("preset1");

      story.add(
          reading.values()
              + " "
              + production
                  .add(Reading.of(device, stamped(taken), reading.values()))
                  .map(gap -> gap.reason() + gap.made())
                  .orElse(""));
    }

    private Interval stamped(Interval taken) {
      return Interval.endingAt(taken.end().plus(clockError), taken.startNanos(), taken.endNanos());
    }

    private void pass(int millis) {
      bench.advance(Duration.ofMillis(millis));
      line.clearTranscript();
    }

    void run() {
      fake.inputA().run(topHertz * (random.nextBoolean() ? 1 : 0.05 + 0.95 * random.nextDouble()));
      pass(random.nextInt(4_000));
    }

    void tremble() {
      fake.inputA().stop();
      for (int swing = 0; swing < 6; swing++) {
        pass(60 + random.nextInt(200));
        fake.inputB().set(swing % 2 == 0);
        fake.inputA().pulse(1, 50.0);
      }
      pass(60);
    }

    void reset() {
      noteReset();
      fake.panel().hold(P211Key.R);
      pass(20);
      fake.panel().release(P211Key.R);
    }

    private void noteReset() {
      long count = fake.count();
      long start = up ? tare : fake.preset1();
      double toEnd = !cycles ? 1e9 : up ? Math.min(lastPreset, fake.preset1()) - count : count;
      resetMargin = Math.min(resetMargin, Math.min(Math.abs(count - start), toEnd));
      resetAt = line.nanoTime();
      story.add("reset at " + count);
    }

    /** Each preset is read at least once, since one that comes and goes unseen cannot be known. */
    void changePreset() {
      if (cycles && lastPreset == fake.preset1() && !fake.relay1().isActive()) {
        fake.setPreset1(newPreset());
        story.add("new preset at " + fake.count());
      }
    }

    void cutPower() {
      boolean resets = fake.config().get(RESET_AT_POWER_ON).signum() > 0;
      relayReturns = fake.relay1().isActive() && !resets;
      fake.powerOff();
      pass(random.nextInt(3_000));
      fake.powerOn();
      if (resets) {
        noteReset();
      }
      pass(1_100);
    }

    void breakLine() {
      Injection fault =
          line.inject(
              switch (random.nextInt(3)) {
                case 0 -> Fault.lostReply();
                case 1 -> Fault.flippedBit().atRate(0.5, random.nextLong());
                default -> Fault.lateReply(Duration.ofMillis(100), Duration.ofMillis(700));
              });
      run();
      fault.heal();
    }

    void setClock() {
      clockError = clockError.plusSeconds(random.nextInt(7_200) - 3_600);
    }

    void restartProgram() {
      String saved = production.save();
      running = false;
      run();
      production = settings.build();
      production.restore(saved);
      running = true;
    }

    Tally stopAndCheck() {
      fake.inputA().stop();
      // A suspect reading is held back for two seconds.
      pass(2_800);
      for (long stopped = line.nanoTime(); lastStart - stopped < 0; ) {
        pass(200);
      }
      Tally total = production.total();
      // The display hides the fractions of a digit that a scale factor leaves.
      double hidden = digitsAPulse == 1 ? 0 : 2;
      assertThat(fake.totaliser() * digitsAPulse)
          .as(this::toString)
          .isBetween(
              total.amount().doubleValue() - hidden, total.amountAtMost().doubleValue() + hidden);
      assertThat(cycles ? pieces : 0)
          .as(this::toString)
          .isBetween(total.pieces(), total.piecesAtMost());
      return total;
    }

    @Override
    public String toString() {
      return String.join("\n", story.subList(Math.max(0, story.size() - 150), story.size()))
          + "\n"
          + topHertz
          + " Hz, "
          + fake.config()
          + ", "
          + production.save();
    }

    @Override
    public void close() {
      poller.close();
      bench.close();
    }
  }
}
