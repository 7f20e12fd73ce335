package io.github.modsys;

/**
 * The time that {@link Bus#within} allowed ran out before the call had changed anything in the
 * device. The call can be repeated.
 */
public final class DeadlinePassedException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what was under way. */
  public DeadlinePassedException(String message) {
    super(message, null);
  }
}
