package io.github.modsys.tests.calls;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.Frame;
import io.github.modsys.ModSysException;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.PortException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.Transcript;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What each fault of a line comes to, in virtual time. */
class LineFaultsTest {
  private final Bench bench = new Bench();
  private final P211Emulator fake = new P211Emulator(240);
  private final C113Emulator neighbour = new C113Emulator(7);
  private final VirtualLine line = bench.line(fake, neighbour);
  private final Bus bus = Bus.over(line);
  private final P211 counter = P211.on(bus, 240);

  @BeforeEach
  void giveEachRegisterItsOwnValue() {
    fake.setCount(111);
    fake.setPreset1(222);
    fake.setPreset2(333);
  }

  static Stream<Fault> harmless() {
    return Stream.of(
        Fault.echo(),
        Fault.strayZeroBefore(),
        Fault.strayFfAfter(),
        Fault.replyInPieces(ofMillis(40)),
        Fault.foreignFrameFirst(),
        Fault.doubledReply(),
        Fault.lateReply(ofMillis(290)));
  }

  static Stream<Fault> damaging() {
    return Stream.of(
        Fault.flippedBit(),
        Fault.cutReply(),
        Fault.wrongLength(),
        Fault.lostReply(),
        Fault.lostRequest());
  }

  @ParameterizedTest
  @MethodSource("harmless")
  void everythingWorksAtTheFirstTryDespite(Fault fault) {
    line.inject(fault);
    assertThat(List.of(counter.count(), counter.preset1(), counter.preset2()))
        .containsExactly(111, 222, 333);
    counter.setPreset1(444);
    assertThat(counter.reset().after()).isZero();
    assertThat(fake.preset1()).isEqualTo(444);
    assertThat(bus.statistics().get("p211@240"))
        .hasToString("11 exchanges, 0 retries, 0 timeouts, 0 bad frames");
  }

  @ParameterizedTest
  @MethodSource("damaging")
  void readsAndWritesAreRetriedAfter(Fault fault) {
    counter.identity();
    line.inject(fault.times(2));
    assertThat(counter.count()).isEqualTo(111);
    line.inject(fault.once().when(request -> request[1] == 0x10));
    counter.setPreset2(444);
    assertThat(fake.preset2()).isEqualTo(444);
    assertThat(bus.statistics().get("p211@240").retries()).isEqualTo(3);
  }

  @ParameterizedTest
  @MethodSource("damaging")
  void aWriteThatIsNeverAcknowledgedHasAnUnknownOutcome(Fault fault) {
    counter.identity();
    line.inject(fault);
    assertThatThrownBy(() -> counter.setPreset1(5))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageContaining("write preset1=5");
    // The next write never gets past the fence, so its outcome is known.
    assertThatThrownBy(() -> counter.setPreset1(6))
        .isInstanceOfAny(NoReplyException.class, BadReplyException.class)
        .satisfies(unused -> assertThat(fake.preset1()).isNotEqualTo(6));
  }

  @Test
  void aValidFrameOfTheWrongLengthIsNeverAValue() {
    counter.identity();
    line.inject(Fault.wrongLength());
    assertThatThrownBy(counter::count)
        .isInstanceOf(BadReplyException.class)
        .hasMessageContaining("heard F0 03 0");
    assertThat(bus.statistics().get("p211@240").badFrames()).isEqualTo(3);
  }

  @Test
  void aSilentAddressGivesOneMessageThatSaysWhatToCheck() {
    line.inject(Fault.echo());
    assertThatThrownBy(P211.on(bus, 9)::count)
        .isInstanceOf(NoReplyException.class)
        .hasMessageStartingWith(
            "p211@9 on "
                + line.name()
                + " did not answer \"read count\" (3 tries of 300 ms, nothing heard).")
        .hasMessageContainingAll("address", "9600 8O1", "parity", "wires", "modsys scan");
  }

  @Test
  void aDeviceThatWasOffAtFirstContactWorksAsSoonAsItIsOn() {
    fake.powerOff();
    for (int i = 0; i < 50; i++) {
      assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    }
    fake.powerOn();
    bench.advance(ofSeconds(1));
    line.clearTranscript();
    assertThat(counter.count()).isEqualTo(111);
    assertThat(line.transcript().requests()).hasSize(2);
  }

  @Test
  void anotherModelIsRefusedBeforeAnythingIsReadOrWritten() {
    ModSystemsDevice wrong =
        ModSystemsDevice.builder(bus, 7, neighbour.format()).onlyReference(0x0037).build();
    assertThatThrownBy(() -> wrong.write(0x150, new byte[3]))
        .isInstanceOf(WrongDeviceException.class)
        .hasMessageContaining("another model (C113");
    assertThatThrownBy(() -> wrong.read(0x150, 3)).isInstanceOf(WrongDeviceException.class);
    assertThat(line.transcript().requests()).allMatch(request -> request.startsWith("07 11"));
  }

  @Test
  void anExceptionReplyIsRaisedAtOnce() {
    counter.identity();
    line.inject(Fault.exceptionReply(4));
    assertThat(
            timeToFail(() -> counter.setPreset1(5), DeviceRefusedException.class, "device failure"))
        .isLessThan(ofMillis(50));
  }

