package io.github.modsys.j2mod.exchange;

import io.github.modsys.exchange.LateReply;
import io.github.modsys.rtu.FenceStep;

/** What a bus remembers about one standard unit, whichever master or map speaks to it. */
final class UnitState {
  final LateReply lateReply;

  FenceStep step = FenceStep.MARK;

  /** The {@link Query#replyShape} of the latest call's marker, or 0 if that call had no fence. */
  int marker;

  UnitState(long now) {
    this.lateReply = new LateReply(now);
  }
}
