package io.github.modsys.benchmarks.plantlife;

/** The assumptions that docs/library/counting.md lists, in its order. */
public enum Assumption {
  /** No reset looks like counting or like the end of a piece. */
  HIDDEN_RESET,
  /** A count that stood still has not moved unseen. */
  MOVED_UNSEEN,
  /** No wrong reading looks like a true one. */
  BELIEVABLE_READING,
  /** A count that falls back shows it. */
  HIDDEN_FALL,
  /** Each preset is read, and is not raised just as the count reaches it. */
  UNSEEN_PRESET
}
