package io.github.modsys.emulators.spi;

import io.github.modsys.emulators.signal.Train;

/** Counts the pulses of one probe. */
final class PulseChannel extends PulseCounter {
  private final Probe probe;
  private final int countingParity;
  private final long shortest;
  private long seen;
  private long lastEdge = Train.LONG_AGO;
  private long edgeBefore = 2 * Train.LONG_AGO;
  private long missed;

  PulseChannel(Probe probe, Edge edge, int topSpeed) {
    this.probe = probe;
    this.countingParity = edge == Edge.ACTIVATION ? 1 : 0;
    this.shortest = shortestNanos(topSpeed, 2);
    this.seen = probe.seen();
  }

  @Override
  public long take() {
    long counts = 0;
    while (seen < probe.seen()) {
      long pulses = (probe.seen() - seen) / 2;
      if (pulses > 0 && isSteady()) {
        seen += 2 * pulses;
        edgeBefore = probe.timeOf(seen - 1);
        lastEdge = probe.timeOf(seen);
        counts += accepted(pulses, trainIsTooFast());
      } else {
        long instant = probe.timeOf(++seen);
        if (seen % 2 == countingParity) {
          counts += accepted(1, instant - lastEdge < shortest || lastEdge - edgeBefore < shortest);
        }
        edgeBefore = lastEdge;
        lastEdge = instant;
      }
    }
    return counts;
  }

  private long accepted(long pulses, boolean tooFast) {
    if (tooFast) {
      missed += pulses;
      return 0;
    }
    return pulses;
  }

  /**
   * Tells whether all coming pulses belong to one train, so that its widths alone decide if they
   * count.
   */
  private boolean isSteady() {
    return probe.isRegular(seen - 1);
  }

  private boolean trainIsTooFast() {
    return probe.planned().shortestWidth() < shortest;
  }

  @Override
  public long missed() {
    return missed;
  }

  @Override
  long earliest(long up, long down) {
    if (up == FAR || probe.nextEdge() == Circuit.NEVER || (isSteady() && trainIsTooFast())) {
      return Circuit.NEVER;
    }
    return probe.timeOf(seen + 2 * up - (seen % 2 == countingParity ? 0 : 1));
  }
}
