package io.github.modsys.link;

import java.util.concurrent.TimeUnit;

/**
 * The requests that a gateway has not answered yet, and how long it may work on each.
 *
 * <p>A gateway asks one device at a time. A request that is sent while it still waits for a silent
 * device only makes its queue longer, until no reply comes in time. So the bus waits for the
 * gateway. Most gateways end that wait with exception 0B, but some never answer for a silent
 * device. The time to wait is therefore learnt from the answers.
 */
final class GatewayQueue {
  /** Longer than mbusd's four tries of 500 ms. */
  private static final long USUAL_WAIT = TimeUnit.SECONDS.toNanos(3);

  private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(30);

  /** What the gateway has been seen to do when a device is silent. */
  private enum Kind {
    UNKNOWN,
    ANSWERS_WITH_EXCEPTION,
    SAYS_NOTHING
  }

  private Kind kind = Kind.UNKNOWN;
  private long wait = USUAL_WAIT;
  private short latest;
  private int unanswered;

  /** When the gateway began to work on the oldest unanswered request. */
  private long workingSince;

  /** When the latest request was sent, or the latest answer came. */
  private long lastActivity;

  /** Enters a request, and returns its transaction number. */
  short add(long now) {
    if (isEmpty()) {
      workingSince = now;
    } else if (kind == Kind.UNKNOWN && !isBusyAt(now)) {
      kind = Kind.SAYS_NOTHING;
      wait = 0;
    }
    lastActivity = now;
    unanswered = Math.min(unanswered + 1, Short.MAX_VALUE);
    return ++latest;
  }

  /**
   * Removes a request that was answered, and all before it, which the gateway has passed over.
   *
   * @param gaveUp whether the answer says that the gateway could not reach the device
   * @param late whether the bus had stopped waiting for it
   */
  void remove(short number, long now, boolean gaveUp, boolean late) {
    int after = (latest - number) & 0xFFFF;
    int passedOver = unanswered - after - 1;
    long took = now - workingSince;
    if (gaveUp) {
      kind = Kind.ANSWERS_WITH_EXCEPTION;
      wait = Math.min(Math.max(USUAL_WAIT, 2 * took / (passedOver + 1)), LONGEST_WAIT);
    } else if (late && passedOver > 0 && kind != Kind.ANSWERS_WITH_EXCEPTION) {
      kind = Kind.SAYS_NOTHING;
      wait = Math.min(took / passedOver, USUAL_WAIT);
    }
    unanswered = after;
    workingSince = now;
    lastActivity = now;
  }

  void clear() {
    unanswered = 0;
  }

  short latest() {
    return latest;
  }

  boolean holds(short number) {
    return ((latest - number) & 0xFFFF) < unanswered;
  }

  boolean isEmpty() {
    return unanswered == 0;
  }

  boolean isBusyAt(long now) {
    return !isEmpty() && now - lastActivity < wait;
  }

  /** Tells whether the gateway is known to answer even when a device does not. */
  boolean answersEverything() {
    return kind == Kind.ANSWERS_WITH_EXCEPTION;
  }
}
