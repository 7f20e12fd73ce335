package io.github.modsys.benchmarks.plantlife;

/** The machines that the model can be. */
public enum Kind {
  /** Its count starts again at the preset, and it never waits. */
  CUTTER,
  /** It stands exactly at its preset until someone resets it. */
  STOPPER,
  /** As a stopper, but only the program resets it, and has said so. */
  PROGRAMMED,
  /** It coasts past its preset, and stands until someone resets it. */
  WINDER,
  /** It has no preset. A reset ends each roll. */
  ROLLS,
  /** Its count only rises, and is saved once a minute. */
  CARD,
  /** Its total is shown anew only now and then. */
  METER;

  boolean makesPieces() {
    return this == CUTTER || waitsAtPreset();
  }

  boolean waitsAtPreset() {
    return this == STOPPER || this == PROGRAMMED || this == WINDER;
  }

  /** Tells whether it has a reset key, and can run backwards. */
  boolean hasPanel() {
    return this != CARD && this != METER;
  }
}
