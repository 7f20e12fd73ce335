package io.github.modsys.emulators;

import io.github.modsys.emulators.p211.Panel;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Timeline;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * The front of an emulated P211, as an operator sees and uses it. It is safe from any thread. The
 * keys need the device to be on a bench.
 */
public final class P211Panel {
  /** What a lamp does. */
  public enum Led {
    /** Its output is off. */
    OFF,
    /** Its output is on. */
    ON,
    /** Its preset is on the display. */
    BLINKING
  }

  private final Timeline timeline;
  private final Circuit circuit;
  private final Panel panel;

  P211Panel(Timeline timeline, Circuit circuit, Panel panel) {
    this.timeline = timeline;
    this.circuit = circuit;
    this.panel = panel;
  }

  /** Presses and releases each key in turn, in no time. */
  public void press(P211Key... keys) {
    List<P211Key> sequence = List.of(keys);
    timeline.run(
        () -> {
          for (P211Key key : sequence) {
            hold(key);
            release(key);
          }
        });
  }

  /**
   * Keys in preset 1 as an operator does, in no time, and goes back to the count. An edit that was
   * under way is dropped.
   *
   * @param value the display's digits, without the decimal point
   * @throws IllegalStateException if the device is not running, or does not let this preset be
   *     edited
   */
  public void enterPreset1(int value) {
    circuit.runOnBench(() -> panel.enterPreset(1, value));
  }

  /** Keys in preset 2, as {@link #enterPreset1} does for preset 1. */
  public void enterPreset2(int value) {
    circuit.runOnBench(() -> panel.enterPreset(2, value));
  }

  /** Pushes a key down until {@link #release}. */
  public void hold(P211Key key) {
    Objects.requireNonNull(key, "key");
    circuit.runOnBench(() -> panel.hold(key));
  }

  /** Lets a key go. */
  public void release(P211Key key) {
    Objects.requireNonNull(key, "key");
    circuit.runOnBench(() -> panel.release(key));
  }

  /**
   * Returns the display's text with its decimal point and without blanks, such as {@code -12.50},
   * {@code 001000} during an edit, or {@code Err.100}. Without power it is empty.
   */
  public String display() {
    return circuit.call(panel::text);
  }

  /** Returns the digit that blinks during an edit: 0 is the one on the right. */
  public OptionalInt blinkingDigit() {
    return circuit.call(panel::blinkingDigit);
  }

  /** Tells whether all the decimal points blink, which marks the totaliser. */
  public boolean pointsBlink() {
    return circuit.call(panel::pointsBlink);
  }

  /** Returns the lamp of output and preset 1. */
  public Led led1() {
    return circuit.call(panel::led1);
  }

  /** Returns the lamp of output and preset 2. */
  public Led led2() {
    return circuit.call(panel::led2);
  }

  @Override
  public String toString() {
    return circuit.call(() -> "[%s] LED 1 %s, LED 2 %s".formatted(display(), led1(), led2()));
  }
}
