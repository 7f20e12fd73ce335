package com.example.cutter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.ServedLine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts the packaged application in a JVM of its own, and gives it an emulator's port. */
class MainIT {
  private static final String JAR = "target/cutter.jar" + File.pathSeparator;

  @TempDir private Path folder;

  @Test
  void oneDriverBringsInOnlyCoreAndJSerialComm() {
    assertEquals(
        Set.of("modsys-p211.jar", "modsys-core.jar", "jSerialComm.jar"),
        Set.of(new File("target/lib").list()));
  }

  @Test
  void itCutsFromTheClassPath() throws Exception {
    cutTwoPieces(
        "--enable-native-access=ALL-UNNAMED",
        "--class-path",
        JAR + "target/lib/*",
        "com.example.cutter.Main");
  }

  @Test
  void itCutsFromTheModulePath() throws Exception {
    cutTwoPieces(
        "--enable-native-access=com.fazecast.jSerialComm",
        "--module-path",
        JAR + "target/lib",
        "--module",
        "com.example.cutter/com.example.cutter.Main");
  }

  private void cutTwoPieces(String... launch) throws IOException, InterruptedException {
    try (Bench bench = Bench.realTime(1)) {
      Workshop shop = new Workshop(bench);
      ServedLine served = ServedLine.systemHasPtys() ? shop.line.servePty() : shop.line.serveTcp(0);
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(List.of(launch));
      command.addAll(
          List.of(served.port(), folder.resolve("journal").toString(), "1x0.50", "1x0.25"));
      Path output = folder.resolve("output");

      Process application =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(output.toFile())
              .start();
      try {
        assertTrue(application.waitFor(2, TimeUnit.MINUTES), "the application did not end");
      } finally {
        application.destroyForcibly();
      }

      List<String> lines = new ArrayList<>(Files.readAllLines(output));
      lines.removeIf(line -> line.startsWith("waiting: ")); // A busy computer can miss a timeout.
      assertEquals(List.of("piece 1: 0.50 m", "piece 2: 0.25 m", "done: 2 pieces"), lines);
      assertEquals(0, application.exitValue());
      assertEquals(List.of(0.50, 0.25), shop.machine.pieces());
    }
  }
}
