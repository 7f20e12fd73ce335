package io.github.modsys.j2mod.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.drivers.DriverOption;
import io.github.modsys.drivers.DriverOptions;
import io.github.modsys.j2mod.map.RegisterMap;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import java.nio.file.Path;
import java.util.List;

/** Makes a standard device from text such as {@code modbus@20,map=meter.toml,baud=19200}. */
public final class MapProvider implements DriverProvider {
  private static final DriverOptions<Void> OPTIONS =
      new DriverOptions<Void>()
          .addRequired(DriverOption.MAP)
          .add(DriverOption.BAUD.withExample("9600"))
          .add(DriverOption.PARITY.withExample("even|odd|none"))
          .add(DriverOption.STOP_BITS);

  /** An emulator takes these options too, and any other name for a point. */
  public static final List<String> OPTION_NAMES = OPTIONS.names();

  @Override
  public String model() {
    return "modbus";
  }

  @Override
  public String usage() {
    return "modbus@1-255" + OPTIONS.usage() + ": another maker's device";
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    spec.allowOnly(OPTION_NAMES);
    return map(spec).on(bus, unit(spec), format(spec));
  }

  public static RegisterMap map(DeviceSpec spec) {
    return RegisterMap.read(
        Path.of(DriverOption.MAP.in(spec).orElseThrow(MapProvider::incomplete)));
  }

  public static int unit(DeviceSpec spec) {
    return spec.address(1, 255).orElseThrow(MapProvider::incomplete);
  }

  public static LineFormat format(DeviceSpec spec) {
    return new LineFormat(
        DriverOption.BAUD.in(spec).orElse(9600),
        8,
        DriverOption.PARITY.in(spec).orElse(LineFormat.Parity.EVEN),
        DriverOption.STOP_BITS.in(spec).orElse(1));
  }

  private static IllegalArgumentException incomplete() {
    return new IllegalArgumentException(
        "a standard device needs its unit and its map, as in modbus@20,map=meter.toml");
  }
}
