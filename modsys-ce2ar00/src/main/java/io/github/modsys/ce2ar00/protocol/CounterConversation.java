package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.ModSysException;
import io.github.modsys.ce2ar00.Setting4;
import io.github.modsys.exchange.Tries;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Gets one reading in one turn, by asking for it or from the stream. */
public final class CounterConversation {
  /** Assumed: the time from one unasked reading to the next. */
  public static final long PERIOD = 100_000_000;

  /** More bytes than this without a reading are not a damaged reading or two. */
  private static final int BABBLE = 32;

  private static final int SHOWN = 16;

  final PortState state;

  private final Turn turn;
  private final Setting4 setting;
  private final boolean streams;
  private final byte[] buffer = new byte[256];
  private final StringBuilder evidence = new StringBuilder();
  private long heard;
  private long heardAt;
  private boolean tooFast;
  private String lastText = "";

  // Since the backlog was last dropped, if this call has done that.
  private OptionalLong droppedAt = OptionalLong.empty();
  private int sinceDropping;

  /** Works within this turn. */
  public CounterConversation(Turn turn, CounterSetup setup) {
    this.turn = turn;
    this.setting = setup.setting();
    this.streams = setup.streams();
    this.state = PortState.of(turn, setup);
  }

  /**
   * Returns a reading that arrived after this call, or nothing if that may not be the count.
   *
   * @param following takes the stream up where it was left instead, if that was a moment ago
   */
  public Optional<Sample> readCount(boolean following) {
    Sample sample = read(following);
    if (state.trusts(sample)) {
      return Optional.of(sample);
    }
    if (!streams) {
      turn.standAsideUntil(turn.nanoTime() + PERIOD);
    }
    return Optional.empty();
  }

  /** Tells whether bytes have come that nobody was waiting for. */
  boolean hasBacklog() {
    int count = turn.listen(buffer, 0, 1, turn.nanoTime());
    turn.report(buffer, 0, count);
    return count > 0;
  }

  /**
   * Returns the time between unasked readings, if several come with no longer a pause. Two might be
   * a late reply and its double.
   */
  Optional<Duration> streamPeriod(long patience) {
    turn.dropBacklog();
    long first = 0;
    for (int readings = 0; readings < 3; readings++) {
      if (listen(turn.nanoTime() + patience).isEmpty()) {
        return Optional.empty();
      }
      first = readings == 0 ? turn.nanoTime() : first;
    }
    return Optional.of(Duration.ofNanos((turn.nanoTime() - first) / 2));
  }

  /** Returns the five characters of the last reading. */
  public String lastText() {
    return lastText;
  }

