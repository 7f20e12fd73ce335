package io.github.modsys.production;

import java.time.Duration;
import java.util.Set;

/**
 * The time between two readings, and what is known of it.
 *
 * @param length how long the machine can have run
 */
record Wait(Duration length, Set<Event> events) {
  /** In a longer wait, an operator has had time to reset the counter and start again. */
  static final Duration LONG = Duration.ofSeconds(10);

  /** A press of a key, or a device's wrong count, does not last for longer. */
  static final Duration SHORT = Duration.ofSeconds(2);

  private static final Duration SHORTEST_POWER_CUT = Duration.ofSeconds(1);

  enum Event {
    /** A poll failed. */
    FAILED_POLL,
    /** The counter was silent, and the user has said that the machine is then without power. */
    SWITCHED_OFF,
    /** The program was started again, or its computer slept. */
    RESTART,
    /** The computer was started again too, so it may have lost its power. */
    REBOOT,
    /** The program has said that it resets or sets the count, or there is another sign of that. */
    RESET_EXPECTED,
    /** A reading showed the reset key down. */
    KEY_DOWN
  }

  boolean has(Event event) {
    return events.contains(event);
  }

  boolean isLong() {
    return length.compareTo(LONG) > 0;
  }

  boolean isShort() {
    return length.compareTo(SHORT) <= 0;
  }

  /** Tells whether the machine was under watch, so that one at rest is taken to have stayed so. */
  boolean isWatched() {
    return !isLong() && (has(Event.SWITCHED_OFF) || !wasUnread());
  }

  boolean wasUnread() {
    return has(Event.FAILED_POLL) || has(Event.RESTART);
  }

  /** Tells whether the counter went unread for long, and was not merely polled slowly. */
  boolean isOutage() {
    return isLong() && wasUnread();
  }

  boolean mayHidePowerCut() {
    return wasUnread() || length.compareTo(SHORTEST_POWER_CUT) >= 0;
  }

  boolean announcesReset() {
    return has(Event.RESET_EXPECTED) || has(Event.KEY_DOWN);
  }
}
