package io.github.modsys.c113.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.c113.C113;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import java.util.List;

/** Makes a C113 from text such as {@code c113@7,decimals=1}. */
public final class C113Provider implements DriverProvider {
  private static final int FACTORY_ADDRESS = 240;

  @Override
  public String model() {
    return "c113";
  }

  @Override
  public String usage() {
    return "c113[@1-255][,decimals=0-5]: tachometer, by default at 240";
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    spec.allowOnly(List.of("decimals"));
    return C113.on(bus, spec.address(1, 255).orElse(FACTORY_ADDRESS))
        .withDecimals(spec.intOption("decimals", 0, 5).orElse(0))
        .asDevice();
  }
}
