package io.github.modsys.c113;

import io.github.modsys.RegisterValues;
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
  private final RegisterValues values;

  C113Status(N value, N preset, RegisterValues values) {
    this.value = value;
    this.preset = preset;
    this.values = values;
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
    return values.get(C113Registers.RELAY);
  }

  /** Tells whether input A is active. */
  public boolean inputA() {
    return values.get(C113Registers.INPUT_A);
  }

  /** Tells whether input B is active. */
  public boolean inputB() {
    return values.get(C113Registers.INPUT_B);
  }

  /** Tells whether the inhibit input ({@code INCAP}) is active. */
  public boolean inhibit() {
    return values.get(C113Registers.INHIBIT);
  }

  /** Tells whether the RESET input is active. */
  public boolean resetInput() {
    return values.get(C113Registers.RESET_INPUT);
  }

  @Override
  public String toString() {
    return "value=%s, preset=%s, relay=%s, inputA=%s, inputB=%s, inhibit=%s, resetInput=%s"
        .formatted(value(), preset(), relay(), inputA(), inputB(), inhibit(), resetInput());
  }

  <R> C113Status<R> map(Function<N, R> conversion) {
    return new C113Status<>(conversion.apply(value), conversion.apply(preset), values);
  }
}
