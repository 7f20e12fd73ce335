package io.github.modsys.exchange;

import io.github.modsys.common.Instants;
import io.github.modsys.spi.Turn;

/**
 * Until when the reply to an unanswered request may still come. It would pass for the reply to the
 * next request, so a protocol that has no fence waits until then. Touched only in turns.
 */
public final class LateReply {
  private long until;

  /** Begins with the instant until which a reply to an earlier program may come. */
  public LateReply(long until) {
    this.until = until;
  }

  /** Notes a request that is about to be sent, and for how long its reply can take at most. */
  public void mayComeWithin(Turn turn, long nanos) {
    until = Instants.later(until, turn.nanoTime() + nanos);
  }

  /** Notes that the reply has come. */
  public void markAnswered(Turn turn) {
    until = turn.nanoTime();
  }

  public boolean mayCome(Turn turn) {
    return until - turn.nanoTime() > 0;
  }

  /** Waits until it can no longer come, and keeps the line. */
  public void waitOut(Turn turn) {
    turn.pauseUntil(until);
  }

  /** Waits until it can no longer come, and lets others use the line meanwhile. */
  public void waitOutAside(Turn turn) {
    while (mayCome(turn)) {
      turn.standAsideUntil(until);
    }
  }
}
