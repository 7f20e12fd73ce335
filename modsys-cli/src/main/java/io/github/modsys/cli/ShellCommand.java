package io.github.modsys.cli;

import io.github.modsys.Bus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Starts JShell with the library imported and `bus` open.",
      "Without a port the bus leads to running emulators. A script ends at its first exception or"
          + " mistake, with status 1."
    },
    customSynopsis = "modsys shell [--port PORT] [SCRIPT] [OPTION...]",
    footer = {"Examples:", "  modsys shell", "  modsys shell --port /dev/ttyUSB0 batch.jsh"})
final class ShellCommand implements Subcommand {
  @Mixin private LineOptions options = new LineOptions();

  @Option(
      names = {"-p", "--port"},
      paramLabel = "PORT",
      order = 0,
      description = PortOptions.PORT_HELP)
  private @Nullable String port;

  @Parameters(
      arity = "0..1",
      paramLabel = "SCRIPT",
      description = "A file of Java snippets in UTF-8, or - for standard input.")
  private @Nullable String script;

  @Override
  public int run(Host host) throws IOException {
    if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      throw new IOException(
          "The shell needs a JDK, and " + System.getProperty("java.home") + " has no JShell.");
    }
    if (script == null) {
      try (ShellSetUp setUp = setUp(host)) {
        return Prompt.run(host, setUp);
      }
    }
    try (Script parsed = new Script(script, read(host, script));
        ShellSetUp setUp = setUp(host)) {
      return parsed.run(host, setUp.snippets());
    }
  }

  private ShellSetUp setUp(Host host) {
    ShellSetUp setUp = new ShellSetUp();
    try {
      if (port == null) {
        setUp.offerEmulators(line -> options.open(host, Bus.builder(line)));
      } else {
        setUp.offerPort(options.open(host, host.bus(port)));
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
          name.equals("-") ? System.in.readAllBytes() : Files.readAllBytes(host.file(name));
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
