package io.github.modsys.tests.docs;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Register;
import io.github.modsys.WritableRegister;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.RegisterView;
import java.util.List;

/** The driver of docs/library/adding-a-device.md. */
public final class MyTachometer implements DriverProvider {
  static final Register<MyTachometer, Integer> SPEED = Register.uint24("speed", 0x148);
  static final WritableRegister<MyTachometer, Integer> LIMIT =
      WritableRegister.uint24("limit", 0x150, 0, 999_999);

  @Override
  public String model() {
    return "mine";
  }

  @Override
  public String usage() {
    return "mine[@1-255]: my tachometer";
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    spec.allowOnly(List.of());
    LineFormat format = LineFormat.of(9600, Parity.EVEN);
    ModSystemsDevice device =
        ModSystemsDevice.builder(bus, spec.address(1, 255).orElse(240), format)
            .model(model())
            .onlyReference(0xC113)
            .harmlessToRead(SPEED)
            .build();
    return new RegisterView(device, model())
        .number(Point.number("speed", Point.Role.MAIN, 0, 999_999), SPEED)
        .setting(Point.number("limit", Point.Role.PRESET, LIMIT.min(), LIMIT.max()), LIMIT)
        .build();
  }
}
