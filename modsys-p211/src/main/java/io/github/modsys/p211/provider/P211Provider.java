package io.github.modsys.p211.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.drivers.MapOption;
import io.github.modsys.modsystems.check.FirstContact;
import io.github.modsys.p211.P211;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Durations;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes a P211 from text such as {@code p211@5,baud=1200,digits=4,decimals=1}. */
public final class P211Provider implements DriverProvider {
  private static final int FACTORY_ADDRESS = 240;

  @Override
  public String model() {
    return "p211";
  }

  @Override
  public String usage() {
    return "p211[@1-255][,decimals=0-5][,baud=1200|2400|4800|9600][,digits=4|6][,parity=even]"
        + "[,checkmodel=false][,maskwrite=false][,keyhold=TIME][,map=FILE]: counter, by"
        + " default at 240";
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    spec.allowOnly(
        List.of(
            "baud", "digits", "decimals", "parity", "checkmodel", "maskwrite", "keyhold", "map"));
    P211.Builder builder = P211.builder(bus, spec.address(1, 255).orElse(FACTORY_ADDRESS));
    spec.intOption("baud", 1200, 9600).ifPresent(builder::baud);
    spec.intOption("digits", 4, 6).ifPresent(builder::digits);
    spec.parityOption("parity").ifPresent(builder::parity);
    spec.flagOption("checkmodel").ifPresent(builder::checkModel);
    spec.flagOption("maskwrite").ifPresent(builder::maskWrite);
    spec.option("keyhold")
        .map(text -> Durations.parse("keyhold", text))
        .ifPresent(builder::keyHold);
    Device counter =
        builder.build().withDecimals(spec.intOption("decimals", 0, 5).orElse(0)).asDevice();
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
