package io.github.modsys.listening;

import io.github.modsys.common.Bytes;
import io.github.modsys.common.Instants;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The requests that one device may still answer. A reply does not say which address was read, so it
 * is accepted only if all outstanding requests that it fits are equal. docs/plant/listening.md
 * states the assumptions.
 *
 * <p>After a lost reply, a device that is in sync looks like one that is one reply behind, for as
 * long as all replies have the same length. Only timing can tell them apart. So a device is taken
 * to be in sync once it has answered several requests in a row, each after the same delay.
 */
final class PendingReplies {
  /** A reply comes within this time of its request, or never. Masters wait for up to 3 s. */
  static final long LONGEST_DELAY = Duration.ofSeconds(10).toNanos();

  private static final int STEADY_REPLIES = 4;

  /** How much the delays of steady replies may differ, including the error of measurement. */
  private static final long STEADY_SPREAD = Duration.ofMillis(100).toNanos();

  /** A device that keeps requests in a queue catches up when it is left alone for this long. */
  private static final long PAUSE = Duration.ofMillis(100).toNanos();

  /** After so many requests without a pause, the master is not expected to make one. */
  private static final int LONGEST_BURST = 32;

  private static final int MOST_REQUESTS = 64;

  /** Oldest first, which is the order in which a device answers. */
  private final Deque<TimedBytes> requests = new ArrayDeque<>();

  /** Until this instant, the device may answer a request that was not heard. */
  private @Nullable Long unheardUntil;

  private int steadyReplies;
  private long shortestDelay;
  private long longestDelay;

  /** The device's first reply since its last request. */
  private @Nullable TimedBytes firstReply;

  private long requestsSincePause = LONGEST_BURST;

  void add(TimedBytes request) {
    boolean paused = firstReply != null && request.notBefore() - firstReply.notAfter() >= PAUSE;
    requestsSincePause = paused ? 1 : requestsSincePause + 1;
    firstReply = null;
    if (requests.size() == MOST_REQUESTS) {
      doubtUntil(requests.removeFirst().notAfter() + LONGEST_DELAY);
    }
    requests.addLast(request);
  }

  /** Records that the device may answer requests that were not heard, until the instant. */
  void addUnheard(long until) {
    doubtUntil(until);
    noteUnsteady();
  }

  private void doubtUntil(long instant) {
    unheardUntil = unheardUntil == null ? instant : Instants.later(instant, unheardUntil);
  }

  /** Returns the requests that the reply fits, oldest first. */
  List<TimedBytes> fitting(Bytes reply) {
    return requests.stream().filter(request -> Replies.fits(request.bytes(), reply)).toList();
  }

  void noteUnsteady() {
    steadyReplies = 0;
  }

  /** Records a reply that came straight after a request, with a delay within these bounds. */
  void noteDelay(long least, long most) {
    shortestDelay = Math.min(shortestDelay, least);
    longestDelay = Math.max(longestDelay, most);
    if (steadyReplies == 0 || longestDelay - shortestDelay > STEADY_SPREAD) {
      shortestDelay = least;
      longestDelay = most;
      steadyReplies = 0;
    }
    steadyReplies += longestDelay - shortestDelay <= STEADY_SPREAD ? 1 : 0;
    // Until the master pauses, a device with a queue can be one reply behind and yet steady.
    boolean hadTimeToCatchUp =
        requestsSincePause < steadyReplies || requestsSincePause > LONGEST_BURST;
    if (steadyReplies >= STEADY_REPLIES && hadTimeToCatchUp) {
      steadyReplies = 0;
      unheardUntil = null;
      while (requests.size() > 1) {
        requests.removeFirst();
      }
    }
  }

  /**
   * Takes a reply, and forgets the requests that can no longer be answered after it.
   *
   * @return the oldest request that it may answer, or null if it may also answer a different one
   */
  @Nullable TimedBytes take(TimedBytes reply) {
    firstReply = Objects.requireNonNullElse(firstReply, reply);
    long oldest = reply.notBefore() - LONGEST_DELAY;
    while (requests.size() > 1 && oldest - requests.getFirst().notAfter() > 0) {
      requests.removeFirst();
    }
    if (unheardUntil != null && reply.notBefore() - unheardUntil <= 0) {
      return null;
    }
    unheardUntil = null;
    List<TimedBytes> candidates = fitting(reply.bytes());
    if (candidates.isEmpty()) {
      addUnheard(reply.notAfter() + LONGEST_DELAY);
      return null;
    }
    TimedBytes first = candidates.get(0);
    TimedBytes forgotten;
    do {
      forgotten = requests.removeFirst();
    } while (!forgotten.equals(first));
    return candidates.stream().allMatch(each -> each.bytes().equals(first.bytes())) ? first : null;
  }
}
