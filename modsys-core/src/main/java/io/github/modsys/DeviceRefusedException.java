package io.github.modsys;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The device answered, and either refused the request or did not keep the value written. Repeating
 * the call is unlikely to help.
 */
public final class DeviceRefusedException extends ModSysException {
  private static final long serialVersionUID = 1;

  /** What the device did. */
  public enum Reason {
    /** It refused the request. A Modbus device says why with an {@link #exceptionCode}. */
    REFUSED,
    /** It acknowledged a change, but reading back showed another value. */
    NOT_KEPT
  }

  private final boolean notKept;
  private final @Nullable Integer code;

  /** Creates a refusal without a code, with a message that says what to check. */
  public DeviceRefusedException(String message) {
    this(message, false, null);
  }

  /** Creates a refusal with a Modbus exception code, and a message that says what to check. */
  public DeviceRefusedException(String message, int exceptionCode) {
    this(message, false, exceptionCode);
  }

  private DeviceRefusedException(String message, boolean notKept, @Nullable Integer code) {
    super(message, null);
    this.notKept = notKept;
    this.code = code;
  }

  /** Creates the exception for a change that was acknowledged, and that reading back disproved. */
  public static DeviceRefusedException notKept(String message) {
    return new DeviceRefusedException(message, true, null);
  }

  /** Tells whether the device refused, or did not keep a value. */
  public Reason reason() {
    return notKept ? Reason.NOT_KEPT : Reason.REFUSED;
  }

  @Override
  public OptionalInt exceptionCode() {
    return code == null ? OptionalInt.empty() : OptionalInt.of(code);
  }
}
