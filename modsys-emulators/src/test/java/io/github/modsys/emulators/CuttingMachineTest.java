package io.github.modsys.emulators;

import static io.github.modsys.emulators.P211Parameter.COUNTING_MODE;
import static io.github.modsys.emulators.P211Parameter.FUNCTION;
import static io.github.modsys.emulators.P211Parameter.PNP_INPUTS;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_OFF;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CuttingMachineTest {
  private final Bench bench = new Bench();

  /** The example of docs/library/testing.md. */
  @Test
  void aPieceIsItsPresetPlusTheCoast() {
    P211Emulator fake = bench.add(new P211Emulator(240));
    CuttingMachine machine = bench.add(new CuttingMachine(100, 1.0, 0.03));
    fake.panel().enterPreset1(250);
    machine.wheelA().drives(fake.inputA());
    fake.relay1().inverted().drives(machine.motor());
    fake.relay1().drives(machine.knife());
    bench.advance(Duration.ofSeconds(5));
    assertThat(machine.pieces()).containsExactly(2.53);

    assertThat(machine).hasToString("cutting machine: 1 pieces, 0 m uncut, at rest");
    assertThat(fake.count()).isEqualTo(253);
  }

  @Test
  void theMachineKnowsWhatACounterWithAHeldKeyMisses() {
    P211Emulator fake = bench.add(new P211Emulator(240));
    CuttingMachine machine = wired(fake, 0);
    fake.relay1().inverted().drives(machine.motor());
    fake.panel().hold(P211Key.R);
    bench.advance(Duration.ofMinutes(10));

    assertThat(fake.count()).isZero();
    assertThat(machine.uncut()).isEqualTo(600);
    assertThat(machine.isMoving()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0, 10", "0, 1, 0, 10", "1, 0, 0, 10", "0, 1, 0.07, 10.07", "1, 0, 0.5, 10.5"})
  void everyPieceOfACycleIsAsLongAsTheFirst(int mode, int pnp, double coast, double length) {
    P211Config config =
        P211Config.factory()
            .with(COUNTING_MODE, mode)
            .with(PNP_INPUTS, pnp)
            .with(RELAY_TIME, 2)
            .with(RESET_WHEN_OFF, 1);
    P211Emulator fake = bench.add(new P211Emulator(config));
    CuttingMachine machine = wired(fake, coast);
    if (mode == 1) {
      machine.wheelB().drives(fake.inputB());
    }
    fake.relay1().inverted().drives(machine.motor());
    bench.advance(Duration.ofSeconds(36));

    assertThat(machine.pieces()).containsExactly(length, length, length);
  }

  @Test
  void theKnifeWaitsForTheCoastAlsoIfItsRelaySwitchesFirst() {
    P211Emulator fake = bench.add(new P211Emulator(P211Config.factory().with(FUNCTION, 3)));
    fake.setPreset2(999);
    CuttingMachine machine = wired(fake, 0.1);
    fake.relay2().drives(machine.motor());
    bench.advance(Duration.ofMillis(10_100));
    assertThat(machine.pieces()).isEmpty();
    bench.advance(Duration.ofMillis(100));
    assertThat(machine.pieces()).containsExactly(10.1);
  }

  /** Half of this speed is rounded down to the wheel's steps of 0.00001 Hz. */
  @Test
  void theKnifeWaitsForTheLastPulseOfTheCoast() {
    P211Emulator fake = bench.add(new P211Emulator(P211Config.factory().with(PNP_INPUTS, 1)));
    CuttingMachine machine = bench.add(new CuttingMachine(100, 0.020_000_08, 100));
    machine.wheelA().drives(fake.inputA());
    fake.relay1().inverted().drives(machine.motor());
    fake.relay1().drives(machine.knife());
    bench.advance(Duration.ofHours(3));

    assertThat(machine.pieces()).containsExactly(110.0);
    assertThat(machine.uncut()).isZero();
  }

  @Test
  void aKnifeCutsClothThatTheMotorMoves() {
    P211Config config = P211Config.factory().with(RELAY_TIME, 0.1).with(RESET_WHEN_ON, 1);
    CuttingMachine machine = wired(bench.add(new P211Emulator(config)), 0.1);
    machine.motor().set(true);
    bench.advance(Duration.ofSeconds(25));

    assertThat(machine.pieces()).containsExactly(10.0, 10.0);
    assertThat(machine.uncut()).isEqualTo(5);
  }

  @Test
  void numbersOutOfRangeAreRefused() {
    assertThatThrownBy(() -> new CuttingMachine(0, 1, 0)).hasMessageContaining("per metre");
    assertThatThrownBy(() -> new CuttingMachine(100, -1, 0)).hasMessageContaining("per second");
    assertThatThrownBy(() -> new CuttingMachine(100, 1, Double.NaN)).hasMessageContaining("coast");
  }

  private CuttingMachine wired(P211Emulator fake, double coast) {
    CuttingMachine machine = bench.add(new CuttingMachine(100, 1, coast));
    machine.wheelA().drives(fake.inputA());
    fake.relay1().drives(machine.knife());
    return machine;
  }
}
