package io.github.modsys.card24ed;

import io.github.modsys.card24ed.protocol.CardInputs;
import org.jspecify.annotations.Nullable;

/** What one of the eight LEDs shows. Immutable. */
public final class LedSource {
  /** The factory setting: the input that has the LED's own number. */
  public static final LedSource OWN_INPUT = new LedSource(255);

  private final int code;

  LedSource(int code) {
    this.code = code;
  }

  /** Returns the present state of an input, 0 to 23. */
  public static LedSource input(int input) {
    return new LedSource(CardInputs.checkInput(input));
  }

  /** Returns the latch of an input, 0 to 23. */
  public static LedSource latch(int input) {
    return new LedSource(CardInputs.INPUTS + CardInputs.checkInput(input));
  }

  /** Returns the byte in the card's table. The manual gives 48 to 254 no meaning. */
  public int code() {
    return code;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LedSource that && code == that.code;
  }

  @Override
  public int hashCode() {
    return code;
  }

  @Override
  public String toString() {
    if (code < 2 * CardInputs.INPUTS) {
      return (code < CardInputs.INPUTS ? "input " : "latch ") + code % CardInputs.INPUTS;
    }
    return equals(OWN_INPUT) ? "its own input" : "undocumented code " + code;
  }
}
