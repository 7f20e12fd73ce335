package io.github.modsys.tests.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.CallInterruptedException;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.Frame;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.PortException;
import io.github.modsys.Reading;
import io.github.modsys.ResetResult;
import io.github.modsys.Warning;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.p211.P211;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Key R is pressed at most once, and always released. */
class KeyReleaseTest {
  private final P211Emulator fake = new P211Emulator(240);
  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line(fake);
  private final Bus bus = Bus.over(line);
  private final P211 counter = P211.on(bus, 240);

  @AfterEach
  void clearInterrupt() {
    Thread.interrupted();
  }

  @ParameterizedTest
  @EnumSource
  void resetWorksWhetherOrNotTheBitClearsItself(P211Emulator.ResetBit bit) {
    fake.setResetBit(bit);
    fake.setCount(9);
    assertThat(counter.reset()).hasToString("count 9 before the reset, 0 after");
    assertPressedOnceAndReleased();
  }

  @Test
  void aLostReplyToThePressIsAnUnknownOutcomeAndThePressIsNotRepeated() {
    line.inject(Fault.lostReply().when(KeyReleaseTest::isPress));
    assertThatThrownBy(counter::reset)
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageNotContaining("may still be held");
    assertPressedOnceAndReleased();
  }

  @Test
  void aLongTimeoutDoesNotKeepTheKeyHeldForFourSeconds() {
    bus.close();
    line.inject(Fault.lostReply().when(KeyReleaseTest::isPress));
    P211 patient = P211.on(Bus.builder(line).timeout(Duration.ofSeconds(10)).open(), 240);
    assertThatThrownBy(patient::reset).isInstanceOf(OutcomeUnknownException.class);
    assertThat(bench.elapsed()).isLessThan(Duration.ofSeconds(4));
    assertPressedOnceAndReleased();
  }

