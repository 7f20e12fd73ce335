package io.github.modsys.c113.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.c113.C113;
import io.github.modsys.drivers.DriverOption;
import io.github.modsys.drivers.DriverOptions;
import io.github.modsys.drivers.MapOption;
import io.github.modsys.modsystems.check.FirstContact;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes a C113 from text such as {@code c113@7,decimals=1}. */
public final class C113Provider implements DriverProvider {
  private static final int FACTORY_ADDRESS = 240;
  private static final DriverOptions<C113.Builder> OPTIONS =
      new DriverOptions<C113.Builder>()
          .add(DriverOption.DECIMALS)
          .add(DriverOption.flag("signed", "true"), C113.Builder::signed)
          .add(DriverOption.BAUD, C113.Builder::baud)
          .add(DriverOption.PARITY.withExample("odd"), C113.Builder::parity)
          .add(DriverOption.CHECK_MODEL, C113.Builder::checkModel)
          .add(DriverOption.MAP);

  @Override
  public String model() {
    return "c113";
  }

  @Override
  public String usage() {
    return "c113[@1-255]" + OPTIONS.usage() + ": tachometer, by default at " + FACTORY_ADDRESS;
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    C113.Builder builder = C113.builder(bus, spec.address(1, 255).orElse(FACTORY_ADDRESS));
    int decimals = DriverOption.DECIMALS.in(spec).orElse(0);
    Device tachometer = OPTIONS.applyTo(builder, spec).build().withDecimals(decimals).asDevice();
    return MapOption.apply(tachometer, spec, C113Check.MODEL);
  }

  @Override
  public Consumer<Examination> check(Bus bus, DeviceSpec spec) {
    FirstContact contact = contact(bus, spec);
    return examination ->
        contact.examine(examination).ifPresent(found -> new C113Check(examination, found).run());
  }

  @Override
  public Optional<String> find(Bus bus, DeviceSpec spec, Duration timeout) {
    return spec.address().orElse(0) == 0 ? Optional.empty() : contact(bus, spec).find(timeout);
  }

  private FirstContact contact(Bus bus, DeviceSpec spec) {
    return new FirstContact(create(bus, spec), spec, C113Check.MODEL);
  }
}
