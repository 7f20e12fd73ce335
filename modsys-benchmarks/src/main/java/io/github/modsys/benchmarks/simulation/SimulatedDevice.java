package io.github.modsys.benchmarks.simulation;

import com.ghgande.j2mod.modbus.ModbusException;
import io.github.modsys.Bus;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** An emulator with its driver: the calls to make, and the checks of what they return and do. */
abstract class SimulatedDevice {
  /** The choice of {@link #call} that reads the main value. */
  static final int READ = 0;

  final Plant plant;
  private final List<Truth> truths = new ArrayList<>();
  private Runnable ifFailed = () -> {};
  private Consumer<Boolean> power = on -> {};

  SimulatedDevice(Plant plant) {
    this.plant = plant;
  }

  /** Makes the driver, on the first bus and on each that follows a killed process. */
  abstract void attach(Bus bus, Sabotage sabotage);

  /** Makes one of the driver's calls, chosen by a number below 100, and checks what it returns. */
  abstract void call(int choice) throws ModbusException;

  /** Changes a measured value, as the machine would. */
  abstract void work();

  /** Tells whether this request must go out no more than once in a call. */
  boolean isUnrepeatable(byte[] request) {
    return false;
  }

  /** Returns how many nanoseconds before the call a value may have been replaced. */
  long oldestValue() {
    return 0;
  }

  /** Returns how many exchanges the first read on a healed line may take. */
  int exchangesToRecover() {
    return 4;
  }

  /** Checks what must hold once that read has succeeded. */
  void checkRecovered() {}

  void beginCall() {
    ifFailed = () -> {};
    truths.forEach(truth -> truth.forgetUntil(plant.now() - oldestValue()));
  }

  void endCall(Outcome outcome) {
    if (outcome == Outcome.FAILED) {
      ifFailed.run();
    }
  }

  /** Checks that the emulator has done nothing that no call accounts for. */
  void audit() {}

  final void switchedBy(Runnable powerOn, Runnable powerOff) {
    power = on -> (on ? powerOn : powerOff).run();
  }

  /** Gives a power switch to an emulator that has none. It hears no request while it is off. */
  final void silencedWhileOff(Emulator fake) {
    List<Injection> outages = new ArrayList<>();
    switchedBy(
        () -> outages.forEach(Injection::heal),
        () -> outages.add(plant.line.inject(Fault.lostRequest().on(fake))));
  }

  final void power(boolean on) {
    power.accept(on);
  }

  final void sample() {
    truths.forEach(Truth::sample);
  }

  final Truth truth(String name, IntSupplier source) {
    Truth truth = new Truth(name, plant, source);
    truths.add(truth);
    return truth;
  }

  /** Writes a new value: it must have landed if that returns, and never if that plainly fails. */
  final void write(Truth truth, int value, Writer writer) throws ModbusException {
    ifFailed = () -> truth.forbid(value);
    writer.write(value);
    truth.mustHaveHeld(value);
  }

  interface Writer {
    void write(int value) throws ModbusException;
  }
}
