package io.github.modsys.c113.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.c113.C113;
import io.github.modsys.drivers.MapOption;
import io.github.modsys.modsystems.check.FirstContact;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes a C113 from text such as {@code c113@7,decimals=1}. */
public final class C113Provider implements DriverProvider {
  private static final int FACTORY_ADDRESS = 240;

  @Override
  public String model() {
    return "c113";
  }

  @Override
  public String usage() {
    return "c113[@1-255][,decimals=0-5][,signed=true][,baud=N][,parity=odd][,checkmodel=false]"
        + "[,map=FILE]: tachometer, by default at 240";
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    spec.allowOnly(List.of("decimals", "signed", "baud", "parity", "checkmodel", "map"));
    C113.Builder builder = C113.builder(bus, spec.address(1, 255).orElse(FACTORY_ADDRESS));
    spec.flagOption("signed").ifPresent(builder::signed);
    spec.intOption("baud", 50, 4_000_000).ifPresent(builder::baud);
    spec.parityOption("parity").ifPresent(builder::parity);
    spec.flagOption("checkmodel").ifPresent(builder::checkModel);
    Device tachometer =
        builder.build().withDecimals(spec.intOption("decimals", 0, 5).orElse(0)).asDevice();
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
