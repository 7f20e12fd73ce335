package io.github.modsys.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.PortException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real serial server stands between the bus and an emulator's pty. */
@Tag("interop")
class Ser2netTest {
  private final Bench bench = Bench.realTime(1);
  private final P211Emulator fake = new P211Emulator(240);

  @TempDir private Path folder;
  private int port;
  private Process server;
  private Bus bus;
  private P211 counter;

  @BeforeEach
  void serveTheCounter() throws IOException, InterruptedException {
    ServedLine pty = bench.line(fake).servePty();
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    Files.writeString(
        folder.resolve("ser2net.yaml"),
        """
        connection: &line
          accepter: tcp,127.0.0.1,%s
          connector: serialdev(nouucplock),%s,9600n81,local
          options:
            kickolduser: true
        """
            .formatted(port, pty.port()));
    bus = Bus.builder("tcp://127.0.0.1:" + port).timeout(Duration.ofSeconds(2)).openLazily();
    counter = P211.on(bus, 240);
    fake.setCount(123);
    startServer();
  }

  @AfterEach
  void stopEverything() throws InterruptedException {
    try (bench;
        Bus closing = bus) {
      if (server != null) {
        server.destroyForcibly().waitFor();
      }
    }
  }

  @Test
  void aCounterIsReadSetAndResetThroughTheServer() {
    assertThat(counter.count()).isEqualTo(123);
    // The bytes FF, 0D, 0A and 11 would not pass a telnet connection or a terminal unchanged.
    counter.setPresets(-1, 0x0D0A11);
    assertThat(fake.preset1()).isEqualTo(-1);
    assertThat(fake.preset2()).isEqualTo(0x0D0A11);
    assertThat(counter.reset().after()).isZero();
  }

  @Test
  void aStoppedServerIsAPortErrorUntilItIsBack() throws IOException, InterruptedException {
    assertThat(counter.count()).isEqualTo(123);

    server.destroy();
    server.waitFor();
    assertThatThrownBy(counter::count)
        .isInstanceOf(PortException.class)
        .hasMessageContaining("127.0.0.1:" + port);
    fake.setCount(456);
    startServer();

    assertThat(counter.count()).isEqualTo(456);
  }

  @Test
  void aRestartBetweenTwoCallsGoesUnnoticed() throws IOException, InterruptedException {
    assertThat(counter.count()).isEqualTo(123);

    server.destroyForcibly().waitFor();
    startServer();

    counter.setPreset1(7_000);
    assertThat(fake.preset1()).isEqualTo(7_000);
  }

  private void startServer() throws IOException, InterruptedException {
    Path log = folder.resolve("ser2net.log");
    Path debian = Path.of("/usr/sbin/ser2net"); // Not on an ordinary user's path.
    String program = Files.isExecutable(debian) ? debian.toString() : "ser2net";
    server =
        new ProcessBuilder(program, "-d", "-c", folder.resolve("ser2net.yaml").toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    for (int waits = 0; !isListening(); waits++) {
      if (server.waitFor(50, TimeUnit.MILLISECONDS) || waits > 600) {
        throw new AssertionError("ser2net does not listen: " + Files.readString(log));
      }
    }
  }

  /** Asks the kernel, since a trial connection would take the server's one place for a client. */
  private boolean isListening() throws IOException {
    String listening = " 0100007F:%04X 00000000:0000 0A ".formatted(port);
    return Files.readString(Path.of("/proc/net/tcp")).contains(listening);
  }
}
