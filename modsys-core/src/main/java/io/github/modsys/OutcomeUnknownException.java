package io.github.modsys;

/**
 * A request that changes the device was sent, and may or may not have taken effect. Look at the
 * device's state before repeating it.
 */
public final class OutcomeUnknownException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what to check. */
  public OutcomeUnknownException(String message) {
    super(message, null);
  }

  /** Creates the exception with a message that says what to check, and the failure behind it. */
  public OutcomeUnknownException(String message, Throwable cause) {
    super(message, cause);
  }
}
