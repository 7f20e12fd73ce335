package io.github.modsys.cli.command;

import io.github.modsys.Bus;
import io.github.modsys.cli.options.LineOptions;
import io.github.modsys.cli.options.PortOptions;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.cli.shell.InteractiveShell;
import io.github.modsys.cli.shell.Script;
import io.github.modsys.cli.shell.ShellSetUp;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.PlantDevices;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Starts JShell with the library imported and `bus` open.",
      "Without a port or a plant file, the bus leads to running emulators. A script ends at its"
          + " first exception or compile error, with status 1."
    },
    customSynopsis = "modsys shell [--port PORT | --plant FILE] [SCRIPT [ARGUMENT...]] [OPTION...]",
    footer = {
      "Examples:",
      "  modsys shell",
      "  modsys shell --port /dev/ttyUSB0 batch.jsh",
      "  modsys shell --plant plant.toml order.jsh 2,50"
    })
final class ShellCommand implements Subcommand {
  private static final String EMULATOR_WARNING =
      "The script runs on emulators, and reaches no real device. Give --port or --plant, or give"
          + " --emulated if you want this.";

  @Mixin private LineOptions options = new LineOptions();

  @Option(
      names = {"-p", "--port"},
      paramLabel = "PORT",
      order = 0,
      description = PortOptions.PORT_HELP)
  private @Nullable String port;

  @Option(
      names = "--plant",
      paramLabel = "FILE",
      order = 1,
      description = "In place of --port: gives the devices of this plant file by their names.")
  private @Nullable String plant;

  @Option(
      names = "--emulated",
      order = 2,
      description = "In place of --port: runs on emulators, with no warning for a script.")
  private boolean emulated;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "SCRIPT",
      description = "A file of Java snippets in UTF-8, or - for standard input.")
  private @Nullable String script;

  @Parameters(
      index = "1..*",
      paramLabel = "ARGUMENT",
      description = "Goes into the script's `args`. Put -- before one that starts with a dash.")
  private List<String> arguments = new ArrayList<>();

  @Override
  public int run(Host host) throws IOException {
    if (Stream.of(port != null, plant != null, emulated).filter(given -> given).count() > 1) {
      throw new IllegalArgumentException("give only one of --port, --plant and --emulated");
    }
    if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      throw new IOException(
          "The shell needs a JDK, and " + System.getProperty("java.home") + " has no JShell.");
    }
    if (script == null) {
      try (ShellSetUp setUp = setUp(host)) {
        return InteractiveShell.run(host, setUp);
      }
    }
    try (Script parsed = new Script(script, read(host, script));
        ShellSetUp setUp = setUp(host)) {
      if (port == null && plant == null && !emulated) {
        host.err().println(EMULATOR_WARNING);
      }
      setUp.offerArguments(arguments);
      return parsed.run(host, setUp.snippets());
    }
  }

  private ShellSetUp setUp(Host host) {
    ShellSetUp setUp = new ShellSetUp();
    try {
      if (port != null) {
        setUp.offerPort(options.open(host, host.bus(port)));
      } else if (plant != null) {
        setUp.offerPlant(Targets.inPlant(host, PlantDevices.read(host.file(plant)), options));
      } else {
        setUp.offerEmulators(line -> options.open(host, Bus.builder(line)));
      }
      return setUp;
    } catch (RuntimeException e) {
      setUp.close();
      throw e;
    }
  }

  private static String read(Host host, String name) {
    try {
      byte[] bytes =
          name.equals("-") ? host.in().readAllBytes() : Files.readAllBytes(host.file(name));
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException("the script " + name + " does not exist", e);
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("the script " + name + " is not text in UTF-8", e);
    } catch (IOException e) {
      throw new IllegalArgumentException("the script " + name + " cannot be read: " + e, e);
    }
  }
}
