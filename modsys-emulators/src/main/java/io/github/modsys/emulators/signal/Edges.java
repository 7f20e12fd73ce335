package io.github.modsys.emulators.signal;

import java.util.Arrays;

/**
 * A net's coming edges as they are seen through a filter, numbered from 1. First come up to three
 * single edges. The rest of the net's train may follow, delayed by the filter's time.
 */
public final class Edges {
  public static final Edges NONE = new Edges(new long[0], Train.NONE, 0, 0);

  private final long[] singles;
  private final Train train;
  private final long skipped;
  private final long delay;

  private Edges(long[] singles, Train train, long skipped, long delay) {
    this.singles = singles;
    this.train = train;
    this.skipped = skipped;
    this.delay = delay;
  }

  /**
   * Plans the output of a filter from now on. The filter accepts a level that has lasted {@code
   * delay} nanoseconds.
   *
   * @param filtered the filter's present output
   */
  public static Edges through(Net net, long now, boolean filtered, long delay) {
    Train train = net.train();
    boolean present = net.levelAt(now);
    long past = train.edgesUntil(now);
    long left = train.edges() - past;
    long[] singles = new long[3];
    int count = 0;
    boolean level = filtered;

    long taken = net.lastEdgeAt(now) + delay;
    if (level != present && taken <= train.timeOf(past + 1)) {
      singles[count++] = Math.max(now, taken);
      level = present;
    }
    boolean nextPasses = train.widthAfter(past + 1) >= delay;
    boolean otherPasses = train.widthAfter(past + 2) >= delay;
    if (left == 0 || (nextPasses && otherPasses)) {
      long skipped = level == present || left == 0 ? past : past + 1;
      return new Edges(Arrays.copyOf(singles, count), train, skipped, delay);
    }

    // At most one of the train's two levels passes the filter. Its final level always passes.
    long passing = level == present ? 1 : 2;
    if (passing < left && (level == present ? nextPasses : otherPasses)) {
      singles[count++] = later(train.timeOf(past + passing), delay);
      level = !level;
    }
    if (train.edges() != Train.ENDLESS && level != (present ^ (left % 2 == 1))) {
      singles[count++] = later(train.timeOf(train.edges()), delay);
    }
    return new Edges(Arrays.copyOf(singles, count), Train.NONE, 0, delay);
  }

  private static long later(long instant, long delay) {
    return instant == Train.NEVER ? Train.NEVER : instant + delay;
  }

  /** Returns the instant of an edge, or {@link Train#NEVER}. */
  public long timeOf(long edge) {
    return edge <= singles.length
        ? singles[(int) edge - 1]
        : later(train.timeOf(edge - singles.length + skipped), delay);
  }

  /** Returns how many edges have happened at or before an instant. */
  public long until(long instant) {
    for (int i = 0; i < singles.length; i++) {
      if (singles[i] > instant) {
        return i;
      }
    }
    return singles.length + Math.max(0, train.edgesUntil(instant - delay) - skipped);
  }

  /** Tells whether an edge belongs to the train. If it does, all later edges do too. */
  public boolean isRegular(long edge) {
    return edge > singles.length;
  }

  /** Returns the least time between two regular edges. */
  public long shortestWidth() {
    return Math.min(train.widthAfter(1), train.widthAfter(2));
  }

  /** Tells whether the regular edges alternate with the other's, a quarter period apart. */
  public boolean inQuadratureWith(Edges other) {
    return delay == other.delay && train.inQuadratureWith(other.train);
  }
}
