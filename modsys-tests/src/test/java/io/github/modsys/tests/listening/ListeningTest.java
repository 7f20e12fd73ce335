package io.github.modsys.tests.listening;

import static io.github.modsys.emulators.spi.EmulatorProvider.emulator;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.DeadlinePassedException;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.Link;
import io.github.modsys.NoReplyException;
import io.github.modsys.Poller;
import io.github.modsys.PortException;
import io.github.modsys.Reading;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.OtherMaster;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.j2mod.map.MapEmulator;
import io.github.modsys.j2mod.map.RegisterMap;
import io.github.modsys.p211.P211;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Direct reads on a bus that only listens. */
class ListeningTest {
  private static final int COUNT = 0x7E4;
  private static final int PRESET_1 = 0xBB8;

  private final P211Emulator fake = new P211Emulator(240);
  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line(fake);
  private final Bus bus = Bus.builder(line).listenOnly().openLazily();
  private final Device counter = Device.on(bus, "p211@240,decimals=1");

  @AfterEach
  void nothingWasSent() {
    bus.close();
    assertThat(line.transcript().requests()).isEmpty();
  }

  @Test
  void aReadingHasThePointsThatTheOtherMasterAsksFor() {
    fake.setCount(1029);
    line.otherMaster(ofMillis(200)).read(240, COUNT, 2).read(240, PRESET_1, 2);

    Reading reading = counter.read();

    assertThat(reading).hasToString("p211@240: count=102.9, preset1=100.0");
    assertThat(reading.taken("count")).isNotEqualTo(reading.taken("preset1"));
    assertThat(reading.taken().length()).isLessThan(ofMillis(200));
  }

  @Test
  void aPointThatIsNotAskedForIsAnErrorThatListsWhatIsHeard() {
    line.otherMaster(ofMillis(200)).read(240, COUNT, 2).read(240, 0xBBA, 2);

    assertThatThrownBy(() -> counter.read("count", "preset1"))
        .isInstanceOf(NoReplyException.class)
        .hasMessageContainingAll(
            "not heard to read preset1 within 5 s",
            "read 2 registers at 0x7E4 (count)",
            "read 2 registers at 0xBBA");
  }

  @Test
  void aValueIsNeverOlderThanItsCallNorGivenTwice() {
    OtherMaster plc = line.otherMaster(ofMillis(500)).read(240, COUNT, 2);
    P211 driver = P211.on(bus, 240);
    assertThat(driver.count()).isZero();

    for (Duration pause : new Duration[] {ZERO, ofSeconds(3), ofSeconds(600)}) {
      bench.advance(pause);
      fake.setCount(fake.count() + 7);
      assertThat(driver.count()).isEqualTo(fake.count());
    }
    bench.advance(ofSeconds(2));
    plc.stop();
    bench.advance(ofMillis(100));
    assertThatThrownBy(driver::count).isInstanceOf(NoReplyException.class);
  }

  /** RFC 2217 gives a backlog in pieces, and a serial driver may pause before its last piece. */
  @ParameterizedTest
  @ValueSource(strings = {"900 900 900 900", "3500 0"})
  void aBacklogThatComesInPiecesGivesNoOldValue(String sizes) {
    Deque<String> pieces = new ArrayDeque<>();
    InvocationHandler inPieces =
        (proxy, method, arguments) -> {
          if (!method.getName().equals("read") || pieces.isEmpty()) {
            return method.invoke(line, arguments);
          }
          byte[] piece = new byte[Integer.parseInt(pieces.remove())];
          int count = piece.length == 0 ? 0 : line.read(piece, (long) arguments[1]);
          System.arraycopy(piece, 0, arguments[0], 0, count);
          return count;
        };
    line.otherMaster(ZERO).read(240, COUNT, 2);
    try (Bus slow = listeningThrough(inPieces)) {
      P211 driver = P211.on(slow, 240);
      assertThat(driver.count()).isZero();
      bench.advance(ofSeconds(60));
      fake.setCount(7);
      pieces.addAll(List.of(sizes.split(" ")));

      assertThat(driver.count()).isEqualTo(7);
    }
  }