  /** Returns the first bytes that were heard, in hexadecimal. */
  String heard() {
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytesOf(evidence));
  }

  /** As {@link #readCount}, but returns whatever the device sends. */
  public Sample read(boolean following) {
    // Orders need not wait for this.
    state.lateReply.waitOutAside(turn);
    OptionalLong left = state.followedUntil;
    state.followedUntil = OptionalLong.empty();
    boolean resumes = following && left.isPresent() && turn.nanoTime() - left.getAsLong() < PERIOD;
    turn.pauseUntil(state.actedAt);
    if (streams && !resumes) {
      // A reading that has just begun shows only when its first character is whole.
      turn.pauseUntil(turn.nanoTime() + turn.format().wireNanos(1));
      dropBacklog();
    }
    // A stream may be held up on its way, and nothing in it tells for how long.
    long notBefore = turn.nanoTime() - PERIOD - (streams ? turn.timeout().toNanos() : 0);
    Tries tries = new Tries(turn);
    while (true) {
      long before = heard;
      OptionalInt digits = listen(streams ? awaitStream() : ask());
      long now = turn.nanoTime();
      if (digits.isPresent()) {
        tries.answered();
        state.followedUntil = OptionalLong.of(now);
        state.lateReply.markAnswered(turn);
        return new Sample(digits.getAsInt(), notBefore, now, state.load);
      }
      String bytes =
          tooFast && heard > BABBLE
              ? "bytes that came faster than the line can carry them, like an old backlog"
              : heard();
      tries.failed(heard == before ? null : bytes);
      boolean babbling =
          heard - before > BABBLE && now - heardAt < turn.format().silenceNanos() && !tooFast;
      if (babbling || tries.areSpent()) {
        throw failure(tries);
      }
    }
  }

  /**
   * Sends the question, and returns when its answer is overdue. Until it is answered its reply
   * counts as owed for another timeout, however the call ends.
   */
  private long ask() {
    state.lateReply.waitOut(turn);
    byte[] question = Frames.command(setting.mode(), 'M');
    long patience = turn.timeout().toNanos() + turn.format().wireNanos(Frames.READING_LENGTH);
    long longest = turn.format().wireNanos(question.length) + patience + turn.timeout().toNanos();
    state.unfinished.setLength(0);
    Runnable note = () -> state.lateReply.mayComeWithin(turn, longest);
    return turn.send(Outgoing.question(question).justBefore(note)) + patience;
  }

  /** Returns when a whole reading is overdue, allowing for one that was joined halfway. */
  private long awaitStream() {
    long twoReadings = turn.format().wireNanos(2 * Frames.READING_LENGTH);
    return turn.nanoTime() + Math.max(PERIOD, turn.timeout().toNanos()) + twoReadings;
  }

  /** Returns the digits of the next reading, if one comes before the deadline. */
  OptionalInt listen(long deadline) {
    do {
      int count = turn.listen(buffer, 0, 1, deadline);
      heard += count;
      heardAt = count > 0 ? turn.nanoTime() : heardAt;
      sinceDropping += count;
      if (isBacklog()) {
        tooFast = true;
        turn.report(buffer, 0, count);
        dropBacklog();
        continue;
      }
      OptionalInt digits = take(count);
      if (digits.isPresent()) {
        return digits;
      }
    } while (deadline - turn.nanoTime() > 0);
    return OptionalInt.empty();
  }

  /**
   * A serial server or an adapter hands over what it held back only once there is room again. That
   * comes faster than the wire could have carried it since, which nothing new can.
   */
  private boolean isBacklog() {
    if (droppedAt.isEmpty() || sinceDropping <= 1) {
      return false;
    }
    long least = turn.format().wireNanos(sinceDropping - 1);
    return turn.nanoTime() - droppedAt.getAsLong() < least - least / 10;
  }

  private void dropBacklog() {
    turn.dropBacklog();
    state.unfinished.setLength(0);
    droppedAt = OptionalLong.of(turn.nanoTime());
    sinceDropping = 0;
  }

  /** Takes in the buffer's bytes, and returns the newest reading that they complete. */
  private OptionalInt take(int count) {
    OptionalInt newest = OptionalInt.empty();
    StringBuilder frame = state.unfinished;
    for (int i = 0; i < count; i++) {
      char next = (char) (buffer[i] & 0xFF);
      if (evidence.length() < SHOWN) {
        evidence.append(next);
      }
      // No other byte of a reading can be STX.
      if (next == Frames.STX) {
        flush();
      }
      frame.append(next);
      if (frame.length() == Frames.READING_LENGTH) {
        OptionalInt digits = Frames.reading(frame.toString());
        if (digits.isPresent()) {
          newest = digits;
          lastText = frame.substring(1, 6);
        }
        flush();
      }
    }
    return newest;
  }

  private void flush() {
    byte[] bytes = bytesOf(state.unfinished);
    state.unfinished.setLength(0);
    turn.report(bytes, 0, bytes.length);
  }

  private ModSysException failure(Tries tries) {
    flush();
    String advice =
        "Check that its setting 4 means \"%s\", and the wires at 8B (Tx), 9B (Rx) and 10B (ground). `%s` finds its speed, format and mode."
            .formatted(
                setting,
                DeviceSpec.inCallersForm("Check.on(bus, \"ce2ar00\")", "modsys check ce2ar00"));
    return tries.failure(advice, advice);
  }

  private static byte[] bytesOf(StringBuilder text) {
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
