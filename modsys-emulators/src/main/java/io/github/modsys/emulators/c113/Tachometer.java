package io.github.modsys.emulators.c113;

import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.modsystems.Block;
import io.github.modsys.emulators.modsystems.Memory;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Output;
import io.github.modsys.emulators.spi.Probe;
import io.github.modsys.emulators.spi.Timeline;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The state of an emulated C113, and its memory as the master sees it. */
public final class Tachometer implements Memory {
  private static final int STATE = 0x0D2;
  private static final int VALUE = 0x148;
  private static final int PRESET = 0x150;

  /** The unused bits that are set in the manual's example, and the byte after them. */
  private static final int SPARE_BITS = 0xFF0C;

  /** Fills the bytes next to the values, so that a driver that does not mask them fails. */
  private static final int SPARE_BYTE = 0xA5;

  private static final long START_UP = 1_000_000_000;

  /** Every access to this device's state goes through the circuit, which brings it up to date. */
  public final Circuit circuit;

  public final Input a;

  public final Input b;

  public final Input reset;

  /** The INCAP terminal. */
  public final Input inhibit;

  public final Output relay;

  /** What measures input A. */
  public final Gauge gauge;

  private final Probe resetLevel;
  private final Probe inhibitLevel;
  private final Block state = new Block(STATE, STATE + 1);
  private final Block values = new Block(VALUE, PRESET + 3);
  private long runsFrom;
  private boolean measuring = true;
  private int value;

  /** Creates a device that is running, with a preset of 1000. */
  public Tachometer(Timeline timeline) {
    circuit = new Circuit(timeline, this::settle);
    a = circuit.input("the C113's input A");
    b = circuit.input("the C113's input B");
    reset = circuit.input("the C113's RESET input");
    inhibit = circuit.input("the C113's INCAP input");
    relay = circuit.output("the C113's relay");
    resetLevel = circuit.probe(reset);
    inhibitLevel = circuit.probe(inhibit);
    gauge = new Gauge(circuit.probe(a));
    for (int address = VALUE; values.holds(address, 1); address++) {
      values.put(address, 1, SPARE_BYTE);
    }
    values.put(PRESET, 3, 1_000);
  }

  private long settle(long now) {
    boolean wasMeasuring = measuring;
    measuring = isRunning() && !resetLevel.isActive();
    if (!measuring || !wasMeasuring) {
      setValue(0);
    }
    long next = measuring ? gauge.settle(now) : Circuit.NEVER;
    if (!inhibitLevel.isActive()) {
      value = gauge.value();
    }
    relay.set(isRunning() && value >= preset());
    return isRunning()
        ? Math.min(next, Math.min(resetLevel.nextEdge(), inhibitLevel.nextEdge()))
        : runsFrom;
  }

  public int value() {
    return value;
  }

  /** Sets the value, which stays until pulses change it. */
  public void setValue(int reading) {
    value = reading;
    gauge.restartAt(reading);
  }

  /** Returns the preset's three bytes. */
  public int preset() {
    return values.get(PRESET, 3);
  }

  /** Sets the preset's three bytes. */
  public void setPreset(int preset) {
    values.put(PRESET, 3, preset);
  }

  public boolean isPowered() {
    return runsFrom != Circuit.NEVER;
  }

  /** Tells whether the device measures and answers. */
  public boolean isRunning() {
    return circuit.now() >= runsFrom;
  }

  public void powerOff() {
    runsFrom = Circuit.NEVER;
  }

  @Override
  public void restart() {
    runsFrom = circuit.now() + START_UP;
  }

  @Override
  public byte[] identity() {
    return HexFormat.of().parseHex("10010043C1132000220920082020202020");
  }

  @Override
  public byte @Nullable [] read(int address, int length) {
    if (state.holds(address, length)) {
      int bits =
          Block.bit(0, relay.isOn())
              | Block.bit(4, inhibit.isActive())
              | Block.bit(5, b.isActive())
              | Block.bit(6, a.isActive())
              | Block.bit(7, reset.isActive());
      state.put(STATE, 2, SPARE_BITS | bits);
      return state.read(address, length);
    }
    values.put(VALUE, 3, value);
    return values.holds(address, length) ? values.read(address, length) : null;
  }

  @Override
  public boolean write(int address, byte[] bytes) {
    boolean writable = address >= PRESET && values.holds(address, bytes.length);
    if (writable) {
      values.write(address, bytes);
    }
    return writable;
  }
}
