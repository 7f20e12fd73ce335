package io.github.modsys;

import io.github.modsys.spi.Turn;

/** How the exchanges with one device have gone since the bus was made. Immutable. */
public final class Statistics {
  static final Statistics NONE = new Statistics(0, 0, 0, 0);

  private final long exchanges;
  private final long retries;
  private final long timeouts;
  private final long badFrames;

  private Statistics(long exchanges, long retries, long timeouts, long badFrames) {
    this.exchanges = exchanges;
    this.retries = retries;
    this.timeouts = timeouts;
    this.badFrames = badFrames;
  }

  Statistics plus(Turn.Outcome outcome, boolean retry) {
    return new Statistics(
        exchanges + 1,
        retries + (retry ? 1 : 0),
        timeouts + (outcome == Turn.Outcome.SILENCE ? 1 : 0),
        badFrames + (outcome == Turn.Outcome.BAD_FRAME ? 1 : 0));
  }

  /** Returns how many times a reply was awaited, retries included. */
  public long exchanges() {
    return exchanges;
  }

  /** Returns how many exchanges followed a failed one in the same call. */
  public long retries() {
    return retries;
  }

  /** Returns how many exchanges ended with nothing heard from the device. */
  public long timeouts() {
    return timeouts;
  }

  /** Returns how many exchanges ended with bytes heard but no trustworthy reply. */
  public long badFrames() {
    return badFrames;
  }

  @Override
  public String toString() {
    return "%s exchanges, %s retries, %s timeouts, %s bad frames"
        .formatted(exchanges, retries, timeouts, badFrames);
  }
}
