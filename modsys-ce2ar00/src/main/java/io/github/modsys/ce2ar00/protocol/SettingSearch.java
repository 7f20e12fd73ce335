package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.LineFormat;
import io.github.modsys.ce2ar00.protocol.DecodedSetting.Mode;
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

/** Finds a counter's line format and mode, sending nothing but the two requests for a reading. */
public final class SettingSearch {
  /** The slowest stream that the search detects. */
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
   * Returns the first format in which a reading comes. The slowest is first, so a port that ignores
   * the format can be recognised: it also answers at the fastest speed.
   */
  public Optional<LineFormat> format(Duration timeout) {
    return DecodedSetting.FORMATS.stream().filter(format -> answersIn(format, timeout)).findFirst();
  }

  /** Tells whether a reading follows either request in this format. */
  public boolean answersIn(LineFormat format, Duration timeout) {
    return inTurn(
        format,
        (turn, conversation) -> {
          boolean answers =
              answers(turn, conversation, Mode.ONE_CHARACTER, timeout.toNanos() / 4)
                  || answers(turn, conversation, Mode.THREE_CHARACTERS, timeout.toNanos());
          if (!conversation.heard().isEmpty()) {
            heard.put(format, conversation.heard());
          }
          return answers;
        });
  }

  /** Returns the time between streamed readings, if they keep coming. */
  public Optional<Duration> streamPeriod(LineFormat format) {
    return inTurn(
        format, (turn, conversation) -> conversation.streamPeriod(SLOWEST_STREAM.toNanos()));
  }

  /** Returns which request a device that does not stream answers. */
  public Optional<Mode> requestMode(LineFormat format) {
    // A one-character device may also answer the M in STX M CR, so that mode is tried first.
    return inTurn(
        format,
        (turn, conversation) -> {
          long timeout = Math.min(turn.timeout().toNanos(), SLOWEST_STREAM.toNanos());
          for (Mode mode : List.of(Mode.ONE_CHARACTER, Mode.THREE_CHARACTERS)) {
            for (int tries = 0; tries < 5; tries++) {
              // One reading might belong to a stream that is even slower.
              if (IntStream.range(0, 2)
                  .allMatch(twice -> answers(turn, conversation, mode, timeout))) {
                return Optional.of(mode);
              }
            }
          }
          return Optional.empty();
        });
  }

  /** Describes the received bytes that were not a reading. */
  public String evidence() {
    return heard.isEmpty()
        ? "nothing was heard"
        : heard.entrySet().stream()
            .map(bytes -> "at " + bytes.getKey() + " it sent " + bytes.getValue())
            .collect(Collectors.joining("; "));
  }

  /**
   * Tells whether a reading follows the request of some mode. It may be a reply or a streamed one.
   *
   * <p>The characters are sent one by one. A device at half the speed reads STX M without a pause
   * as A, which resets it in one-character mode. A single character is never read as a command.
   */
  private boolean answers(Turn turn, CounterConversation conversation, Mode mode, long timeout) {
    CounterState state = conversation.state;
    long reading = turn.format().wireNanos(Frames.READING_LENGTH);
    long longest = turn.format().wireNanos(1) + reading + 2 * turn.timeout().toNanos();
    turn.pauseUntil(state.readyAt);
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
    return conversation.listen(sent + reading + timeout).isPresent();
  }

  private <T> T inTurn(LineFormat format, BiFunction<Turn, CounterConversation, T> work) {
    CounterSetup trial =
        setup.with(new DecodedSetting(setup.setting().mode(), setup.setting().decimals(), format));
    return trial.turn(
        "find its setting 4", turn -> work.apply(turn, new CounterConversation(turn, trial)));
  }
}
