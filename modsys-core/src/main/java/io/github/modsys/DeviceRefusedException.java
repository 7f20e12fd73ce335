package io.github.modsys;

/**
 * The device answered, and either refused the request or did not keep the value written. Repeating
 * the call is unlikely to help.
 */
public final class DeviceRefusedException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** Creates the exception with a message that says what to check. */
  public DeviceRefusedException(String message) {
    super(message, null);
  }
}
