package io.github.modsys.c113;

import io.github.modsys.Register;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;

/**
 * The state of a C113. The relay and inputs are read one exchange before the value and preset, so
 * the two may disagree at the moment that the relay switches. Immutable.
 *
 * @param <N> {@code Integer} for the display's digits, or {@code BigDecimal} with decimals stated
 */
public final class C113Status<N> {
  private final N value;
  private final N preset;
  private final Set<Register<C113, Boolean>> on;

  private C113Status(N value, N preset, Set<Register<C113, Boolean>> on) {
    this.value = value;
    this.preset = preset;
    this.on = on;
  }

  /** For an application's unit tests: returns a status with these numbers, and all else off. */
  public static <N> C113Status<N> of(N value, N preset) {
    return new C113Status<>(value, preset, Set.of());
  }

  /** Returns this status with the relay or an input of {@link C113Registers} on or off. */
  public C113Status<N> with(Register<C113, Boolean> flag, boolean isOn) {
    Set<Register<C113, Boolean>> changed = new HashSet<>(on);
    return (isOn ? changed.add(flag) : changed.remove(flag))
        ? new C113Status<>(value, preset, changed)
        : this;
  }

  /** Returns the measured value. */
  public N value() {
    return value;
  }

  /** Returns the preset. */
  public N preset() {
    return preset;
  }

  /** Tells whether the relay is on. */
  public boolean relay() {
    return on.contains(C113Registers.RELAY);
  }

  /** Tells whether input A is active. */
  public boolean inputA() {
    return on.contains(C113Registers.INPUT_A);
  }

  /** Tells whether input B is active. */
  public boolean inputB() {
    return on.contains(C113Registers.INPUT_B);
  }

  /** Tells whether the inhibit input ({@code INCAP}) is active. */
  public boolean inhibit() {
    return on.contains(C113Registers.INHIBIT);
  }

  /** Tells whether the RESET input is active. */
  public boolean resetInput() {
    return on.contains(C113Registers.RESET_INPUT);
  }

  /** As {@link #value}, for JSON libraries. */
  public N getValue() {
    return value();
  }

  /** As {@link #preset}, for JSON libraries. */
  public N getPreset() {
    return preset();
  }

  /** As {@link #relay}, for JSON libraries. */
  public boolean isRelay() {
    return relay();
  }

  /** As {@link #inputA}, for JSON libraries. */
  public boolean isInputA() {
    return inputA();
  }

  /** As {@link #inputB}, for JSON libraries. */
  public boolean isInputB() {
    return inputB();
  }

  /** As {@link #inhibit}, for JSON libraries. */
  public boolean isInhibit() {
    return inhibit();
  }

  /** As {@link #resetInput}, for JSON libraries. */
  public boolean isResetInput() {
    return resetInput();
  }

  @Override
  public String toString() {
    return "value=%s, preset=%s, relay=%s, inputA=%s, inputB=%s, inhibit=%s, resetInput=%s"
        .formatted(value(), preset(), relay(), inputA(), inputB(), inhibit(), resetInput());
  }

  <R> C113Status<R> map(Function<N, R> conversion) {
    return new C113Status<>(conversion.apply(value), conversion.apply(preset), on);
  }
}
