package io.github.modsys.card24ed.protocol;

import io.github.modsys.card24ed.Framing;
import io.github.modsys.spi.Turn;
import org.jspecify.annotations.Nullable;

/**
 * What a bus knows of the card at one address. Touched only in turns.
 *
 * <p>A reply that comes too late fits any later question whose reply is as long: one counter would
 * pass for the next. But a card answers in order, so a reply of another length proves that all
 * older ones have come or never will. Such a question is a fence. A fence that has to be repeated
 * may leave replies owed itself, and is followed by one of the other length.
 */
final class CardState {
  /** How often each counter has been sent a reset, whatever came of it. */
  final int[] resets = new int[CardInputs.INPUTS];

  /** The framing in which the card has told its {@link #boardType}. */
  Framing.@Nullable Rules greetedIn;

  int boardType;

  /** The nanoseconds that the card took over its last reply, besides the time on the wire. */
  long turnaround;

  private @Nullable Command owed;
  private boolean fenceOwed;

  static CardState of(Turn turn, int address) {
    return turn.shared(CardState.class, address, CardState::new);
  }

  boolean isInStep() {
    return owed == null;
  }

  /** Notes a request about to be sent, and tells whether its reply is the only one to come. */
  boolean asking(Command command) {
    boolean alone = isInStep();
    if (alone) {
      owed = command;
    }
    return alone;
  }

  /** No other reply was outstanding, so the card is in step. */
  void markAnswered() {
    owed = null;
  }

  /** Returns a harmless read whose reply differs in length from those that are owed. */
  Command fence() {
    return owed != null && owed.replyBytes == 1 ? Command.LCONT : Command.BOARD_TYPE;
  }

  /** Notes a fence about to be sent, and tells whether it is the first of its kind. */
  boolean fencing() {
    boolean first = !fenceOwed;
    fenceOwed = true;
    return first;
  }

  /** Takes the reply to a fence. */
  void fenced(boolean first) {
    owed = first ? null : fence();
    fenceOwed = false;
  }
}
