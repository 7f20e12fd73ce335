package io.github.modsys;

/**
 * The calling thread was interrupted before anything in the device was changed. Its interrupt flag
 * stays set.
 */
public final class CallInterruptedException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what to check. */
  public CallInterruptedException(String message) {
    super(message, null);
  }
}
