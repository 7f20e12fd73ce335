package io.github.modsys.server;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Named devices with their ports and polling periods, and the settings of their server. Making one
 * checks it all and opens no port. Immutable.
 */
public final class Plant {
  /** How much later than its period a value may be before it counts as stale. */
  static final Duration GRACE = Duration.ofSeconds(10);

  /** A device as planned. It is made anew for each server, on that server's bus for the port. */
  record Entry(String name, Pace pace, Function<Function<Port, Bus>, Device> maker) {}

  /** How often a device is read, and for how long a reading counts as current. */
  record Pace(Duration every, Duration staleAfter) {
    Pace {
      if (every.isNegative() || every.compareTo(Duration.ofDays(1)) > 0) {
        throw new PlantException("every must be from 0ms to 24h");
      }
      if (staleAfter.compareTo(every) <= 0 || staleAfter.compareTo(Duration.ofDays(7)) > 0) {
        throw new PlantException("stale_after must be longer than every, and at most 168h");
      }
    }

    static Pace of(Duration every) {
      return new Pace(every, every.plus(GRACE));
    }
  }

  private final List<Entry> entries;
  private final WebSettings web;
  private final Optional<MqttSettings> mqtt;
  private final String summary;

  private Plant(Builder builder, WebSettings web, Optional<MqttSettings> mqtt) {
    this.entries = List.copyOf(builder.entries);
    this.web = web;
    this.mqtt = mqtt;
    this.summary =
        builder.devices.entrySet().stream()
            .map(each -> each.getKey() + ": " + each.getValue())
            .collect(Collectors.joining("\n"));
  }

  /**
   * Reads a plant file, and the files of secrets and certificates that it names.
   *
   * @throws PlantException if a file cannot be read or anything in it is wrong
   */
  public static Plant load(Path file) {
    return PlantFile.read(file);
  }

  /** Begins a plant in code. It has no MQTT broker. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a line for each device, such as {@code cutter: p211@240 on /dev/ttyUSB0}. */
  @Override
  public String toString() {
    return summary;
  }

  List<Entry> entries() {
    return entries;
  }

  WebSettings web() {
    return web;
  }

  Optional<MqttSettings> mqtt() {
    return mqtt;
  }

  /** Collects devices, in the order in which the panel shows them. */
  public static final class Builder {
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, Device> devices = new LinkedHashMap<>();

    /** Buses that are never opened: drivers need one in order to check a device's text. */
    private final Map<Port, Bus> trials = new LinkedHashMap<>();

    private Builder() {}

    /**
     * Adds a device on a bus of the caller's, which the server leaves open.
     *
     * @param name any text of 1 to 64 characters on one line
     * @param every the polling period, up to a day; zero is as often as the wire allows
     * @throws PlantException if the name or the period is wrong, or the name or address is taken
     */
    public Builder device(String name, Device device, Duration every) {
      return add(new Entry(Names.check(name), Pace.of(every), buses -> device));
    }

    /**
     * Adds a device on a port that the server opens when it can, and closes. Devices that name the
     * same port, by any alias, share its line.
     *
     * @param port as for {@link Bus#open}
     * @param device as for {@link Device#on}, such as {@code p211@240,decimals=2}
     * @throws PlantException if an argument is wrong, or the name or address is taken
     */
    public Builder device(String name, String port, String device, Duration every) {
      try {
        return device(name, port(port), device, Pace.of(every));
      } catch (IllegalArgumentException e) {
        throw new PlantException(String.valueOf(e.getMessage()), e);
      }
    }

    /**
     * Returns the plant.
     *
     * @throws PlantException if it has no device
     */
    public Plant build() {
      if (entries.isEmpty()) {
        throw new PlantException("the plant has no device");
      }
      return build(WebSettings.DEFAULT, Optional.empty());
    }

    Plant build(WebSettings web, Optional<MqttSettings> mqtt) {
      return new Plant(this, web, mqtt);
    }

    Builder device(String name, Port port, String device, Pace pace) {
      return add(new Entry(Names.check(name), pace, buses -> Device.on(buses.apply(port), device)));
    }

    /** Returns the port that is already known by this name or an alias, or else a new one. */
    Port port(String name) {
      Port named = new Port(name);
      Port port = trials.keySet().stream().filter(named::isAliasOf).findFirst().orElse(named);
      trials.computeIfAbsent(port, Port::openLazily);
      return port;
    }

    private Builder add(Entry entry) {
      if (devices.containsKey(entry.name())) {
        throw new PlantException("two devices are named \"" + entry.name() + "\"");
      }
      Device device = entry.maker().apply(port -> trials.computeIfAbsent(port, Port::openLazily));
      devices.forEach((name, other) -> refuseClash(entry.name(), device, name, other));
      devices.put(entry.name(), device);
      entries.add(entry);
      return this;
    }

    private static void refuseClash(String name, Device device, String otherName, Device other) {
      if (!device.bus().equals(other.bus())) {
        return;
      }
      String both =
          "\"%s\" and \"%s\" are both on %s".formatted(otherName, name, other.bus().name());
      if (device.address().isEmpty() || other.address().isEmpty()) {
        throw new PlantException(
            "%s, but a %s has no address and needs a port to itself"
                .formatted(both, (device.address().isEmpty() ? device : other).model()));
      }
      if (device.address().equals(other.address())) {
        throw new PlantException(both + " at address " + device.address().getAsInt());
      }
    }
  }
}
