package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.ce2ar00.Settings;
import io.github.modsys.emulators.ce2ar00.Unit;
import io.github.modsys.emulators.ce2ar00.Unit.Terminal;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.spi.Ranges;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;

/**
 * A CE2AR00 metre counter with its relays, keys and display, which needs a line to itself. One
 * pulse is a centimetre, and lengths are exact metres. It is safe from any thread.
 *
 * <p>The getters and setters reach the device's state directly, also before it is on a bench.
 */
public final class Ce2ar00Emulator extends Emulator {
  /** The settings that are numbers. Each starts at zero, which turns it off. */
  public enum Setting {
    /** Where the stop relay fires, and again at each multiple: up to 9999.99 m. */
    STOP_PRESET,
    /** Setting 1: how far before a stop the slow-down relay turns on, up to 99.99 m. */
    SLOW_DOWN,
    /** Setting 2: how far after a seam or a reset an extra stop comes, up to 99.99 m. */
    PRESET_2,
    /** Setting 3: the length from one turn of the P/25 output to the next, up to 99.99 m. */
    PRESET_3,
    /** Setting 5: what is added to each pulse, from -99.9 to 99.9 per cent. */
    CORRECTION,
    /** Setting 6: what input S.S6 adds to the count, up to 99.99 m. */
    ADDED_LENGTH
  }

  private final Unit unit;
  private final Circuit circuit;

  /** Creates a powered device whose setting 4 has these digits, such as {@code 0103}. */
  public Ce2ar00Emulator(String setting4) {
    unit = new Unit(timeline(), setting4, bytes -> transmit(0, bytes));
    circuit = unit.circuit;
  }

  /** Returns input IN, whose activations count, up to 4 kHz. */
  public Input countInput() {
    return unit.input(Terminal.IN);
  }

  /** Returns input U/D: pulses count down while it is active. */
  public Input downInput() {
    return unit.input(Terminal.UD);
  }

  /** Returns input B.C.: pulses are ignored while it is active. */
  public Input blockInput() {
    return unit.input(Terminal.BC);
  }

  /** Returns input A.C., whose activation resets the count. */
  public Input resetInput() {
    return unit.input(Terminal.AC);
  }

  /** Returns input A.T., whose activation clears the totaliser. */
  public Input clearTotaliserInput() {
    return unit.input(Terminal.AT);
  }

  /** Returns input V.T.: the display shows the totaliser while it is active. */
  public Input showTotaliserInput() {
    return unit.input(Terminal.VT);
  }

  /** Returns input A.R., the seam sensor. */
  public Input seamInput() {
    return unit.input(Terminal.AR);
  }

  /** Returns input S.S6, whose activation adds setting 6 to a count that is not zero. */
  public Input addInput() {
    return unit.input(Terminal.SS6);
  }

  /** Returns the slow-down relay, which turns on before each stop and drops with the stop relay. */
  public Signal slowDownRelay() {
    return unit.meter.slowDown.signal();
  }

  /** Returns the stop relay, which turns on for a second. */
  public Signal stopRelay() {
    return unit.meter.stop.signal();
  }

  /** Returns output P/25: on for 0.5 s as a label applicator, and for 25 pulses as a CP25. */
  public Signal p25Output() {
    return unit.meter.p25.signal();
  }

  /** Returns the count, with two decimals. */
  public BigDecimal metres() {
    return BigDecimal.valueOf(circuit.call(unit.meter::centimetres), 2);
  }

  /** Sets the count, from -999.99 to 9999.99. This does not fire the stop relay. */
  public void setMetres(BigDecimal metres) {
    int centimetres = digits("the count", metres, 2, -99_999, 999_999);
    circuit.run(() -> unit.meter.setCentimetres(centimetres));
  }

  /** Returns the totaliser in whole metres. */
  public long totaliser() {
    return circuit.call(unit.meter::totaliser);
  }

  /** Sets the totaliser, from 0 to 999999 m. */
  public void setTotaliser(long metres) {
    Ranges.check("the totaliser", metres, 0, 999_999);
    circuit.run(() -> unit.meter.setTotaliser(metres));
  }

  /** Returns a setting. */
  public BigDecimal get(Setting setting) {
    int digits = circuit.call(() -> unit.settings.get(setting));
    return BigDecimal.valueOf(digits, Settings.decimals(setting));
  }

  /** Changes a setting. A value that is finer than the display is refused. */
  public void set(Setting setting, BigDecimal value) {
    int digits =
        digits(
            setting.name(),
            value,
            Settings.decimals(setting),
            Settings.least(setting),
            Settings.most(setting));
    circuit.run(() -> unit.settings.set(setting, digits));
  }

  /** Returns the four digits of setting 4. */
  public String setting4() {
    return unit.settings.setting4();
  }

  /** Changes setting 4, with effect at once. */
  public void setSetting4(String digits) {
    circuit.run(
        () -> {
          unit.settings.setSetting4(digits);
          unit.serial.reset();
        });
  }

