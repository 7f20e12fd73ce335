package io.github.modsys;

import io.github.modsys.line.DeviceRecord;

/** How the exchanges with one device have gone since the bus was made. Immutable. */
public final class Statistics {
  private final DeviceRecord.Counts counts;

  Statistics(DeviceRecord.Counts counts) {
    this.counts = counts;
  }

  /** Returns how many times a reply was awaited, retries included. */
  public long exchanges() {
    return counts.exchanges();
  }

  /** Returns how many exchanges followed a failed one in the same call. */
  public long retries() {
    return counts.retries();
  }

  /** Returns how many exchanges ended with nothing heard from the device. */
  public long timeouts() {
    return counts.timeouts();
  }

  /** Returns how many exchanges ended with bytes heard but no trustworthy reply. */
  public long badFrames() {
    return counts.badFrames();
  }

  /** As {@link #exchanges}, for JSON libraries. */
  public long getExchanges() {
    return exchanges();
  }

  /** As {@link #retries}, for JSON libraries. */
  public long getRetries() {
    return retries();
  }

  /** As {@link #timeouts}, for JSON libraries. */
  public long getTimeouts() {
    return timeouts();
  }

  /** As {@link #badFrames}, for JSON libraries. */
  public long getBadFrames() {
    return badFrames();
  }

  @Override
  public String toString() {
    return "%s exchanges, %s retries, %s timeouts, %s bad frames"
        .formatted(exchanges(), retries(), timeouts(), badFrames());
  }
}
