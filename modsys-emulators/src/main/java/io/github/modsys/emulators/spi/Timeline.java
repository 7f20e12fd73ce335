package io.github.modsys.emulators.spi;

import java.util.function.Supplier;

/**
 * A bench's time as its parts see it, and the lock that guards the state of them all. The bench
 * implements this interface; it may gain methods.
 *
 * <p>Events, and the methods of a part that the bench calls, run with the lock held. Every public
 * method of a part wraps its body in {@link #run} or {@link #call}, and so is safe from any thread.
 */
public interface Timeline {
  /** Returns the nanoseconds since the bench began. It stands still while the lock is held. */
  long now();

  /**
   * Schedules an action. Events run in order of time, then of scheduling. An instant that has
   * passed counts as now, and an event for now runs before the outermost {@link #run} returns. A
   * million events at one instant are treated as an endless loop, and throw an {@link
   * IllegalStateException}.
   */
  Event at(long nanos, Runnable action);

  /** Runs the action with the lock, which is reentrant, after every event that is due. */
  void run(Runnable action);

  /** Does as {@link #run} does, and returns the action's result. */
  <T> T call(Supplier<T> action);

  /** Tells whether this and the other belong to parts that are on one bench. */
  boolean sharesBenchWith(Timeline other);

  /** An action that waits for its instant. */
  interface Event {
    /** Cancels the action. Does nothing if it has already run or been cancelled. */
    void cancel();
  }
}
