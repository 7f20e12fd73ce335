package io.github.modsys.toml.model;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Register;
import io.github.modsys.drivers.DriverOption;
import io.github.modsys.drivers.DriverOptions;
import io.github.modsys.drivers.MapOption;
import io.github.modsys.modsystems.check.FirstContact;
import io.github.modsys.modsystems.check.Model;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Examination;
import io.github.modsys.spi.RegisterView;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;

/** Makes any ModSystems model from text such as {@code modsystems@9,map=c101.toml}. */
public final class DeclaredModelProvider implements DriverProvider, MapOption {
  private static final DriverOptions<ModSystemsDevice.Builder> OPTIONS =
      new DriverOptions<ModSystemsDevice.Builder>()
          .addRequired(DriverOption.MAP)
          .add(DriverOption.BAUD)
          .add(DriverOption.PARITY.withExample("even|odd|none"))
          .add(DriverOption.CHECK_MODEL, ModSystemsDevice.Builder::checkModel)
          .add(DriverOption.MASK_WRITE, ModSystemsDevice.Builder::maskWrite);

  /** An emulator takes these options too. It takes any other option for a point's name. */
  public static final List<String> OPTION_NAMES = OPTIONS.names();

  @Override
  public String model() {
    return "modsystems";
  }

  @Override
  public String usage() {
    return "modsystems@1-255" + OPTIONS.usage() + ": any ModSystems model, declared in a file";
  }

  @Override
  public Device create(Bus bus, DeviceSpec spec) {
    spec.allowOnly(OPTION_NAMES); // Otherwise a misspelt "map" is reported as missing.
    ModelFile file = new ModelFile(spec, true);
    ModSystemsDevice.Builder device =
        ModSystemsDevice.builder(bus, ModelFile.address(spec), file.format(spec))
            .harmlessToRead(file.points().get(0).register());
    file.reference().ifPresent(device::onlyReference);
    return file.addTo(new RegisterView(OPTIONS.applyTo(device, spec).build(), model()));
  }

  @Override
  public Device addPoints(Device driver, DeviceSpec spec, Model model) {
    ModelFile file = new ModelFile(spec, false);
    file.checkFits(spec, model);
    return file.addTo(RegisterView.extend(driver));
  }

  @Override
  public Consumer<Examination> check(Bus bus, DeviceSpec spec) {
    Device device = create(bus, spec);
    ModelFile file = new ModelFile(spec, true);
    Model model =
        new Model(
            file.reference(),
            file.format(),
            List.of(9600, 19_200, 4800, 2400, 1200),
            file.points().stream().<Register<?, ?>>map(DeclaredPoint::register).toList());
    FirstContact contact = new FirstContact(device, spec, model);
    return examination ->
        contact
            .examine(examination)
            .ifPresent(
                found -> compareWithDisplay(examination, Device.on(bus, examination.name())));
  }

  /** Only the owner can tell whether the file has a number's right address, type and decimals. */
  private static void compareWithDisplay(Examination examination, Device device) {
    for (Point point : device.points()) {
      if (point.type() == Point.Type.NUMBER) {
        String assumption = point.name() + " is what the display shows";
        String question =
            "Keep %s steady, and type what the display shows for it, with its decimal point."
                .formatted(point.name());
        BigDecimal shown = examination.askNumber(assumption, question).orElse(null);
        if (shown == null) {
          continue;
        }
        BigDecimal read = device.read(point.name()).number(point.name());
        String seen =
            "the display shows %s and the map gives %s"
                .formatted(shown.toPlainString(), read.toPlainString());
        if (shown.compareTo(read) == 0) {
          examination.held(assumption, seen);
        } else {
          examination.differs(assumption, seen);
          examination.withholdName(
              "Check the address, type and decimals in the map. `modsys find` shows where a number is.");
        }
      }
    }
  }
}
