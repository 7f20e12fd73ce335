package io.github.modsys.toml.model;

import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.drivers.DriverOption;
import io.github.modsys.modsystems.check.Model;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.RegisterView;
import io.github.modsys.toml.MapKeys;
import io.github.modsys.toml.TomlSection;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/** The file that declares a ModSystems model or adds points to one, version 1. */
public final class ModelFile {

  private static final int P211_REFERENCE = 0x0037;

  private final TomlSection top;
  private final OptionalInt reference;
  private final Optional<Parity> parity;
  private final List<DeclaredPoint> points = new ArrayList<>();

  /**
   * Reads the file that the option {@code map} names.
   *
   * @param hasMain whether the first number is the device's main one
   * @throws IllegalArgumentException with the line of a mistake
   */
  public ModelFile(DeviceSpec spec, boolean hasMain) {
    Path file = Path.of(DriverOption.MAP.in(spec).orElseThrow(ModelFile::incomplete));
    top = MapKeys.open(file, "reference", "parity");
    reference = top.text("reference", ModelFile::referenceOf).orElse(OptionalInt.empty());
    parity = top.text("parity", text -> MapKeys.choice("parity", text, Parity.values()));
    for (TomlSection keys : MapKeys.points(top)) {
      boolean main = hasMain && points.stream().allMatch(each -> each.bit().isPresent());
      DeclaredPoint point = DeclaredPoint.read(keys, main);
      for (DeclaredPoint other : points) {
        if (point.clashesWith(other)) {
          throw keys.wrong(
              "%s overlaps %s, which takes 0x%X to 0x%X. An address counts bytes"
                  .formatted(keys.name(), other.point().name(), other.address(), other.end() - 1));
        }
      }
      points.add(point);
    }
  }

  /** Returns the address on the line, which a declared model must be given. */
  public static int address(DeviceSpec spec) {
    return spec.address(1, 255).orElseThrow(ModelFile::incomplete);
  }

  /** Returns the program reference that the device's identity must have, if the file names one. */
  public OptionalInt reference() {
    return reference;
  }

  /** Returns the points in the file's order. */
  public List<DeclaredPoint> points() {
    return List.copyOf(points);
  }

  /** Returns the format that the file gives. */
  LineFormat format() {
    return LineFormat.of(9600, parity.orElse(Parity.EVEN));
  }

  /** Returns the format of a device, whose options override the file. */
  public LineFormat format(DeviceSpec spec) {
    return LineFormat.of(
        DriverOption.BAUD.in(spec).orElse(format().baud()),
        DriverOption.PARITY.in(spec).orElse(format().parity()));
  }

  /** Adds the points to a view, and returns the finished device. */
  Device addTo(RegisterView view) {
    TomlSection tables = top.section("points").orElseThrow();
    points.forEach(point -> tables.at(point.point().name(), () -> point.addTo().apply(view)));
    return view.build();
  }

  /** Refuses a file that was written for another model than the driver's. */
  void checkFits(DeviceSpec spec, Model model) {
    if (DriverOption.CHECK_MODEL.in(spec).orElse(true)
        && reference.isPresent()
        && !reference.equals(model.reference())) {
      throw top.wrong("reference", "this file is for another model than " + spec.model());
    }
    if (spec.option("parity").isEmpty()
        && parity.isPresent()
        && parity.get() != model.usual().parity()) {
      throw top.wrong(
          "parity",
          "%s uses another parity. If this unit differs, add the option parity=%s to its name"
              .formatted(spec.model(), format().parity().name().toLowerCase(Locale.ROOT)));
    }
  }

  private static OptionalInt referenceOf(String text) {
    String model = text.strip().toUpperCase(Locale.ROOT);
    if (model.equals("P211") || model.equals("P037")) {
      return OptionalInt.of(P211_REFERENCE);
    }
    if (!model.matches("(0X)?[0-9A-F]{4}")) {
      throw new IllegalArgumentException(
          "reference must be the model that `modsys scan` shows, such as \"C101\", not \"%s\""
              .formatted(text));
    }
    return OptionalInt.of(Integer.parseInt(model.substring(model.length() - 4), 16));
  }

  private static IllegalArgumentException incomplete() {
    return new IllegalArgumentException(
        "a declared model needs its address and its map, as in modsystems@9,map=c101.toml");
  }
}
