package io.github.modsys.emulators;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fazecast.jSerialComm.SerialPort;
import io.github.modsys.LineFormat;
import io.github.modsys.PortException;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ServedLineTest {
  private static final LineFormat FAST = LineFormat.of(4_000_000, LineFormat.Parity.ODD);

  private final Set<Thread> threadsBefore = Thread.getAllStackTraces().keySet();
  private final Bench bench = Bench.realTime(1);
  private final Gauge gauge = new Gauge(1);
  private final Gauge fast = new Gauge(2, FAST);
  private final VirtualLine line = bench.line(gauge, fast);

  @AfterEach
  void closingTheBenchEndsEveryThread() {
    bench.close();
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> !threadsBefore.contains(thread))
        .noneMatch(thread -> thread.getName().startsWith("modsys-"));
  }

  @Test
  void aBenchInVirtualTimeCannotServe() {
    assertThatThrownBy(() -> new Bench().line().serveTcp(0))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("Bench.realTime");
  }

  @Test
  void aLineHasOneMasterAtATime() {
    ServedLine served = line.serveTcp(0);
    assertThatThrownBy(() -> line.serveTcp(0)).hasMessageContaining("has a master already");
    assertThatThrownBy(line::open).hasMessageContaining(served.port());
    served.close();
    line.open();
    assertThatThrownBy(() -> line.serveTcp(0)).hasMessageContaining("has a master already");
  }

  @Nested
  class OnTcp {
    private final ServedLine served = line.serveTcp(0);
    private final URI address = URI.create(served.port());

    @Test
    void itListensOnLoopbackAndEveryDeviceHearsWhateverItsFormat() throws IOException {
      try (Socket socket = connect()) {
        assertThat(socket.getInetAddress().isLoopbackAddress()).isTrue();
        assertThat(ask(socket, 1)).isEqualTo(Gauge.reply(1, 1));
        assertThat(ask(socket, 2)).isEqualTo(Gauge.reply(2, 1));
      }
    }

    @Test
    void anExchangeIsNeverFasterThanTheWire() throws IOException {
      try (Socket socket = connect()) {
        long start = System.nanoTime();
        ask(socket, 1);
        // 8 characters out, 3.5 of silence, 9 back
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(20_500_000);
      }
    }

    @Test
    void aNewClientReplacesTheOldOne() throws IOException {
      try (Socket old = connect();
          Socket fresh = connect()) {
        assertThat(ask(fresh, 1)).isEqualTo(Gauge.reply(1, 1));
        assertThat(old.getInputStream().read()).isEqualTo(-1);
      }
    }

    @Test
    void aClientThatHasStoppedSendingStillGetsItsReply() throws IOException {
      try (Socket socket = connect()) {
        socket.getOutputStream().write(Gauge.request(1));
        socket.shutdownOutput();
        assertThat(socket.getInputStream().readNBytes(9)).isEqualTo(Gauge.reply(1, 1));
      }
    }

    @Test
    void unpluggingDropsEachClientUntilItIsHealed() throws IOException {
      try (Socket socket = connect()) {
        ask(socket, 1);
        line.inject(Fault.unplugged());
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
      }
      try (Socket socket = connect()) {
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
      }
      line.heal();
      try (Socket socket = connect()) {
        assertThat(ask(socket, 1)).isEqualTo(Gauge.reply(1, 2));
      }
    }

    @Test
    void aVanishedPeerIsCuredByANewConnection() throws Exception {
      CountDownLatch struck = new CountDownLatch(1);
      line.listen(entry -> struck.countDown());
      line.inject(Fault.vanishedPeer());
      try (Socket socket = connect()) {
        socket.getOutputStream().write(Gauge.request(1));
        assertThat(struck.await(30, TimeUnit.SECONDS)).isTrue();
      }
      try (Socket socket = connect()) {
        assertThat(ask(socket, 1)).isEqualTo(Gauge.reply(1, 1));
      }
    }

    @Test
    void aPortThatIsTakenIsNamed() {
      assertThatThrownBy(() -> bench.line().serveTcp(address.getPort()))
          .isInstanceOf(PortException.class)
          .hasMessageContaining(":" + address.getPort());
    }

    private Socket connect() throws IOException {
      Socket socket = new Socket(address.getHost(), address.getPort());
      socket.setSoTimeout(30_000);
      return socket;
    }

    private static byte[] ask(Socket socket, int device) throws IOException {
      socket.getOutputStream().write(Gauge.request(device));
      return socket.getInputStream().readNBytes(9);
    }
  }

  @Nested
  @EnabledOnOs({OS.LINUX, OS.MAC})
  class OnAPty {
    @TempDir Path folder;

    @Test
    void clientsMayComeAndGo() throws IOException {
      assertThat(ServedLine.systemHasPtys()).isTrue();
      String port = line.servePty().port();
      for (int number = 1; number <= 3; number++) {
        assertThat(askOnce(port)).isEqualTo(Gauge.reply(1, number));
      }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void oneClientAfterAnotherMayAskForParity() throws IOException {
      String port = bench.line(new Gauge(1)).servePty().port();
      for (int number = 1; number <= 3; number++) {
        SerialPort client = SerialPort.getCommPort(port);
        client.setComPortParameters(9600, 8, SerialPort.ONE_STOP_BIT, SerialPort.ODD_PARITY);
        client.setComPortTimeouts(SerialPort.TIMEOUT_READ_BLOCKING, 20_000, 0);
        assertThat(client.openPort(0)).as("client %d opens", number).isTrue();
        client.writeBytes(Gauge.request(1), 8);
        assertThat(client.getInputStream().readNBytes(9)).isEqualTo(Gauge.reply(1, number));
        client.closePort();
      }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void devicesOfDifferentSpeedsHearOnlyTheOneThatTheClientHasSet() throws IOException {
      Gauge slow = new Gauge(1, LineFormat.of(1200, LineFormat.Parity.ODD));
      Gauge quick = new Gauge(1, LineFormat.of(9600, LineFormat.Parity.EVEN));
      SerialPort client = SerialPort.getCommPort(bench.line(quick, slow).servePty().port());
      client.setComPortTimeouts(SerialPort.TIMEOUT_READ_BLOCKING, 20_000, 0);
      assertThat(client.openPort(0)).isTrue();
      for (int baud : new int[] {1200, 9600}) {
        client.setBaudRate(baud);
        for (int number = 1; number <= 2; number++) {
          client.writeBytes(Gauge.request(1), 8);
          assertThat(client.getInputStream().readNBytes(9)).isEqualTo(Gauge.reply(1, number));
        }
      }
      client.closePort();
      assertThat(slow.frames()).hasSize(2);
      assertThat(quick.frames()).hasSize(2);
    }

    @Test
    void bytesThatNobodyReadsDoNotBlockTheLine() throws IOException {
      String port = line.servePty().port();
      for (int i = 0; i < 100; i++) {
        fast.say(i * 3 * Master.MS, new byte[1_000]);
      }
      bench.advance(Duration.ofMillis(400));
      try (RandomAccessFile client = new RandomAccessFile(port, "rw");
          FileInputStream heard = new FileInputStream(client.getFD())) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        // After a stall of the computer, a reply can be dropped with the last of the old bytes.
        while (!all.toString(ISO_8859_1).contains("\1\3")) {
          client.write(Gauge.request(1));
          bench.advance(Duration.ofMillis(50));
          byte[] piece = new byte[heard.available()];
          all.write(piece, 0, heard.read(piece));
        }
        assertThat(all.toString(ISO_8859_1).indexOf("\1\3")).isLessThan(10_000);
      }
    }

    @Test
    void theLinkLeadsToThePtyAndIsRemovedAtTheEnd() throws IOException {
      Path link = folder.resolve("line");
      try (ServedLine served = line.servePty(link)) {
        assertThat(served.port()).isEqualTo(link.toString());
        assertThat(askOnce(served.port())).isEqualTo(Gauge.reply(1, 1));
      }
      assertThat(Files.exists(link, LinkOption.NOFOLLOW_LINKS)).isFalse();
    }

    @Test
    void aLinkToAPtyThatIsGoneIsReplaced() throws IOException {
      Path link = Files.createSymbolicLink(folder.resolve("line"), Path.of("/dev/pts/999999"));
      assertThat(askOnce(line.servePty(link).port())).isEqualTo(Gauge.reply(1, 1));
    }

    @Test
    void nothingElseIsOverwritten() throws IOException {
      Path file = Files.writeString(folder.resolve("file"), "mine");
      Path dangling = Files.createSymbolicLink(folder.resolve("dangling"), folder.resolve("away"));
      Path live = Path.of(bench.line().servePty(folder.resolve("live")).port());
      for (Path taken : List.of(file, dangling, live)) {
        assertThatThrownBy(() -> line.servePty(taken))
            .isInstanceOf(PortException.class)
            .hasMessageContainingAll(taken.toString(), "exists already");
      }
      assertThat(file).hasContent("mine");
    }

    @Test
    void itClosesWhileAClientIsConnected() throws IOException {
      ServedLine served = line.servePty();
      try (RandomAccessFile client = new RandomAccessFile(served.port(), "rw")) {
        served.close();
        assertThatThrownBy(() -> client.write(1)).isInstanceOf(IOException.class);
      }
    }

    private static byte[] askOnce(String port) throws IOException {
      try (RandomAccessFile client = new RandomAccessFile(port, "rw")) {
        client.write(Gauge.request(1));
        byte[] reply = new byte[9];
        client.readFully(reply);
        return reply;
      }
    }
  }
}
