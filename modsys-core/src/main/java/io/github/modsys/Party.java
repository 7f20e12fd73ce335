package io.github.modsys;

import io.github.modsys.spi.Turn;

/**
 * What a line has learnt about one device: its counters, and how long it takes to start a reply.
 *
 * <p>Waking up is most of an exchange's CPU cost, so the bus sleeps until the whole reply should be
 * there. Waking early costs one more wake-up, and waking late costs time on the wire. The estimate
 * therefore keeps creeping down, and jumps back up when it proves too short.
 */
final class Party {
  private static final long SMALLEST_STEP = 2_000;

  private final String name;
  private volatile Statistics statistics = Statistics.NONE;
  private long turnaround;
  private long step = SMALLEST_STEP;

  Party(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  Statistics statistics() {
    return statistics;
  }

  void count(Turn.Outcome outcome, boolean retry) {
    statistics = statistics.plus(outcome, retry);
  }

  long turnaround() {
    return turnaround;
  }

  /** The whole reply was already there on waking. */
  void wasReady() {
    turnaround = Math.max(0, turnaround - step);
    step = Math.min(step + step / 4, 1_000_000);
  }

  /** The reply ended later than estimated. The limit keeps one stall from slowing what follows. */
  void wasLate(long by, long limit) {
    turnaround += Math.min(by, limit);
    step = SMALLEST_STEP;
  }
}
