package io.github.modsys;

/**
 * Bytes were heard, but no trustworthy reply. Nothing in the device was changed, and the call can
 * be repeated.
 */
public final class BadReplyException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what to check. */
  public BadReplyException(String message) {
    super(message, null);
  }
}
