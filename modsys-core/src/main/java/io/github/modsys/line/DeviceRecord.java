package io.github.modsys.line;

import io.github.modsys.spi.Turn;
import org.jspecify.annotations.Nullable;

/** What a line has learnt about one device: its counters, and when its replies come. */
public final class DeviceRecord {
  /** What {@link io.github.modsys.Statistics} shows. */
  public record Counts(long exchanges, long retries, long timeouts, long badFrames) {}

  private record SharedState(Class<?> type, int key, Object state, @Nullable SharedState next) {}

  final String name;
  final ReplyTimer timer = new ReplyTimer();

  boolean hasAnswered;

  /** The few states that its driver uses. Finding them here is cheaper than in the line's maps. */
  private @Nullable SharedState states;

  private long exchanges;
  private long retries;
  private long timeouts;
  private long badFrames;

  DeviceRecord(String name) {
    this.name = name;
  }

  @Nullable Object sharedState(Class<?> type, int key) {
    SharedState known = states;
    while (known != null && !(known.type == type && known.key == key)) {
      known = known.next;
    }
    return known == null ? null : known.state;
  }

  void remember(Class<?> type, int key, Object state) {
    states = new SharedState(type, key, state, states);
  }

  synchronized Counts counts() {
    return new Counts(exchanges, retries, timeouts, badFrames);
  }

  synchronized void count(Turn.Outcome outcome, boolean retry) {
    exchanges++;
    retries += retry ? 1 : 0;
    timeouts += outcome == Turn.Outcome.SILENCE ? 1 : 0;
    badFrames += outcome == Turn.Outcome.BAD_FRAME ? 1 : 0;
  }
}
