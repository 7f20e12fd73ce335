package io.github.modsys.tests.calls;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.modsys.Bus;
import io.github.modsys.DeadlinePassedException;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.PortException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.p211.P211;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;
import io.github.modsys.tests.CapturedLog;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every call gets from the bus: a deadline, failures as values, and a log. */
class CallTest {
  private final Bench bench = new Bench();
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake);
  private final Bus bus = Bus.over(line);
  private final P211 counter = P211.on(bus, 240);

  @Test
  void aDeadlineEndsACallThatItsRetriesWouldProlong() {
    fake.setCount(7);
    int count = bus.within(Duration.ofMillis(500), counter::count);
    assertThat(count).isEqualTo(7);
    fake.powerOff();
    Instant start = bus.now();

    assertThatThrownBy(() -> bus.within(ofMillis(500), counter::count))
        .isInstanceOf(DeadlinePassedException.class)
        .hasMessageContaining("read count");

    assertThat(Duration.between(start, bus.now())).isEqualTo(ofMillis(500));
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
  }

  @Test
  void anInnerDeadlineCannotOutlastAnOuterOne() {
    fake.powerOff();
    Instant start = bus.now();
    assertThatThrownBy(
            () -> bus.within(ofMillis(100), () -> bus.within(ofSeconds(9), counter::count)))
        .isInstanceOf(DeadlinePassedException.class);
    assertThat(Duration.between(start, bus.now())).isEqualTo(ofMillis(100));
  }

  @Test
  void aChangeThatIsDoneDoesNotMakeALaterCallsOutcomeUnknown() {
    Runnable work =
        () -> {
          counter.setPreset1(5);
          fake.powerOff();
          counter.count();
        };
    assertThatThrownBy(() -> bus.within(ofSeconds(9), work)).isInstanceOf(NoReplyException.class);
  }

  static IntStream deadlines() {
    return IntStream.iterate(0, millis -> millis <= 400, millis -> millis + 10);
  }

  @ParameterizedTest
  @MethodSource("deadlines")
  void aResetThatMeetsItsDeadlineTellsTheTruthAndReleasesTheKey(int millis) {
    fake.setCount(500);

    ModSysException failure =
        catchThrowableOfType(
            ModSysException.class, () -> bus.within(ofMillis(millis), counter::reset));
    bench.advance(ofSeconds(1));

    assertThat(fake.isKeyRHeld()).isFalse();
    if (fake.resets() == 0) {
      assertThat(failure).isNotNull();
    } else if (failure != null) {
      assertThat(failure)
          .isInstanceOf(OutcomeUnknownException.class)
          .hasCauseInstanceOf(DeadlinePassedException.class);
    }
  }

  @Test
  void aReleaseThatIsLostAfterTheDeadlineIsSentAgain() {
    P211 slow = P211.builder(bus, 240).keyHold(ofSeconds(1)).build();
    Injection lost = line.inject(Fault.lostRequest().when(request -> fake.isKeyRHeld()).once());

    assertThatThrownBy(() -> bus.within(ofMillis(500), slow::reset))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasCauseInstanceOf(DeadlinePassedException.class);

    assertThat(lost.strikes()).isOne();
    assertThat(fake.isKeyRHeld()).isFalse();
  }

  @Test
  void aStepWithItsOwnDeadlineStillBelongsToTheWholeChange() {
    assertThatTheSecondStepFailsWithAnUnknownOutcome(step -> bus.within(ofSeconds(9), step));
  }

  @Test
  void aStepThatHasStepsOfItsOwnStillBelongsToTheWholeChange() {
    assertThatTheSecondStepFailsWithAnUnknownOutcome(step -> bus.inSteps(step, () -> ""));
  }

  private void assertThatTheSecondStepFailsWithAnUnknownOutcome(Consumer<Runnable> runStep) {
    Runnable work =
        () -> {
          runStep.accept(() -> counter.setPreset1(5));
          fake.powerOff();
          runStep.accept(counter::count);
        };
    assertThatThrownBy(() -> bus.inSteps(work, () -> "Preset 1 was written."))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageStartingWith("Preset 1 was written.");
  }

  @Test
  void aDeadlineEndsTheWaitForALineThatAnotherThreadKeepsAndSettingsNeedNoTurn() {
    Bus shared =
        Bus.builder(
                new ForwardingLink(line) {
                  @Override
                  public long nanoTime() {
                    return System.nanoTime();
                  }

                  @Override
                  public void enter() {}

                  @Override
                  public void leave() {}
                })
            .timeout(ofMillis(123))
            .retries(4)
            .open();
    Semaphore taken = new Semaphore(0);
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    CompletableFuture<Boolean> holder =
        CompletableFuture.supplyAsync(
            () ->
                shared.turn(
                    "other",
                    fake.format(),
                    "wait",
                    turn -> {
                      taken.release();
                      return release.join();
                    }));
    taken.acquireUninterruptibly();

    assertThatThrownBy(() -> shared.within(ofMillis(20), P211.on(shared, 240)::count))
        .isInstanceOf(DeadlinePassedException.class);
    assertThat(shared.timeout()).isEqualTo(ofMillis(123));
    assertThat(shared.retries()).isEqualTo(4);

    release.complete(true);
    assertThat(holder.join()).isTrue();
    assertThat(line.transcript().requests()).isEmpty();
  }

  @Test
  void aRefusalTellsItsDeviceAndItsCode() {
    counter.count();
    line.inject(Fault.exceptionReply(3).once());
    DeviceRefusedException refusal =
        catchThrowableOfType(DeviceRefusedException.class, () -> counter.setPreset1(5));
    assertThat(refusal.device()).hasValue("p211@240");
    assertThat(refusal.exceptionCode()).hasValue(3);
    assertThat(refusal.reason()).isEqualTo(DeviceRefusedException.Reason.REFUSED);
  }

  @Test
  void anUnknownOutcomeTellsTheDeviceAndTheCodeOfItsCause() {
    counter.count();
    line.inject(Fault.exceptionReply(5).once());
    OutcomeUnknownException unknown =
        catchThrowableOfType(OutcomeUnknownException.class, () -> counter.setPreset1(5));
    assertThat(unknown.device()).hasValue("p211@240");
    assertThat(unknown.exceptionCode()).hasValue(5);
  }

  @Test
  void aValueThatIsNotKeptIsToldFromARefusal() {
    counter.count();
    bus.addListener(frame -> fake.setPreset1(9));
    DeviceRefusedException lost =
        catchThrowableOfType(DeviceRefusedException.class, () -> counter.setPreset1(5));
    assertThat(lost.reason()).isEqualTo(DeviceRefusedException.Reason.NOT_KEPT);
    assertThat(lost.exceptionCode()).isEmpty();
    assertThat(lost.device()).hasValue("p211@240");
  }

  @Test
  void anOutsideDriverGetsAnUnknownOutcomeBySayingThatAFrameIsAChange() {
    byte[] frame = {1, 2, 3};
    assertThat(failAfter(turn -> turn.send(Outgoing.question(frame))))
        .isInstanceOf(NoReplyException.class);
    assertThat(failAfter(turn -> turn.send(Outgoing.change(frame))))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasCauseInstanceOf(NoReplyException.class);
    assertThat(
            failAfter(
                turn -> {
                  turn.send(Outgoing.change(frame));
                  turn.noteChangeHadNoEffect();
                }))
        .isInstanceOf(NoReplyException.class);
  }

  @Test
  void theLogTellsOnceThatThePortIsLostAndBackAndOfEachRetry() {
    counter.count();
    try (CapturedLog log = new CapturedLog("io.github.modsys.Bus")) {
      Injection unplugged = line.inject(Fault.unplugged());
      for (int call = 0; call < 3; call++) {
        assertThatThrownBy(counter::count).isInstanceOf(PortException.class);
      }
      unplugged.heal();
      counter.count();
      line.inject(Fault.lostReply().times(2));
      counter.count();

      assertThat(log.lines("WARNING")).singleElement().asString().contains("is lost", "unplugged");
      assertThat(log.lines("INFO")).singleElement().asString().contains("is back");
      assertThat(log.lines("FINE"))
          .hasSize(2)
          .allMatch(text -> text.contains("retried \"read count\""));
    }
  }

  private ModSysException failAfter(Consumer<Turn> sending) {
    return catchThrowableOfType(
        ModSysException.class,
        () ->
            bus.turn(
                "mine@1",
                fake.format(),
                "try",
                turn -> {
                  sending.accept(turn);
                  throw new NoReplyException(turn.describe("did not answer"));
                }));
  }
}
