package io.github.modsys.server.commandline;

import io.github.modsys.Device;
import io.github.modsys.server.config.LineAddresses;
import io.github.modsys.server.plant.DeviceCommand;
import io.github.modsys.spi.DeviceSpec;
import java.util.List;
import java.util.OptionalInt;

/** The server's checks of devices, for a command that has no plant file. They send nothing. */
public final class DeviceChecks {
  private DeviceChecks() {}

  /** Refuses devices, such as {@code p211@240}, that cannot share one line. */
  public static void requireOwnAddresses(List<String> devices) {
    LineAddresses<String> line = new LineAddresses<>();
    for (String device : devices) {
      OptionalInt address = DeviceSpec.parse(device).address();
      String other = line.take(address, device).orElse(null);
      if (other != null) {
        throw new IllegalArgumentException(
            address.isPresent() && DeviceSpec.parse(other).address().isPresent()
                ? "%s and %s have the same address, and each device on a line needs its own"
                    .formatted(other, device)
                : (address.isEmpty() ? device : other)
                    + " has no address, and so needs a port to itself");
      }
    }
  }

  /** Refuses an action that the device does not have. */
  public static void requireAction(Device device, String action) {
    new DeviceCommand.Action(action.strip()).check(device);
  }
}
