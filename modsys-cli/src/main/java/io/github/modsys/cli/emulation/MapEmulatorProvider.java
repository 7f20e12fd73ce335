package io.github.modsys.cli.emulation;

import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.j2mod.map.MapEmulator;
import io.github.modsys.j2mod.provider.MapProvider;
import io.github.modsys.spi.DeviceSpec;

/** Emulates a register map. It is here because modsys-emulators does not know maps. */
public final class MapEmulatorProvider implements EmulatorProvider {
  @Override
  public String model() {
    return "modbus";
  }

  @Override
  public String help() {
    return """
        map=FILE       the register map; baud, parity and stopbits are as for the driver
        POINT=VALUE    what one of its points holds at first
        """;
  }

  @Override
  public Emulator create(DeviceSpec spec) {
    StringBuilder driver = new StringBuilder("modbus@" + MapProvider.unit(spec));
    MapEmulator emulator =
        new MapEmulator(MapProvider.map(spec), MapProvider.unit(spec), MapProvider.format(spec)) {
          @Override
          public String driverSpec() {
            return driver.toString();
          }
        };
    for (String name : spec.options().keySet()) {
      String value = spec.optionAsTyped(name).orElseThrow();
      if (MapProvider.OPTION_NAMES.contains(name)) {
        driver.append(',').append(name).append('=').append(value);
      } else {
        emulator.set(name, value);
      }
    }
    return emulator;
  }
}
