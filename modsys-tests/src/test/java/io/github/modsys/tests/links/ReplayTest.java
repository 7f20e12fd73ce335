package io.github.modsys.tests.links;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.Poller;
import io.github.modsys.PortException;
import io.github.modsys.Reading;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Gateway;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
  private static final List<Fault> FAULTS =
      List.of(
          Fault.strayZeroBefore(),
          Fault.strayFfAfter(),
          Fault.replyInPieces(ofMillis(40)),
          Fault.flippedBit(),
          Fault.cutReply(),
          Fault.lostReply(),
          Fault.lostRequest(),
          Fault.doubledReply(),
          Fault.exceptionReply(2),
          Fault.noise(ofMillis(30)),
          Fault.lateReply(ofMillis(100), ofMillis(900)),
          Fault.endlessBytes(),
          Fault.vanishedPeer(),
          Fault.unplugged());

  private final P211Emulator fake = new P211Emulator(240);
  private Bench bench = new Bench();
  private Path file;
  private String port;

  @BeforeEach
  void nameTheFile(@TempDir Path folder) {
    file = folder.resolve("line.txt");
    port = "replay:" + file;
  }

  @AfterEach
  void stop() {
    bench.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          p211@240,rate=100            | preset1
          c113@7,rate=25               | preset
          ce2ar00,setting4=0003,rate=1 |
          ce2ar00,setting4=0103,rate=1 | preset
          ce2ar00,setting4=0203,rate=1 | preset
          24ed@1                       |
          """)
  void aFaultyLineReplaysToTheSameValuesErrorsAndTimes(String emulated, String preset) {
    List<String> all = new ArrayList<>();
    for (int seed = 10; seed < 20; seed++) {
      bench.close();
      bench = new Bench();
      Emulator device = EmulatorProvider.emulator(emulated);
      VirtualLine line = bench.line(device);
      if (seed % 3 == 0) {
        line.inject(Fault.echo());
      }
      Random faults = new Random(seed);
      Runnable trouble =
          () -> {
            Fault fault = FAULTS.get(faults.nextInt(FAULTS.size()));
            if (faults.nextBoolean()) {
              line.heal();
            } else {
              line.inject(faults.nextBoolean() ? fault : fault.once());
            }
            bench.advance(ofMillis(faults.nextInt(3) * 700L));
          };
      Bus.Builder recorded = Bus.builder(line).timeout(ofMillis(250)).retries(1).record(file);
      List<String> live = work(recorded, device.driverSpec(), preset, 40, trouble, true);

      assertThat(work(Bus.builder(port), device.driverSpec(), preset, 40, () -> {}, true))
          .as("seed %s", seed)
          .isEqualTo(live);
      all.addAll(live);
    }
    assertThat(all.stream().filter(each -> each.contains("Exception")).count())
        .as("failures among %s calls", all.size())
        .isBetween(20L, all.size() - 100L);
  }

  /** With a timeout this close to the reply's time, the computer's load decides each race. */
  @Test
  void aRecordingInRealTimeReplaysHowEachRaceEndedAndNamesNoHost() {
    bench = Bench.realTime(1);
    VirtualLine line = bench.line(EmulatorProvider.emulator("p211@240,rate=100"));
    line.inject(Fault.lateReply(ofMillis(85), ofMillis(100)));
    String served = line.serveTcp(0).port();
    Bus.Builder recorded = Bus.builder(served).timeout(ofMillis(100)).retries(1).record(file);

    List<String> live = work(recorded, "p211@240", "preset1", 6, () -> {}, false);

    assertThat(work(Bus.builder(port), "p211@240", "preset1", 6, () -> {}, false)).isEqualTo(live);
    assertThat(file).content().doesNotContain("127.0.0.1");
  }

  @Test
  void theWaitForASlowGatewayAndItsLateRepliesAreReplayed() {
    Link gateway = bench.line(fake).throughGateway(Gateway.standard().pause(ofMillis(400)));
    Bus.Builder recorded = Bus.builder(gateway).record(file);

    List<String> live = work(recorded, "p211@240", null, 3, () -> {}, false);

    for (List<String> results :
        List.of(live, work(Bus.builder(port), "p211@240", null, 3, () -> {}, false))) {
      assertThat(results)
          .hasSize(3)
          .allMatch(result -> result.matches(".*NoReplyException.*answered after the timeout.*"));
    }
  }

  @Test
  void aGatewaysRecordingKnowsItsKindAndItsAdvice() {
    Link gateway = bench.line(fake).throughGateway(Gateway.standard());
    Bus.Builder recorded = Bus.builder(gateway).timeout(ofSeconds(1)).retries(0).record(file);

    List<String> live = work(recorded, "p211@9", null, 1, () -> {}, false);

    assertThat(work(Bus.builder(port), "p211@9", null, 1, () -> {}, false)).isEqualTo(live);
    assertThat(live.get(0)).contains("NoReplyException", "gateway");
    assertThat(Link.to(port).carries()).isEqualTo(Link.Carries.MODBUS_FRAMES);
  }

  @Test
  void theGuidesExamples() throws IOException {
    bench = Bench.realTime(1);
    String port = bench.line(fake).serveTcp(0).port();
    fake.setCount(1029);
    try (Bus bus = Bus.builder(port).record(file).open()) {
      P211.on(bus, 240).count();
    }
    assertThat(file).content().contains("call p211@240: read count", "hear ");

    String guide =
        Files.readString(Path.of(System.getProperty("modsys.root"), "docs/library/recording.md"));
    Files.writeString(file, guide.split("```text\\R")[1].split("```")[0]);
    try (Bus bus = Bus.open("replay:" + file)) {
      assertThat(P211.on(bus, 240).count()).isEqualTo(1029);
    }
  }

  @Test
  void aRequestThatWasNotRecordedIsAnErrorThatShowsBoth() {
    recordCounts(2);
    try (Bus bus = Bus.open(port)) {
      P211 counter = P211.on(bus, 240);
      counter.count();
      assertThatThrownBy(counter::preset1)
          .isInstanceOf(PortException.class)
          .hasMessageContainingAll("does not have the request F0 03 0B B8", "is F0 03 07 E4");
      assertThatThrownBy(() -> P211.on(bus, 5).count())
          .hasMessageContaining("no call to p211@5, only to [c113@7, p211@240]");
    }
    try (Bus bus = Bus.open(port)) {
      assertThatThrownBy(Device.on(bus, "p211@240,baud=1200")::read)
          .hasMessageContainingAll("at 1200 8O1", "at 9600 8O1");
    }
  }

  @Test
  void devicesMayBeAskedInAnotherOrderAndTheEndIsAnError() {
    recordCounts(3);
    try (Bus bus = Bus.open(port)) {
      P211 counter = P211.on(bus, 240);
      assertThat(List.of(counter.count(), counter.count(), counter.count()))
          .containsExactly(0, 1, 2);
      assertThat(C113.on(bus, 7).preset()).isEqualTo(88);
      assertThatThrownBy(counter::count)
          .isInstanceOf(PortException.class)
          .hasMessageContaining("no more calls to p211@240");
    }
  }

  @Test
  void aCallDuringWhichAPollerReadAnotherDeviceReplaysWhole() {
    VirtualLine line = bench.line(fake, EmulatorProvider.emulator("c113@7,preset=88"));
    fake.setCount(5);
    line.inject(Fault.lostReply().when(request -> request[0] == (byte) 240).once());
    try (Bus bus = Bus.builder(line).record(file).open();
        Poller poller = new Poller()) {
      poller.poll(Device.on(bus, "p211"), ofSeconds(10), "count");
      poller.poll(Device.on(bus, "c113@7"), ofMillis(200), "preset");
      bench.advance(ofSeconds(1));
    }
    assertThat(file).content().contains("resume p211@240");
    try (Bus bus = Bus.open(port)) {
      assertThat(Device.on(bus, "p211").read("count").digits("count")).isEqualTo(5);
      assertThat(Device.on(bus, "c113@7").read("preset").digits("preset")).isEqualTo(88);
    }
  }

  @Test
  void theFileIsNotTouchedWhileKeyRIsHeld() {
    VirtualLine line = bench.line(fake);
    List<Long> sizes = new ArrayList<>();
    line.listen(
        entry -> {
          if (entry.toString().contains("F0 16")) {
            sizes.add(file.toFile().length());
          }
        });
    try (Bus bus = Bus.builder(line).record(file).open()) {
      P211.on(bus, 240).reset();
      assertThat(file).content().contains("send F0 16");
    }
    assertThat(sizes).hasSize(4).containsOnly(sizes.get(0));
  }

  @Test
  void aFileCutAnywherePlaysUpToTheCut() throws IOException {
    recordCounts(3);
    String whole = Files.readString(file);
    int played = 0;
    for (int cut = whole.indexOf('\n') + 1; cut <= whole.length(); cut += 7) {
      Files.writeString(file, whole.substring(0, cut));
      List<Integer> counts = countsIn(port);
      assertThat(counts).isEqualTo(List.of(0, 1, 2).subList(0, counts.size()));
      assertThat(counts.size()).isGreaterThanOrEqualTo(played);
      played = counts.size();
    }
    assertThat(played).isEqualTo(3);
  }

  @Test
  void theFileIsPlayableWhileTheBusIsOpenAndStopsAtItsCap() throws IOException {
    try (Bus bus = Bus.builder(bench.line(fake)).record(file, 2_000).open()) {
      P211 counter = P211.on(bus, 240);
      counter.count();
      assertThat(countsIn(port)).hasSize(1);
      for (int i = 0; i < 100; i++) {
        assertThat(counter.count()).isZero();
      }
    }
    assertThat(Files.size(file)).isBetween(1_900L, 2_000L);
    assertThat(countsIn(port)).hasSizeBetween(5, 20);
  }

  @Test
  void aPollerPlaysHoursAtOnceWithTheRecordedTimes() throws InterruptedException {
    List<Instant> times = new ArrayList<>();
    try (Bus bus = Bus.builder(bench.line(fake)).record(file).open();
        Poller poller = new Poller()) {
      poller.addListener(reading -> times.add(reading.time()));
      poller.poll(Device.on(bus, "p211"), Duration.ofHours(1), "count");
      bench.advance(Duration.ofMinutes(290));
    }
    BlockingQueue<Reading> replayed = new LinkedBlockingQueue<>();
    try (Bus bus = Bus.open(port);
        Poller poller = new Poller()) {
      poller.addListener(replayed::add);
      poller.poll(Device.on(bus, "p211"), Duration.ofHours(1), "count");
      assertThat(times).hasSize(5);
      for (Instant time : times) {
        assertThat(replayed.poll(30, TimeUnit.SECONDS).time()).isEqualTo(time);
      }
      assertThat(replayed.poll(30, TimeUnit.SECONDS).failure().orElseThrow())
          .hasMessageContaining("has ended");
    }
  }

  @Test
  void aFileThatCannotTakeTheRecordingStopsTheBusBeforeItSends() throws IOException {
    VirtualLine line = bench.line(fake);
    Files.writeString(file, "my plant");
    assertThatThrownBy(Bus.builder(line).record(file)::open)
        .isInstanceOf(PortException.class)
        .hasMessageContaining("is not a recording, so it is left alone");
    assertThat(file).hasContent("my plant");
    try (Bus bus = Bus.builder(line).record(file.resolveSibling("no/folder")).openLazily()) {
      assertThatThrownBy(P211.on(bus, 240)::count).hasMessageContaining("could not be written");
    }
    assertThat(line.transcript().requests()).isEmpty();
  }

  @Test
  void aRecordingMustExistAndCannotReplaceItself() {
    assertThatThrownBy(() -> Bus.open(port))
        .isInstanceOf(PortException.class)
        .hasMessageContaining("names no file");
    recordCounts(1);
    assertThatThrownBy(Bus.builder(port).record(file)::open).hasMessageContaining("being played");
    assertThat(countsIn(port)).containsExactly(0);
  }

  private void recordCounts(int rounds) {
    VirtualLine line = bench.line(fake, EmulatorProvider.emulator("c113@7,preset=88"));
    try (Bus bus = Bus.builder(line).record(file).open()) {
      for (int i = 0; i < rounds; i++) {
        fake.setCount(i);
        P211.on(bus, 240).count();
        C113.on(bus, 7).preset();
      }
    }
  }

  private static List<Integer> countsIn(String port) {
    List<Integer> counts = new ArrayList<>();
    try (Bus bus = Bus.open(port)) {
      while (true) {
        counts.add(P211.on(bus, 240).count());
      }
    } catch (PortException end) {
      assertThat(end).hasMessageFindingMatch("has ended|call ends without it|holds no call");
      return counts;
    }
  }

  /** Reads, writes and resets, and returns how each call ended. */
  private static List<String> work(
      Bus.Builder builder, String spec, String preset, int calls, Runnable between, boolean timed) {
    List<String> outcomes = new ArrayList<>();
    try (Bus bus = builder.open()) {
      Device device = Device.on(bus, spec);
      for (int i = 0; i < calls; i++) {
        between.run();
        String value = Integer.toString(i);
        Supplier<Object> call =
            preset != null && i % 4 == 1
                ? () -> device.write(Map.of(preset, value))
                : i % 8 == 3 && device.actions().contains("reset")
                    ? () -> device.perform("reset")
                    : () -> device.read().values();
        outcomes.add(outcomeOf(call, bus) + (timed ? " at " + bus.now() : ""));
      }
    }
    return outcomes;
  }

  private static String outcomeOf(Supplier<Object> call, Bus bus) {
    try {
      return String.valueOf(call.get());
    } catch (ModSysException e) {
      return e.toString().replace(" " + bus.name(), " PORT").replaceAll("://[\\w.]+:\\w+", "://");
    }
  }
}
