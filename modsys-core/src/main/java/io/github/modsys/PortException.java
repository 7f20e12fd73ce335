package io.github.modsys;

/**
 * The port or connection is missing, busy, forbidden or lost, or the bus is closed. Unless it is
 * closed, the next call tries to open it again.
 */
public final class PortException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what to check. */
  public PortException(String message) {
    super(message, null);
  }

  /** Creates the exception with a message that says what to check, and the failure behind it. */
  public PortException(String message, Throwable cause) {
    super(message, cause);
  }
}