  @Test
  void theEchoOfAPressThatNeverArrivedIsNoConfirmation() {
    line.inject(Fault.echo());
    line.inject(Fault.lostRequest().when(KeyReleaseTest::isPress));
    assertThatThrownBy(counter::reset).isInstanceOf(OutcomeUnknownException.class);
    assertThat(fake.resets()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLostReleaseIsSentAgainWithinTheCall(boolean echo) {
    if (echo) {
      line.inject(Fault.echo());
    }
    line.inject(Fault.lostRequest().once().when(KeyReleaseTest::isRelease));
    assertThat(counter.reset().after()).isZero();
    assertPressedOnceAndReleased();
  }

  @Test
  void anOwedReleaseGoesOutWithTheFirstCallAfterTheLineHasHealed() {
    leaveTheKeyHeld();
    P211.on(bus, 240).preset1();
    assertPressedOnceAndReleased();
  }

  @Test
  void closingSendsAnOwedReleaseEvenOnAnInterruptedThread() {
    leaveTheKeyHeld();
    Thread.currentThread().interrupt();
    bus.close();
    assertThat(Thread.interrupted()).isTrue();
    assertPressedOnceAndReleased();
  }

  @Test
  void anAdapterThatFailsJustAfterThePressIsReopenedForTheRelease() {
    line.inject(Fault.unplugged().once().when(KeyReleaseTest::isPress));
    assertThatThrownBy(counter::reset)
        .isInstanceOf(OutcomeUnknownException.class)
        .hasCauseInstanceOf(PortException.class);
    assertPressedOnceAndReleased();
  }

  @Test
  void anInterruptDuringThePressStillReleasesAndLeavesTheLineUsable() {
    onPress(() -> Thread.currentThread().interrupt());
    assertThatThrownBy(counter::reset)
        .isInstanceOf(OutcomeUnknownException.class)
        .hasCauseInstanceOf(CallInterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertPressedOnceAndReleased();
    assertThat(counter.preset1()).isEqualTo(1_000);
  }

  @Test
  void closingDuringThePressStillReleases() {
    onPress(bus::close);
    assertThatThrownBy(counter::reset)
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageContaining("closed");
    assertPressedOnceAndReleased();
    assertThatThrownBy(counter::count)
        .isInstanceOf(PortException.class)
        .hasMessageContaining("the bus is closed");
  }

  @Test
  void aDeviceThatRefusesMaskWritesStaysUsable() {
    line.inject(Fault.exceptionReply(1).when(request -> request[1] == 0x16));
    assertThatThrownBy(counter::reset).isInstanceOf(DeviceRefusedException.class);
    assertThat(counter.preset1()).isEqualTo(1_000);
  }

  @Test
  void aKeyThatAKilledProcessLeftHeldIsAWarningOnTheNextReadingAndHasACure() {
    line.inject(Fault.lostRequest().when(KeyReleaseTest::isRelease));
    assertThatThrownBy(counter::reset).isInstanceOf(OutcomeUnknownException.class);
    bus.close();
    line.heal();
    Bus next = Bus.over(line);
    Device device = Device.on(next, "p211@240");

    Reading reading = device.read("count");
    assertThat(P211.on(next, 240).status().keyHeld()).isTrue();
    assertThat(fake.isKeyRHeld()).as("a read changes nothing").isTrue();
    Warning warning = reading.warnings().get(0);
    assertThat(reading.toMap()).containsEntry("warnings", List.of(warning.message()));

    assertThat(device.perform(warning.cure().orElseThrow()).isConfirmed()).isTrue();
    assertPressedOnceAndReleased();
    assertThat(device.read().toMap()).doesNotContainKey("warnings");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noListenerRunsWhileTheKeyIsHeldAndNoneMissesAFrame(boolean firstReleaseIsLost) {
    if (firstReleaseIsLost) {
      line.inject(Fault.lostRequest().once().when(KeyReleaseTest::isRelease));
    }
    List<Boolean> held = new ArrayList<>();
    List<String> sent = new ArrayList<>();
    bus.addListener(
        frame -> {
          held.add(fake.isKeyRHeld());
          if (frame.direction() == Frame.Direction.SENT) {
            sent.add(frame.hex());
          }
        });
    counter.reset();
    assertThat(held).containsOnly(false);
    assertThat(sent).isEqualTo(line.transcript().requests());
  }

  @Test
  void aPressThatLastedNearlyFourSecondsIsReported() {
    bus.close();
    fake.setCount(500);
    ResetResult<Integer> result = P211.on(Bus.over(new SuspendedWhileTheKeyIsHeld()), 240).reset();
    assertThat(result.isConfirmed()).isTrue();
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("held for 3.6 s", "totaliser");
  }

  @Test
  void aDeviceThatIsSilentOnMaskWritesStaysUsableAndTheErrorNamesTheOtherWay() {
    fake.ignoreFunction(0x16);
    fake.setCount(500);
    assertThatThrownBy(() -> Device.on(bus, "p211").perform("reset"))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasCauseInstanceOf(NoReplyException.class)
        .hasMessageContaining("`maskwrite=false`")
        .hasMessageNotContaining("may still be held");
    assertThat(counter.count()).isEqualTo(500);
    assertThat(Device.on(bus, "p211,maskwrite=false").perform("reset").isConfirmed()).isTrue();
    assertPressedOnceAndReleased();
  }

  @Test
  void aKeyThatNoMaskWriteReleasesIsReleasedByWritingItsByte() {
    onPress(
        () ->
            line.inject(
                Fault.lostRequest().when(request -> request[1] == 0x16 && request[7] == 0)));
    fake.setCount(500);
    assertThat(counter.reset().after()).isZero();
    assertThat(line.transcript().requests())
        .anyMatch(frame -> frame.startsWith("F0 10 07 E8 00 01 01"));
    assertPressedOnceAndReleased();
  }

  @Test
  void theLateAcknowledgementOfAPressByByteIsNotTakenForThatOfItsRelease() {
    line.inject(
        Fault.lateReply(Duration.ofMillis(400))
            .when(request -> request[1] == 0x10 && request[8] == 1));
    line.inject(Fault.lostRequest().once().when(request -> request[1] == 0x10 && request[8] == 0));
    assertThatThrownBy(P211.builder(bus, 240).maskWrite(false).build()::reset)
        .isInstanceOf(OutcomeUnknownException.class);
    assertPressedOnceAndReleased();
  }

  /** The line as a process sees it that is stopped for 3.5 s in the middle of a press. */
  private final class SuspendedWhileTheKeyIsHeld extends ForwardingLink {
    private boolean suspended;

    SuspendedWhileTheKeyIsHeld() {
      super(line);
    }

    @Override
    public void sleepUntil(long deadline) throws InterruptedException {
      boolean now = !suspended && fake.isKeyRHeld();
      suspended |= now;
      super.sleepUntil(deadline + (now ? 3_500_000_000L : 0));
    }
  }

  private void leaveTheKeyHeld() {
    line.inject(Fault.lostRequest().when(KeyReleaseTest::isRelease));
    assertThatThrownBy(counter::reset)
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageContaining("Key R may still be held");
    assertThat(fake.isKeyRHeld()).isTrue();
    line.heal();
  }

  private void onPress(Runnable action) {
    line.inject(
        Fault.lostReply()
            .when(
                request -> {
                  if (isPress(request)) {
                    action.run();
                  }
                  return false;
                }));
  }

  private void assertPressedOnceAndReleased() {
    assertThat(fake.resets()).isEqualTo(1);
    assertThat(fake.isKeyRHeld()).isFalse();
  }

  private static boolean isPress(byte[] request) {
    return request[1] == 0x16 && request[7] == 1;
  }

  private static boolean isRelease(byte[] request) {
    return (request[1] == 0x16 && request[7] == 0) || request[1] == 0x10;
  }
}
