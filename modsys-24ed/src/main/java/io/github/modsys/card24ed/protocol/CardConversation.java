package io.github.modsys.card24ed.protocol;

import io.github.modsys.ModSysException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.card24ed.Framing;
import io.github.modsys.exchange.Tries;
import io.github.modsys.spi.Turn;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** The exchanges of one turn with one card: the greeting, fences, retries, and their failures. */
public final class CardConversation {
  public final Turn turn;
  final CardState state;
  private final Framing.Rules rules;
  private final String framing;
  private final CardSetup setup;

  /** Of the question under way, with its greeting and fences. */
  private Tries tries;

  /** Begins to talk by some rules, which messages call by the name of their framing. */
  public CardConversation(Turn turn, CardSetup setup, Framing.Rules rules, String framing) {
    this.turn = turn;
    this.setup = setup;
    this.rules = rules;
    this.framing = framing;
    this.state = CardState.of(turn, setup.address());
    this.tries = new Tries(turn);
  }

  /** Asks for the board type, which any card of the family may be asked. */
  public int boardType() {
    if (isGreeted()) {
      return (int) read(Command.BOARD_TYPE);
    }
    return greet();
  }

  /** Returns how often a counter has been sent a reset on this bus. */
  public int resetsOf(int input) {
    return state.resets[input];
  }

  /** Asks a harmless question, as often as the user allows. */
  public long read(Command command, int... arguments) {
    getReady();
    return insist(request(command, arguments));
  }

  /**
   * Makes sure that the card is a 24ED, and that it owes no reply. The greeting also keeps a wrong
   * framing harmless, for with its nibbles swapped a read of the inputs begins like a reset.
   */
  private void getReady() {
    tries = new Tries(turn);
    if (!isGreeted()) {
      int type = greet();
      if (!setup.accepts(type)) {
        throw new WrongDeviceException(
            turn.describe("was not sent") + ": " + setup.refusalOf(type));
      }
    }
    while (!state.isInStep()) {
      fence();
    }
  }

  /** Sends a request once, after {@link #prepareChange}. Returns its reply's value, if one came. */
  OptionalLong once(Command command, int... arguments) {
    return once(request(command, arguments));
  }

  /** As {@link #once}, but no reply is an exception. */
  public long order(Command command, int... arguments) {
    return once(command, arguments).orElseThrow(this::unanswered);
  }

  /**
   * Gets ready for a request that changes the card, with advice for when its outcome is unknown.
   */
  public void prepareChange(String advice) {
    getReady();
    turn.adviseIfOutcomeUnknown(advice);
  }

  private CardRequest request(Command command, int... arguments) {
    return new CardRequest(rules, setup.address(), command, arguments);
  }

  private boolean isGreeted() {
    return rules.equals(state.greetedIn) && setup.accepts(state.boardType);
  }

  private int greet() {
    int type = (int) insist(request(Command.BOARD_TYPE));
    // A card that packs high answers that too, and would take a read of the inputs for QLINO.
    if (rules instanceof NamedRules named && named.packing() == NamedRules.Packing.SHIFT5) {
      insist(request(Command.E2PEEK, 16));
    }
    state.greetedIn = rules;
    state.boardType = type;
    return type;
  }

  private void fence() {
    boolean byType = state.fence() == Command.BOARD_TYPE;
    CardRequest request = byType ? request(Command.BOARD_TYPE) : request(Command.LCONT, 0);
    boolean first = state.fencing();
    if (attempt(
            request,
            reply -> request.fits(reply) && (!byType || setup.accepts(request.value(reply))))
        .isAnswered()) {
      state.fenced(first);
    } else {
      giveUpIfSpent();
    }
  }

  private long insist(CardRequest request) {
    while (true) {
      OptionalLong value = once(request);
      if (value.isPresent()) {
        return value.getAsLong();
      }
      giveUpIfSpent();
    }
  }

  private OptionalLong once(CardRequest request) {
    boolean alone = state.asking(request.command);
    CardAttempt attempt = attempt(request, request::fits);
    if (!attempt.isAnswered()) {
      return OptionalLong.empty();
    }
    if (alone) {
      state.markAnswered();
    }
    return OptionalLong.of(request.value(attempt.heard()));
  }

  private CardAttempt attempt(CardRequest request, Predicate<byte[]> fits) {
    return CardAttempt.run(turn, setup, request, fits, tries);
  }

  private void giveUpIfSpent() {
    if (tries.areSpent()) {
      throw unanswered();
    }
  }

  private ModSysException unanswered() {
    return tries.failure(
        ("Check its address, its line format (%s), its framing (%s) and the A and B wires. A slow"
                + " link needs a longer timeout. %s")
            .formatted(turn.format(), framing, setup.checkAdvice()),
        ("Check its framing (%s), and that the line is biased, terminated and free of other"
                + " devices: even one stray byte spoils a 24ED's reply. %s")
            .formatted(framing, setup.checkAdvice()));
  }
}
