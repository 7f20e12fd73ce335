package io.github.modsys.emulators;

import java.time.Duration;

/**
 * A device's input terminal, which a test operates unless another signal {@linkplain Signal#drives
 * drives} it. Each method starts now and returns at once; the edges come as the bench's time
 * passes. Each call replaces what the input was doing, except that a burst waits for the bursts
 * before it.
 *
 * <p>A pulse is a rest followed by an activation, so the tenth pulse at 10 Hz ends after exactly
 * one second. Rates go up to 1 MHz and are rounded to 0.00001 Hz.
 *
 * <p>Operating an input that is driven, or whose part is on no bench, throws an {@link
 * IllegalStateException}. The library implements this interface, which may gain methods.
 */
public interface Input extends Signal {
  /** Holds a level. */
  void set(boolean active);

  /** Activates the input now, and releases it after this time. */
  void activateFor(Duration time);

  /**
   * Gives a burst of pulses, each active for the second half of its period. If a burst is under
   * way, this one follows it.
   *
   * @param count how many, 0 or more
   * @param hertz how many a second
   */
  void pulse(long count, double hertz);

  /** Gives a burst as {@link #pulse(long, double)} does, of pulses that need not be symmetric. */
  void pulse(long count, Duration inactive, Duration active);

  /**
   * Starts an endless train of pulses, or changes its rate without a jump in phase. At 0 Hz the
   * train stands still where it is.
   */
  void run(double hertz);

  /** Ends a train or the bursts. An activation that has begun lasts its usual time. */
  void stop();

  /**
   * Goes to a level as a mechanical contact does: at once, then back and forth before it stays.
   *
   * @param bounces how often the contact springs back, 0 or more
   * @param each the time between two edges
   */
  void bounce(boolean active, int bounces, Duration each);
}
