package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Parameter;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * A real server whose clock libfaketime sets. Its steady clock stays real. The cutter makes pieces
 * of 1 m, and moves by a few centimetres in each boot, so the certain amount is known.
 */
@Tag("interop")
@EnabledOnOs(OS.LINUX)
class FakedClockTest {
  private static final int START = 2;
  private static final int PIECES = 4;
  private static final int PIECES_AT_MOST = 5;

  private final P211Emulator cutter =
      new P211Emulator(
          P211Config.factory()
              .with(P211Parameter.RELAY_TIME, 0.1)
              .with(P211Parameter.RESET_WHEN_ON, 1));

  @TempDir private Path folder;
  private URI url = URI.create("");

  @Test
  void noBootWithAWrongClockSpoilsARow() throws Exception {
    try (Bench bench = Bench.realTime(1)) {
      Files.writeString(
          folder.resolve("plant.toml"),
          """
          [history]
          database_file = "history.db"
          zone = "UTC"
          shifts = { morning = "06:00", afternoon = "14:00", night = "22:00" }

          [devices.cutter]
          port = "%s"
          device = "p211@240,decimals=2"
          every = "100ms"
          production = { top_speed = 0.3, cycle = "preset1" }
          """
              .formatted(bench.line(cutter).serveTcp(0).port()));
      cutter.setPreset1(100);
      cutter.setCount(30);

      List<String> monday;
      try (ModsysProcess server = boot("2026-01-05T10:10:00Z")) {
        feed(5);
        await("api/production?by=hour&format=csv", ",0.05,0.05,");
        server.pressCtrlC().done();
      }
      try (ModsysProcess server = boot("2026-01-05T11:10:00Z")) {
        await("api/production?by=hour&format=csv", "morning,2026-01-05T11:00");
        monday = rows("by=hour").subList(0, 1);
        server.pressCtrlC().done();
      }

      // It boots in 1970 and is switched off again, before anyone has set its clock.
      try (ModsysProcess server = boot("1970-01-01T00:01:00Z")) {
        server.awaitMessage(line -> line.contains("clock is behind the history"));
        assertThat(get("api/devices/cutter")).contains("\"clock_behind_until\":\"2026-01-05T11:1");
        feed(7);
        server.pressCtrlC().done();
      }

      // It boots in 1970 after 8 h, and is set a little later.
      cutter.setCount((int) cutter.count() + 1);
      try (ModsysProcess server = boot("1970-01-01T00:01:00Z")) {
        feed(11);
        setClock("2026-01-05T19:20:00Z");
        await("api/production?by=total&format=csv", ",0.24,");
        assertThat(cell("by=total", "2026-01-05T06", PIECES_AT_MOST)).isGreaterThan(8 * 1_080);
        server.pressCtrlC().done();
      }

      // It boots with the time of its shutdown after 16 h, and is then set.
      cutter.setCount((int) cutter.count() + 1);
      try (ModsysProcess server = boot("2026-01-05T19:25:00Z")) {
        feed(13);
        setClock("2026-01-06T11:30:00Z");
        await("api/production?format=csv", "morning,2026-01-06T06");
        assertThat(cell("by=shift", "2026-01-05T22", PIECES)).isZero();
        assertThat(cell("by=shift", "2026-01-05T22", PIECES_AT_MOST)).isBetween(8_640L, 8_660L);
        server.pressCtrlC().done();
      }

      // It restarts at once, with its clock ten minutes back, and is then set.
      try (ModsysProcess server = boot("2026-01-06T11:20:00Z")) {
        feed(17);
        setClock("2026-01-06T11:36:00Z");
        await("api/production?by=total&format=csv", ",0.55,");
        assertThat(cell("by=hour", "2026-01-06T11:00", PIECES_AT_MOST)).isLessThan(1_080);
        assertThat(rows("by=hour"))
            .startsWith(monday.get(0))
            .noneMatch(row -> row.contains(",1970-"));
        server.pressCtrlC().done();
      }
    }
  }

  /** Moves the count on by some centimetres, and waits until the server has read that. */
  private void feed(int digits) throws Exception {
    long target = cutter.count() + digits;
    cutter.inputA().pulse(digits, 20.0);
    await("api/devices/cutter", "\"count\":0." + target + ",");
  }

  private ModsysProcess boot(String clock) throws Exception {
    setClock(clock);
    ProcessBuilder builder =
        ModsysProcess.program(
            folder,
            ModsysProcess.jdkTool("java"),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "plant.toml",
            "--http-port",
            "0");
    builder
        .environment()
        .putAll(
            Map.of(
                "LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1",
                "FAKETIME_TIMESTAMP_FILE", folder.resolve("clock").toString(),
                "FAKETIME_CACHE_DURATION", "1",
                "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                "FAKETIME_FORCE_MONOTONIC_FIX", "0"));
    ModsysProcess server = new ModsysProcess(builder, "");
    try {
      url = URI.create(server.awaitLine(line -> line.startsWith("http")));
      await("api/devices/cutter", "\"count\":");
      return server;
    } catch (Exception | AssertionError e) {
      server.close();
      throw e;
    }
  }

  private void setClock(String time) throws IOException {
    long seconds = Duration.between(Instant.now(), Instant.parse(time)).toSeconds();
    Path next = Files.writeString(folder.resolve("next"), "%+d\n".formatted(seconds));
    Files.move(next, folder.resolve("clock"), StandardCopyOption.ATOMIC_MOVE);
  }

  private String get(String path) throws IOException {
    try (InputStream body = url.resolve(path).toURL().openStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private void await(String path, String text) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    for (String body = get(path); !body.contains(text); body = get(path)) {
      assertThat(deadline - System.nanoTime()).as("%s in %s", text, body).isPositive();
      Thread.sleep(100);
    }
  }

  private List<String> rows(String query) throws IOException {
    return get("api/production?format=csv&" + query).lines().skip(1).toList();
  }

  private long cell(String query, String start, int column) throws IOException {
    return rows(query).stream()
        .map(row -> row.split(",", -1))
        .filter(cells -> cells[START].startsWith(start))
        .mapToLong(cells -> Long.parseLong(cells[column]))
        .findFirst()
        .orElseThrow();
  }
}
