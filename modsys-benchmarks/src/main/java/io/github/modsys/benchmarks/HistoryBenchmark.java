package io.github.modsys.benchmarks;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.Reading;
import io.github.modsys.production.Production;
import io.github.modsys.server.Plant;
import io.github.modsys.server.PlantServer;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.history.DeviceHistory;
import io.github.modsys.server.history.History;
import io.github.modsys.server.history.HistorySettings;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.LogManager;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A year of 100 cutters that work three shifts, each with 20 stops and 5 runs in every shift, and a
 * month's reports from it by a new JVM. They are read every six minutes, and cut pieces long enough
 * for that, since the file holds hours, stops and runs and not readings.
 */
public final class HistoryBenchmark {
  private static final int DEVICES = 100;
  private static final Duration POLL = Duration.ofMinutes(6);
  private static final int READINGS_IN_A_SHIFT = 80;
  private static final int READINGS_IN_A_RUN = 16;
  private static final int READINGS = 365 * 3 * READINGS_IN_A_SHIFT;
  private static final Instant START = Instant.parse("2025-01-01T05:00:00Z");
  private static final String PLANT =
      """
      [history]
      database_file = "history.db"
      zone = "Europe/Madrid"
      shifts = { morning = "06:00", afternoon = "14:00", night = "22:00" }
      """;

  private HistoryBenchmark() {}

  /** Prints the figures beside their targets. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("history");
    try {
      Path plant = Files.writeString(folder.resolve("plant.toml"), PLANT);
      HistorySettings settings = PlantFile.open(plant).history().orElseThrow();
      fill(settings);
      long start = System.nanoTime();
      History.open(settings, InstantSource.system(), row -> {}).close();
      long checked = (System.nanoTime() - start) / 1_000_000;

      System.out.println("| | measured | target |\n| --- | --- | --- |");
      row(
          "a year of 100 devices",
          Files.size(settings.databaseFile()) / 1_000_000 + " MB",
          "under 400 MB");
      row("checking that file at a server's start", checked + " ms", "stated");
      for (int devices : new int[] {1, DEVICES}) {
        Path file = folder.resolve("wear" + devices + ".db");
        row(
            "written in a day by %s running devices".formatted(devices),
            wear(new HistorySettings(file, settings.shifts()), devices),
            "stated");
      }
      for (String form :
          List.of(
              "--by shift --format table",
              "--by shift --format xlsx",
              "--by total --format table",
              "--list stops --format table",
              "--list stops --format csv",
              "--list runs --format table",
              "--list runs --format xlsx",
              "--by hour --format csv",
              "--by hour --format xlsx")) {
        row(
            "`modsys report %s` of a month: median of 3".formatted(form),
            report(plant, form) + " ms",
            form.contains("hour") ? "stated" : "under 2 s");
      }
      row(
          "the two reports of the panel's day of all machines, over HTTP: median of 5",
          dayView(plant),
          "under 1 s");
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        files.forEach(file -> file.toFile().delete());
      }
      Files.delete(folder);
    }
  }

  /** Asks a server for what the production page needs. The browser's time to draw is left out. */
  static String dayView(Path plant) throws IOException {
    LogManager.getLogManager().reset(); // Each device would log that it is offline.
    StringBuilder text = new StringBuilder(PLANT);
    for (int i = 0; i < DEVICES; i++) {
      text.append(
          "[devices.cutter%s]\nport = '%s'\ndevice = 'p211@%s,decimals=2'\n"
              .formatted(i, plant.resolveSibling("no-port"), i + 1));
      text.append("production = { top_speed = 1.2, cycle = 'preset1' }\n");
    }
    Plant served = Plant.load(Files.writeString(plant, text));
    try (PlantServer server = PlantServer.builder(served).port(0).start()) {
      long[] millis = new long[5];
      long bytes = 0;
      for (int run = 0; run < millis.length; run++) {
        long start = System.nanoTime();
        bytes = 0;
        for (String rows : List.of("by=total", "list=activity")) {
          URI url = server.url().resolve("api/production?from=2025-10-15&to=2025-10-15&" + rows);
          try (InputStream in = url.toURL().openStream()) {
            bytes += in.readAllBytes().length;
          }
        }
        millis[run] = (System.nanoTime() - start) / 1_000_000;
      }
      Arrays.sort(millis);
      return "%s ms for %s kB".formatted(millis[2], bytes / 1000);
    }
  }

