package io.github.modsys.drivers;

import io.github.modsys.Device;
import io.github.modsys.modsystems.check.Model;
import io.github.modsys.spi.DeviceSpec;

/**
 * The option {@code map} of a ModSystems driver, which adds the points of a file. The provider in
 * modsys-toml reads that file, so that a driver needs no TOML parser unless the option is used.
 */
public interface MapOption {
  /** Returns the driver's device with the points of the file that the option names. */
  Device addPoints(Device driver, DeviceSpec spec, Model model);

  /** As {@link #addPoints}, but returns the device itself if the option is not given. */
  static Device apply(Device driver, DeviceSpec spec, Model model) {
    if (DriverOption.MAP.in(spec).isEmpty()) {
      return driver;
    }
    if (Drivers.all().get("modsystems") instanceof MapOption reader) {
      return reader.addPoints(driver, spec, model);
    }
    throw new IllegalArgumentException(
        "the option map needs modsys-toml on the class path or the module path");
  }
}
