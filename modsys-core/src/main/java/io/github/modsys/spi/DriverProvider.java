package io.github.modsys.spi;

import io.github.modsys.Bus;
import io.github.modsys.Device;

/**
 * Makes a model known to {@link Device#on}, and so to the command line, the panel and MQTT. Found
 * by {@link java.util.ServiceLoader}: declare it in {@code module-info} and {@code
 * META-INF/services}.
 */
public interface DriverProvider {
  /** Returns the model in lower case, such as {@code p211}. */
  String model();

  /** Returns one line of help: how the device is typed, with its options, and what it is. */
  String usage();

  /**
   * Returns the device without sending anything.
   *
   * @throws IllegalArgumentException if the address or an option is wrong
   */
  Device create(Bus bus, DeviceSpec spec);
}
