package io.github.modsys.card24ed.protocol;

import io.github.modsys.exchange.LateReply;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Turn;

/** Holds back requests to all cards while a late reply may come, since it could fit any of them. */
final class QuietTime {
  /** Two default timeouts, since a reply to the previous process may still come. */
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
