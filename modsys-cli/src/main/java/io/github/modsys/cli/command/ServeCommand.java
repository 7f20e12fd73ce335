package io.github.modsys.cli.command;

import io.github.modsys.cli.emulation.DemoHistory;
import io.github.modsys.cli.emulation.Demos;
import io.github.modsys.cli.options.WholeNumbers;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.emulators.Bench;
import io.github.modsys.server.Plant;
import io.github.modsys.server.PlantServer;
import io.github.modsys.server.commandline.PlantServing;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Serves a plant to browsers, MQTT and Modbus TCP, until Ctrl-C.",
      "The panel's address is printed on standard output, and the log on standard error. The"
          + " environment variable MODSYS_TOKEN, if set, is the token that clients must show."
    },
    customSynopsis = "modsys serve (PLANT.toml | --demo) [--allow-writes] [OPTION...]",
    footer = {"Examples:", "  modsys serve --demo", "  modsys serve plant.toml --allow-writes"})
final class ServeCommand implements Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "PLANT.toml",
      description = "Names the devices, their ports and the ports' settings.")
  private @Nullable String file;

  @Option(names = "--demo", description = "Serves an emulator of each model, and allows writes.")
  private boolean demo;

  @Option(
      names = "--allow-writes",
      description = "Lets the panel, HTTP, MQTT and Modbus TCP set presets, reset and restart.")
  private boolean allowWrites;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      description = "The IP address to listen on (127.0.0.1). Beyond loopback it needs a token.")
  private @Nullable String listen;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The TCP port to listen on (8080). 0 takes any free one.")
  private @Nullable String httpPort;

  @Option(
      names = "--check",
      description = "Only checks the plant file, and lists its devices and their Modbus registers.")
  private boolean check;

  @Option(names = "--trace", description = "Prints every frame on standard error.")
  private boolean trace;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Records the line, for the port replay:FILE. Several get numbered files.")
  private @Nullable String record;

  @Override
  public int run(Host host) throws IOException, InterruptedException {
    if (demo == (file != null)) {
      throw new IllegalArgumentException("give either a plant file or --demo");
    }
    if (file != null) {
      return serve(host, host.file(file));
    }
    Path folder = Files.createTempDirectory("modsys-demo");
    try (Bench bench = Bench.realTime(1)) {
      Path plant = Files.writeString(folder.resolve("plant.toml"), Demos.plantFile(bench));
      DemoHistory.write(plant, bench.clock().instant());
      return serve(host, plant);
    } finally {
      try (Stream<Path> made = Files.walk(folder)) {
        made.sorted(Comparator.reverseOrder()).forEach(each -> each.toFile().delete());
      }
    }
  }

  private int serve(Host host, Path path) throws IOException, InterruptedException {
    PlantServer.Builder builder = configure(host, Plant.load(path));
    if (check) {
      PlantServing.describe(
          path, host.out()::println, text -> host.err().println("Warning: " + text));
      return Exit.DONE;
    }

    CountDownLatch stopped = new CountDownLatch(1);
    host.onStop(stopped::countDown);
    try (PlantServer server = builder.start();
        Closeable announcement = PlantServing.announce(path, server.url())) {
      String access = allowWrites || demo ? "with writes allowed" : "read-only";
      host.err().println("Serving until Ctrl-C, " + access + ". The panel is at:");
      host.out().println(server.url());
      host.await(stopped);
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
    return Exit.DONE;
  }

  private PlantServer.Builder configure(Host host, Plant plant) {
    PlantServer.Builder builder = PlantServer.builder(plant).allowWrites(allowWrites || demo);
    if (listen != null) {
      builder.listen(listen);
    }
    if (httpPort != null) {
      builder.port(WholeNumbers.parse("--http-port", httpPort, 0, 65_535));
    }
    if (trace) {
      builder.frameListener(host.err()::println);
    }
    if (record != null) {
      builder.record(host.file(record));
    }
    host.token().ifPresent(builder::token);
    return builder;
  }
}
