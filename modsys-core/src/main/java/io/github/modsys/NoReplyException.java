package io.github.modsys;

/** The device did not answer. Nothing in it was changed, and the call can be repeated. */
public final class NoReplyException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what to check. */
  public NoReplyException(String message) {
    super(message, null);
  }
}
