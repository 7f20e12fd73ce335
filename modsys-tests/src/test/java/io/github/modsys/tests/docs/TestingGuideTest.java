package io.github.modsys.tests.docs;

import static io.github.modsys.tests.Stalls.despiteStalls;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Poller;
import io.github.modsys.PortException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.junit.BenchExtension;
import io.github.modsys.p211.P211;
import io.github.modsys.spi.DeviceSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples of docs/library/testing.md, and the emulator of docs/library/adding-a-device.md. */
class TestingGuideTest {
  @Test
  void theRelayClosesAtThePreset() {
    Bench bench = new Bench();
    P211Emulator fake = new P211Emulator(240);
    try (Bus bus = Bus.over(bench.line(fake))) {
      P211 counter = P211.on(bus, 240);
      counter.setPreset1(5_000);
      fake.inputA().pulse(5_000, 1_000.0);
      bench.advance(Duration.ofSeconds(6));
      assertTrue(counter.status().relay1());
    }
  }

  @Test
  @ExtendWith(BenchExtension.class)
  void resetClearsTheCount(Bench bench, VirtualLine line, Bus bus) {
    P211Emulator fake = line.connect(new P211Emulator(240));
    fake.inputA().pulse(100, 1_000.0);
    bench.advance(Duration.ofSeconds(1));
    P211.on(bus, 240).reset();
    assertEquals(0, fake.count());
  }

  @Test
  void aServedLineOpensByItsName() {
    despiteStalls(
        () -> {
          try (Bench bench = Bench.realTime(1)) {
            ServedLine served = bench.line(new P211Emulator(240)).serveTcp(0);
            try (Bus bus = Bus.open(served.port())) {
              assertEquals(0, P211.on(bus, 240).count());
            }
          }
        });
  }

  @Test
  void aDriverAndAnEmulatorOfOnesOwnAgree() {
    MyTachometerEmulator fake = new MyTachometerEmulator(7);
    try (Bus bus = Bus.over(new Bench().line(fake))) {
      Device device = new MyTachometer().create(bus, DeviceSpec.parse(fake.driverSpec()));
      fake.speed = 1_500;
      device.write(Map.of("limit", 3_000));
      assertThat(device.read()).hasToString("mine@7: speed=1500, limit=3000");
      assertEquals(3_000, fake.limit);
    }
  }

  @Nested
  @ExtendWith(BenchExtension.class)
  class WithACounter {
    private final P211Emulator fake = new P211Emulator(240);
    private P211 counter;

    @BeforeEach
    void connect(VirtualLine line, Bus bus) {
      line.connect(fake);
      counter = P211.on(bus, 240);
    }

    @Test
    void aShiftIsPolledInVirtualTime(Bench bench) {
      List<Integer> counts = new ArrayList<>();
      bench.scheduler().scheduleAtFixedRate(() -> counts.add(counter.count()), 0, 1, MINUTES);
      bench.advance(Duration.ofHours(8));
      assertEquals(481, counts.size());
    }

    @Test
    void aFailedAssertionInAPollersListenerComesOutOfAdvance(Bench bench) {
      try (Poller poller = new Poller()) {
        poller.addListener(reading -> assertEquals(0, fake.count()));
        poller.poll(counter.asDevice(), Duration.ofSeconds(1), "count");
        bench.advance(Duration.ofSeconds(3));
        fake.setCount(7);
        assertThatThrownBy(() -> bench.advance(Duration.ofSeconds(3)))
            .isInstanceOf(AssertionError.class)
            .hasMessage("expected: <0> but was: <7>");
      }
    }

    @Test
    void faultsStrikeAndHeal(VirtualLine line) {
      Injection lost = line.inject(Fault.lostReply().once());
      assertEquals(0, counter.count());
      assertEquals(1, lost.strikes());

      line.inject(Fault.unplugged());
      assertThrows(PortException.class, counter::count);
      line.heal();
      assertEquals(0, counter.count());
    }

    @Test
    void aWriteWhoseReplyIsLostHasAnUnknownOutcome(VirtualLine line) {
      line.inject(Fault.flippedBit().atRate(0.05, 42));
      line.inject(Fault.lostReply().on(fake).when(request -> request[1] == 0x10));
      assertThrows(OutcomeUnknownException.class, () -> counter.setPreset1(700));
      assertEquals(700, fake.preset1());
    }

    @Test
    void aNewBusMeetsWhatAKilledProcessLeft(VirtualLine line, Bus bus) {
      Injection kill = line.inject(Fault.killedProcess().when(request -> request[1] == 0x16));
      assertThrows(ModSysException.class, counter::reset);
      bus.close();
      kill.heal();
      try (Bus next = Bus.over(line)) {
        P211.on(next, 240).count();
        assertTrue(fake.isKeyRHeld());
      }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aResetCanBeCutShortAtEachOfItsSteps(boolean killed) {
      int steps = 0;
      for (boolean struck = true; struck; steps++) {
        VirtualLine line = new Bench().line(new P211Emulator(240));
        Fault fault = killed ? Fault.killedProcess() : Fault.interruptedCall();
        try (Bus bus = Bus.over(line)) {
          Injection cut = line.inject(fault.after(steps).once());
          Throwable thrown = catchThrowable(P211.on(bus, 240)::reset);
          struck = cut.strikes() == 1;
          assertEquals(struck && !killed, Thread.interrupted());
          assertTrue(thrown == null || (struck && thrown instanceof ModSysException), "" + thrown);
        }
      }
      assertThat(steps).isGreaterThan(10);
    }

    @Test
    void theTranscriptLooksAsThePageShowsIt(VirtualLine line) throws IOException {
      counter.identity();
      line.clearTranscript();
      line.inject(Fault.lostReply().once());
      counter.count();
      Path page = Path.of(System.getProperty("modsys.root"), "docs/library/testing.md");
      assertThat(withoutTimes(Files.readString(page)))
          .containsSequence(withoutTimes(line.transcript().toString()));
    }

    private static List<String> withoutTimes(String text) {
      return text.lines().map(row -> row.replaceFirst("^ +[0-9]+\\.[0-9]{6} s", "TIME")).toList();
    }
  }
}
