package io.github.modsys.card24ed.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.card24ed.Card24ed;
import io.github.modsys.card24ed.Framing;
import io.github.modsys.card24ed.protocol.CardSetup;
import io.github.modsys.card24ed.protocol.FramingSearch;
import io.github.modsys.card24ed.protocol.NamedRules;
import io.github.modsys.drivers.DriverOption;
import io.github.modsys.drivers.DriverOptions;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Examination;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes, finds and checks a 24ED from text such as {@code 24ed@3,framing=high-xor-data}. */
public final class Card24edProvider implements DriverProvider {
  private static final DriverOption<String> FRAMING = DriverOption.text("framing", "NAME");
  private static final DriverOptions<CardSetup> OPTIONS =
      new DriverOptions<CardSetup>()
          .add(FRAMING)
          .add(DriverOption.BAUD)
          .add(DriverOption.PARITY)
          .add(DriverOption.STOP_BITS)
          .add(DriverOption.duration("latency", "60ms"), CardSetup::withLatency)
          .add(DriverOption.number("boardtype", "N"), CardSetup::withBoardType);

  @Override
  public String model() {
    return "24ed";
  }

  @Override
  public String usage() {
    return "24ed@0-255%s: card with 24 inputs; without a framing, it is detected"
        .formatted(OPTIONS.usage());
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    Card24ed.Builder builder = builder(setup(bus, spec));
    return FRAMING
        .in(spec)
        .map(Framing::named)
        .map(framing -> builder.build(framing).asDevice())
        .orElseGet(builder::detectingDevice);
  }

  @Override
  public Consumer<Examination> check(Bus bus, DeviceSpec spec) {
    CardSetup setup = setup(bus, spec);
    Optional<NamedRules> given = framing(spec);
    return examination -> CardCheck.run(examination, setup, given);
  }

  @Override
  public Optional<String> find(Bus bus, DeviceSpec spec, Duration timeout) {
    // On a Modbus TCP gateway, a search for any model skips the 24ED. One with options fails.
    if (spec.address().isEmpty()
        || (bus.carries() == Link.Carries.MODBUS_FRAMES && spec.options().isEmpty())) {
      return Optional.empty();
    }
    CardSetup setup = setup(bus, spec);
    List<NamedRules> framings = framing(spec).map(List::of).orElseGet(NamedRules::builtIn);
    return FramingSearch.boardTypeIn(setup, framings, timeout)
        .map(
            type -> {
              String name = spec.toString().replaceFirst(",boardtype=[^,]*", "");
              return CardSetup.isInManual(type) ? name : name + ",boardtype=" + type;
            });
  }

  static Card24ed.Builder builder(CardSetup setup) {
    Card24ed.Builder builder =
        Card24ed.builder(setup.bus(), setup.address())
            .format(setup.format())
            .latency(setup.latency());
    setup.boardType().ifPresent(builder::boardType);
    return builder;
  }

  private static Optional<NamedRules> framing(DeviceSpec spec) {
    return FRAMING.in(spec).map(NamedRules::parse);
  }

  private static CardSetup setup(Bus bus, DeviceSpec spec) {
    int address =
        spec.address(0, 255)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "24ed needs an address from 0 to 255, as in 24ed@3: its manual gives no"
                            + " default address"));
    int baud =
        Ranges.check("option baud of 24ed", DriverOption.BAUD.in(spec).orElse(9600), 300, 115_200);
    LineFormat.Parity parity = DriverOption.PARITY.in(spec).orElse(LineFormat.Parity.NONE);
    LineFormat format = new LineFormat(baud, 8, parity, DriverOption.STOP_BITS.in(spec).orElse(1));
    return OPTIONS.applyTo(CardSetup.of(bus, address).with(format), spec);
  }
}
