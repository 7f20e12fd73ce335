package io.github.modsys.ce2ar00;

import static io.github.modsys.ce2ar00.Rig.m;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.NoReplyException;
import io.github.modsys.emulators.Fault;
import java.math.BigDecimal;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RollTrackerTest {
  private final Rig rig = new Rig("0103");
  private final RollTracker roll = rig.counter.trackRoll(5);

  @ParameterizedTest
  @CsvSource({"0003, 500.00, 12500.00", "0103, 500.00, 12500.00", "0603, 2500.0, 12500.0"})
  void aRollIsFollowedPastTheEndOfFiveDigits(
      String setting4, BigDecimal reading, BigDecimal whole) {
    Rig each = new Rig(setting4);
    RollTracker tracker = each.counter.trackRoll(40);
    RollLength length = tracker.update();
    each.fake.countInput().pulse(1_250_000, 4_000);
    for (int i = 0; i < 32; i++) {
      each.bench.advance(ofSeconds(10));
      length = tracker.update();
      assertThat(length.gap()).isEmpty();
    }
    assertThat(length.reading()).isEqualTo(reading);
    assertThat(length.metres()).contains(whole);
  }

  @Test
  void windingBackAcrossTheEndIsFollowedToo() {
    startAt("1000.20");
    rig.fake.downInput().set(true);
    rig.fake.countInput().pulse(50, 100);
    rig.bench.advance(ofSeconds(1));
    assertThat(roll.update()).hasToString("999.70 m");
  }

  @Test
  void aPauseInWhichAWholeLapFitsIsAGapThatStaysUntilTheLengthIsKnownAgain() {
    startAt("100");
    rig.bench.advance(ofSeconds(199));
    assertThat(roll.update().metres()).contains(m("100.00"));
    rig.bench.advance(ofSeconds(200));
    assertThat(roll.update().gap().orElseThrow()).contains("more than one length");
    assertThat(roll.update().metres()).isEmpty();
    assertThat(roll.resumeNear(m("2500")).metres()).contains(m("2100.00"));
    assertThat(roll.update().metres()).contains(m("2100.00"));
  }

  @Test
  void aResetAtTheDeviceIsAGapAndNotALap() {
    startAt("900");
    rig.fake.press("B");
    assertThat(roll.update().toString())
        .contains("unknown length", "the length was 900.00 m", "may have been reset");
  }

  @Test
  void aResetEndsAGapOnlyIfItShowsInTheReading() {
    startAt("500");
    rig.fake.setMetres(m("1000"));
    assertThat(roll.update().metres()).isEmpty();
    rig.line.inject(Fault.lostRequest().once());
    rig.counter.sendReset();
    assertThat(roll.update().metres()).isEmpty();
    rig.fake.setMetres(m("1300"));
    roll.update();
    rig.counter.sendReset();
    assertThat(roll.update().metres()).contains(m("0.00"));
  }

  @Test
  void aResetOrACountSentOnThisBusIsFollowed() {
    startAt("1500");
    rig.counter.sendResetAndPreset(m("10"));
    assertThat(roll.update().metres()).contains(m("0.00"));
    rig.counter.asDevice().write(Map.of("metres", 700));
    assertThat(roll.update().metres()).contains(m("700.00"));
  }

  @Test
  void aResetThatWasLostLeavesTheRollRunning() {
    startAt("1500");
    rig.line.inject(Fault.lostRequest().once());
    rig.counter.sendReset();
    assertThat(roll.update().metres()).contains(m("1500.00"));
  }

  @Test
  void aResetThatCannotBeToldFromALapIsAGap() {
    startAt("999.90");
    rig.counter.sendReset();
    assertThat(roll.update().metres()).isEmpty();
  }

  @Test
  void aResetHiddenBehindALostCommandIsAGap() {
    startAt("1000");
    rig.counter.sendReset();
    rig.line.inject(Fault.lostRequest().when(request -> request[1] == 'C'));
    rig.counter.sendMetres(m("500"));
    assertThat(roll.update().metres()).isEmpty();
  }

  @Test
  void aJumpToJustBelowTheEndIsNoNegativeLength() {
    startAt("0.10");
    rig.fake.setMetres(m("999.90"));
    assertThat(roll.update().metres()).isEmpty();
  }

  @Test
  void aSignedReadingIsFollowedBelowZero() {
    startAt("0.10");
    rig.fake.setSendsSign(true);
    rig.fake.setMetres(m("-0.20"));
    assertThat(roll.update().metres()).contains(m("-0.20"));
  }

  @Test
  void aFailedUpdateIsCaughtUp() {
    startAt("999");
    rig.fake.countInput().pulse(200, 400);
    rig.line.inject(Fault.lostReply().times(3));
    assertThatThrownBy(roll::update).isInstanceOf(NoReplyException.class);
    assertThat(roll.update().metres()).contains(m("1001.00"));
  }

  @Test
  void anImpossibleSpeedOrLengthIsRefused() {
    for (double speed : new double[] {0, 81, Double.NaN}) {
      assertThatIllegalArgumentException().isThrownBy(() -> rig.counter.trackRoll(speed));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> roll.resumeNear(m("-1")));
    assertThat(rig.sent()).isEmpty();
  }

  private void startAt(String metres) {
    rig.fake.setMetres(m(metres));
    assertThat(roll.resumeNear(m(metres)).metres().orElseThrow()).isEqualByComparingTo(metres);
  }
}
