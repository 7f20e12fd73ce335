package io.github.modsys.emulators.spi;

import io.github.modsys.emulators.signal.Train;

/**
 * Turns the edges of probes into counts, and predicts when a count can be reached. The cost does
 * not depend on the number of pulses. It counts from its creation on.
 *
 * <p>Each time a part settles it must call {@link #take}, even to throw the counts away, and it
 * must include {@link #next} in what it returns.
 *
 * <p>A top speed is in hertz, and 0 means none. A pulse is missed if either of the two levels
 * before its counting edge was shorter than half that speed's period. In quadrature an edge is
 * missed if it follows another in the same direction within a quarter of that period.
 */
public abstract class PulseCounter {
  /** The edge of a pulse that counts. */
  public enum Edge {
    /** The input becomes active. */
    ACTIVATION,
    /** The input stops being active. */
    RELEASE
  }

  /** Tells {@link #next} that no count in this direction matters. */
  public static final long FAR = Train.MOST_PULSES * 100;

  PulseCounter() {}

  /** Returns a counter in which each pulse counts up. */
  public static PulseCounter pulses(Probe pulses, Edge edge, int topSpeed) {
    return new PulseChannel(pulses, edge, topSpeed);
  }

  /** Returns a counter in which each pulse counts up, or down while {@code reverse} is active. */
  public static PulseCounter pulseAndDirection(
      Probe pulses, Probe reverse, Edge edge, int topSpeed) {
    return new PulseAndDirection(pulses(pulses, edge, topSpeed), pulses, reverse);
  }

  /** Returns a counter in which one input's pulses count up and the other's down. */
  public static PulseCounter upDown(Probe up, Probe down, Edge edge, int topSpeed) {
    return new UpDown(pulses(up, edge, topSpeed), pulses(down, edge, topSpeed));
  }

  /**
   * Returns a counter of an encoder's periods, upwards when A leads B. It counts up at this edge of
   * A, and down where the encoder passes the same place backwards.
   */
  public static PulseCounter quadrature(Probe a, Probe b, Edge edge, int topSpeed) {
    return new Quadrature(a, b, edge, topSpeed);
  }

  /** Returns a counter of every edge of an encoder's two channels, upwards when A leads B. */
  public static PulseCounter quadratureTimesFour(Probe a, Probe b, int topSpeed) {
    return new Quadrature(a, b, null, topSpeed);
  }

  /** Returns the counts up less the counts down since the last call. */
  public abstract long take();

  /** Returns how many counts have been lost to the top speed, up to the last {@link #take}. */
  public abstract long missed();

  /**
   * Returns an instant before which the count cannot have risen by {@code up} or fallen by {@code
   * down}, or {@link Circuit#NEVER}. Call it after {@link #take}.
   *
   * @param up 1 or more, or {@link #FAR}
   * @param down 1 or more, or {@link #FAR}
   */
  public final long next(long up, long down) {
    if (up < 1 || down < 1) {
      throw new IllegalArgumentException(
          "the distances must be 1 or more, not " + up + " and " + down);
    }
    return earliest(Math.min(up, FAR), Math.min(down, FAR));
  }

  abstract long earliest(long up, long down);

  static long shortestNanos(int topSpeed, int edgesPerPeriod) {
    if (topSpeed < 0) {
      throw new IllegalArgumentException("a top speed must not be negative: " + topSpeed);
    }
    return topSpeed == 0 ? 0 : 1_000_000_000L / ((long) topSpeed * edgesPerPeriod);
  }

  private static final class PulseAndDirection extends PulseCounter {
    private final PulseCounter channel;
    private final Probe pulses;
    private final Probe reverse;

    PulseAndDirection(PulseCounter channel, Probe pulses, Probe reverse) {
      this.channel = channel;
      this.pulses = pulses;
      this.reverse = reverse;
    }

    @Override
    public long take() {
      return reverse.isActive() ? -channel.take() : channel.take();
    }

    @Override
    public long missed() {
      return channel.missed();
    }

    @Override
    long earliest(long up, long down) {
      // The edges that one call of take() handles must not mix pulses with a change of direction.
      long turn = Math.max(reverse.nextEdge(), pulses.nextEdge());
      if (reverse.nextEdge() < pulses.nextEdge()) {
        return turn;
      }
      return Math.min(turn, channel.earliest(reverse.isActive() ? down : up, FAR));
    }
  }

  private static final class UpDown extends PulseCounter {
    private final PulseCounter adding;
    private final PulseCounter subtracting;

    UpDown(PulseCounter adding, PulseCounter subtracting) {
      this.adding = adding;
      this.subtracting = subtracting;
    }

    @Override
    public long take() {
      return adding.take() - subtracting.take();
    }

    @Override
    public long missed() {
      return adding.missed() + subtracting.missed();
    }

    @Override
    long earliest(long up, long down) {
      return Math.min(adding.earliest(up, FAR), subtracting.earliest(down, FAR));
    }
  }
}
