package io.github.modsys.emulators.wire;

import io.github.modsys.LineFormat;

/** Which parts of the line format the connection between the master and the devices carries. */
public enum Carried {
  /** All of it, as a wire does. */
  FORMAT,
  /** The speed alone, as a pseudo-terminal can. */
  SPEED,
  /** None, as raw TCP. */
  NOTHING;

  /**
   * Tells whether a receiver of one format can read the other. The stop bits do not matter, because
   * a receiver checks only the first.
   */
  public boolean matches(LineFormat one, LineFormat other) {
    return switch (this) {
      case FORMAT ->
          one.baud() == other.baud()
              && one.parity() == other.parity()
              && one.dataBits() == other.dataBits();
      case SPEED -> one.baud() == other.baud();
      case NOTHING -> true;
    };
  }
}
