package io.github.modsys.benchmarks;

import io.github.modsys.Bus;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.c113.C113;
import io.github.modsys.c113.C113Status;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Presets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntSupplier;

/** An emulator with its driver, the calls to make, and a record of what its registers held. */
abstract class SimulatedDevice {
  /** A register as the emulator knows it, with all that it has held since the call began. */
  static final class Truth {
    private final String name;
    private final IntSupplier now;
    private final Set<Integer> held = new HashSet<>();

    Truth(String name, IntSupplier now) {
      this.name = name;
      this.now = now;
    }

    void sample() {
      held.add(now.getAsInt());
    }

    void mustHaveHeld(int value) {
      sample();
      SimulationBenchmark.require(
          held.contains(value), name + " never held " + value + ": " + held);
    }
  }

  /** Gives values that no register has held lately. */
  final IntSupplier fresh;

  SimulatedDevice(IntSupplier fresh) {
    this.fresh = fresh;
  }

  abstract List<Truth> truths();

  /** Makes one of the driver's calls, chosen by a number below 100, and checks what it returns. */
  abstract void call(int choice);

  /** Changes the measured value, as the machine would. */
  abstract void work();

  abstract void power(boolean on);

  abstract long resets();

  abstract boolean isKeyHeld();

  /** Returns how many resets the call of this number may cause. */
  abstract int resetsAllowed(int choice);

  final void forgetThePast() {
    for (Truth truth : truths()) {
      truth.held.clear();
      truth.sample();
    }
  }

  static final class Counter extends SimulatedDevice {
    private static final int FIRST_RESET = 90;

    private final P211Emulator fake;
    private final P211 driver;
    private final ModSystemsDevice raw;
    private final Truth count;
    private final Truth preset1;
    private final Truth preset2;

    Counter(P211Emulator fake, Bus bus, int address, IntSupplier fresh) {
      super(fresh);
      this.fake = fake;
      driver = P211.on(bus, address);
      raw = ModSystemsDevice.builder(bus, address, fake.format()).model("p211").build();
      count = new Truth("count", () -> (int) fake.count());
      preset1 = new Truth("preset1", fake::preset1);
      preset2 = new Truth("preset2", fake::preset2);
    }

    @Override
    void call(int choice) {
      int value = fresh.getAsInt();
      if (choice < 25) {
        count.mustHaveHeld(driver.count());
      } else if (choice < 40) {
        preset1.mustHaveHeld(driver.preset1());
      } else if (choice < 55) {
        preset2.mustHaveHeld(driver.preset2());
      } else if (choice < 60) {
        count.mustHaveHeld(driver.status().count());
      } else if (choice < 65) {
        P211Presets<Integer> both = driver.presets();
        preset1.mustHaveHeld(both.preset1());
        preset2.mustHaveHeld(both.preset2());
      } else if (choice < 72) {
        driver.setPreset1(value);
        preset1.mustHaveHeld(value);
      } else if (choice < 80) { // These two are not read back, so only the reply vouches for them.
        raw.write(0xBBC, new byte[] {(byte) value, (byte) (value >> 8), (byte) (value >> 16), 0});
        preset2.mustHaveHeld(value);
      } else if (choice < 84) {
        int expected = (fake.preset2() & ~0xFF) | (value & 0xFF);
        raw.maskWrite(0xBBC, 0xFF00, value & 0xFF);
        preset2.mustHaveHeld(expected);
      } else if (choice < 89) {
        SimulationBenchmark.require(driver.identity().model().equals("P211"), "another identity");
      } else if (choice < FIRST_RESET) {
        driver.restart();
      } else {
        long before = fake.resets();
        var result = driver.reset();
        count.mustHaveHeld(result.before());
        count.mustHaveHeld(result.after());
        SimulationBenchmark.require(
            fake.resets() > before, "a reset was confirmed and did not happen");
        SimulationBenchmark.require(!fake.isKeyRHeld(), "a reset returned with its key held");
      }
    }

    @Override
    List<Truth> truths() {
      return List.of(count, preset1, preset2);
    }

    @Override
    void work() {
      fake.setCount(fresh.getAsInt());
    }

    @Override
    void power(boolean on) {
      if (on) {
        fake.powerOn();
      } else {
        fake.powerOff();
      }
    }

    @Override
    long resets() {
      return fake.resets();
    }

    @Override
    boolean isKeyHeld() {
      return fake.isKeyRHeld();
    }

    @Override
    int resetsAllowed(int choice) {
      return choice >= FIRST_RESET ? 1 : 0;
    }
  }

  static final class Tachometer extends SimulatedDevice {
    private final C113Emulator fake;
    private final C113 driver;
    private final Truth value;
    private final Truth preset;

    Tachometer(C113Emulator fake, Bus bus, int address, IntSupplier fresh) {
      super(fresh);
      this.fake = fake;
      driver = C113.on(bus, address);
      value = new Truth("value", fake::value);
      preset = new Truth("preset", fake::preset);
    }

    @Override
    void call(int choice) {
      if (choice < 35) {
        value.mustHaveHeld(driver.value());
      } else if (choice < 65) {
        preset.mustHaveHeld(driver.preset());
      } else if (choice < 80) {
        C113Status<Integer> status = driver.status();
        value.mustHaveHeld(status.value());
        preset.mustHaveHeld(status.preset());
      } else {
        int written = fresh.getAsInt();
        driver.setPreset(written);
        preset.mustHaveHeld(written);
      }
    }

    @Override
    List<Truth> truths() {
      return List.of(value, preset);
    }

    @Override
    void work() {
      fake.setValue(fresh.getAsInt());
    }

    @Override
    void power(boolean on) {
      if (on) {
        fake.powerOn();
      } else {
        fake.powerOff();
      }
    }

    @Override
    long resets() {
      return 0;
    }

    @Override
    boolean isKeyHeld() {
      return false;
    }

    @Override
    int resetsAllowed(int choice) {
      return 0;
    }
  }
}
