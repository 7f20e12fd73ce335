package io.github.modsys.p211.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.drivers.DriverOption;
import io.github.modsys.drivers.DriverOptions;
import io.github.modsys.drivers.MapOption;
import io.github.modsys.modsystems.check.FirstContact;
import io.github.modsys.p211.P211;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes a P211 from text such as {@code p211@5,baud=1200,digits=4,decimals=1}. */
public final class P211Provider implements DriverProvider {
  private static final int FACTORY_ADDRESS = 240;
  private static final DriverOptions<P211.Builder> OPTIONS =
      new DriverOptions<P211.Builder>()
          .add(DriverOption.DECIMALS)
          .add(DriverOption.BAUD.withExample("1200|2400|4800|9600"), P211.Builder::baud)
          .add(DriverOption.number("digits", "4|6"), P211.Builder::digits)
          .add(DriverOption.PARITY.withExample("even"), P211.Builder::parity)
          .add(DriverOption.CHECK_MODEL, P211.Builder::checkModel)
          .add(DriverOption.MASK_WRITE, P211.Builder::maskWrite)
          .add(DriverOption.duration("keyhold", "TIME"), P211.Builder::keyHold)
          .add(DriverOption.MAP);

  @Override
  public String model() {
    return "p211";
  }

  @Override
  public String usage() {
    return "p211[@1-255]" + OPTIONS.usage() + ": counter, by default at " + FACTORY_ADDRESS;
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    P211.Builder builder = P211.builder(bus, spec.address(1, 255).orElse(FACTORY_ADDRESS));
    int decimals = DriverOption.DECIMALS.in(spec).orElse(0);
    Device counter = OPTIONS.applyTo(builder, spec).build().withDecimals(decimals).asDevice();
    return MapOption.apply(counter, spec, P211Check.MODEL);
  }

  @Override
  public Consumer<Examination> check(Bus bus, DeviceSpec spec) {
    FirstContact contact = contact(bus, spec);
    return examination ->
        contact.examine(examination).ifPresent(found -> new P211Check(examination, found).run());
  }

  @Override
  public Optional<String> find(Bus bus, DeviceSpec spec, Duration timeout) {
    return spec.address().orElse(0) == 0 ? Optional.empty() : contact(bus, spec).find(timeout);
  }

  private FirstContact contact(Bus bus, DeviceSpec spec) {
    return new FirstContact(create(bus, spec), spec, P211Check.MODEL);
  }
}
