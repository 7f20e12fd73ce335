package io.github.modsys.emulators;

import java.util.Objects;
import java.util.function.Consumer;

/**
 * Something on a bench that is active or not: a relay, an encoder's channel, an input. Every method
 * is safe from any thread, and all but {@link #isActive} need the signal's part to be on a bench.
 *
 * <p>A callback runs at the virtual instant of its edge, while the bench's time stands still. It
 * may operate any part, but it must not wait or use a bus. The library implements this interface,
 * which may gain methods.
 */
public interface Signal {
  /** Tells whether the signal is active now: a relay closed, a sensor triggered. */
  boolean isActive();

  /**
   * Wires this signal to an input, which follows it from now on with no delay. A signal can drive
   * any number of inputs.
   *
   * @throws IllegalArgumentException if the input is on another bench or is already driven
   */
  void drives(Input input);

  /** Returns the opposite of this signal, as a relay's normally closed contact is. */
  Signal inverted();

  /** Calls back at each later edge, with the new level. */
  void onChange(Consumer<Boolean> callback);

  /** Calls back each time that the signal becomes active. */
  default void onActivate(Runnable callback) {
    onLevel(this, true, callback);
  }

  /** Calls back each time that the signal stops being active. */
  default void onRelease(Runnable callback) {
    onLevel(this, false, callback);
  }

  private static void onLevel(Signal signal, boolean wanted, Runnable callback) {
    Objects.requireNonNull(callback, "callback");
    signal.onChange(
        active -> {
          if (active == wanted) {
            callback.run();
          }
        });
  }
}
