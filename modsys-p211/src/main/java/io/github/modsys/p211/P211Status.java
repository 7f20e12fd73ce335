package io.github.modsys.p211;

import io.github.modsys.RegisterValues;
import java.util.function.Function;

/**
 * The count, relays and inputs of a P211 at one instant. Immutable.
 *
 * @param <N> {@code Integer} for the display's digits, or {@code BigDecimal} with decimals stated
 */
public final class P211Status<N> {
  private final N count;
  private final RegisterValues values;

  P211Status(N count, RegisterValues values) {
    this.count = count;
    this.values = values;
  }

  /** Returns the count. */
  public N count() {
    return count;
  }

  /** Tells whether relay 1 is on. */
  public boolean relay1() {
    return values.get(P211Registers.RELAY_1);
  }

  /** Tells whether relay 2 is on. */
  public boolean relay2() {
    return values.get(P211Registers.RELAY_2);
  }

  /** Tells whether input A is active. */
  public boolean inputA() {
    return values.get(P211Registers.INPUT_A);
  }

  /** Tells whether input B is active. */
  public boolean inputB() {
    return values.get(P211Registers.INPUT_B);
  }

  /** Tells whether the inhibit input ({@code INCAP}) is active. */
  public boolean inhibit() {
    return values.get(P211Registers.INHIBIT);
  }

  /** Tells whether the RESET input is active. */
  public boolean resetInput() {
    return values.get(P211Registers.RESET_INPUT);
  }

  @Override
  public String toString() {
    return "count=%s, relay1=%s, relay2=%s, inputA=%s, inputB=%s, inhibit=%s, resetInput=%s"
        .formatted(count(), relay1(), relay2(), inputA(), inputB(), inhibit(), resetInput());
  }

  <R> P211Status<R> map(Function<N, R> conversion) {
    return new P211Status<>(conversion.apply(count), values);
  }
}
