package io.github.modsys.card24ed.protocol;

import io.github.modsys.ModSysException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.exchange.Tries;
import io.github.modsys.spi.Turn;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** The exchanges with one card in one turn: identifies it, brings it in sync, and retries. */
public final class CardConversation {
  public final Turn turn;
  final CardState state;
  private final FramingRules rules;
  private final String framing;
  private final CardSetup setup;

  /** The tries of the current request, including its identification and fences. */
  private Tries tries;

  /** Sends nothing. The framing's name is for messages. */
  public CardConversation(Turn turn, CardSetup setup, FramingRules rules, String framing) {
    this.turn = turn;
    this.setup = setup;
    this.rules = rules;
    this.framing = framing;
    this.state = CardState.of(turn, setup.address());
    this.tries = new Tries(turn);
  }

  /** Asks for the board type, which any card of the family may be asked. */
  public int boardType() {
    if (isIdentified()) {
      return (int) read(Command.BOARD_TYPE);
    }
    return identify();
  }

  /** Returns how often a counter has been sent a reset on this bus. */
  public int resetsOf(int input) {
    return state.resets[input];
  }

  /** Sends a request that changes nothing, with retries. */
  public long read(Command command, int... arguments) {
    identifyAndSync();
    return askWithRetries(request(command, arguments));
  }

  /**
   * Makes sure that the card is a 24ED, and that no reply is outstanding. Asking for the type first
   * also makes a wrong framing harmless: with swapped nibbles, a read of the inputs looks like a
   * reset.
   */
  private void identifyAndSync() {
    tries = new Tries(turn);
    if (!isIdentified()) {
      int type = identify();
      if (!setup.accepts(type)) {
        throw new WrongDeviceException(
            turn.describe("was not sent") + ": " + setup.refusalOf(type));
      }
    }
    while (!state.isInSync()) {
      fence();
    }
  }

  /** Sends a request once, after {@link #prepareChange}. Returns its reply's value, if one came. */
  OptionalLong sendOnce(Command command, int... arguments) {
    return sendOnce(request(command, arguments));
  }

  /** As {@link #sendOnce}, but throws if no reply comes. */
  public long sendChange(Command command, int... arguments) {
    return sendOnce(command, arguments).orElseThrow(this::failure);
  }

  /** Prepares a request that changes the card. The advice is shown if its outcome is unknown. */
  public void prepareChange(String advice) {
    identifyAndSync();
    turn.adviseIfOutcomeUnknown(advice);
  }

  private CardRequest request(Command command, int... arguments) {
    return new CardRequest(rules, setup.address(), command, arguments);
  }

  private boolean isIdentified() {
    return rules.equals(state.identifiedWith) && setup.accepts(state.boardType);
  }

  private int identify() {
    int type = (int) askWithRetries(request(Command.BOARD_TYPE));
    // A card with packing "high" answers that too, but would clear its latches at the next read.
    if (rules instanceof NamedRules named && named.packing() == NamedRules.Packing.SHIFT5) {
      askWithRetries(request(Command.E2PEEK, 16));
    }
    state.identifiedWith = rules;
    state.boardType = type;
    return type;
  }

  private void fence() {
    boolean byType = state.fenceCommand() == Command.BOARD_TYPE;
    CardRequest request = byType ? request(Command.BOARD_TYPE) : request(Command.LCONT, 0);
    boolean first = state.noteFence();
    if (exchange(
            request,
            reply -> request.fits(reply) && (!byType || setup.accepts(request.value(reply))))
        .isAnswered()) {
      state.markFenceAnswered(first);
    } else {
      failIfNoTriesLeft();
    }
  }

  private long askWithRetries(CardRequest request) {
    while (true) {
      OptionalLong value = sendOnce(request);
      if (value.isPresent()) {
        return value.getAsLong();
      }
      failIfNoTriesLeft();
    }
  }

  private OptionalLong sendOnce(CardRequest request) {
    boolean wasInSync = state.noteRequest(request.command);
    CardExchange exchange = exchange(request, request::fits);
    if (!exchange.isAnswered()) {
      return OptionalLong.empty();
    }
    if (wasInSync) {
      state.markAnswered();
    }
    return OptionalLong.of(request.value(exchange.heard()));
  }

  private CardExchange exchange(CardRequest request, Predicate<byte[]> fits) {
    return CardExchange.run(turn, setup, request, fits, tries);
  }

  private void failIfNoTriesLeft() {
    if (tries.areSpent()) {
      throw failure();
    }
  }

  private ModSysException failure() {
    return tries.failure(
        ("Check its address, its line format (%s), its framing (%s) and the A and B wires. A slow"
                + " link needs a longer timeout. %s")
            .formatted(turn.format(), framing, setup.checkAdvice()),
        ("Check its framing (%s), and that the line is biased, terminated and free of other"
                + " devices: even one stray byte spoils a 24ED's reply. %s")
            .formatted(framing, setup.checkAdvice()));
  }
}