  @Test
  void bytesThatAnotherDriverTakesFromTheLineCauseNoWrongValue() {
    fake.setCount(7);
    line.otherMaster(ZERO).read(240, COUNT, 2).read(240, PRESET_1, 2);
    try (Poller poller = new Poller()) {
      List<Reading> readings = new ArrayList<>();
      poller.addListener(readings::add);
      poller.poll(counter, ZERO, "count");
      bench.advance(ofSeconds(3));
      for (int i = 0; i < 200; i++) {
        long millis = 5 + i % 60;
        bus.turn(
            "other",
            fake.format(),
            "drop what has arrived",
            turn -> {
              turn.pauseUntil(turn.nanoTime() + ofMillis(millis).toNanos());
              turn.dropBacklog();
              return true;
            });
        bench.advance(ofMillis(400 + i));
      }

      assertThat(readings).hasSizeGreaterThan(200).allMatch(each -> each.digits("count") == 7);
    }
  }

  @Test
  void aSerialServerThatVanishedIsConnectedAgain() {
    AtomicBoolean vanished = new AtomicBoolean();
    InvocationHandler server =
        (proxy, method, arguments) -> {
          if (method.getName().equals("open")) {
            vanished.set(false);
          }
          Object result = method.invoke(line, arguments);
          return switch (method.getName()) {
            case "canVanishSilently" -> true;
            case "read" -> vanished.get() ? 0 : result;
            default -> result;
          };
        };
    line.otherMaster(ofMillis(200)).read(240, COUNT, 2);
    try (Bus remote = listeningThrough(server)) {
      P211 driver = P211.on(remote, 240);
      assertThat(driver.count()).isZero();
      vanished.set(true);
      assertThatThrownBy(driver::count).isInstanceOf(NoReplyException.class);
      bench.advance(ofSeconds(30));
      fake.setCount(5);

      assertThat(driver.count()).isEqualTo(5);
    }
  }

  @Test
  void aLateReplyToARequestFromBeforeTheListeningIsNoValue() {
    line.inject(Fault.lateReply(ofMillis(1_020)).once());
    line.otherMaster(ZERO).timeout(ofSeconds(1)).read(240, PRESET_1, 2).read(240, COUNT, 2);
    bench.advance(ofMillis(50));

    assertThat(counter.read("count").digits("count")).isZero();
  }

  @Test
  void aBlockGivesItsFlagsAndItsWarning() {
    byte[] pressKeyR = {(byte) 240, 0x16, 0x07, (byte) 0xE8, -1, -2, 0, 1};
    line.otherMaster(ZERO).request(pressKeyR).read(240, 0x7D0, 13);

    Reading reading = counter.read();

    assertThat(reading.values()).containsKeys("count", "relay1", "inputA").hasSize(7);
    assertThat(reading.warnings()).singleElement().asString().contains("Key R");
  }

  @Test
  void changesAreRefusedAtOnce() {
    P211 driver = P211.on(bus, 240);
    for (Runnable change :
        new Runnable[] {
          () -> counter.write(Map.of("preset1", 5)),
          () -> counter.perform("reset"),
          () -> driver.setPreset1(5),
          driver::reset,
          driver::restart,
          driver::identity
        }) {
      assertThatThrownBy(change::run)
          .isInstanceOf(DeviceRefusedException.class)
          .hasMessageContaining("only listens");
    }
    assertThat(bench.elapsed()).isZero();
  }

  @Test
  void anIdentityThatIsOverheardRefusesAnotherModel() {
    line.otherMaster(ofMillis(200)).request(new byte[] {(byte) 240, 0x11}).read(240, COUNT, 2);

    assertThat(counter.read().values()).containsOnlyKeys("count");
    assertThatThrownBy(Device.on(bus, "c113@240")::read).isInstanceOf(WrongDeviceException.class);
  }

  @Test
  void aDeviceInAnotherParityNeedsASecondAdapter() {
    C113Emulator tachometer = line.connect(new C113Emulator(7));
    line.otherMaster(ofMillis(200)).read(240, COUNT, 2);
    counter.read();
    line.otherMaster(ofMillis(200)).format(tachometer.format()).read(7, 0x148, 2);

    assertThatThrownBy(Device.on(bus, "c113@7")::read)
        .hasMessageContaining("listens at 9600 8O1 only, and this device speaks 9600 8E1");
  }

  @Test
  void aLostPortIsAnErrorUntilItIsBack() {
    line.otherMaster(ofMillis(200)).read(240, COUNT, 2);
    counter.read();
    line.inject(Fault.unplugged());
    assertThatThrownBy(counter::read).isInstanceOf(PortException.class);
    line.heal();
    fake.setCount(5);
    assertThat(counter.read().digits("count")).isEqualTo(5);
  }

  @Test
  void aDeadlineEndsTheWait() {
    assertThatThrownBy(() -> bus.within(ofMillis(400), () -> counter.read()))
        .isInstanceOf(DeadlinePassedException.class);
    assertThat(bench.elapsed()).isEqualTo(ofMillis(400));
  }

