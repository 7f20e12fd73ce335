package io.github.modsys.cli.emulation;

import io.github.modsys.Point;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.ModSystemsEmulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.toml.model.DeclaredModelProvider;
import io.github.modsys.toml.model.DeclaredPoint;
import io.github.modsys.toml.model.ModelFile;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;

/**
 * Emulates a ModSystems model that is declared in a file. It is here because modsys-toml and
 * modsys-emulators do not depend on each other.
 */
public final class DeclaredEmulatorProvider implements EmulatorProvider {
  @Override
  public String model() {
    return "modsystems";
  }

  @Override
  public String help() {
    return """
        map=FILE       the model's file; the other options are as for the driver
        POINT=VALUE    what one of its points holds at first
        """;
  }

  @Override
  public Emulator create(DeviceSpec spec) {
    DeclaredEmulator emulator = new DeclaredEmulator(spec, new ModelFile(spec, true));
    spec.options().forEach(emulator::apply);
    return emulator;
  }

  /** Memory that holds the file's points, all zero at first. It neither counts nor switches. */
  private static final class DeclaredEmulator extends ModSystemsEmulator {
    /** How many bytes a driver that does not ask for the identity reads from the first point. */
    private static final int FENCE_BYTES = 10;

    private final byte[] memory = new byte[0x10000];
    private final List<DeclaredPoint> points;
    private final StringBuilder driverSpec;

    DeclaredEmulator(DeviceSpec spec, ModelFile file) {
      super("modsystems", ModelFile.address(spec), file.format(spec), file.reference().orElse(0));
      points = file.points();
      driverSpec = new StringBuilder(name());
      BitSet readable = new BitSet();
      BitSet writable = new BitSet();
      readable.set(points.get(0).address(), points.get(0).address() + FENCE_BYTES);
      for (DeclaredPoint point : points) {
        readable.set(point.address(), point.end());
        if (point.point().isWritable()) {
          // A bit is written by a mask write, which also covers the next byte.
          writable.set(point.address(), point.end() + (point.bit().isPresent() ? 1 : 0));
        }
      }
      readable.or(writable);
      readable.get(0, memory.length).stream().forEach(at -> declare(at, writable.get(at)));
    }

    @Override
    public String driverSpec() {
      return driverSpec.toString();
    }

    private void declare(int address, boolean writable) {
      if (writable) {
        writable(address, 1, () -> memory[address], value -> memory[address] = (byte) value);
      } else {
        readable(address, 1, () -> memory[address]);
      }
    }

    private void apply(String option, String text) {
      if (DeclaredModelProvider.OPTION_NAMES.contains(option)) {
        driverSpec.append(',').append(option).append('=').append(text);
        return;
      }
      DeclaredPoint declared = pointNamed(option);
      Object value = declared.point().withAccess(Point.Access.READ_WRITE).check(text);
      if (value instanceof BigDecimal number) {
        long digits = declared.point().toDigits(number);
        for (int at = declared.address(); at < declared.end(); at++, digits >>= Byte.SIZE) {
          memory[at] = (byte) digits;
        }
      } else {
        int mask = 1 << declared.bit().orElseThrow();
        int others = memory[declared.address()] & ~mask;
        memory[declared.address()] = (byte) (value.equals(true) ? others | mask : others);
      }
    }

    private DeclaredPoint pointNamed(String name) {
      return points.stream()
          .filter(each -> each.point().name().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      "\"%s\" is neither a point of the map nor one of the options %s"
                          .formatted(name, DeclaredModelProvider.OPTION_NAMES)));
    }
  }
}
