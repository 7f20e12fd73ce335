package io.github.modsys.tests.calls;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Receipt;
import io.github.modsys.ResetResult;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Parameter;
import io.github.modsys.p211.P211;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A reset is confirmed only if the counts show it. */
class ResetEvidenceTest {
  private final Bench bench = new Bench();

  @ParameterizedTest(name = "up={0}, tare={1}, scale={2}, {3} pulses a second")
  @CsvSource({
    "1, 0, 1, 0",
    "1, 0, 1, 3",
    "1, 0, 1, 100",
    "1, 0, 1, 25000",
    "1, 20, 1, 0",
    "1, 900, 1, 100",
    "1, 0, 9.87654, 7",
    "0, 0, 1, 0",
    "0, 0, 1, 100",
    "0, 0, 9.87654, 7"
  })
  void onlyAKeyThatWorksIsConfirmed(int up, int tare, double scale, int rate) {
    for (int disabled = 0; disabled <= 1; disabled++) {
      P211Emulator fake =
          new P211Emulator(
              P211Config.factory()
                  .with(P211Parameter.COUNT_UP, up)
                  .with(P211Parameter.TARE, tare)
                  .with(P211Parameter.SCALE, scale)
                  .with(P211Parameter.DISABLE_KEY_R, disabled));
      P211 counter = P211.on(Bus.over(bench.line(fake)), 240);
      fake.inputA().run(rate);
      for (int phase = 0; phase < 10; phase++) {
        bench.advance(ofMillis(37));
        fake.setCount(500);
        ResetResult<Integer> result = counter.reset();
        assertThat(result.isConfirmed())
            .as("%s, dS r=%s", result, disabled)
            .isEqualTo(disabled == 0);
        assertThat(result.warnings()).hasSize(disabled);
      }
    }
  }

  @Test
  void anIgnoredKeyIsSentWithItsLikelyCausesInTheUsersOwnForm() {
    P211Emulator fake = new P211Emulator(240);
    Bus bus = Bus.over(bench.line(fake));
    fake.setKeyPressTime(ofMillis(300));
    fake.setCount(500);

    Receipt receipt = Device.on(bus, "p211,decimals=2").perform("reset");
    assertThat(receipt.isConfirmed()).isFalse();
    assertThat(receipt.description()).endsWith("5.00 before the reset, 5.00 after");
    assertThat(receipt.warnings().toString()).contains("dS r=1", "rtot=1", "`keyhold=500ms`");
    assertThat(P211.on(bus, 240).reset().warnings().toString()).contains("`keyHold(");

    assertThat(Device.on(bus, "p211,keyhold=500ms").perform("reset").isConfirmed()).isTrue();
  }
}
