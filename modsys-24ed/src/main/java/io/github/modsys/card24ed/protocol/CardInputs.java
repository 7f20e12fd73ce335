package io.github.modsys.card24ed.protocol;

import io.github.modsys.spi.Ranges;

/** How many inputs and timers a 24ED has, and how fast it can count. */
public final class CardInputs {
  public static final int INPUTS = 24;
  public static final int TIMERS_PER_BLOCK = 4;
  public static final int BLOCKS = INPUTS / TIMERS_PER_BLOCK;
  public static final double TOP_HERTZ = 500;

  private CardInputs() {}

  /** Returns an input's number, or refuses it. */
  public static int checkInput(int input) {
    return Ranges.check("the input", input, 0, INPUTS - 1);
  }

  /** Returns the most pulses that fit in a time, with one at each end and 0.1 % of clock error. */
  public static long mostPulses(long nanos, double hertz) {
    return (long) (nanos / 1e9 * hertz * 1.001) + 1;
  }
}
