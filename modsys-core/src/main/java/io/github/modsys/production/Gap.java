package io.github.modsys.production;

import io.github.modsys.Interval;

/** A time between two readings of which the production is known only within bounds. Immutable. */
public final class Gap {
  /** Why there is doubt. A later release may add causes. */
  public enum Cause {
    /** A whole piece, a lap or a reset fits between the two readings. */
    TOO_LONG("too long between readings"),
    /** What was counted just before a reset is unknown. */
    RESET("the counter may have been reset"),
    /** The count moved too far, and later readings continued from there. */
    JUMP("the count jumped further than the top speed allows"),
    /** A counter that only rises has fallen, or may have gone back to its last save. */
    ROLLED_BACK("the counter was reset or lost its power"),
    /** The count fell while it was not read. It may be an older count after a power cut. */
    FELL_BACK("the count ran backwards or the counter lost its power"),
    /** It is unknown which of two presets ended a piece. */
    NEW_PRESET("the preset changed as a piece ended"),
    /** The count was beyond its preset, and still moving, when it was last read. */
    PAST_PRESET("the count ran past the preset"),
    /** The counter does not count while its reset key is held. */
    KEY_HELD("key R was held");

    private final String text;

    Cause(String text) {
      this.text = text;
    }

    /** Returns the cause in English, for people. */
    public String text() {
      return text;
    }
  }

  private final Interval interval;
  private final Cause cause;
  private final Tally made;

  Gap(Interval interval, Cause cause, Tally made) {
    this.interval = interval;
    this.cause = cause;
    this.made = made;
  }

  /** Returns the time from the start of the one reading to the end of the other. */
  public Interval interval() {
    return interval;
  }

  /** Returns why there is doubt, for programs. */
  public Cause cause() {
    return cause;
  }

  /** Returns why there is doubt, for people. */
  public String reason() {
    return cause.text();
  }

  /** Returns the bounds of what was made in it, which are part of the totals. */
  public Tally made() {
    return made;
  }

  @Override
  public String toString() {
    return interval + ": " + reason() + " (" + made + ")";
  }
}
