package io.github.modsys.benchmarks.plantlife;

import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.NoReplyException;
import io.github.modsys.PortException;
import io.github.modsys.Reading;
import io.github.modsys.Warning;
import io.github.modsys.benchmarks.plantlife.Window.Seen;
import io.github.modsys.production.Activity;
import io.github.modsys.production.Production;
import io.github.modsys.production.Run;
import io.github.modsys.production.Span;
import io.github.modsys.production.Tally;
import io.github.modsys.production.Update;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The computer of the model: it polls over a faulty line, and feeds a production. */
final class Program {
  private static final Instant ORIGIN = Instant.parse("2020-01-06T06:00:00Z");
  private static final Warning KEY_HELD = Warning.of("Key R is held.", "releaseKey");
  private static final int EXCHANGE = 40;
  private static final int TIMEOUT = 300;
  private static final int REST = 500;

  private final Plant plant;
  private final Device device;
  private final Random random;
  private final BiConsumer<Long, Runnable> after;
  private final LongSupplier now;
  private final Production.Builder settings;
  private final boolean idleWhenSilent;
  private final int period;
  private final Allowance allowance;
  private final List<String> story = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();

  private Production production;

  private int stops;
  private int lineFaults;
  private int portFaults;
  private int starts;
  private long clockError;
  private long bootedAt;
  private @Nullable LongUnaryOperator misreading;
  private boolean lastWasAtPreset;
  private @Nullable Seen last;
  private long presetBefore;
  private long stillSince;
  private @Nullable Span lastSpan;

  Program(
      Plant plant,
      Device device,
      Random random,
      BiConsumer<Long, Runnable> after,
      LongSupplier now) {
    this.plant = plant;
    this.device = device;
    this.random = random;
    this.after = after;
    this.now = now;
    period = random.nextInt(4) == 0 ? 300 + random.nextInt(700) : 100 + random.nextInt(200);
    idleWhenSilent = random.nextInt(3) == 0;
    settings =
        Production.of(device, BigDecimal.valueOf(plant.topSpeed))
            .stoppedAfter(Duration.ofSeconds(5));
    if (plant.kind.makesPieces()) {
      settings.cycle("preset");
    }
    if (plant.kind == Kind.PROGRAMMED) {
      settings.stopsAtPreset();
    }
    if (idleWhenSilent) {
      settings.idleWhenSilent();
    }
    production = settings.build();
    allowance = new Allowance(plant);
  }

  void start() {
    poll(++starts);
  }

  Allowance newScene() {
    story.subList(0, Math.max(0, story.size() - 3)).clear();
    allowance.beginScene();
    return allowance;
  }

  Tally closePeriod() {
    return production.closePeriod();
  }

  void tell(String event) {
    story.add(now.getAsLong() + " " + event);
  }

  String story() {
    return String.join("\n", story);
  }

  // Each of the following begins an event, and returns what ends it.

  /** Resets the count, while a poll may be under way. */
  Runnable reset() {
    if (stops == 0 && plant.powered && plant.kind != Kind.METER && lineFaults + portFaults == 0) {
      tell("reset by the program at " + plant.count);
      production.reset(
          () -> {
            plant.reset(true);
            return true;
          });
    }
    return () -> {};
  }

  /** A broken wire looks like silence, so it is left out where silence means an idle machine. */
  Runnable breakLine() {
    boolean port = idleWhenSilent || random.nextBoolean();
    portFaults += port ? 1 : 0;
    lineFaults += port ? 0 : 1;
    return () -> {
      portFaults -= port ? 1 : 0;
      lineFaults -= port ? 0 : 1;
    };
  }

  Runnable stop(boolean reboot) {
    tell(reboot ? "computer off" : "program ends");
    stops++;
    starts++;
    return () -> {
      bootedAt = reboot ? now.getAsLong() : bootedAt;
      plant.window.rebooted |= reboot;
      plant.window.unread = true;
      if (--stops == 0) {
        String saved = production.save();
        production = settings.build();
        production.restore(saved);
        lastSpan = null;
        start();
      }
    };
  }

  /** Makes readings wrong: torn at a carry either way, zero, or all but the last bits set. */
  Runnable misread() {
    long stuck =
        random.nextBoolean() ? 0 : plant.kind.hasPanel() ? Integer.MAX_VALUE - 15 : 0xFFFF_FFF0L;
    LongUnaryOperator wrong =
        switch (random.nextInt(3)) {
          case 0 -> count -> (count | 0xFF) + 256;
          case 1 -> count -> Math.max(0, (count & ~0xFF) - 256);
          default -> count -> stuck;
        };
    boolean torn = wrong.applyAsLong(1_000) != stuck;
    misreading =
        count -> {
          misreading = torn ? null : misreading;
          return wrong.applyAsLong(count);
        };
    return () -> misreading = null;
  }

