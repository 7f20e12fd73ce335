package io.github.modsys.server.config;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import java.util.function.Function;

/** Where a planned device's driver comes from. */
public sealed interface DeviceSource {
  /**
   * Returns a driver that describes the device: its model, address and points. Do not read or write
   * through it, unless the application supplied it.
   */
  Device sample();

  /** Returns the driver for one server, given that server's bus for each port. */
  Device make(Function<PlantPort, Bus> buses);

  /** A device that the application supplied, on its own bus. */
  record Supplied(Device sample) implements DeviceSource {
    @Override
    public Device make(Function<PlantPort, Bus> buses) {
      return sample;
    }
  }

  /** A device that a text such as {@code p211@240,decimals=2} names. */
  record Named(PlantPort port, String text, Device sample) implements DeviceSource {
    @Override
    public Device make(Function<PlantPort, Bus> buses) {
      return Device.on(buses.apply(port), text);
    }
  }
}
