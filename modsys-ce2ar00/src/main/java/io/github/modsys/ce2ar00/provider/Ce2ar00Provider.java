package io.github.modsys.ce2ar00.provider;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Link;
import io.github.modsys.ce2ar00.Ce2ar00;
import io.github.modsys.ce2ar00.Setting4;
import io.github.modsys.ce2ar00.protocol.CounterSetup;
import io.github.modsys.ce2ar00.protocol.DecodedSetting;
import io.github.modsys.ce2ar00.protocol.SettingSearch;
import io.github.modsys.drivers.DriverOption;
import io.github.modsys.drivers.DriverOptions;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes, finds and checks a CE2AR00 from text such as {@code ce2ar00,setting4=0103}. */
public final class Ce2ar00Provider implements DriverProvider {
  private static final DriverOption<String> SETTING_4 = DriverOption.text("setting4", "ABCD");
  private static final DriverOptions<CounterSetup> OPTIONS =
      new DriverOptions<CounterSetup>()
          .addRequired(SETTING_4)
          .add(DriverOption.duration("ordertime", "100ms"), CounterSetup::withOrderTime)
          .add(DriverOption.duration("presetshown", "1s"), CounterSetup::withPresetShown);

  @Override
  public String model() {
    return "ce2ar00";
  }

  @Override
  public String usage() {
    return "ce2ar00%s: metre counter, alone on its port; it shows the four digits after five presses of *"
        .formatted(OPTIONS.usage());
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    CounterSetup setup = setup(bus, spec);
    if (SETTING_4.in(spec).isEmpty()) {
      throw new IllegalArgumentException(
          "ce2ar00 needs option setting4, as in ce2ar00,setting4=0103: the four digits that it"
              + " shows after five presses of *. They place the decimal point, so there is no"
              + " default");
    }
    return counter(setup).asDevice();
  }

  @Override
  public Consumer<Examination> check(Bus bus, DeviceSpec spec) {
    CounterSetup setup = setup(bus, spec);
    return examination -> new CounterCheck(examination, setup, SETTING_4.in(spec)).run();
  }

  @Override
  public Optional<String> find(Bus bus, DeviceSpec spec, Duration timeout) {
    return spec.address().isPresent() || bus.carries() == Link.Carries.MODBUS_FRAMES
        ? Optional.empty()
        : new SettingSearch(setup(bus, spec)).format(timeout).map(format -> spec.toString());
  }

  static Ce2ar00 counter(CounterSetup setup) {
    return Ce2ar00.builder(setup.bus(), Setting4.of(setup.setting().digits()))
        .orderTime(Duration.ofNanos(setup.commandNanos()))
        .presetShown(Duration.ofNanos(setup.presetShownNanos()))
        .build();
  }

  /** Without the option setting4, the setup has the guess from which a check starts. */
  private static CounterSetup setup(Bus bus, DeviceSpec spec) {
    if (spec.address().isPresent()) {
      throw new IllegalArgumentException(
          "a ce2ar00 has no address, and needs a port to itself: write ce2ar00,setting4=ABCD");
    }
    DecodedSetting setting = DecodedSetting.parse(SETTING_4.in(spec).orElse("0103"));
    return OPTIONS.applyTo(CounterSetup.of(bus, setting), spec);
  }
}
