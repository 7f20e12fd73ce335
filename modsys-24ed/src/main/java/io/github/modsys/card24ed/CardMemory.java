package io.github.modsys.card24ed;

import io.github.modsys.BadReplyException;
import io.github.modsys.card24ed.protocol.CardConversation;
import io.github.modsys.card24ed.protocol.CardInputs;
import io.github.modsys.card24ed.protocol.Command;
import io.github.modsys.card24ed.protocol.ConfirmedChanges;
import io.github.modsys.spi.Ranges;

/**
 * The 128 bytes that a 24ED keeps without power. Each write is confirmed by reading back. Writes
 * wear the memory, so they are for settings. Thread-safe.
 */
public final class CardMemory {
  private static final int LEDS = 16;
  private static final int POLARITY = 24;
  private static final int COUNTERS = 27;
  private static final int USER = 123;
  private static final int LAST = 127;

  private final Card24ed card;

  CardMemory(Card24ed card) {
    this.card = card;
  }

  /** Reads what an LED, 0 to 7, shows. */
  public LedSource led(int led) {
    return new LedSource(peek(ledAt(led)));
  }

  /** Sets what an LED, 0 to 7, shows. */
  public void setLed(int led, LedSource source) {
    poke(ledAt(led), source.code());
  }

  /** Reads the polarity of an input, 0 to 23. */
  public Polarity polarity(int input) {
    int mask = peek(POLARITY + CardInputs.checkInput(input) / 8);
    return (mask & bitOf(input)) != 0 ? Polarity.ACTIVE_WHEN_CLOSED : Polarity.ACTIVE_WHEN_OPEN;
  }

  /**
   * Sets the polarity of an input, 0 to 23, and leaves the others alone. If that makes the input
   * active, the card may count a pulse.
   */
  public void setPolarity(int input, Polarity polarity) {
    int position = POLARITY + CardInputs.checkInput(input) / 8;
    boolean closed = polarity.equals(Polarity.ACTIVE_WHEN_CLOSED);
    card.change(
        "set polarity " + input,
        conversation -> {
          int mask = (int) conversation.read(Command.E2PEEK, position);
          int wanted = closed ? mask | bitOf(input) : mask & ~bitOf(input);
          if (wanted != mask) {
            new ConfirmedChanges(conversation).poke(position, wanted);
          }
        });
  }

  /** Reads the value that the counter of an input, 0 to 23, would have after a power cut. */
  public long savedCounter(int input) {
    int position = COUNTERS + 4 * CardInputs.checkInput(input);
    return card.inTurn(
        "read saved counter " + input,
        conversation -> {
          // The card may save between two bytes. That spoils one read, and so two comparisons.
          long previous = fourBytes(conversation, position);
          for (int pair = 0; pair < 3; pair++) {
            long value = fourBytes(conversation, position);
            if (value == previous) {
              return value;
            }
            previous = value;
          }
          throw new BadReplyException(
              conversation.turn.describe("gave another value at each try of")
                  + ". Check the line for noise.");
        });
  }

  /** Reads one of the user's own bytes, 0 to 4, as 0 to 255. */
  public int userByte(int index) {
    return peek(userAt(index));
  }

  /** Sets one of the user's own bytes, 0 to 4, to a value from 0 to 255. */
  public void setUserByte(int index, int value) {
    poke(userAt(index), value);
  }

  /** Reads a position, 0 to 127, as 0 to 255 (E2PEEK). */
  public int peek(int position) {
    Ranges.check("the position", position, 0, LAST);
    return (int) card.read("read position " + position, Command.E2PEEK, position);
  }

  /** Writes 0 to 255 to a position that the manual describes, 16 to 127 (E2POKE). */
  public void poke(int position, int value) {
    write(Ranges.check("a documented position", position, LEDS, LAST), value);
  }

  /**
   * Writes 0 to 255 to a position from 0 to 15. The manual does not describe them. They may hold
   * the card's address and speed, so this can make the card unreachable.
   */
  public void pokeUndocumented(int position, int value) {
    write(Ranges.check("an undocumented position", position, 0, LEDS - 1), value);
  }

  @Override
  public String toString() {
    return "memory of " + card;
  }

  private void write(int position, int value) {
    Ranges.check("the value of a byte", value, 0, 255);
    card.change(
        "write position " + position,
        conversation -> new ConfirmedChanges(conversation).poke(position, value));
  }

  private static long fourBytes(CardConversation conversation, int position) {
    long value = 0;
    for (int at = position; at < position + 4; at++) {
      value = (value << 8) | conversation.read(Command.E2PEEK, at);
    }
    return value;
  }

  private static int ledAt(int led) {
    return LEDS + Ranges.check("the LED", led, 0, 7);
  }

  private static int userAt(int index) {
    return USER + Ranges.check("the user's byte", index, 0, LAST - USER);
  }

  private static int bitOf(int input) {
    return 1 << (input % 8);
  }
}
