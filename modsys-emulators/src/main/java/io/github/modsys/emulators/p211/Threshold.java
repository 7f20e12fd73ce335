package io.github.modsys.emulators.p211;

import io.github.modsys.emulators.spi.PulseCounter;

/** The condition of one output, in pulses, and whether the next count that meets it is news. */
final class Threshold {
  private long limit;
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

  /** Returns how many pulses one way (1 or -1) lead to the next count that matters. */
  long distance(long pulses, int way) {
    if (side == 0) {
      return PulseCounter.FAR;
    }
    long inside = side * (pulses - limit);
    if (inside < 0) {
      return way == side ? -inside : PulseCounter.FAR;
    }
    if (armed) {
      return 1;
    }
    return way == side ? PulseCounter.FAR : inside + 1;
  }
}
