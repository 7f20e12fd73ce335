package io.github.modsys.cli;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.server.Plant;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** The emulators that are lively to watch: one of each model that offers one. */
final class Demos {
  private static final Duration PERIOD = Duration.ofMillis(200);

  private Demos() {}

  static List<Emulator> emulators() {
    return EmulatorProvider.all().stream()
        .flatMap(provider -> provider.demo().stream())
        .map(EmulatorProvider::emulator)
        .toList();
  }

  /** Puts each on a line of its own, under its model's name. The buses end with the bench. */
  static Plant plant(Bench bench) {
    Plant.Builder plant = Plant.builder();
    for (Emulator emulator : emulators()) {
      Device device = Device.on(Bus.over(bench.line(emulator)), emulator.driverSpec());
      plant.device(device.model().toUpperCase(Locale.ROOT), device, PERIOD);
    }
    return plant.build();
  }
}