  @Test
  void endlessBytesAreAClearErrorWithinOneTimeout() {
    counter.identity();
    line.inject(Fault.endlessBytes().once());
    assertThat(timeToFail(counter::count, BadReplyException.class, "second master"))
        .isLessThan(ofMillis(380));
    assertThat(timeToFail(counter::count, BadReplyException.class, "never fell silent"))
        .isLessThan(ofMillis(320));
    line.heal();
    assertThat(counter.count()).isEqualTo(111);
  }

  @Test
  void theSameBusWorksAgainWhenTheAdapterComesBack() {
    counter.identity();
    Injection unplugged = line.inject(Fault.unplugged());
    assertThatThrownBy(counter::count)
        .isInstanceOf(PortException.class)
        .hasMessageContaining("read count");
    assertThatThrownBy(() -> counter.setPreset1(5)).isInstanceOf(PortException.class);
    unplugged.heal();
    assertThat(counter.preset1()).isEqualTo(222);
  }

  @Test
  void aVanishedPeerIsReconnectedOnceTheWholeLineIsSilent() {
    C113 tachometer = C113.on(bus, 7);
    counter.identity();
    tachometer.identity();
    line.inject(Fault.vanishedPeer());
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    // One silent device is no reason to reconnect, so this call fails too.
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    assertThatThrownBy(tachometer::value).isInstanceOf(NoReplyException.class);
    assertThat(counter.count()).isEqualTo(111);
  }

  @Test
  void aVanishedPeerIsReconnectedEvenIfTheNeighbourIsNeverAskedAgain() {
    C113.on(bus, 7).identity();
    line.inject(Fault.vanishedPeer());
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    bench.advance(ofSeconds(10));
    assertThat(counter.count()).isEqualTo(111);
  }

  @Test
  void slowFirmwareIsServedByALongerGapAndADelayAfterConnecting() {
    bus.close();
    line.inject(Fault.deafAfterReply(ofMillis(20)));
    line.inject(Fault.deafAfterOpening(ofSeconds(2)));
    try (Bus patient =
        Bus.builder(line).retries(0).gap(ofMillis(21)).connectDelay(ofSeconds(2)).open()) {
      assertThat(P211.on(patient, 240).count()).isEqualTo(111);
    }
  }

  @Test
  void noLateReplyIsEverTakenForTheAnswerToAnotherQuestion() {
    int answered = 0;
    for (int delay = 250; delay < 4_000; delay += 7) {
      line.inject(Fault.lateReply(ofMillis(delay)).times(1 + delay % 3));
      for (int i = 0; i < 12; i++) {
        try {
          assertThat(List.of(counter.count(), counter.preset1(), counter.preset2()))
              .containsExactly(111, 222, 333);
          answered++;
        } catch (NoReplyException | BadReplyException e) {
          assertThat(e).hasMessageContaining("p211@240");
        }
      }
    }
    assertThat(answered).isGreaterThan(3_000);
  }

  @Test
  void twoDriversOfOneAddressShareTheFence() {
    counter.identity();
    line.inject(Fault.lateReply(ofMillis(1_000)).once());
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    assertThat(P211.on(bus, 240).preset1()).isEqualTo(222);
  }

  @Test
  void everyRequestFollowsAtLeastThreeAndAHalfCharactersOfSilence() {
    line.inject(Fault.strayFfAfter().atRate(0.5, 1));
    line.inject(Fault.doubledReply().atRate(0.3, 1));
    C113 tachometer = C113.on(bus, 7);
    for (int i = 0; i < 20; i++) {
      counter.count();
      counter.preset1();
      tachometer.value();
    }
    Duration busyUntil = Duration.ZERO;
    int requests = 0;
    for (Transcript.Entry entry : line.transcript().entries()) {
      if (entry.kind() == Transcript.Kind.REQUEST) {
        requests++;
        assertThat(entry.start().minus(busyUntil))
            .isGreaterThanOrEqualTo(Duration.ofNanos(4_010_416));
      }
      busyUntil = entry.end().compareTo(busyUntil) > 0 ? entry.end() : busyUntil;
    }
    assertThat(requests).isEqualTo(62);
  }

  @Test
  void aListenerSeesEveryFrameAndOneThatThrowsOrUsesTheBusHarmsNothing() {
    counter.identity();
    List<Frame> frames = new ArrayList<>();
    bus.addListener(frame -> counter.preset1());
    bus.addListener(frames::add);
    line.inject(Fault.echo());
    assertThat(counter.count()).isEqualTo(111);
    assertThat(frames)
        .extracting(frame -> frame.direction() + " " + frame.hex().substring(0, 14))
        .containsExactly(
            "SENT F0 03 07 E4 00", "RECEIVED F0 03 07 E4 00", "RECEIVED F0 03 04 00 6F");
    assertThat(frames.get(2).time())
        .isAfter(frames.get(0).time())
        .isEqualTo(bench.clock().instant());
  }

  private Duration timeToFail(Runnable call, Class<? extends ModSysException> type, String cause) {
    Duration start = bench.elapsed();
    assertThatThrownBy(call::run).isInstanceOf(type).hasMessageContaining(cause);
    return bench.elapsed().minus(start);
  }
}
