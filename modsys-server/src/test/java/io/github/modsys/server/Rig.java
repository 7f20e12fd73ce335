package io.github.modsys.server;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A P211 "cutter" with two decimals and a C113 "winder" on one emulated line, in real time. */
final class Rig implements AutoCloseable {
  static final Duration EVERY = Duration.ofMillis(100);
  private static final Pattern TCP_PORT = Pattern.compile("\\bport = .(tcp://[0-9.:]+)");

  final Bench bench = Bench.realTime(1);
  final P211Emulator cutter = new P211Emulator(240);
  final C113Emulator winder = new C113Emulator(7);
  final VirtualLine line = bench.line(cutter, winder);
  private final List<AutoCloseable> opened = new ArrayList<>(List.of(bench));

  Plant.Builder plant() {
    Bus bus = own(Bus.over(line));
    return Plant.builder()
        .device("cutter", Device.on(bus, "p211@240,decimals=2"), EVERY)
        .device("winder", Device.on(bus, "c113@7"), EVERY);
  }

  /** Returns the driver of an emulator that has a line to itself. */
  Device alone(Emulator emulator, String options) {
    return Device.on(own(Bus.over(bench.line(emulator))), emulator.driverSpec() + options);
  }

  /**
   * Serves a plant file, in which LINE stands for this rig's line as a serial server. Unless the
   * file sets up its ports, their timeout is longer than any stall of the computer.
   */
  PlantServer serve(Path folder, String plantFile, boolean allowWrites) throws IOException {
    String text = plantFile.replace("LINE", own(line.serveTcp(0)).port());
    if (!text.contains("[ports.")) {
      text +=
          TCP_PORT
              .matcher(text)
              .results()
              .map(port -> "%n[ports.'%s']%ntimeout = '30s'".formatted(port.group(1)))
              .distinct()
              .collect(Collectors.joining());
    }
    Plant plant = Plant.load(Files.writeString(folder.resolve("plant.toml"), text));
    return start(PlantServer.builder(plant).allowWrites(allowWrites));
  }

  /** Makes a device count as silent at once, with no wait for a timeout. */
  void silence(Emulator device) {
    line.inject(Fault.exceptionReply(0x0B).on(device));
  }

  PlantServer start(PlantServer.Builder builder) {
    return own(builder.port(0).start());
  }

  Client serve(Plant plant, boolean allowWrites) {
    return new Client(start(PlantServer.builder(plant).allowWrites(allowWrites)).url());
  }

  Client serve(boolean allowWrites) {
    Client client = serve(plant().build(), allowWrites);
    client.awaitOnline("cutter");
    client.awaitOnline("winder");
    return client;
  }

  <T extends AutoCloseable> T own(T resource) {
    opened.add(0, resource);
    return resource;
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable resource : opened) {
      resource.close();
    }
  }
}
