package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.c113.Gauge;
import io.github.modsys.emulators.c113.Tachometer;
import io.github.modsys.emulators.modsystems.Memory;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.spi.Ranges;
import java.math.BigDecimal;
import java.time.Duration;

/**
 * A C113 tachometer that measures the rate at input A, switches its relay and answers on its line.
 * It is safe from any thread.
 *
 * <p>The manual describes only the protocol, so the way of measuring is an assumption. Value and
 * preset are in the display's digits, without the decimal point. The getters and setters reach the
 * device's state directly, also before it is on a bench.
 */
public final class C113Emulator extends ModSystemsEmulator {
  private final Tachometer unit = new Tachometer(timeline());
  private final Circuit circuit = unit.circuit;
  private String driverOptions = "";

  /** Creates a device at an address from 1 to 255, powered and ready, with a preset of 1000. */
  public C113Emulator(int address) {
    super("c113", address, LineFormat.of(9600, LineFormat.Parity.EVEN), 0xC113);
  }

  /** Returns the input whose activations are measured. */
  public Input inputA() {
    return unit.a;
  }

  /** Returns input B, which is only reported. */
  public Input inputB() {
    return unit.b;
  }

  /** Returns the RESET input, which keeps the value at zero. */
  public Input resetInput() {
    return unit.reset;
  }

  /** Returns the INCAP input, which freezes the value. */
  public Input inhibitInput() {
    return unit.inhibit;
  }

  /** Returns the relay, which is closed while the value is at least the preset. */
  public Signal relay() {
    return unit.relay.signal();
  }

  /** Returns the value. */
  public int value() {
    return circuit.call(unit::value);
  }

  /**
   * Sets the value, -99999 to 999999. It stays until pulses, RESET or a restart change it. The
   * manual does not mention negative values. The emulator sends them in two's complement, -10 as FF
   * FF F6.
   */
  public void setValue(int value) {
    Ranges.check("the value", value, Gauge.BOTTOM, Gauge.TOP);
    circuit.run(() -> unit.setValue(value));
  }

  /** Returns the preset. */
  public int preset() {
    return circuit.call(unit::preset);
  }

  /** Sets the preset, 0 to 999999. */
  public void setPreset(int preset) {
    Ranges.check("the preset", preset, 0, Gauge.TOP);
    circuit.run(() -> unit.setPreset(preset));
  }

  /**
   * Sets the value that one pulse a second gives, by default 1. With one pulse a turn, 60 gives
   * rpm.
   *
   * @param scale 0.000001 to 1,000,000
   */
  public void setScale(double scale) {
    Ranges.check("the scale", scale, 0.000_001, 1_000_000);
    circuit.run(() -> unit.gauge.scale = BigDecimal.valueOf(scale));
  }

  /** Sets the time from one measurement to the next, by default 500 ms. */
  public void setWindow(Duration window) {
    long nanos = Ranges.positiveNanos("the measuring window", window);
    circuit.run(() -> unit.gauge.window = nanos);
  }

  /** Sets the time without a pulse after which the value is zero, by default 2 s. */
  public void setTimeout(Duration timeout) {
    long nanos = Ranges.positiveNanos("the timeout", timeout);
    circuit.run(() -> unit.gauge.timeout = nanos);
  }

  /** Tells whether the device has power. */
  public boolean isPowered() {
    return circuit.call(unit::isPowered);
  }

  /** Cuts the power. The relay drops and the value is lost; the preset is remembered. */
  public void powerOff() {
    circuit.run(unit::powerOff);
  }

  /** Gives power back, unless it is on. The device measures and answers one second later. */
  public void powerOn() {
    circuit.runOnBench(
        () -> {
          if (!unit.isPowered()) {
            unit.restart();
          }
        });
  }

  @Override
  public String driverSpec() {
    return super.driverSpec() + driverOptions + (value() < 0 ? ",signed=true" : "");
  }

  /** Sets the decimals that {@link #driverSpec} names. The device itself does not use them. */
  void setDecimals(int decimals) {
    driverOptions = decimals == 0 ? "" : ",decimals=" + decimals;
  }

  @Override
  Memory memory() {
    return unit;
  }

  @Override
  protected void attached() {
    circuit.start();
  }

  @Override
  protected boolean accepts(byte[] frame) {
    return super.accepts(frame) && circuit.call(unit::isRunning);
  }

  @Override
  protected void receive(byte[] frame) {
    transmit(0, circuit.call(() -> answer(frame)));
  }

  @Override
  public String toString() {
    return circuit.call(
        () ->
            "%s: value %d, preset %d, relay %s%s"
                .formatted(
                    name(),
                    value(),
                    preset(),
                    unit.relay.isOn() ? "on" : "off",
                    isPowered() ? "" : ", no power"));
  }
}