  /** Tells whether the count can go below zero. */
  public boolean countsBelowZero() {
    return circuit.call(() -> unit.settings.countsBelowZero);
  }

  /** Lets the count go below zero (the default), or makes it stop there. */
  public void setCountsBelowZero(boolean allowed) {
    circuit.run(() -> unit.settings.countsBelowZero = allowed);
  }

  /**
   * Chooses what the manual's "cyclic" preset means. At the stop the count either runs on, which is
   * the default, or restarts at zero.
   */
  public void setRestartsAtPreset(boolean restarts) {
    circuit.run(() -> unit.settings.restartsAtPreset = restarts);
  }

  /** Chooses how -1.23 m is sent: as {@code 00123} (the default), or as {@code -0123}. */
  public void setSendsSign(boolean sends) {
    circuit.run(() -> unit.settings.sendsSign = sends);
  }

  /** Chooses how 1.23 m is sent: as {@code 00123} (the default), or with two leading blanks. */
  public void setSendsBlanks(boolean sends) {
    circuit.run(() -> unit.serial.sendsBlanks = sends);
  }

  /**
   * Chooses what a reading holds: the count (the default), or the digits on the display. Those may
   * be a preset just received, the totaliser or a setting.
   */
  public void setSendsDisplay(boolean sends) {
    circuit.run(() -> unit.serial.sendsDisplay = sends);
  }

  /** Sets how long the display shows a preset that was received, by default a second. */
  public void setPresetShown(Duration time) {
    long nanos = Ranges.positiveNanos("the time for which a preset is shown", time);
    circuit.run(() -> unit.serial.presetShown = nanos);
  }

  /** Makes the device ignore its line for this long after each order. The default is no time. */
  public void setBusyFor(Duration time) {
    long nanos = Ranges.positiveNanos("the time for an order", time);
    circuit.run(() -> unit.serial.busyFor = nanos);
  }

  /** Presses keys one after the other: {@code *1250#} sets a stop preset of 12.50 m. */
  public void press(String keys) {
    String upper = keys.toUpperCase(Locale.ROOT);
    if (!upper.matches("[0-9A-D*#]*")) {
      throw new IllegalArgumentException(
          "the keys are 0 to 9, A to D, * and #, and \"" + keys + "\" has others");
    }
    circuit.run(() -> upper.chars().forEach(key -> unit.keypad.press((char) key)));
  }

  /** Holds key * down from now on. Three seconds open settings 5 and 6; another key ends it. */
  public void holdStar(Duration time) {
    long nanos = Ranges.positiveNanos("the time to hold a key", time);
    circuit.runOnBench(() -> unit.keypad.holdStar(nanos));
  }

  /** Returns what the display shows, such as {@code 12.50} or {@code 4 01.03}. */
  public String display() {
    return circuit.call(unit.keypad::display);
  }

  /** Tells whether the device has power. */
  public boolean isPowered() {
    return circuit.call(unit::isPowered);
  }

  /** Cuts the power. The outputs drop; settings, count and totaliser are remembered. */
  public void powerOff() {
    circuit.run(() -> unit.setPowered(false));
  }

  /**
   * Gives power back, unless it is on. With {@link #resetInput} active, the display shows {@code
   * 00} and {@code --} in turn, and releasing it switches negative counting off or on.
   */
  public void powerOn() {
    circuit.run(() -> unit.setPowered(true));
  }

  @Override
  public String name() {
    return "ce2ar00";
  }

  @Override
  public LineFormat format() {
    return unit.settings.format();
  }

  @Override
  public String driverSpec() {
    return name() + ",setting4=" + setting4();
  }

  @Override
  protected void attached() {
    unit.serial.reset();
    circuit.start();
  }

  @Override
  protected boolean accepts(byte[] frame) {
    return unit.isRunning();
  }

  @Override
  protected void receive(byte[] frame) {
    circuit.run(() -> unit.serial.hear(frame));
  }

  @Override
  public String toString() {
    return circuit.call(
        () ->
            "%s: %s m, preset %s m%s%s%s"
                .formatted(
                    name(),
                    metres(),
                    get(Setting.STOP_PRESET),
                    unit.meter.slowDown.isOn() ? ", slowing down" : "",
                    unit.meter.stop.isOn() ? ", stopping" : "",
                    isPowered() ? "" : ", no power"));
  }

  static int digits(String what, BigDecimal value, int decimals, int min, int max) {
    BigDecimal least = BigDecimal.valueOf(min, decimals);
    BigDecimal most = BigDecimal.valueOf(max, decimals);
    if (value.compareTo(least) < 0
        || value.compareTo(most) > 0
        || value.stripTrailingZeros().scale() > decimals) {
      throw Ranges.outside(
          what, value, least, most + " in steps of " + BigDecimal.valueOf(1, decimals));
    }
    return value.movePointRight(decimals).intValueExact();
  }
}
