package io.github.modsys.line;

import io.github.modsys.spi.Turn;

/** What a line has learnt about one device: its counters, and when its replies come. */
public final class DeviceRecord {
  /** What {@link io.github.modsys.Statistics} shows. */
  public record Counts(long exchanges, long retries, long timeouts, long badFrames) {}

  final String name;
  final ReplyTimer timer = new ReplyTimer();

  private long exchanges;
  private long retries;
  private long timeouts;
  private long badFrames;

  DeviceRecord(String name) {
    this.name = name;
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
