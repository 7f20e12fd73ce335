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
  void aDriversPointsAreAllReadWhateverThePlantPolls() throws IOException {
    host.line.connect(EmulatorProvider.emulator("p211@240,preset1=70"));
    Files.writeString(
        host.folder.resolve("plant.toml"),
        "devices.cutter = { port = 'line', device = 'p211@240', points = ['count'] }");

    assertThat(host.run("read --plant plant.toml cutter --json").done().out())
        .contains("\"preset1\":70");
  }

  @Test
  void backupSavesThePresetsThatTheFirmwareHasAndNamesWhatItLacks() throws IOException {
    String preset = "points.%s = { holding = %s, type = 'uint16', %s }\n";
    String range = "writable = true, min = 0, max = 9, unavailable = [0xFFFF]";
    String old = OLD_FIRMWARE + preset.formatted("a", 0, range) + preset.formatted("b", 1, range);
    Path map = Files.writeString(host.folder.resolve("old.toml"), old);
    host.line.connect(EmulatorProvider.emulator("modbus@21,a=5,b=unavailable,map=" + map));
    Files.writeString(host.folder.resolve("new.toml"), old + preset.formatted("c", 2, range));
    Files.writeString(
        host.folder.resolve("plant.toml"),
        "devices.m = { port = 'line', device = 'modbus@21,map=new.toml', points = ['a', 'b'] }");

    Outcome backup = host.run("backup plant.toml").done();

    assertThat(backup.lines()).endsWith("[devices.m]", "a = 5");
    assertThat(backup.err()).contains("only the presets in `points`", "m: b is unavailable");
  }

  @Test
  void aCommandIsReportedAsSent() {
    assertThat(host.run("set --plant plant.toml meter reset=on").done().out()).contains("sent");
  }
}
