package io.github.modsys.emulators.ce2ar00;

import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Probe;
import io.github.modsys.emulators.spi.PulseCounter;
import io.github.modsys.emulators.spi.Timeline;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** The state of an emulated CE2AR00: its inputs, meter, keys, protocol and power. */
public final class Unit {
  /** The input terminals, by their names in the manual. */
  public enum Terminal {
    /** Counting pulses. */
    IN,
    /** Counts down. */
    UD,
    /** Blocks counting. */
    BC,
    /** Resets the count. */
    AC,
    /** Clears the totaliser. */
    AT,
    /** Shows the totaliser. */
    VT,
    /** The seam sensor. */
    AR,
    /** Adds setting 6. */
    SS6
  }

  private static final int TOP_SPEED = 4_000;
  private static final long SECOND = 1_000_000_000;

  /** Every access to this device's state goes through the circuit, which brings it up to date. */
  public final Circuit circuit;

  public final Settings settings;

  public final Meter meter;

  public final Keypad keypad;

  public final SerialProtocol serial;

  private final Map<Terminal, Pin> pins = new EnumMap<>(Terminal.class);
  private final PulseCounter pulses;
  private boolean powered = true;

  /**
   * When the device was switched on with A.C. active. It then offers to turn negative counting on
   * or off.
   */
  private long choosingSince = Circuit.NEVER;

  /** Creates a device that is powered, and hands what it sends to {@code transmitter}. */
  public Unit(Timeline timeline, String setting4, Consumer<byte[]> transmitter) {
    settings = new Settings(setting4);
    circuit = new Circuit(timeline, this::settle);
    for (Terminal terminal : Terminal.values()) {
      Input input = circuit.input("the CE2AR00's input " + terminal);
      pins.put(terminal, new Pin(input, circuit.probe(input)));
    }
    pulses =
        PulseCounter.pulseAndDirection(
            pin(Terminal.IN).probe,
            pin(Terminal.UD).probe,
            PulseCounter.Edge.ACTIVATION,
            TOP_SPEED);
    meter = new Meter(circuit, settings);
    keypad = new Keypad(this);
    serial = new SerialProtocol(this, transmitter);
  }

  private long settle(long now) {
    long given = pulses.take();
    if (isCounting() && given != 0) {
      meter.count(given);
    }
    if (choosingSince != Circuit.NEVER && !isActive(Terminal.AC)) {
      settings.countsBelowZero = offersNegativeCounting();
      choosingSince = Circuit.NEVER;
    }
    onActivation(Terminal.AC, meter::reset);
    onActivation(Terminal.AT, () -> meter.setTotaliser(0));
    onActivation(Terminal.AR, meter::seamDetected);
    onActivation(Terminal.SS6, meter::addSetting6);
    long next = Math.min(keypad.settle(now), serial.settle(now));
    next = Math.min(next, meter.drive(isRunning()));
    for (Terminal terminal : Terminal.values()) {
      if (terminal != Terminal.IN && terminal != Terminal.UD) {
        next = Math.min(next, pin(terminal).probe.nextEdge());
      }
    }
    return isCounting() ? Math.min(next, pulses.next(meter.pulsesUp(), meter.pulsesDown())) : next;
  }

  private void onActivation(Terminal terminal, Runnable action) {
    Pin pin = pin(terminal);
    if (pin.probe.activations() > pin.handledActivations && isRunning()) {
      action.run();
    }
    pin.handledActivations = pin.probe.activations();
  }

  private boolean isCounting() {
    return isRunning() && !isActive(Terminal.BC);
  }

  public Input input(Terminal terminal) {
    return pin(terminal).input;
  }

  boolean isActive(Terminal terminal) {
    return pin(terminal).probe.isActive();
  }

  private Pin pin(Terminal terminal) {
    return Objects.requireNonNull(pins.get(terminal));
  }

  public boolean isPowered() {
    return powered;
  }

  /** Tells whether the device counts, talks and takes keys. */
  public boolean isRunning() {
    return powered && choosingSince == Circuit.NEVER;
  }

  /** Tells whether the display offers negative counting now. The offer changes each second. */
  boolean offersNegativeCounting() {
    return (circuit.now() - choosingSince) / SECOND % 2 == 1;
  }

  public void setPowered(boolean on) {
    if (on != powered) {
      powered = on;
      choosingSince = on && isActive(Terminal.AC) ? circuit.now() : Circuit.NEVER;
      meter.dropOutputs();
      keypad.reset();
      serial.reset();
    }
  }

  private static final class Pin {
    final Input input;
    final Probe probe;
    long handledActivations;

    Pin(Input input, Probe probe) {
      this.input = input;
      this.probe = probe;
    }
  }
}
