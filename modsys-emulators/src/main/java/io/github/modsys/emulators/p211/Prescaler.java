package io.github.modsys.emulators.p211;

/**
 * Converts between whole pulses and the display's units: {@code pulses} of them make {@code units}.
 */
record Prescaler(long units, long pulses) {
  /** Returns what so many pulses show, cut off towards zero. */
  long shown(long count) {
    return count / pulses * units + count % pulses * units / pulses;
  }

  /** Returns the whole number of pulses nearest to a value; halves go away from zero. */
  long nearest(long value) {
    return Long.signum(value) * ((2 * Math.abs(value) * pulses + units) / (2 * units));
  }

  /** Returns the fewest pulses that make at least this value, hidden decimals included. */
  long atLeast(long value) {
    return -atMost(-value);
  }

  /** Returns the most pulses that make at most this value, hidden decimals included. */
  long atMost(long value) {
    return Math.floorDiv(value * pulses, units);
  }
}
