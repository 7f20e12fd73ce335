package io.github.modsys.cli;

import static io.github.modsys.emulators.spi.EmulatorProvider.emulator;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.cli.system.Exit;
import io.github.modsys.emulators.OtherMaster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on a line that has a PLC. */
class ListenTest {
  private final BenchHost host = new BenchHost(emulator("p211@240,count=1029"));
  private final OtherMaster plc = host.line.otherMaster(ofMillis(200)).read(240, 0x7E4, 2);

  @AfterEach
  void nothingWasSent() {
    assertThat(host.line.transcript().requests()).isEmpty();
  }

  @Test
  void anUnknownModelsPointsAreShownAsAGuess() {
    plc.read(240, 0xBB8, 2).read(9, 0x10, 1).timeout(ofMillis(100));

    Outcome outcome = host.run("listen --port line --for 10s").done();

    assertThat(outcome.out())
        .contains("address 240  read 2 registers at 0x7E4: 04 05 00 00  (as a p211: count=1029)")
        .contains("address 9  read 1 register at 0x10: no reply")
        .contains("Heard on virtual line at 9600 8O1:")
        .contains("address 240: p211@240, if its label says so")
        .contains("address 9: modbus@9,map=FILE,parity=odd, with a map")
        .containsPattern("0xBB8 \\(preset1\\): 50 times, every 200 ms");
  }

  @Test
  void aNamedDeviceOrAnOverheardIdentityGivesNamedPoints() {
    assertThat(host.run("listen --port line p211@240,decimals=2 --for 2s").done().out())
        .contains("p211@240  read 2 registers at 0x7E4: 04 05 00 00  count=10.29")
        .contains("address 240: p211@240,decimals=2" + System.lineSeparator());

    plc.request(new byte[] {(byte) 240, 0x11});
    host.after(2_000, host::pressCtrlC);
    assertThat(host.run("listen --port line").done().out())
        .contains("p211@240  read 2 registers at 0x7E4: 04 05 00 00  count=1029")
        .contains("address 240: p211@240" + System.lineSeparator());
  }

  @Test
  void theNameStatesASpeedThatWasFound() {
    BenchHost slow = new BenchHost(emulator("p211@5,baud=2400"));
    slow.line.otherMaster(ofMillis(200)).read(5, 0x7E4, 2);

    assertThat(slow.run("listen --port line --for 20s").done().out())
        .contains("at 2400 8O1", "address 5: p211@5,baud=2400,");
    assertThat(slow.run("listen --port line --for 20s --baud 9600 --parity even").done().out())
        .startsWith("No Modbus RTU frame was heard");
  }

  @Test
  void aRecordingReplaysToItsEndAndCanBeRead(@TempDir Path folder) {
    Path file = folder.resolve("line.txt");
    Outcome live = host.run("listen --port line --for 3s --record " + file).done();

    assertThat(host.run("listen --port replay:" + file).done().out())
        .startsWith(live.out().substring(0, live.out().indexOf("Heard on")));
    assertThat(host.run("read --listen-only p211 --port replay:" + file).done().out())
        .contains("count  1029");
  }

  @Test
  void readShowsWhatIsAskedForAlsoByAPlantFile(@TempDir Path folder) throws IOException {
    host.folder = folder;
    Files.writeString(
        folder.resolve("plant.toml"),
        """
        [ports."line"]
        listen_only = true

        [devices.cutter]
        port = "line"
        device = "p211@240,decimals=1"
        """);

    assertThat(host.run("read --port line p211@240 --listen-only").done().lines())
        .containsExactly("p211@240", "  count  1029");
    assertThat(host.run("read --plant plant.toml cutter").done().out()).contains("count  102.9");
    assertThat(host.run("set --plant plant.toml cutter preset1=5").complaint(Exit.FAILED))
        .contains("only listens");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scan",
        "check",
        "check p211@240",
        "read p211@240 --look-first",
        "reset p211@240 --look-first",
        "peek 240 0x7E4 4 --look-first"
      })
  void aFirstLookKeepsACommandOffTheLine(String command) {
    assertThat(host.run(command + " --port line").complaint(Exit.FAILED))
        .contains("Another master", "nothing was sent", "`modsys listen --port");
  }

  @ParameterizedTest
  @ValueSource(strings = {"24ed@3", "--for 5", "--baud 0", "--parity mark"})
  void wrongUsageOpensNoPort(String words) {
    host.run("listen --port line " + words).complaint(Exit.USAGE);
    assertThat(host.bench.elapsed()).isZero();
  }
}
