package io.github.modsys.p211.emulated;

import static io.github.modsys.emulators.P211Parameter.COUNT_UP;
import static io.github.modsys.emulators.P211Parameter.SCALE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.ResetResult;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Snapshot;
import io.github.modsys.p211.P211Status;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The examples of docs/devices/p211.md. */
class DocsExamplesTest {
  private final Bench bench = new Bench();

  @Test
  void theDriverSetsReadsAndResets() {
    P211Emulator fake = new P211Emulator(240);
    Bus bus = Bus.over(bench.line(fake));
    fake.setCount(1_029);

    P211 counter = P211.on(bus, 240);
    counter.setPresets(5_000, 4_800);
    P211Status<Integer> status = counter.status();
    P211Snapshot<Integer> snapshot = counter.snapshot();
    BigDecimal metres = counter.withDecimals(2).count();
    ResetResult<Integer> reset = counter.reset();

    assertThat(status.count()).isEqualTo(1_029);
    assertThat(metres).isEqualTo("10.29");
    assertThat(List.of(reset.before(), reset.after())).containsExactly(1_029, 0);
    assertThat(fake.preset2()).isEqualTo(4_800);
    assertThat(snapshot.status().count()).isEqualTo(1_029);
    assertThat(snapshot.presets()).hasToString("preset1=5000, preset2=4800");
  }

  @Test
  void aSnapshotIsTheSameFromTheDriverAndFromAReading() {
    P211Emulator fake = new P211Emulator(240);
    DecimalP211 metres = P211.on(Bus.over(bench.line(fake)), 240).withDecimals(2);
    fake.setPreset2(-50);
    fake.setCount(250);

    String expected =
        "count=2.50, relay1=false, relay2=true, inputA=false, inputB=false, inhibit=false,"
            + " resetInput=false, preset1=10.00, preset2=-0.50";
    assertThat(metres.snapshot()).hasToString(expected);
    assertThat(metres.snapshotIn(metres.asDevice().read())).hasToString(expected);
  }

  @Test
  void theEmulatorIsConfiguredAndWorkedFromItsPanel() {
    P211Config config = P211Config.factory().with(SCALE, 9.87654).with(COUNT_UP, 0);
    P211Emulator fake = bench.add(new P211Emulator(config));
    fake.setPreset1(100_000);
    fake.panel().press(P211Key.R);
    assertThat(fake.panel().display()).isEqualTo("99999");
  }
}