  @Test
  void aStreamingCe2ar00IsReadAndOneThatMustBeAskedIsNot() {
    VirtualLine stream = bench.line(emulator("ce2ar00,setting4=0003,metres=12"));
    try (Bus listening = Bus.builder(stream).listenOnly().open()) {
      assertThat(Device.on(listening, "ce2ar00,setting4=0003").read().number("metres"))
          .isEqualByComparingTo("12");
      assertThatThrownBy(Device.on(listening, "ce2ar00,setting4=0103")::read)
          .hasMessageContaining("only listens");
    }
    assertThat(stream.transcript().requests()).isEmpty();
  }

  @Test
  void aDeclaredModelIsReadAtOddAddresses(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("model.toml");
    Files.writeString(
        file,
        """
        parity = "odd"
        points.upper = { address = 0x7E5, type = "uint16" }
        points.beyond = { address = 0x7E2, type = "uint16" }
        """);
    fake.setCount(0x0A0B0C);
    line.otherMaster(ofMillis(200)).read(240, 0x7E3, 2);

    assertThat(Device.on(bus, "modsystems@240,map=" + file).read().values())
        .containsExactly(Map.entry("upper", new BigDecimal(0x0A0B)));
  }

  @Test
  void aRegisterMapGivesItsPointsAndSaysWhichAreUnavailable(@TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("meter.toml");
    Files.writeString(
        file,
        """
        points.energy = { holding = 10, type = "uint32" }
        points.power = { holding = 12, type = "uint16", unavailable = [0] }
        points.volts = { input = 10, type = "uint16" }
        points.running = { coil = 9 }
        """);
    MapEmulator meter = line.connect(new MapEmulator(RegisterMap.read(file), 20, fake.format()));
    meter.set("energy", 70_000);
    meter.set("running", true);
    line.otherMaster(ofMillis(200)).read(20, 10, 3).request(new byte[] {20, 1, 0, 9, 0, 1});
    Device device = Device.on(bus, "modbus@20,parity=odd,map=" + file);

    assertThat(device.read().values())
        .containsExactly(Map.entry("energy", new BigDecimal(70_000)), Map.entry("running", true));
    assertThat(device.read("power").warnings()).singleElement().asString().contains("unavailable");
  }

  @Test
  void theGuidesExamplesRun() {
    fake.setCount(1029);
    line.otherMaster(Duration.ofMillis(200)).read(240, 0x7E4, 2).read(240, 0xBB8, 2);
    try (Bus bus = Bus.builder(line).listenOnly().open()) {
      assertThat(P211.on(bus, 240).count()).isEqualTo(1029);
    }
    assertThat(line.transcript().requests()).isEmpty();

    VirtualLine port = line;
    PrintStream out = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      try (Bus bus = Bus.builder(port).listenOnly().open()) {
        Reading reading = Device.on(bus, "p211@240").read();
        System.out.println(reading + " at " + reading.taken("count").end());
      }
    } finally {
      System.setOut(out);
    }
    assertThat(printed.toString(UTF_8)).startsWith("p211@240: count=1029, preset1=1000 at 2000-");
  }

  @Test
  void aGatewayCannotBeListenedTo() {
    assertThatThrownBy(Bus.builder("modbus-tcp://127.0.0.1:1").listenOnly()::openLazily)
        .hasMessageContaining("does not pass on another master's frames");
  }

  @Test
  void aRecordingGivesTheSameReadingsAndThenEnds(@TempDir Path folder) {
    Path file = folder.resolve("line.txt");
    line.otherMaster(ofMillis(200)).read(240, COUNT, 2).read(240, PRESET_1, 2);
    Reading first;
    Reading second;
    try (Bus recorded = Bus.builder(line).listenOnly().record(file).open()) {
      first = Device.on(recorded, "p211@240").read();
      fake.setCount(31);
      second = Device.on(recorded, "p211@240").read();
    }

    try (Bus replay = Bus.builder("replay:" + file).listenOnly().open()) {
      Device replayed = Device.on(replay, "p211@240");
      assertThat(replayed.read().toMap()).isEqualTo(first.toMap());
      assertThat(replayed.read().toMap()).isEqualTo(second.toMap());
      assertThatThrownBy(replayed::read).hasMessageContaining("has ended");
    }
  }

  private static Bus listeningThrough(InvocationHandler handler) {
    Object link =
        Proxy.newProxyInstance(Link.class.getClassLoader(), new Class<?>[] {Link.class}, handler);
    return Bus.builder((Link) link).listenOnly().open();
  }
}
