package io.github.modsys;

import org.jspecify.annotations.Nullable;

/**
 * A device or its line failed. Each subclass asks for a different reaction; the message names the
 * port, the device, the operation and what to check.
 */
public abstract class ModSysException extends RuntimeException {
  private static final long serialVersionUID = 1;

  ModSysException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
