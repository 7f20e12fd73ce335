package io.github.modsys.emulators;

/** The four keys of a {@link P211Panel}. */
public enum P211Key {
  /** Resets the count. In configuration mode it jumps to the password. */
  R,
  /** Accepts what is shown and goes to the next screen. */
  S,
  /** Raises the blinking digit. Held at power-on, it opens the configuration mode. */
  UP,
  /** Begins an edit, and moves the blinking digit to the left. */
  LEFT
}
