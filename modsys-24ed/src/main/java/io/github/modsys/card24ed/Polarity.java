package io.github.modsys.card24ed;

/** Which state of its contact makes an input active. */
public enum Polarity {
  /** Connected to ground: the factory setting. */
  ACTIVE_WHEN_CLOSED,
  /** Not connected to ground. */
  ACTIVE_WHEN_OPEN
}
