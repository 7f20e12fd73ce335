package io.github.modsys.cli.shell;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.cli.emulation.Demos;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.cli.output.ReadingText;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;

/** The imports and the variables with which a shell starts, and its welcome text. */
public final class ShellSetUp implements AutoCloseable {
  /** The shell's own variables, and names that would hide the packages in its declarations. */
  private static final Set<String> RESERVED = Set.of("args", "devices", "io", "java");

  private final Set<String> packages =
      new TreeSet<>(
          List.of(
              "java.io",
              "java.math",
              "java.nio.file",
              "java.time",
              "java.util",
              "java.util.concurrent",
              "java.util.function",
              "java.util.stream",
              "io.github.modsys",
              "io.github.modsys.check",
              "io.github.modsys.emulators",
              "io.github.modsys.j2mod",
              "io.github.modsys.j2mod.map",
              "io.github.modsys.production",
              "io.github.modsys.server"));
  private final List<String> declarations = new ArrayList<>();
  private final Map<String, String> variables = new LinkedHashMap<>();
  private Targets targets = new Targets();
  private @Nullable Bench bench;
  private String example = "Device.on(bus, \"MODEL@ADDRESS\").read()";

  public ShellSetUp() {
    // A driver keeps its provider in its own package, or in one called provider just below.
    for (DriverProvider provider : ServiceLoader.load(DriverProvider.class)) {
      packages.add(provider.getClass().getPackageName().replaceFirst("\\.provider$", ""));
    }
  }

  public void offerPort(Bus bus) {
    offerBus("bus", bus, "open on " + bus.name());
  }

  /** Offers all devices in a map, and each in a variable too if Java allows its name. */
  public void offerPlant(Targets plant) {
    targets = plant;
    Map<String, Device> devices = new LinkedHashMap<>();
    plant.devices().forEach(device -> devices.put(plant.label(device), device));
    String type = Device.class.getName();
    String mapType = "java.util.Map<String, " + type + ">";
    offer(mapType, "devices", Collections.unmodifiableMap(devices), "the plant's devices by name");
    devices.forEach(
        (name, device) -> {
          if (SourceVersion.isName(name) && !name.contains(".") && !RESERVED.contains(name)) {
            offer(type, name, device, device.toString());
          }
        });
    example = "devices.keySet()";
  }

  public void offerArguments(List<String> arguments) {
    offer("args", arguments.toArray(String[]::new), "the script's arguments");
  }

  /** Starts each model's demo. Those with addresses share {@code bus}; the others get their own. */
  public void offerEmulators(Function<VirtualLine, Bus> opener) {
    bench = Bench.realTime(1);
    VirtualLine shared = bench.line();
    Set<Integer> taken = new HashSet<>();
    variables.put("bus", ""); // Makes it the first line of the welcome text.
    offer("bench", bench, "the emulators' clock and lines, in real time");
    for (Emulator emulator : Demos.emulators()) {
      DeviceSpec name = DeviceSpec.parse(emulator.name());
      String suffix = name.model().toUpperCase(Locale.ROOT).replace('-', '_');
      OptionalInt address = name.address();
      packages.add(emulator.getClass().getPackageName());
      if (address.isPresent() && taken.add(address.getAsInt())) {
        shared.connect(emulator);
        example = "Device.on(bus, \"" + emulator.driverSpec() + "\").read()";
      } else {
        Bus own = opener.apply(bench.line(emulator));
        offerBus("bus" + suffix, own, "open on a line with " + emulator.driverSpec() + " alone");
      }
      offer("fake" + suffix, emulator, "the emulator of " + emulator.driverSpec());
    }
    List<String> names = shared.devices().stream().map(Emulator::name).toList();
    offerBus(
        "bus", opener.apply(shared), "open on a line of emulators: " + String.join(" ", names));
  }

  /** Returns the Java that runs first, one snippet each. */
  public List<String> snippets() {
    List<String> snippets = new ArrayList<>();
    for (String name : packages) {
      if (!name.isEmpty()) { // A driver of one's own may have no package.
        snippets.add("import " + name + ".*;");
      }
    }
    snippets.addAll(declarations);
    // Java skips assert statements unless they are switched on.
    snippets.add("new Object() {}.getClass().getClassLoader().setDefaultAssertionStatus(true);");
    return snippets;
  }

  List<String> welcome() {
    List<String> lines = new ArrayList<>();
    lines.add("The ModSys library is imported, and these are ready:");
    lines.addAll(ReadingText.columns(variables));
    lines.add("Try " + example);
    lines.add("Tab completes, and /exit or Ctrl-D ends the shell.");
    return lines;
  }

  @Override
  public void close() {
    targets.close();
    if (bench != null) {
      bench.close();
    }
  }

  private void offerBus(String name, Bus bus, String words) {
    offer(name, targets.own(bus), words);
  }

  private void offer(String name, Object value, String words) {
    offer(value.getClass().getCanonicalName(), name, value, words);
  }

  private void offer(String type, String name, Object value, String words) {
    declarations.add(ShellVariables.declare(type, name, value));
    variables.put(name, words);
  }
}
