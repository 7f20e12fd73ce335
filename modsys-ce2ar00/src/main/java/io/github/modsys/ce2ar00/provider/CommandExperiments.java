package io.github.modsys.ce2ar00.provider;

import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.ce2ar00.Ce2ar00;
import io.github.modsys.ce2ar00.protocol.CounterConversation;
import io.github.modsys.ce2ar00.protocol.CounterSetup;
import io.github.modsys.spi.Examination;
import io.github.modsys.spi.Turn;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The experiments of a check that send commands to a CE2AR00. */
final class CommandExperiments {
  private static final long MILLISECOND = 1_000_000;

  /** A device that needs longer than this for a command is taken to ignore it. */
  private static final long MAX_COMMAND_NANOS = 2_000 * MILLISECOND;

  /** How long a preset is looked for in the readings, which is the most that can be set. */
  private static final long PRESET_WATCH_NANOS = 10_000 * MILLISECOND;

  private final Examination exam;
  private CounterSetup setup;

  /** The count to put back, from just before the first command until it has been read back. */
  private volatile @Nullable BigDecimal original;

  CommandExperiments(Examination exam, CounterSetup setup) {
    this.exam = exam;
    this.setup = setup;
  }

  void orderTime() {
    String assumption =
        "it needs at most " + setup.commandNanos() / MILLISECOND + " ms for a command";
    exam.experiment(
        assumption,
        "With the machine stopped, the count will be changed in its last digits, and put back."
            + " Only the five digits that it sends can be put back.",
        () -> timeCommands(assumption),
        this::putCountBack);
  }

  /** Sends two counts in a row, with more and more time between them, until the second stays. */
  private void timeCommands(String assumption) {
    Ce2ar00 slowCounter = withCommandTime(MAX_COMMAND_NANOS);
    BigDecimal count = slowCounter.metres();
    setup.turn("wait", turn -> pause(turn, MAX_COMMAND_NANOS / 2));
    if (count.signum() < 0 || !reads(slowCounter, count)) {
      exam.notTried(assumption, "the count must stand still, and not below zero");
      return;
    }
    original = count;
    // Downwards if there is room, since a count that rises may reach the preset.
    BigDecimal step = count.unscaledValue().intValue() < 2 ? count.ulp() : count.ulp().negate();
    BigDecimal second = count.add(step).add(step);
    List<Long> longer =
        Stream.of(200, 400, 800, 1_600)
            .map(millis -> millis * MILLISECOND)
            .filter(nanos -> nanos > setup.commandNanos())
            .toList();
    for (long nanos : Stream.concat(Stream.of(setup.commandNanos()), longer.stream()).toList()) {
      withCommandTime(nanos).sendMetres(count.add(step));
      slowCounter.sendMetres(second);
      if (reads(slowCounter, second)) {
        reportOrderTime(assumption, nanos);
        return;
      }
    }
    exam.differs(assumption, "it never took the second of two commands");
    exam.advise("Commands do not reach it. Check the wire at 9B (Rx).");
  }

  private void reportOrderTime(String assumption, long nanos) {
    String seen = "it took a command that came " + nanos / MILLISECOND + " ms after another";
    if (nanos == setup.commandNanos()) {
      exam.held(assumption, seen);
    } else {
      exam.differs(assumption, seen + ", and none sooner");
      setup = setup.withOrderTime(Duration.ofNanos(nanos * 3 / 2));
      exam.needs("ordertime", setup.commandNanos() / MILLISECOND + "ms");
    }
  }

  private void putCountBack() {
    Ce2ar00 slowCounter = withCommandTime(MAX_COMMAND_NANOS);
    BigDecimal count = original;
    for (int tries = 0; count != null && !reads(slowCounter, count); tries++) {
      if (tries == 3) {
        throw new OutcomeUnknownException(slowCounter + " was not put back to " + count + " m.");
      }
      slowCounter.sendMetres(count);
    }
    original = null;
  }

  /**
   * The preset cannot be read or put back. So this sends the user's own, once decimals are known.
   */
  void presetOnDisplay(boolean knowsDecimals) {
    String assumption = "it sends its count while it shows a preset that it has received";
    if (!knowsDecimals) {
      exam.notTried(assumption, "it needs --allow-writes, and the decimals that --guided finds");
      return;
    }
    exam.experiment(
        assumption,
        "The stop preset that you type next will be sent, and stays: the old one cannot be read.",
        () ->
            exam.askNumber(assumption, "Press * once, then #. What stop preset did it show?")
                .ifPresent(preset -> lookForPreset(assumption, preset)),
        () -> {});
  }

  private void lookForPreset(String assumption, BigDecimal preset) {
    Ce2ar00 counter = Ce2ar00Provider.counter(setup);
    if (reads(counter, preset)) {
      exam.notTried(assumption, "the count must differ from the preset");
      return;
    }
    try {
      counter.sendPreset(preset);
    } catch (IllegalArgumentException e) {
      exam.notTried(assumption, String.valueOf(e.getMessage()));
      return;
    }
    int digits = preset.movePointRight(setup.setting().decimals()).intValue();
    Optional<Duration> shown =
        setup.turn(
            "read metres",
            turn -> {
              long sent = turn.nanoTime();
              Optional<Duration> last = Optional.empty();
              while (turn.nanoTime() - sent < PRESET_WATCH_NANOS) {
                if (new CounterConversation(turn, setup).read(true).digits() == digits) {
                  last = Optional.of(Duration.ofNanos(turn.nanoTime() - sent));
                }
                pause(turn, CounterConversation.STREAM_PERIOD / 2);
              }
              return last;
            });
    if (shown.isEmpty()) {
      exam.held(
          assumption, "no reading was the preset, so `presetshown=0` is safe if it showed it");
      return;
    }
    exam.differs(assumption, "it sent the preset for " + shown.get().toMillis() + " ms");
    if (shown.get().toSeconds() >= 9) {
      exam.withholdName(
          "It may send a preset as its length for longer than `presetshown` can be. Please send a report.");
    } else if (shown.get().toNanos() > setup.presetShownNanos() + setup.commandNanos()) {
      exam.needs("presetshown", shown.get().plusSeconds(1).toMillis() / 500 * 500 + "ms");
    }
  }

  private Ce2ar00 withCommandTime(long commandNanos) {
    return Ce2ar00Provider.counter(setup.withOrderTime(Duration.ofNanos(commandNanos)));
  }

  private static boolean reads(Ce2ar00 counter, BigDecimal length) {
    return counter.metres().compareTo(length) == 0;
  }

  private static boolean pause(Turn turn, long nanos) {
    turn.pauseUntil(turn.nanoTime() + nanos);
    return true;
  }
}
