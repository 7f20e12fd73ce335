package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Parameter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a real server several times while two machines run on. {@code -Dkills=50} tries more. */
@Tag("interop")
class KilledServerTest {
  private static final int KILLS = Integer.getInteger("kills", 6);
  private static final int PIECES = 4;
  private static final int AMOUNT = 6;

  private final BenchHost host = new BenchHost();
  private final P211Emulator winder = new P211Emulator(1);
  private final P211Emulator cutter =
      new P211Emulator(
          P211Config.factory()
              .with(P211Parameter.RELAY_TIME, 0.1)
              .with(P211Parameter.RESET_WHEN_ON, 1));

  @TempDir private Path folder;

  @Test
  void theFileStaysSoundAndTheTruthWithinItsBounds() throws Exception {
    host.folder = folder;
    try (Bench bench = Bench.realTime(1)) {
      Files.writeString(
          folder.resolve("plant.toml"),
          """
          [history]
          database_file = "history.db"

          [devices.cutter]
          port = "%1$s"
          device = "p211@240,decimals=2"
          every = "250ms"
          production = { top_speed = 1.2, cycle = "preset1" }

          [devices.winder]
          port = "%1$s"
          device = "p211@1"
          every = "250ms"
          production = { top_speed = 120 }
          """
              .formatted(bench.line(cutter, winder).serveTcp(0).port()));
      cutter.setPreset1(250);
      winder.setCount(500_000); // So far from zero that no reset can hide in a restart.
      try (ModsysProcess first = serve()) {
        awaitAmount(first, () -> 0);
        cutter.inputA().run(100);
        winder.inputA().run(100);
        await(() -> sum("cutter", PIECES).signum() > 0);
        first.signal("KILL");
      }
      Random random = new Random(1);
      for (int kill = 1; kill < KILLS; kill++) {
        try (ModsysProcess server = serve()) {
          // Every third kill comes while the server starts, and the others while it writes.
          if (kill % 3 > 0) {
            server.awaitLine(line -> line.startsWith("http"));
          }
          Thread.sleep(random.nextInt(3_000));
          assertThat(server.signal("KILL").status()).as("it ran until killed").isEqualTo(137);
        }
      }
      cutter.inputA().stop();
      winder.inputA().stop();
      try (ModsysProcess last = serve()) {
        // The winder's amount is exact, so anything lost or counted twice keeps this waiting.
        awaitAmount(last, winder::totaliser);
        last.pressCtrlC().done();
      }
      assertThat(sum("winder", AMOUNT)).isEqualTo(BigDecimal.valueOf(winder.totaliser()));
      assertThat(BigDecimal.valueOf(cutter.resets()))
          .isBetween(sum("cutter", PIECES), sum("cutter", PIECES + 1));
      assertThat(BigDecimal.valueOf(cutter.totaliser(), 2))
          .isBetween(sum("cutter", AMOUNT), sum("cutter", AMOUNT + 1));
      assertThat(sum("cutter", PIECES)).isPositive();
    }
  }

  /** Each start checks the whole file, and refuses one that is not sound. */
  private ModsysProcess serve() throws IOException {
    return new ModsysProcess(
        ModsysProcess.program(
            folder,
            ModsysProcess.jdkTool("java"),
            "-XX:TieredStopAtLevel=1",
            "-Dorg.sqlite.tmpdir=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "plant.toml",
            "--http-port",
            "0"),
        "");
  }

  /**
   * Waits until both machines' rows are up to date. The amount is asked for each time, since a
   * pulse that was under way at a stop still counts.
   */
  private void awaitAmount(ModsysProcess server, LongSupplier amount) throws Exception {
    server.awaitLine(line -> line.startsWith("http"));
    await(
        () ->
            !rows("cutter").isEmpty()
                && !rows("winder").isEmpty()
                && sum("winder", AMOUNT).equals(BigDecimal.valueOf(amount.getAsLong()))
                && sum("cutter", PIECES + 1).longValue() >= cutter.resets()
                && sum("cutter", AMOUNT + 1).movePointRight(2).longValue() >= cutter.totaliser());
  }

  private void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    while (!condition.getAsBoolean()) {
      assertThat(deadline - System.nanoTime())
          .as(() -> "%s and %s in %s".formatted(cutter.totaliser(), winder.totaliser(), rows("")))
          .isPositive();
      Thread.sleep(500);
    }
  }

  /** Leaves out the row without figures that a counter has until the server's first write. */
  private List<String> rows(String name) {
    return host.run("report plant.toml --format csv").done().lines().stream()
        .filter(row -> row.startsWith(name) && !row.contains("never read"))
        .toList();
  }

  private BigDecimal sum(String name, int column) {
    return rows(name).stream()
        .map(row -> new BigDecimal(row.split(",", -1)[column]))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
