package io.github.modsys.card24ed.protocol;

import io.github.modsys.spi.Turn;
import org.jspecify.annotations.Nullable;

/**
 * What a bus knows about the card at one address. It is used only during turns.
 *
 * <p>A late reply fits any later request whose reply has the same length, so one counter could be
 * taken for the next. But a card answers in order, so a reply of another length proves that no
 * older one can still come. A request sent for that purpose is called a fence. A repeated fence may
 * leave outstanding replies itself, so a fence of the other length follows it.
 */
final class CardState {
  /** How often each counter has been sent a reset, successful or not. */
  final int[] resets = new int[CardInputs.INPUTS];

  /** The framing in which the card has reported its {@link #boardType}. */
  @Nullable FramingRules identifiedWith;

  int boardType;

  /** The card's response time for its last reply in nanoseconds, without the time on the wire. */
  long turnaround;

  private @Nullable Command outstanding;
  private boolean fenceOutstanding;

  static CardState of(Turn turn, int address) {
    return turn.shared(CardState.class, address, CardState::new);
  }

  boolean isInSync() {
    return outstanding == null;
  }

  /** Notes a request about to be sent, and tells whether its reply is the only one to come. */
  boolean noteRequest(Command command) {
    boolean wasInSync = isInSync();
    if (wasInSync) {
      outstanding = command;
    }
    return wasInSync;
  }

  /** No other reply was outstanding, so the card is in sync. */
  void markAnswered() {
    outstanding = null;
  }

  /** Returns a harmless read whose reply differs in length from those that are outstanding. */
  Command fenceCommand() {
    return outstanding != null && outstanding.replyBytes == 1 ? Command.LCONT : Command.BOARD_TYPE;
  }

  /** Notes a fence about to be sent, and tells whether it is the first try. */
  boolean noteFence() {
    boolean first = !fenceOutstanding;
    fenceOutstanding = true;
    return first;
  }

  void markFenceAnswered(boolean first) {
    outstanding = first ? null : fenceCommand();
    fenceOutstanding = false;
  }
}
