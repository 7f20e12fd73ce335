package io.github.modsys.server.plant;

import io.github.modsys.BadReplyException;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.NoReplyException;
import io.github.modsys.PortException;
import io.github.modsys.WrongDeviceException;
import java.util.Locale;

/** The kind of a device's failure, from which the panel makes a sentence for the operator. */
public enum FailureCause {
  NO_REPLY,
  BAD_REPLY,
  PORT,
  WRONG_DEVICE,
  DEVICE_REFUSED,
  OTHER;

  static FailureCause of(Throwable failure) {
    if (failure instanceof NoReplyException) {
      return NO_REPLY;
    }
    if (failure instanceof BadReplyException) {
      return BAD_REPLY;
    }
    if (failure instanceof PortException) {
      return PORT;
    }
    if (failure instanceof WrongDeviceException) {
      return WRONG_DEVICE;
    }
    return failure instanceof DeviceRefusedException ? DEVICE_REFUSED : OTHER;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
