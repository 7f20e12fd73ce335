package io.github.modsys.card24ed;

import io.github.modsys.card24ed.protocol.CardInputs;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of the 24 inputs, or of their latches, were active at one instant. Immutable. */
public final class Inputs {
  private final int bits;

  Inputs(long bits) {
    this.bits = (int) bits;
  }

  /** Tells whether an input, 0 to 23, was active. */
  public boolean isActive(int input) {
    return ((bits >> CardInputs.checkInput(input)) & 1) == 1;
  }

  /** Returns the numbers of the active inputs, in order. */
  public List<Integer> active() {
    return IntStream.range(0, CardInputs.INPUTS).filter(this::isActive).boxed().toList();
  }

  /** Returns all inputs as one number, with input 0 in bit 0. */
  public int bits() {
    return bits;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Inputs that && bits == that.bits;
  }

  @Override
  public int hashCode() {
    return bits;
  }

  @Override
  public String toString() {
    return bits == 0 ? "none active" : "active: " + active();
  }
}
