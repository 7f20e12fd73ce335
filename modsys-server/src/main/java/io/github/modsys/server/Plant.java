package io.github.modsys.server;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.server.config.DeviceCollector;
import io.github.modsys.server.config.DeviceSource;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.config.PollTiming;
import io.github.modsys.server.config.WebSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Named devices with their ports and polling periods, and the settings of their server. All
 * settings are checked when the plant is made, and no port is opened. Immutable.
 */
public final class Plant {
  private final PlantPlan plan;

  Plant(PlantPlan plan) {
    this.plan = plan;
  }

  /**
   * Reads a plant file, and the files of secrets and certificates that it names.
   *
   * @throws PlantException if a file cannot be read or anything in it is wrong
   */
  public static Plant load(Path file) {
    return new Plant(PlantException.guard(() -> PlantFile.open(file).plan()));
  }

  /** Begins a plant in code. It has no MQTT broker. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a line for each device, such as {@code cutter: p211@240 on /dev/ttyUSB0}. */
  @Override
  public String toString() {
    return plan.toString();
  }

  PlantPlan plan() {
    return plan;
  }

  /** Collects devices, in the order in which the panel shows them. */
  public static final class Builder {
    private final DeviceCollector collector = new DeviceCollector();

    private Builder() {}

    /**
     * Adds a device on the caller's own bus, which the server leaves open.
     *
     * @param name any text of 1 to 64 characters on one line
     * @param every the polling period, up to a day; zero is as often as the wire allows
     * @throws PlantException if the name or the period is wrong, or the name or address is taken
     */
    public Builder device(String name, Device device, Duration every) {
      return add(
          () -> PlannedDevice.plain(name, new DeviceSource.Supplied(device), PollTiming.of(every)));
    }

    /**
     * Adds a device on a port that the server opens as soon as it can, and closes at the end.
     * Devices that name the same port, by any alias, share its line.
     *
     * @param port as for {@link Bus#open}
     * @param device as for {@link Device#on}, such as {@code p211@240,decimals=2}
     * @throws PlantException if an argument is wrong, or the name or address is taken
     */
    public Builder device(String name, String port, String device, Duration every) {
      return add(
          () ->
              PlannedDevice.plain(
                  name, collector.source(collector.port(port), device), PollTiming.of(every)));
    }

    /**
     * Returns the plant.
     *
     * @throws PlantException if it has no device
     */
    public Plant build() {
      return new Plant(
          new PlantPlan(PlantException.guard(collector::devices), WebSettings.DEFAULT));
    }

    private Builder add(Supplier<PlannedDevice> device) {
      PlantException.guard(() -> collector.add(device.get()));
      return this;
    }
  }
}
