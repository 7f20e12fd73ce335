package io.github.modsys.p211;

import io.github.modsys.Register;
import io.github.modsys.Warning;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;

/**
 * The count, relays and inputs of a P211 at one instant. Immutable.
 *
 * @param <N> {@code Integer} for the display's digits, or {@code BigDecimal} with decimals stated
 */
public final class P211Status<N> {
  static final Warning KEY_HELD =
      Warning.of(
          "Key R is held, so the counter does not count, and its totaliser may be erased. Unless"
              + " someone is pressing it, a reset was cut short: cure it with the action"
              + " `releaseKey`.",
          "releaseKey");

  private final N count;
  private final Set<Register<P211, Boolean>> on;

  private P211Status(N count, Set<Register<P211, Boolean>> on) {
    this.count = count;
    this.on = on;
  }

  /** For an application's unit tests: returns a status with this count, and all else off. */
  public static <N> P211Status<N> of(N count) {
    return new P211Status<>(count, Set.of());
  }

  /** Returns this status with a relay, an input or the key of {@link P211Registers} on or off. */
  public P211Status<N> with(Register<P211, Boolean> flag, boolean isOn) {
    Set<Register<P211, Boolean>> changed = new HashSet<>(on);
    return (isOn ? changed.add(flag) : changed.remove(flag))
        ? new P211Status<>(count, changed)
        : this;
  }

  /** Returns the count. */
  public N count() {
    return count;
  }

  /** Tells whether relay 1 is on. */
  public boolean relay1() {
    return on.contains(P211Registers.RELAY_1);
  }

  /** Tells whether relay 2 is on. */
  public boolean relay2() {
    return on.contains(P211Registers.RELAY_2);
  }

  /** Tells whether input A is active. */
  public boolean inputA() {
    return on.contains(P211Registers.INPUT_A);
  }

  /** Tells whether input B is active. */
  public boolean inputB() {
    return on.contains(P211Registers.INPUT_B);
  }

  /** Tells whether the inhibit input ({@code INCAP}) is active. */
  public boolean inhibit() {
    return on.contains(P211Registers.INHIBIT);
  }

  /** Tells whether the RESET input is active. */
  public boolean resetInput() {
    return on.contains(P211Registers.RESET_INPUT);
  }

  /** Tells whether key R's bit is set, so that nothing is counted. See {@link P211#releaseKey}. */
  public boolean keyHeld() {
    return on.contains(P211Registers.KEY_R);
  }

  /** As {@link #count}, for JSON libraries. */
  public N getCount() {
    return count();
  }

  /** As {@link #relay1}, for JSON libraries. */
  public boolean isRelay1() {
    return relay1();
  }

  /** As {@link #relay2}, for JSON libraries. */
  public boolean isRelay2() {
    return relay2();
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

  /** As {@link #keyHeld}, for JSON libraries. */
  public boolean isKeyHeld() {
    return keyHeld();
  }

  @Override
  public String toString() {
    return "count=%s, relay1=%s, relay2=%s, inputA=%s, inputB=%s, inhibit=%s, resetInput=%s"
            .formatted(count(), relay1(), relay2(), inputA(), inputB(), inhibit(), resetInput())
        + (keyHeld() ? ", key R is held" : "");
  }

  <R> P211Status<R> map(Function<N, R> conversion) {
    return new P211Status<>(conversion.apply(count), on);
  }
}
