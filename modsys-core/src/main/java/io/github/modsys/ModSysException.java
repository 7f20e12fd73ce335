package io.github.modsys;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A device or its line failed. Each subclass asks for a different reaction. The message is for
 * people: it names the port, the device, the operation and what to check. A program uses the class
 * and its methods.
 */
public abstract class ModSysException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private volatile @Nullable String device;

  ModSysException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /**
   * Returns the device whose call failed, such as {@code p211@240}. It is empty if the failure
   * belongs to no device, as when a port cannot be opened.
   */
  public final Optional<String> device() {
    return Optional.ofNullable(device);
  }

  /** Returns the Modbus exception code with which the request was answered, if it was. */
  public OptionalInt exceptionCode() {
    return getCause() instanceof ModSysException cause
        ? cause.exceptionCode()
        : OptionalInt.empty();
  }

  /**
   * For drivers: names the device, unless one is named already, and returns this exception. The bus
   * does this itself for whatever fails in a {@link Bus#turn}.
   */
  public final ModSysException initDevice(String device) {
    if (this.device == null) {
      this.device = device;
    }
    return this;
  }
}
