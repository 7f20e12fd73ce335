package io.github.modsys.emulators.spi;

import io.github.modsys.emulators.signal.Train;
import org.jspecify.annotations.Nullable;

/** Decodes an encoder's two channels. Each edge of either is one step, forwards or backwards. */
final class Quadrature extends PulseCounter {
  private final Probe a;
  private final Probe b;
  private final @Nullable Edge onlyEdge;
  private final long shortest;
  private long seenA;
  private long seenB;
  private long lastStep = Train.LONG_AGO;
  private int direction;
  private long missed;

  /** Counts at this edge of channel A, or at every step if {@code onlyEdge} is null. */
  Quadrature(Probe a, Probe b, @Nullable Edge onlyEdge, int topSpeed) {
    this.a = a;
    this.b = b;
    this.onlyEdge = onlyEdge;
    this.shortest = shortestNanos(topSpeed, 4);
    this.seenA = a.seen();
    this.seenB = b.seen();
  }

  @Override
  public long take() {
    long counts = 0;
    while (seenA < a.seen() || seenB < b.seen()) {
      boolean turning = isTurning();
      boolean onA = seenB == b.seen() || (seenA < a.seen() && aIsNext());
      counts += step(onA);
      if (turning) {
        counts += skipPeriods(onA);
      } else if (onA ? seenB == b.seen() : seenA == a.seen()) {
        skipRocking(onA);
      }
    }
    return counts;
  }

  private long step(boolean onA) {
    int way = directionOfNext(onA);
    long instant = onA ? a.timeOf(++seenA) : b.timeOf(++seenB);
    boolean tooFast = way == direction && instant - lastStep < shortest;
    direction = way;
    lastStep = instant;
    boolean counts = onlyEdge == null || (onA && (seenB % 2 == 1) == (onlyEdge == Edge.RELEASE));
    return counts ? accepted(1, tooFast) : 0;
  }

  /** Counts whole periods at once, for a steadily turning encoder that has just made a step. */
  private long skipPeriods(boolean lastOnA) {
    long periods = Math.min(a.seen() - seenA, b.seen() - seenB) / 2;
    seenA += 2 * periods;
    seenB += 2 * periods;
    lastStep = lastOnA ? a.timeOf(seenA) : b.timeOf(seenB);
    return accepted(onlyEdge == null ? 4 * periods : periods, trainIsTooFast());
  }

  /** Skips pairs of edges on one channel. Each is a step back and forth, so it counts nothing. */
  private void skipRocking(boolean onA) {
    if (onA) {
      seenA += (a.seen() - seenA) / 2 * 2;
      lastStep = a.timeOf(seenA);
    } else {
      seenB += (b.seen() - seenB) / 2 * 2;
      lastStep = b.timeOf(seenB);
    }
  }

  private long accepted(long counts, boolean tooFast) {
    if (tooFast) {
      missed += counts;
      return 0;
    }
    return direction * counts;
  }

  private int directionOfNext(boolean onA) {
    return (seenA % 2 == seenB % 2) == onA ? 1 : -1;
  }

  private boolean aIsNext() {
    return a.timeOf(seenA + 1) <= b.timeOf(seenB + 1);
  }

  /** Tells whether all coming steps go one way at one pace. */
  private boolean isTurning() {
    return a.isRegular(seenA + 1)
        && b.isRegular(seenB + 1)
        && a.planned().inQuadratureWith(b.planned());
  }

  private boolean trainIsTooFast() {
    return a.planned().shortestWidth() / 2 < shortest;
  }

  @Override
  public long missed() {
    return missed;
  }

  @Override
  long earliest(long up, long down) {
    if (!isTurning()) {
      long counts = Math.min(up, down);
      boolean rocking = a.nextEdge() == Circuit.NEVER || b.nextEdge() == Circuit.NEVER;
      if (counts == FAR || (rocking && counts > 2)) {
        return Circuit.NEVER;
      }
      long edges = (stepsFor(counts) + 1) / 2;
      return Math.min(a.timeOf(seenA + edges), b.timeOf(seenB + edges));
    }
    boolean onA = aIsNext();
    int way = directionOfNext(onA);
    long counts = way > 0 ? up : down;
    long first = Math.min(a.nextEdge(), b.nextEdge());
    if (counts == FAR
        || first == Circuit.NEVER
        || (trainIsTooFast() && way == direction && first - lastStep < shortest)) {
      return Circuit.NEVER;
    }
    long steps = stepsFor(counts);
    long edges = (steps + 1) / 2;
    return onA == (steps % 2 == 1) ? a.timeOf(seenA + edges) : b.timeOf(seenB + edges);
  }

  /** Returns the fewest steps that can give this many counts. */
  private long stepsFor(long counts) {
    return onlyEdge == null ? counts : 4 * counts - 3;
  }
}
