package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A meter whose firmware lacks the first point of its map, and has no value for another. */
class MappedDeviceTest {
  private static final String OLD_FIRMWARE =
      """
      points.Energy = { input = 1, type = "uint16" }
      points.l1_voltage = { input = 2, type = "uint16", unavailable = [0xFFFF] }
      points.reset = { coil = 0, readable = false }
      """;

  private final BenchHost host = new BenchHost();

  @BeforeEach
  void connectTheMeter(@TempDir Path folder) throws IOException {
    host.folder = folder;
    Path old = Files.writeString(folder.resolve("old.toml"), OLD_FIRMWARE);
    host.line.connect(
        EmulatorProvider.emulator("modbus@20,map=" + old + ",energy=7,l1_voltage=unavailable"));
    Files.writeString(
        folder.resolve("new.toml"),
        "points.newer = { input = 0, type = 'uint16' }\n" + OLD_FIRMWARE);
    Files.writeString(
        folder.resolve("plant.toml"),
        """
        [devices.meter]
        port = "line"
        device = "modbus@20,map=new.toml"
        points = ["energy", "l1_voltage", "reset"]
        """);
  }

  @Test
  void readAndWatchKeepToThePlantsPoints() {
    Outcome read = host.run("read --plant plant.toml meter --json").done();
    assertThat(read.out()).contains("\"Energy\":7,\"warnings\":[\"l1_voltage is unavailable");

    Outcome csv = host.run("watch --plant plant.toml meter --count 1 --format csv").done();
    assertThat(csv.lines().get(0)).endsWith("newer,Energy,l1_voltage,error,name");
    assertThat(csv.lines().get(1)).endsWith(",,7,,,meter");
  }

  @Test
  void aCommandIsReportedAsSent() {
    assertThat(host.run("set --plant plant.toml meter reset=on").done().out()).contains("sent");
  }
}
