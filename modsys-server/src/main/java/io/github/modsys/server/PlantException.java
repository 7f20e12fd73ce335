package io.github.modsys.server;

/** A plant, or a setting of its server, is wrong. For a plant file, the message names the line. */
public final class PlantException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  PlantException(String message) {
    super(message);
  }

  PlantException(String message, Throwable cause) {
    super(message, cause);
  }
}
