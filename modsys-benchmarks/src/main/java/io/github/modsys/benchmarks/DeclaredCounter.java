package io.github.modsys.benchmarks;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.drivers.Drivers;
import io.github.modsys.emulators.ModSystemsEmulator;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** An emulated ModSystems model that has no driver, and the file that declares it. */
public final class DeclaredCounter extends ModSystemsEmulator {
  private static final Path FILE =
      saved(
          """
          reference = "C101"
          points.value = { address = 0x143, type = "uint24" }
          points.total = { address = 0x149, type = "int32", counts_up = true }
          points.preset = { address = 0x140, type = "uint24", writable = true, min = 0, max = 999999 }
          """);

  /** The search makes thousands of drivers, and Device.on would scan the class path for each. */
  private static final DriverProvider PROVIDER = Drivers.of("modsystems");

  public volatile int value;
  public volatile int total;
  public volatile int preset;

  /** Creates the device at an address. */
  public DeclaredCounter(int address, LineFormat.Parity parity) {
    super("modsystems", address, LineFormat.of(9600, parity), 0xC101);
    readable(0x143, 3, () -> value);
    readable(0x149, 4, () -> total);
    writable(0x140, 3, () -> preset, written -> preset = written);
  }

  /** Returns the device that the file gives. */
  public static Device driver(Bus bus, int address, LineFormat.Parity parity, boolean checkModel) {
    String name =
        "modsystems@%s,map=%s,parity=%s,checkmodel=%s"
            .formatted(address, FILE, parity.name().toLowerCase(Locale.ROOT), checkModel);
    return PROVIDER.create(bus, DeviceSpec.parse(name));
  }

  private static Path saved(String text) {
    try {
      Path file = Files.createTempFile("c101", ".toml");
      file.toFile().deleteOnExit();
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
