package io.github.modsys.emulators.p211;

import io.github.modsys.emulators.spi.PulseCounter;

/**
 * The condition of one output, in pulses. It fires once when it is met, and is armed again when it
 * is no longer met.
 */
final class Threshold {
  private long limit;

  /** 1 for "at or above", -1 for "at or below", and 0 for a condition that is never met. */
  private int side;

  private boolean armed = true;

  void atOrAbove(long pulses) {
    limit = pulses;
    side = 1;
  }

  void atOrBelow(long pulses) {
    limit = pulses;
    side = -1;
  }

  void never() {
    side = 0;
  }

  boolean isMetAt(long pulses) {
    return side != 0 && side * (pulses - limit) >= 0;
  }

  /** Makes the next count that meets the condition fire, even if it is met already. */
  void arm() {
    armed = true;
  }

  void armUnlessMetAt(long pulses) {
    armed |= !isMetAt(pulses);
  }

  /** Takes a new count, and tells whether it turns the output on. */
  boolean firesAt(long pulses) {
    boolean met = isMetAt(pulses);
    boolean fires = met && armed;
    armed = !met;
    return fires;
  }

  /** Returns the pulses in one direction (1 or -1) until the condition fires or is armed again. */
  long distance(long pulses, int direction) {
    if (side == 0) {
      return PulseCounter.FAR;
    }
    long inside = side * (pulses - limit);
    if (inside < 0) {
      return direction == side ? -inside : PulseCounter.FAR;
    }
    if (armed) {
      return 1;
    }
    return direction == side ? PulseCounter.FAR : inside + 1;
  }
}
