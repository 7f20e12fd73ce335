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

/** A whole CE2AR00 behind its terminals: it joins inputs, meter, keys and wire, and knows power. */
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
    /** The seam feeler. */
    AR,
    /** Adds setting 6. */
    SS6
  }

  private static final int TOP_SPEED = 4_000;
  private static final long SECOND = 1_000_000_000;

  /** Guards and settles everything here. */
  public final Circuit circuit;

  /** What the device remembers. */
  public final Settings settings;

  /** The counts and the outputs. */
  public final Meter meter;

  /** The keys and the display. */
  public final Keypad keypad;

  /** The serial face. */
  public final SerialFace serial;

  private final Map<Terminal, Pin> pins = new EnumMap<>(Terminal.class);
  private final PulseCounter pulses;
  private boolean powered = true;

  /** When the power came with A.C. held, which offers the choice of negative counting. */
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
    serial = new SerialFace(this, transmitter);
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
    onActivation(Terminal.AR, meter::feelSeam);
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
    if (pin.probe.activations() > pin.obeyed && isRunning()) {
      action.run();
    }
    pin.obeyed = pin.probe.activations();
  }

  private boolean isCounting() {
    return isRunning() && !isActive(Terminal.BC);
  }

  /** Returns a terminal. */
  public Input input(Terminal terminal) {
    return pin(terminal).input;
  }

  boolean isActive(Terminal terminal) {
    return pin(terminal).probe.isActive();
  }

  private Pin pin(Terminal terminal) {
    return Objects.requireNonNull(pins.get(terminal));
  }

  /** Tells whether the device has power. */
  public boolean isPowered() {
    return powered;
  }

  /** Tells whether the device counts, talks and takes keys. */
  public boolean isRunning() {
    return powered && choosingSince == Circuit.NEVER;
  }

  /** Tells which of the two choices is on offer, while the device is powered but not running. */
  boolean offersNegativeCounting() {
    return (circuit.now() - choosingSince) / SECOND % 2 == 1;
  }

  /** Gives or cuts the power. */
  public void setPowered(boolean on) {
    if (on != powered) {
      powered = on;
      choosingSince = on && isActive(Terminal.AC) ? circuit.now() : Circuit.NEVER;
      meter.dropOutputs();
      keypad.forget();
      serial.forget();
    }
  }

  private static final class Pin {
    final Input input;
    final Probe probe;
    long obeyed;

    Pin(Input input, Probe probe) {
      this.input = input;
      this.probe = probe;
    }
  }
}
