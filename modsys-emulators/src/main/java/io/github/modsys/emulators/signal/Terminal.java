package io.github.modsys.emulators.signal;

import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.spi.Timeline;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;

/** A net that a test can operate: an input of a part. */
public final class Terminal extends Net implements Input {
  private enum Source {
    LEVEL,
    BURST,
    RUNNING,
    PAUSED
  }

  private final Queue<LongFunction<Train>> waiting = new ArrayDeque<>();
  private final Alarm burstEnd;
  private Source source = Source.LEVEL;
  private long pausedAhead;

  /** Creates an input that is not active. */
  public Terminal(Timeline timeline, String name) {
    super(timeline, name);
    burstEnd = new Alarm(timeline, this::nextBurst);
  }

  @Override
  public void set(boolean active) {
    operate(now -> replace(Source.LEVEL, active, Train.NONE));
  }

  @Override
  public void activateFor(Duration time) {
    long nanos = Ranges.positiveNanos("the active time", time);
    operate(now -> replace(Source.LEVEL, true, Train.timed(now, nanos, nanos, 1)));
  }

  @Override
  public void bounce(boolean active, int bounces, Duration each) {
    long edges = 2L * Ranges.check("the number of bounces", bounces, 0, Integer.MAX_VALUE);
    long nanos = Ranges.positiveNanos("the time between two edges", each);
    operate(now -> replace(Source.LEVEL, active, Train.timed(now, nanos, nanos, edges)));
  }

  @Override
  public void pulse(long count, double hertz) {
    long speed = Train.speedOf(hertz);
    burst(count, now -> Train.square(now, speed, Train.PERIOD / 2, 2 * count));
  }

  @Override
  public void pulse(long count, Duration inactive, Duration active) {
    long rest = Ranges.positiveNanos("the inactive time", inactive);
    long width = Ranges.positiveNanos("the active time", active);
    burst(count, now -> Train.timed(now, rest, width, 2 * count));
  }

  private void burst(long count, LongFunction<Train> startingAt) {
    Ranges.check("the number of pulses", count, 0, Train.MOST_PULSES);
    operate(
        now -> {
          if (count > 0) {
            boolean idle = source != Source.BURST;
            waiting.add(startingAt);
            if (idle) {
              nextBurst();
            }
          }
        });
  }

  private void nextBurst() {
    LongFunction<Train> next = waiting.poll();
    if (next == null) {
      source = Source.LEVEL;
    } else {
      source = Source.BURST;
      Train burst = next.apply(timeline.now());
      carry(false, burst);
      burstEnd.setFor(burst.timeOf(burst.edges()));
    }
  }

  @Override
  public void run(double hertz) {
    Ranges.check("the rate in hertz", hertz, 0, Train.TOP_HERTZ);
    long speed = hertz == 0 ? 0 : Train.speedOf(hertz);
    operate(
        now -> {
          long ahead =
              switch (source) {
                case RUNNING -> train().phaseAhead(now);
                case PAUSED -> pausedAhead;
                case LEVEL, BURST -> Train.PERIOD / 2;
              };
          if (speed == 0) {
            pausedAhead = ahead;
            replace(Source.PAUSED, levelAt(now), Train.NONE);
          } else {
            replace(Source.RUNNING, levelAt(now), Train.square(now, speed, ahead, Train.ENDLESS));
          }
        });
  }

  @Override
  public void stop() {
    operate(
        now -> {
          if (source == Source.PAUSED) {
            replace(Source.LEVEL, false, Train.NONE);
          } else if (source != Source.LEVEL) {
            long last = train().edgesUntil(now) + (levelAt(now) ? 1 : 0);
            Train rest = train().endingWith(last);
            // What is left counts as a burst, so that a new one waits for the release.
            boolean unfinished = levelAt(now);
            replace(unfinished ? Source.BURST : Source.LEVEL, initial(), rest);
            burstEnd.setFor(unfinished ? rest.timeOf(last) : Train.NEVER);
          }
        });
  }

  private void replace(Source next, boolean level, Train edges) {
    forgetPlans();
    source = next;
    carry(level, edges);
  }

  void forgetPlans() {
    waiting.clear();
    burstEnd.setFor(Train.NEVER);
  }

  private void operate(LongConsumer action) {
    timeline.run(
        () -> {
          Net driver = driver();
          if (driver != null) {
            throw new IllegalStateException(
                name() + " is driven by " + driver.name() + ", so it cannot be worked by hand");
          }
          action.accept(timeline.now());
        });
  }
}
