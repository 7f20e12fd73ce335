package io.github.modsys.card24ed.protocol;

import io.github.modsys.exchange.LateReply;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;

/**
 * While one card's reply may still come, no card on the line is asked: it would pass for theirs.
 */
final class QuietTime {
  /** Two default timeouts, for a reply to a process that has just ended. */
  private static final long AFTER_OPENING = 600_000_000;

  final LateReply lateReply;

  private QuietTime(long until) {
    this.lateReply = new LateReply(until);
  }

  static QuietTime of(Turn turn) {
    return turn.shared(QuietTime.class, 0, () -> new QuietTime(turn.openedAt() + AFTER_OPENING));
  }

  /** Returns the request for sending. Its reply is then awaited for two timeouts. */
  Outgoing outgoing(Turn turn, CardRequest request) {
    byte[] frame = request.frame();
    long wire = turn.format().wireNanos(frame.length + request.replyLength());
    return (request.command.changesCard() ? Outgoing.change(frame) : Outgoing.question(frame))
        .justBefore(() -> lateReply.mayComeWithin(turn, wire + 2 * turn.timeout().toNanos()));
  }
}
