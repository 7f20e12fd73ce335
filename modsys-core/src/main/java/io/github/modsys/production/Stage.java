package io.github.modsys.production;

/** How far the piece in hand has come. Saved by name. */
enum Stage {
  /** It is short of its end, or there is no cycle. */
  UNDER_WAY,
  /** It reached a preset just as that was raised. The next readings tell whether it has ended. */
  AT_OLD_PRESET,
  /** It has reached its end and been counted, and the counter waits for its reset. */
  FINISHED,
  /** As finished, but the count has run on past the end. */
  OVERRUN,
  /** It may have been counted already, so its end adds no certain piece. */
  UNSURE;

  boolean isCounted() {
    return this == FINISHED || this == OVERRUN;
  }
}
