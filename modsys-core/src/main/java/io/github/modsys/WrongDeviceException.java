package io.github.modsys;

/** Another model answers at this address. Its values were neither used nor changed. */
public final class WrongDeviceException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what to check. */
  public WrongDeviceException(String message) {
    super(message, null);
  }
}
