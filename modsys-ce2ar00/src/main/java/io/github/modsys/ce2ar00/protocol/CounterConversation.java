package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.ModSysException;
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
  /** Assumed: the time between two readings in continuous mode. */
  public static final long STREAM_PERIOD = 100_000_000;

  /** More bytes than this without a valid reading are more than one or two damaged readings. */
  private static final int MAX_NOISE_BYTES = 32;

  private static final int MAX_BYTES_SHOWN = 16;

  final CounterState state;

  private final Turn turn;
  private final DecodedSetting setting;
  private final boolean streams;
  private final byte[] buffer = new byte[256];
  private final StringBuilder firstBytes = new StringBuilder();
  private long bytesHeard;
  private long heardAt;
  private boolean sawBacklog;
  private String lastText = "";

  // Since the backlog was last dropped, if this call has done that.
  private OptionalLong droppedAt = OptionalLong.empty();
  private int bytesSinceDrop;

  /** Works within this turn. */
  public CounterConversation(Turn turn, CounterSetup setup) {
    this.turn = turn;
    this.setting = setup.setting();
    this.streams = setup.streams();
    this.state = CounterState.of(turn, setup);
  }

  /**
   * Returns a reading that arrived after this call, or nothing if it may not be the count.
   *
   * @param continueStream continues after the last reading instead, if that came a moment ago
   */
  public Optional<Sample> readCount(boolean continueStream) {
    Sample sample = read(continueStream);
    if (state.trusts(sample)) {
      return Optional.of(sample);
    }
    if (!streams) {
      turn.standAsideUntil(turn.nanoTime() + STREAM_PERIOD);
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
   * Returns the time between streamed readings, if three come, each within the timeout. Two are not
   * enough, since they might be a late reply and its copy.
   */
  Optional<Duration> streamPeriod(long timeout) {
    turn.dropBacklog();
    long first = 0;
    for (int readings = 0; readings < 3; readings++) {
      if (listen(turn.nanoTime() + timeout).isEmpty()) {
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
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytesOf(firstBytes));
  }

  /** As {@link #readCount}, but returns whatever the device sends. */
  public Sample read(boolean continueStream) {
    // Others may use the line meanwhile, since commands need not wait for a late reply.
    state.lateReply.waitOutAside(turn);
    OptionalLong lastReadingAt = state.lastReadingAt;
    state.lastReadingAt = OptionalLong.empty();
    boolean resumes =
        continueStream
            && lastReadingAt.isPresent()
            && turn.nanoTime() - lastReadingAt.getAsLong() < STREAM_PERIOD;
    turn.pauseUntil(state.readyAt);
    if (streams && !resumes) {
      // A reading that has just begun is noticed only when its first character is complete.
      turn.pauseUntil(turn.nanoTime() + turn.format().wireNanos(1));
      dropBacklog();
    }
    // The link may delay a stream, and a reading does not show for how long.
    long notBefore = turn.nanoTime() - STREAM_PERIOD - (streams ? turn.timeout().toNanos() : 0);
    Tries tries = new Tries(turn);
    while (true) {
      long before = bytesHeard;
      OptionalInt digits = listen(streams ? awaitStream() : ask());
      long now = turn.nanoTime();
      if (digits.isPresent()) {
        tries.answered();
        state.lastReadingAt = OptionalLong.of(now);
        state.lateReply.markAnswered(turn);
        return new Sample(digits.getAsInt(), notBefore, now, state.lastChange);
      }
      String bytes =
          sawBacklog && bytesHeard > MAX_NOISE_BYTES
              ? "bytes that came faster than the line can carry them, like an old backlog"
              : heard();
      tries.failed(bytesHeard == before ? null : bytes);
      boolean endlessNoise =
          bytesHeard - before > MAX_NOISE_BYTES
              && now - heardAt < turn.format().silenceNanos()
              && !sawBacklog;
      if (endlessNoise || tries.areSpent()) {
        throw failure(tries);
      }
    }
  }

  /**
   * Sends the request, and returns the deadline for its reply. If none comes, the reply counts as
   * outstanding for one more timeout, however the call ends.
   */
  private long ask() {
    state.lateReply.waitOut(turn);
    byte[] request = Frames.command(setting.mode(), 'M');
    long timeout = turn.timeout().toNanos() + turn.format().wireNanos(Frames.READING_LENGTH);
    long longest = turn.format().wireNanos(request.length) + timeout + turn.timeout().toNanos();
    state.unfinished.setLength(0);
    Runnable note = () -> state.lateReply.mayComeWithin(turn, longest);
    return turn.send(Outgoing.question(request).justBefore(note)) + timeout;
  }

  /** Returns the deadline for a complete reading. It allows for an incomplete one before that. */
  private long awaitStream() {
    long twoReadings = turn.format().wireNanos(2 * Frames.READING_LENGTH);
    return turn.nanoTime() + Math.max(STREAM_PERIOD, turn.timeout().toNanos()) + twoReadings;
  }

  /** Returns the digits of the next reading, if one comes before the deadline. */
  OptionalInt listen(long deadline) {
    do {
      int count = turn.listen(buffer, 0, 1, deadline);
      bytesHeard += count;
      heardAt = count > 0 ? turn.nanoTime() : heardAt;
      bytesSinceDrop += count;
      if (isBacklog()) {
        sawBacklog = true;
        turn.report(buffer, 0, count);
        dropBacklog();
        continue;
      }
      OptionalInt digits = parse(count);
      if (digits.isPresent()) {
        return digits;
      }
    } while (deadline - turn.nanoTime() > 0);
    return OptionalInt.empty();
  }

  /**
   * A serial server or an adapter may deliver old bytes once our buffer has room again. They arrive
   * faster than the wire can carry bytes, which new ones cannot.
   */
  private boolean isBacklog() {
    if (droppedAt.isEmpty() || bytesSinceDrop <= 1) {
      return false;
    }
    long least = turn.format().wireNanos(bytesSinceDrop - 1);
    return turn.nanoTime() - droppedAt.getAsLong() < least - least / 10;
  }

  private void dropBacklog() {
    turn.dropBacklog();
    state.unfinished.setLength(0);
    droppedAt = OptionalLong.of(turn.nanoTime());
    bytesSinceDrop = 0;
  }

  /** Parses the buffer's bytes, and returns the newest reading that they complete. */
  private OptionalInt parse(int count) {
    OptionalInt newest = OptionalInt.empty();
    StringBuilder frame = state.unfinished;
    for (int i = 0; i < count; i++) {
      char next = (char) (buffer[i] & 0xFF);
      if (firstBytes.length() < MAX_BYTES_SHOWN) {
        firstBytes.append(next);
      }
      // No other byte of a reading can be STX.
      if (next == Frames.STX) {
        reportUnfinished();
      }
      frame.append(next);
      if (frame.length() == Frames.READING_LENGTH) {
        OptionalInt digits = Frames.reading(frame.toString());
        if (digits.isPresent()) {
          newest = digits;
          lastText = frame.substring(1, 6);
        }
        reportUnfinished();
      }
    }
    return newest;
  }

  private void reportUnfinished() {
    byte[] bytes = bytesOf(state.unfinished);
    state.unfinished.setLength(0);
    turn.report(bytes, 0, bytes.length);
  }

  private ModSysException failure(Tries tries) {
    reportUnfinished();
    String advice =
        "Check that its setting 4 means \"%s\". Check the wires at 8B (Tx), 9B (Rx) and 10B (ground). `%s` finds its speed, format and mode."
            .formatted(
                setting,
                DeviceSpec.inCallersForm("Check.on(bus, \"ce2ar00\")", "modsys check ce2ar00"));
    return tries.failure(advice, advice);
  }

  private static byte[] bytesOf(StringBuilder text) {
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