  /** Writes the year into a new history. */
  static void fill(HistorySettings settings) {
    try (Bus bus = Bus.builder("unused").openLazily();
        History history = History.open(settings, InstantSource.fixed(START), ended -> {})) {
      Device device = Device.on(bus, "p211,decimals=2");
      Production.Builder cutter =
          Production.of(device, new BigDecimal("1.2")).cycle("preset1").stoppedAfter(POLL);
      List<DeviceHistory> devices = track(history, cutter, DEVICES);
      int count = 0;
      for (int step = 0; step < READINGS; step++) {
        Instant time = START.plus(POLL.multipliedBy(step));
        // In 16 readings it cuts one piece, stops four times and gets one new preset.
        int preset = 3_600 + (step + 8) / READINGS_IN_A_RUN % 2;
        count = step % READINGS_IN_A_RUN == 0 ? 0 : step % 4 == 2 ? count : count + 300;
        Reading reading =
            Reading.of(device, Interval.of(time, time), Map.of("count", count, "preset1", preset));
        for (DeviceHistory each : devices) {
          if (step % READINGS_IN_A_SHIFT == 0) {
            each.command("preset1=3600", "192.168.1.20", "confirmed", "3601.00 to 3600.00");
          }
          each.reading(reading);
        }
        if (step % (3 * READINGS_IN_A_SHIFT) == 0) {
          history.flush();
        }
      }
    }
  }

  /** Runs machines for an hour, with a write as often as the server makes one. Linux only. */
  static String wear(HistorySettings settings, int count) throws IOException {
    Path counters = Path.of("/proc/self/io");
    if (Files.notExists(counters)) {
      return "not measured";
    }
    try (Bus bus = Bus.builder("unused").openLazily();
        History history = History.open(settings, InstantSource.fixed(START), ended -> {})) {
      Device device = Device.on(bus, "p211,decimals=2");
      Production.Builder cutter = Production.of(device, new BigDecimal("1.2")).cycle("preset1");
      List<DeviceHistory> devices = track(history, cutter, count);
      long passed = bytes(counters, "wchar");
      long stored = bytes(counters, "write_bytes");
      for (int step = 0; step < 2_000; step++) {
        Instant time = START.plusMillis(1_800L * step);
        Reading reading =
            Reading.of(device, Interval.of(time, time), Map.of("count", step % 50, "preset1", 50));
        synchronized (history) {
          devices.forEach(each -> each.reading(reading));
          history.flush();
        }
      }
      return "%s MB, which are %s MB in whole blocks"
          .formatted(
              (bytes(counters, "wchar") - passed) * 24 / 1_000_000,
              (bytes(counters, "write_bytes") - stored) * 24 / 1_000_000);
    }
  }

  private static long bytes(Path counters, String name) throws IOException {
    return Files.readAllLines(counters).stream()
        .filter(line -> line.startsWith(name + ": "))
        .mapToLong(line -> Long.parseLong(line.substring(name.length() + 2)))
        .sum();
  }

  private static List<DeviceHistory> track(History history, Production.Builder cutter, int count) {
    return IntStream.range(0, count)
        .mapToObj(index -> "cutter" + index)
        .map(name -> history.track(name, () -> Map.of(name, cutter.build())))
        .toList();
  }

  private static long report(Path plant, String options) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx128m");
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of("io.github.modsys.cli.Main", "report", plant.toString()));
    command.addAll(List.of("--from", "2025-10-01", "--to", "2025-10-31"));
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(List.of("--output", plant + ".out"));
    long[] millis = new long[3];
    for (int run = 0; run < millis.length; run++) {
      long start = System.nanoTime();
      if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
        throw new IllegalStateException("the report failed");
      }
      millis[run] = (System.nanoTime() - start) / 1_000_000;
    }
    Arrays.sort(millis);
    return millis[1];
  }

  private static void row(String what, String measured, String target) {
    System.out.println("| " + what + " | " + measured + " | " + target + " |");
  }
}
