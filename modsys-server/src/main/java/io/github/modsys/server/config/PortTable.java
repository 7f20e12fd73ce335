package io.github.modsys.server.config;

import io.github.modsys.Bus;
import io.github.modsys.DirectionControl;
import io.github.modsys.toml.TomlSection;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The keys of a {@code [ports."PORT"]} table. */
final class PortTable {
  private PortTable() {}

  static void apply(TomlSection settings, PlantPort port) {
    settings.allowOnly(
        "timeout",
        "retries",
        "gap",
        "connect_delay",
        "listen_only",
        "direction_control",
        "direction_before",
        "direction_after");
    set(settings, port, "timeout", settings::duration, Bus.Builder::timeout);
    set(settings, port, "retries", key -> settings.whole(key, n -> n), Bus.Builder::retries);
    set(settings, port, "gap", settings::duration, Bus.Builder::gap);
    set(settings, port, "connect_delay", settings::duration, Bus.Builder::connectDelay);
    set(
        settings,
        port,
        "listen_only",
        key -> settings.flag(key).filter(on -> on),
        (bus, on) -> bus.listenOnly());
    set(
        settings,
        port,
        "direction_control",
        key -> direction(settings),
        Bus.Builder::directionControl);
  }

  private static <T> void set(
      TomlSection settings,
      PlantPort port,
      String key,
      Function<String, Optional<T>> reader,
      BiConsumer<Bus.Builder, T> setter) {
    reader
        .apply(key)
        .ifPresent(value -> settings.at(key, () -> port.set(bus -> setter.accept(bus, value))));
  }

  private static Optional<DirectionControl> direction(TomlSection settings) {
    Duration before = directionDelay(settings, "direction_before");
    Duration after = directionDelay(settings, "direction_after");
    return settings.text(
        "direction_control",
        level ->
            switch (level) {
              case "rts-high" -> new DirectionControl(true, before, after);
              case "rts-low" -> new DirectionControl(false, before, after);
              default ->
                  throw new IllegalArgumentException(
                      "direction_control must be \"rts-high\" or \"rts-low\"");
            });
  }

  private static Duration directionDelay(TomlSection settings, String key) {
    if (settings.has(key) && !settings.has("direction_control")) {
      throw settings.wrong(key, key + " needs direction_control");
    }
    Duration delay = settings.duration(key).orElse(Duration.ZERO);
    if (delay.compareTo(Duration.ofMillis(100)) > 0) {
      throw settings.wrong(key, key + " must be from 0ms to 100ms");
    }
    return delay;
  }
}
