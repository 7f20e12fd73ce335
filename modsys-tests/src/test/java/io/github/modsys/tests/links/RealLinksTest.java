package io.github.modsys.tests.links;

import static io.github.modsys.tests.Stalls.despiteStalls;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.CallInterruptedException;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSysException;
import io.github.modsys.Poller;
import io.github.modsys.PortException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The same faults through jSerialComm and through a socket, in real time. */
class RealLinksTest {
  abstract static class OnEitherLink {
    final Bench bench = Bench.realTime(1);
    final P211Emulator fake = new P211Emulator(240);
    final VirtualLine line = bench.line(fake);
    ServedLine served;

    /** Serves the line, at the same name as before if it was served before. */
    abstract ServedLine serve();

    @BeforeEach
    void start() {
      fake.setCount(111);
      fake.setPreset1(222);
      served = serve();
    }

    @AfterEach
    void stop() {
      bench.close();
    }

    /** Many retries, so that a stalled test machine is not taken for a failure. */
    Bus open() {
      return Bus.builder(served.port()).retries(100).open();
    }

    @Test
    void echoStrayBytesPiecesAndForeignFramesAllWorkTogether() {
      List.of(
              Fault.echo(),
              Fault.strayZeroBefore(),
              Fault.strayFfAfter(),
              Fault.replyInPieces(ofMillis(40)),
              Fault.foreignFrameFirst())
          .forEach(line::inject);
      try (Bus bus = Bus.builder(served.port()).timeout(ofSeconds(30)).retries(0).open()) {
        P211 counter = P211.on(bus, 240);
        counter.setPreset2(333);
        assertThat(counter.reset().before()).isEqualTo(111);
        assertThat(counter.presets()).hasToString("preset1=222, preset2=333");
      }
      assertThat(fake.resets()).isEqualTo(1);
    }

    @Test
    void damagedDoubledAndLateRepliesNeverChangeAValue() {
      try (Bus bus = open()) {
        P211 counter = P211.on(bus, 240);
        counter.identity();
        for (Fault fault :
            List.of(
                Fault.flippedBit(),
                Fault.cutReply(),
                Fault.wrongLength(),
                Fault.lostReply(),
                Fault.doubledReply(),
                Fault.lateReply(ofMillis(450)))) {
          line.inject(fault.once());
          assertThat(List.of(counter.count(), counter.preset1()))
              .as("%s", fault)
              .containsExactly(111, 222);
        }
        line.inject(Fault.exceptionReply(2).when(request -> request[1] == 3));
        assertThatThrownBy(counter::count).isInstanceOf(DeviceRefusedException.class);
      }
    }

    @Test
    void endlessBytesAreAnErrorAndThenTheLineWorksAgain() {
      try (Bus bus = open()) {
        P211 counter = P211.on(bus, 240);
        line.inject(Fault.endlessBytes());
        assertThatThrownBy(counter::count).isInstanceOf(BadReplyException.class);
        line.heal();
        assertThat(counter.count()).isEqualTo(111);
      }
    }

    @Test
    void aLostPortIsAnErrorUntilItIsBack() {
      try (Bus bus = open()) {
        P211 counter = P211.on(bus, 240);
        counter.identity();
        served.close();
        assertThatThrownBy(counter::count).isInstanceOf(PortException.class);
        assertThatThrownBy(() -> Bus.open(served.port())).isInstanceOf(PortException.class);
        served = serve();
        assertThat(counter.count()).isEqualTo(111);
      }
    }

    @Test
    void aPortThatCameBackWhileIdleCostsNoCall() {
      try (Bus bus = open()) {
        P211.on(bus, 240).identity();
        served.close();
        served = serve();
        assertThat(P211.on(bus, 240).count()).isEqualTo(111);
      }
    }

    @Test
    void aLazyBusStartsWithoutItsPort() {
      served.close();
      try (Bus bus = Bus.builder(served.port()).retries(100).openLazily()) {
        served = serve();
        assertThat(P211.on(bus, 240).count()).isEqualTo(111);
      }
    }

    @Test
    void aWrongModelNamesWhatAnswered() {
      try (Bus bus = open()) {
        assertThatThrownBy(() -> C113.on(bus, 240).setPreset(5))
            .isInstanceOf(WrongDeviceException.class)
            .hasMessageContainingAll("c113@240", "write preset=5", "P211", "modsys scan");
      }
      assertThat(line.transcript().requests()).containsOnly("F0 11 85 BC");
    }

