package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.LineFormat;
import io.github.modsys.ce2ar00.Setting4;
import io.github.modsys.ce2ar00.Setting4.Mode;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds a counter's line format and mode, sending nothing but the two questions for a reading. */
public final class SettingSearch {
  /** The slowest stream that is told from silence. */
  public static final Duration SLOWEST_STREAM = Duration.ofMillis(1_500);

  /** Longer than a character at the slowest speed. */
  private static final long BETWEEN_CHARACTERS = 10_000_000;

  private final CounterSetup setup;
  private final Map<LineFormat, String> heard = new LinkedHashMap<>();

  /** Begins a search that does not trust the setup's format and mode. */
  public SettingSearch(CounterSetup setup) {
    this.setup = setup;
  }

  /**
   * Returns the first format in which a reading comes. The slowest is first, so that a port which
   * ignores the format shows by answering in the fastest as well.
   */
  public Optional<LineFormat> format(Duration patience) {
    return Settings.FORMATS.stream().filter(format -> answersIn(format, patience)).findFirst();
  }

  /** Tells whether a reading follows either question in this format. */
  public boolean answersIn(LineFormat format, Duration patience) {
    return inTurn(
        format,
        (turn, conversation) -> {
          boolean answers =
              answers(turn, conversation, Mode.ONE_CHARACTER, patience.toNanos() / 4)
                  || answers(turn, conversation, Mode.THREE_CHARACTERS, patience.toNanos());
          if (!conversation.heard().isEmpty()) {
            heard.put(format, conversation.heard());
          }
          return answers;
        });
  }

  /** Returns the time between unasked readings, if they keep coming. */
  public Optional<Duration> streamPeriod(LineFormat format) {
    return inTurn(
        format, (turn, conversation) -> conversation.streamPeriod(SLOWEST_STREAM.toNanos()));
  }

  /** Returns which question a device that does not stream answers. */
  public Optional<Mode> askingMode(LineFormat format) {
    // The one-character mode may find the M in the other's question, so it has all its tries first.
    return inTurn(
        format,
        (turn, conversation) -> {
          long patience = Math.min(turn.timeout().toNanos(), SLOWEST_STREAM.toNanos());
          for (Mode mode : List.of(Mode.ONE_CHARACTER, Mode.THREE_CHARACTERS)) {
            for (int tries = 0; tries < 5; tries++) {
              // One reading might belong to a stream that is slower still.
              if (IntStream.range(0, 2)
                  .allMatch(twice -> answers(turn, conversation, mode, patience))) {
                return Optional.of(mode);
              }
            }
          }
          return Optional.empty();
        });
  }

  /** Says what came that was no reading. */
  public String evidence() {
    return heard.isEmpty()
        ? "nothing was heard"
        : heard.entrySet().stream()
            .map(bytes -> "at " + bytes.getKey() + " came " + bytes.getValue())
            .collect(Collectors.joining("; "));
  }

  /**
   * Tells whether a reading follows the question of some mode. It may be an answer or not.
   *
   * <p>The characters go one by one. At half their speed, STX M in one run sounds like A, which
   * resets a device in one-character mode. A character alone sounds like no order at any speed.
   */
  private boolean answers(Turn turn, CounterConversation conversation, Mode mode, long patience) {
    PortState state = conversation.state;
    long reading = turn.format().wireNanos(Frames.READING_LENGTH);
    long longest = turn.format().wireNanos(1) + reading + 2 * turn.timeout().toNanos();
    turn.pauseUntil(state.actedAt);
    turn.dropBacklog();
    long sent = turn.nanoTime() - BETWEEN_CHARACTERS;
    for (byte character : Frames.command(mode, 'M')) {
      turn.pauseUntil(sent + BETWEEN_CHARACTERS);
      sent =
          turn.send(
              Outgoing.question(new byte[] {character})
                  .whileHearing()
                  .justBefore(() -> state.lateReply.mayComeWithin(turn, longest)));
    }
    return conversation.listen(sent + reading + patience).isPresent();
  }

  private <T> T inTurn(LineFormat format, BiFunction<Turn, CounterConversation, T> work) {
    CounterSetup trial =
        setup.with(Setting4.of(setup.setting().mode(), setup.setting().resolution(), format));
    return trial.turn(
        "find its setting 4", turn -> work.apply(turn, new CounterConversation(turn, trial)));
  }
}