  /** Sets the clock, though not back while the program is down, which it could not notice. */
  void setClock() {
    if (stops == 0 && !plant.window.unread) {
      clockError += random.nextInt(7_200_000) - 3_600_000;
      tell("clock set");
    }
  }

  private void poll(int run) {
    long start = now.getAsLong();
    later(run, exchange(), () -> readCount(run, start));
  }

  /** Returns how long an exchange takes, with any retries. */
  private long exchange() {
    long millis = 5L + random.nextInt(EXCHANGE);
    for (int tries = 0; tries < 2 && random.nextInt(30) == 0; tries++) {
      millis += TIMEOUT;
    }
    return millis;
  }

  private void later(int run, long millis, Runnable action) {
    after.accept(
        millis,
        () -> {
          if (run == starts) {
            action.run();
          }
        });
  }

  private void readCount(int run, long start) {
    if (!plant.powered || lineFaults + portFaults > 0) {
      boolean port = portFaults > 0;
      plant.window.unread = true;
      later(
          run,
          port ? 0 : 3 * TIMEOUT,
          () -> {
            feed(
                Reading.failed(
                    device,
                    since(start),
                    port ? new PortException("lost") : new NoReplyException("silent")),
                "failed");
            later(run, period, () -> poll(run));
          });
      return;
    }
    long truth = plant.shown();
    long count = misreading == null ? truth : misreading.applyAsLong(truth);
    boolean keyHeld = plant.keyHeld;
    Window window = plant.window;
    window.keyShown |= keyHeld;
    boolean isTrue = count == truth && !keyHeld;
    boolean atPreset = plant.relay && plant.window.forward > 0;
    plant.window = isTrue ? new Window() : window;
    // The preset is read after the count, in an exchange of its own.
    after.accept(
        exchange(),
        () -> {
          Seen seen = new Seen(start, now.getAsLong(), count, plant.preset);
          if (isTrue) {
            close(window, seen, atPreset);
          } else if (count != truth) {
            window.wrongReadings.add(seen);
          }
          Reading reading =
              Reading.of(device, since(start), Map.of("count", count, "preset", plant.preset));
          String note = (count == truth ? "" : " wrong") + (keyHeld ? " key" : "");
          feed(keyHeld ? reading.with(KEY_HELD) : reading, count + "/" + plant.preset + note);
          later(run, Math.max(0, start + period - now.getAsLong()), () -> poll(run));
        });
  }

  private void close(Window window, Seen seen, boolean atPreset) {
    if (last != null) {
      boolean stood = last.start() - stillSince >= REST || lastWasAtPreset;
      window.idle = idleWhenSilent ? window.idle : 0;
      allowance.judge(window, presetBefore, last, seen, stood);
      presetBefore = last.preset();
      boolean still = window.forward == window.backward || seen.count() == last.count();
      stillSince = still ? stillSince : seen.start();
      lastWasAtPreset =
          (atPreset || (lastWasAtPreset && still))
              && seen.count() <= Math.max(presetBefore, seen.preset());
    }
    last = seen;
  }

  private Interval since(long start) {
    long end = now.getAsLong();
    return Interval.endingAt(
        ORIGIN.plusMillis(end + clockError),
        (start - bootedAt) * 1_000_000,
        (end - bootedAt) * 1_000_000);
  }

  private void feed(Reading reading, String text) {
    Update update = production.update(reading);
    update.endedRun().ifPresent(runs::add);
    for (Span span : update.spans()) {
      if (lastSpan != null && lastSpan.interval().endNanos() != span.interval().startNanos()) {
        throw new AssertionError(span + " does not follow " + lastSpan);
      }
      lastSpan = span;
    }
    tell(
        text
            + (update.isPending() ? " ?" : "")
            + update.gap().map(gap -> " " + gap.cause() + " " + gap.made()).orElse(""));
  }

  /** Checks that the runs together hold the total, and that no time is negative. */
  void checkRunsAndTimes(String name) {
    Tally total = production.total();
    List<Tally> all = new ArrayList<>(runs.stream().map(Run::made).toList());
    all.add(production.run().orElseThrow().made());
    BigDecimal least = all.stream().map(Tally::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    BigDecimal most =
        all.stream().map(Tally::amountAtMost).reduce(BigDecimal.ZERO, BigDecimal::add);
    if (all.stream().mapToLong(Tally::pieces).sum() > total.pieces()
        || all.stream().mapToLong(Tally::piecesAtMost).sum() < total.piecesAtMost()
        || least.compareTo(total.amount()) > 0
        || most.compareTo(total.amountAtMost()) < 0
        || Stream.of(Activity.values()).map(total::time).anyMatch(Duration::isNegative)) {
      throw new AssertionError(name + ": the runs " + runs + " do not add up to " + total);
    }
  }
}