    @Test
    void anInterruptAndThenClosingEachEndACallThatWouldWaitForAnHour() throws Exception {
      Bus bus =
          Bus.builder(served.port()).timeout(ofMinutes(1)).retries(60).gap(ofMillis(200)).open();
      CompletableFuture<String> interrupted = new CompletableFuture<>();
      waitOnASilentAddress(bus, interrupted).interrupt();
      assertThat(interrupted.get(30, SECONDS))
          .isEqualTo(CallInterruptedException.class.getSimpleName() + " true");
      assertThat(P211.on(bus, 240).count()).isEqualTo(111);

      CompletableFuture<String> closed = new CompletableFuture<>();
      waitOnASilentAddress(bus, closed);
      CompletableFuture.runAsync(bus::close).get(30, SECONDS);
      assertThat(closed.get(30, SECONDS)).isEqualTo("PortException false");
    }

    @Test
    void aPollerRunsOnAThreadOfItsOwnWhichEndsWithIt() throws InterruptedException {
      CountDownLatch readings = new CountDownLatch(3);
      CompletableFuture<Thread> thread = new CompletableFuture<>();
      try (Bus bus = open();
          Poller poller = new Poller()) {
        poller.addListener(
            reading -> {
              thread.complete(Thread.currentThread());
              readings.countDown();
            });
        poller.poll(Device.on(bus, "p211"), ofMillis(10));
        assertThat(readings.await(30, SECONDS)).isTrue();
      }
      thread.join().join(30_000);
      assertThat(thread.join().isAlive()).isFalse();
    }

    private static Thread waitOnASilentAddress(Bus bus, CompletableFuture<String> outcome)
        throws InterruptedException {
      CountDownLatch sent = new CountDownLatch(1);
      bus.addListener(frame -> sent.countDown());
      Thread caller =
          new Thread(
              () -> {
                try {
                  outcome.complete("read " + P211.on(bus, 9).count());
                } catch (ModSysException e) {
                  outcome.complete(e.getClass().getSimpleName() + " " + Thread.interrupted());
                }
              });
      caller.start();
      assertThat(sent.await(30, SECONDS)).isTrue();
      return caller;
    }
  }

  @Nested
  class OverTcp extends OnEitherLink {
    @Override
    ServedLine serve() {
      return line.serveTcp(served == null ? 0 : URI.create(served.port()).getPort());
    }

    @Test
    void aPeerThatVanishesWithoutClosingIsReconnected() {
      try (Bus bus = Bus.open(served.port())) {
        P211 counter = P211.on(bus, 240);
        despiteStalls(counter::identity);
        line.inject(Fault.vanishedPeer());
        assertThatThrownBy(counter::count).isInstanceOf(ModSysException.class);
        despiteStalls(() -> assertThat(counter.count()).isEqualTo(111));
      }
    }

    @Test
    void aBadAddressIsRefusedAtOnce() {
      for (String port : List.of("tcp://127.0.0.1", "tcp://127.0.0.1:70000", "udp://127.0.0.1:1")) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> Bus.builder(port).openLazily())
            .withMessageContaining("tcp://HOST:PORT");
      }
    }
  }

  @Nested
  @EnabledOnOs({OS.LINUX, OS.MAC})
  class OverAPty extends OnEitherLink {
    @TempDir Path folder;

    @Override
    ServedLine serve() {
      return line.servePty(folder.resolve("line"));
    }

    @Test
    void aPortHeldByThisProgramOrAnotherIsBusy() throws IOException, InterruptedException {
      try (Bus bus = open()) {
        assertThatThrownBy(this::open)
            .isInstanceOf(PortException.class)
            .hasMessageContaining("another bus of this program");
        Process other = launch();
        assertThat(new String(other.getErrorStream().readAllBytes()))
            .contains("is in use by another program");
        assertThat(other.waitFor()).isEqualTo(1);
      }
    }

    private Process launch() throws IOException {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      return new ProcessBuilder(
              java,
              "-cp",
              System.getProperty("java.class.path"),
              OpensThePort.class.getName(),
              served.port())
          .start();
    }
  }

  static final class OpensThePort {
    public static void main(String[] args) {
      Bus.open(args[0]).close();
    }
  }
}
