package io.github.modsys.card24ed.protocol;

import io.github.modsys.DeviceRefusedException;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.spi.Turn;

/**
 * The requests that change a card and whose reply is only a checksum. A stray byte can look like
 * such a reply, so each change is confirmed by reading back.
 */
public final class ConfirmedChanges {
  private static final long TENTH_OF_A_SECOND = 100_000_000;

  private final CardConversation conversation;
  private final Turn turn;

  /** Works within the conversation's turn. */
  public ConfirmedChanges(CardConversation conversation) {
    this.conversation = conversation;
    this.turn = conversation.turn;
  }

  /** Resets a counter, and fails if it then reads more than new pulses can explain. */
  public void resetCounter(int input) {
    long before = conversation.read(Command.LCONT, input);
    long start = turn.nanoTime();
    conversation.prepareChange("Read the counter before you reset it again.");
    conversation.state.resets[input]++;
    conversation.sendChange(Command.RCONT, input);
    long after = conversation.read(Command.LCONT, input);
    if (after > CardInputs.mostPulses(turn.nanoTime() - start, CardInputs.TOP_HERTZ)) {
      throw notKept("the counter still reads " + after);
    }
    if (before > 0 && after >= before) {
      throw new OutcomeUnknownException(
          ("%s, but the outcome is unknown: the counter read %s before and %s after, which may or"
                  + " may not be new pulses.")
              .formatted(turn.describe("seemed to acknowledge"), before, after));
    }
  }

  /** Resets the block of timers that has this number on the wire, 24 to 29. */
  public void resetTimers(int number) {
    long start = turn.nanoTime();
    conversation.prepareChange("Read the timers before you reset them again.");
    conversation.sendChange(Command.RCONT, number);
    long timers = conversation.read(Command.LCONT, number);
    long most = (turn.nanoTime() - start) / TENTH_OF_A_SECOND + 1;
    for (int shift = 0; shift < 32; shift += 8) {
      long tenths = (timers >> shift) & 0xFF;
      if (tenths > most) {
        throw notKept("a timer still reads " + tenths + " tenths of a second");
      }
    }
  }

  /** A write that was neither acknowledged nor carried out is lost, and safe to repeat. */
  public void poke(int position, int value) {
    for (int tries = 1; !pokeOnce(position, value); tries++) {
      if (tries > turn.retries()) {
        throw new NoReplyException(
            "%s (%s tries), and the position holds its old value. Check the line for noise."
                .formatted(turn.describe("did not answer"), tries));
      }
    }
  }

  private boolean pokeOnce(int position, int value) {
    conversation.prepareChange("Read position " + position + " to see what it holds.");
    boolean acknowledged = conversation.sendOnce(Command.E2POKE, position, value).isPresent();
    long held = conversation.read(Command.E2PEEK, position);
    if (held == value) {
      return true;
    }
    if (acknowledged) {
      throw notKept("position %s holds %s, not %s".formatted(position, held, value));
    }
    turn.noteChangeHadNoEffect();
    return false;
  }

  private DeviceRefusedException notKept(String finding) {
    return DeviceRefusedException.notKept(
        "%s, but %s. The acknowledgement may have been a stray byte: check the line's bias."
            .formatted(turn.describe("seemed to acknowledge"), finding));
  }
}
