package io.github.modsys.cli;

import io.github.modsys.spi.DeviceSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** The rules for devices on one line. */
final class Sharing {
  private Sharing() {}

  /**
   * Refuses devices that could answer each other's requests.
   *
   * @param devices each with its address, if it has one, as in {@code p211@240}
   */
  static void check(List<String> devices) {
    Map<Integer, String> taken = new HashMap<>();
    for (String device : devices) {
      OptionalInt address = DeviceSpec.parse(device).address();
      if (address.isEmpty() && devices.size() > 1) {
        throw new IllegalArgumentException(
            device + " has no address, and so needs a port to itself");
      }
      String other = address.isEmpty() ? null : taken.put(address.getAsInt(), device);
      if (other != null) {
        throw new IllegalArgumentException(
            "%s and %s have the same address, and each device on a line needs its own"
                .formatted(other, device));
      }
    }
  }
}
