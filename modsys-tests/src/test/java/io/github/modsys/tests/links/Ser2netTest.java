package io.github.modsys.tests.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A real serial server, set up as the docs say, stands between the bus and an emulator's pty. */
@Tag("interop")
class Ser2netTest {
  private static final String RAW = "tcp";
  private static final String TELNET = "telnet,tcp";
  private static final String RFC_2217 = "telnet(rfc2217),tcp";

  private final Bench bench = Bench.realTime(1);
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake, EmulatorProvider.emulator("c113@7,preset=88"));

  @TempDir private Path folder;
  private OutsideServer server;
  private String pty;

  @BeforeEach
  void serveTheCounter() throws IOException {
    pty = line.servePty().port();
    server = new OutsideServer(folder);
    fake.setCount(255);
  }

  @AfterEach
  void stopEverything() throws InterruptedException {
    try (bench) {
      server.stop();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        RAW + "| tcp | BYTES",
        TELNET + "| rfc2217 | BYTES",
        RFC_2217 + "| rfc2217 | BYTES_AND_FORMAT"
      })
  void devicesAreReadSetAndResetInEachMode(String accepter, String mode, Link.Carries carries)
      throws IOException, InterruptedException {
    start(accepter);
    try (Bus bus = open(mode)) {
      P211 counter = P211.on(bus, 240);
      assertThat(counter.count()).isEqualTo(255);
      assertThat(C113.on(bus, 7).preset()).isEqualTo(88);
      // The bytes FF, 0D, 0A, 00 and 11 would not pass Telnet's text mode or a terminal unchanged.
      counter.setPresets(0x000D, 0x0D0A11);
      counter.setPreset1(-1);
      assertThat(fake.preset1()).isEqualTo(-1);
      assertThat(fake.preset2()).isEqualTo(0x0D0A11);
      assertThat(counter.reset().after()).isZero();
      assertThat(bus.carries()).isEqualTo(carries);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {TELNET, RFC_2217})
  void aTelnetPortTakenForAnotherIsNamedBeforeAnythingIsWritten(String accepter)
      throws IOException, InterruptedException {
    start(accepter);
    for (String mode : new String[] {"tcp", "modbus-tcp"}) {
      try (Bus bus = open(mode)) {
        assertThatThrownBy(() -> P211.on(bus, 240).setPreset1(511))
            .isInstanceOf(PortException.class)
            .hasMessageContaining("Use " + server.as("rfc2217"));
      }
    }
    assertThat(line.transcript().requests()).noneMatch(request -> request.contains("F0 10"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {RAW + "| tcp", RFC_2217 + "| rfc2217"})
  void aStoppedServerIsAPortErrorUntilItIsBackAndARestartGoesUnnoticed(String accepter, String mode)
      throws IOException, InterruptedException {
    start(accepter);
    try (Bus bus = open(mode)) {
      P211 counter = P211.on(bus, 240);
      assertThat(counter.count()).isEqualTo(255);

      server.stop();
      assertThatThrownBy(counter::count)
          .isInstanceOf(PortException.class)
          .hasMessageContaining(server.as(mode));
      fake.setCount(456);
      start(accepter);
      assertThat(counter.count()).isEqualTo(456);

      server.stop();
      start(accepter);
      counter.setPreset1(7_000);
      assertThat(fake.preset1()).isEqualTo(7_000);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {RAW + "| tcp", TELNET + "| rfc2217", RFC_2217 + "| rfc2217"})
  void aServerWhoseAdapterIsMissingIsQuoted(String accepter, String mode)
      throws IOException, InterruptedException {
    pty = folder.resolve("ttyUSB0").toString();
    start(accepter);
    try (Bus bus = Bus.builder(server.as(mode)).timeout(Duration.ofMinutes(1)).openLazily()) {
      for (int call = 0; call < 3; call++) {
        assertThatThrownBy(P211.on(bus, 240)::count)
            .isInstanceOf(PortException.class)
            .hasMessageContaining("said \"Device open failure: ");
      }
    }
  }

  private Bus open(String mode) {
    return Bus.builder(server.as(mode)).timeout(Duration.ofSeconds(30)).open();
  }

  private void start(String accepter) throws IOException, InterruptedException {
    Path guide = Path.of(System.getProperty("modsys.root"), "docs/plant/ethernet.md");
    String example = Files.readString(guide).split("```yaml\\R")[1].split("```")[0];
    assertThat(example).contains(RFC_2217 + ",192.168.1.20,2217");
    Path settings = folder.resolve("ser2net.yaml");
    Files.writeString(
        settings,
        example
            .replace(RFC_2217 + ",192.168.1.20,2217", accepter + ",127.0.0.1," + server.port)
            .replace(
                "serialdev,/dev/ttyUSB0,9600o81", "serialdev(nouucplock)," + pty + ",9600n81"));
    Path debian = Path.of("/usr/sbin/ser2net"); // Not on an ordinary user's path.
    String program = Files.isExecutable(debian) ? debian.toString() : "ser2net";
    server.start(program, "-d", "-c", settings.toString());
  }
}
