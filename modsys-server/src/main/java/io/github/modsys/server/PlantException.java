package io.github.modsys.server;

import java.util.function.Supplier;

/** A plant, or a setting of its server, is wrong. For a plant file, the message names the line. */
public final class PlantException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private PlantException(IllegalArgumentException cause) {
    super(cause.getMessage(), cause);
  }

  /**
   * Runs a check of the internal packages, and turns its IllegalArgumentException into this one.
   */
  static <T> T guard(Supplier<T> check) {
    try {
      return check.get();
    } catch (IllegalArgumentException e) {
      throw new PlantException(e);
    }
  }
}
