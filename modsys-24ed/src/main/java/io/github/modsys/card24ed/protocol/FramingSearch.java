package io.github.modsys.card24ed.protocol;

import io.github.modsys.BadReplyException;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.card24ed.protocol.Prober.Answer;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds a card's framing by elimination. It asks for the board type in each possible way, and then
 * reads the memory in each way that the replies so far allow.
 *
 * <p>Every probe is a read in each packing that is still possible. The board type's command bytes,
 * 03, 30 and 00 03, are reads in all four. After one of them is answered, one packing remains, or
 * else high and shift5. E2PEEK in either of those two means INO or nothing in the other.
 */
public final class FramingSearch {
  static final String OPERATION = "detect framing";

  /** Weak checksums agree by chance, so a framing has to fit at all of these memory positions. */
  private static final List<Integer> POSITIONS = List.of(127, 16, 26, 123, 21, 24);

  private final CardSetup setup;
  private final List<NamedRules> likely;
  private final boolean amongAll;
  private final Prober prober;

  private FramingSearch(
      CardSetup setup, List<NamedRules> likely, boolean amongAll, Duration timeout) {
    this.setup = setup;
    this.likely = likely;
    this.amongAll = amongAll;
    this.prober = new Prober(setup, timeout);
  }

  /** Begins a search among the built-in framings. It stops if the card has another type. */
  public static FramingSearch amongBuiltIn(CardSetup setup) {
    return new FramingSearch(setup, NamedRules.builtIn(), false, setup.bus().timeout());
  }

  /** Begins a search among all framings that have a name, whatever the card's type. */
  public static FramingSearch amongAll(CardSetup setup, Optional<NamedRules> expected) {
    List<NamedRules> likely =
        Stream.concat(expected.stream(), NamedRules.builtIn().stream()).toList();
    return new FramingSearch(setup, likely, true, setup.bus().timeout());
  }

  /** Looks briefly for a card that reports its type in one of these framings. */
  public static Optional<Integer> boardTypeIn(
      CardSetup setup, List<NamedRules> framings, Duration timeout) {
    FramingSearch search = new FramingSearch(setup, framings, false, timeout);
    Map<String, List<NamedRules>> groups = search.byFrame(framings, Command.BOARD_TYPE);
    return search
        .prober
        .sweep(
            search.requests(groups, Command.BOARD_TYPE),
            Prober.seenTwice()
                .and((asked, reply) -> !search.fitting(groups, asked, reply).isEmpty()))
        .map(answer -> answer.reply()[0] & 0xFF);
  }

  /** Returns the likeliest of the framings that fit, if they all behave the same. */
  public NamedRules run() {
    List<NamedRules> boardTypeProbes = new ArrayList<>(likely);
    if (amongAll) {
      boardTypeProbes.addAll(Candidates.boardTypeProbes());
    }
    List<CardRequest> typeRequests =
        new ArrayList<>(requests(byFrame(boardTypeProbes, Command.BOARD_TYPE), Command.BOARD_TYPE));
    int retries = setup.turn(OPERATION, Turn::retries);
    for (int pass = 0; pass <= retries && !prober.isOutOfTime(); pass++) {
      // Nearly any two bytes are a valid reply in some framing, so the reply must come twice.
      Optional<Answer> typeAnswer = prober.first(typeRequests, Prober.seenTwice());
      if (typeAnswer.isPresent()) {
        List<NamedRules> remaining = narrow(typeAnswer.get());
        if (Candidates.actAlike(remaining, setup.address())) {
          return remaining.get(0);
        }
        typeRequests.remove(typeAnswer.get().request());
        typeRequests.add(0, typeAnswer.get().request());
      } else if (prober.evidence().isEmpty() && (pass > 0 || !amongAll)) {
        break;
      }
      prober.slowDown();
    }
    throw failure();
  }

  private List<NamedRules> narrow(Answer typeAnswer) {
    List<NamedRules> remaining = new ArrayList<>(likely);
    if (amongAll) {
      remaining.addAll(
          Candidates.fittingExchange(typeAnswer.request().frame(), typeAnswer.reply()));
    }
    List<NamedRules> fitting =
        fitting(byFrame(remaining, Command.BOARD_TYPE), typeAnswer.request(), typeAnswer.reply());
    long type = typeAnswer.request().value(typeAnswer.reply());
    if (!amongAll && !fitting.isEmpty() && !setup.accepts(type)) {
      throw new WrongDeviceException(failureStart() + ": " + setup.refusalOf(type));
    }
    for (int position : POSITIONS) {
      fitting = narrow(fitting, Command.E2PEEK, position);
    }
    // A longer reply separates the last few. Other cards of the family share only the memory.
    boolean needsLongerReply =
        setup.accepts(type) && !Candidates.actAlike(fitting, setup.address());
    return needsLongerReply ? narrow(fitting, Command.LCONT, 0) : fitting;
  }

  private List<NamedRules> narrow(List<NamedRules> framings, Command command, int argument) {
    Map<String, List<NamedRules>> groups = byFrame(framings, command, argument);
    return prober
        .first(
            requests(groups, command, argument),
            (asked, reply) -> !fitting(groups, asked, reply, argument).isEmpty())
        .map(answer -> fitting(groups, answer.request(), answer.reply(), argument))
        .orElse(List.of());
  }

  /** Groups framings by the bytes that they send for a request. */
  private Map<String, List<NamedRules>> byFrame(
      List<NamedRules> framings, Command command, int... arguments) {
    return framings.stream()
        .collect(
            Collectors.groupingBy(
                framing -> new CardRequest(framing, setup.address(), command, arguments).toString(),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  private List<CardRequest> requests(
      Map<String, List<NamedRules>> groups, Command command, int... arguments) {
    return groups.values().stream()
        .map(group -> new CardRequest(group.get(0), setup.address(), command, arguments))
        .toList();
  }

  private List<NamedRules> fitting(
      Map<String, List<NamedRules>> groups, CardRequest asked, byte[] reply, int... arguments) {
    return groups.getOrDefault(asked.toString(), List.of()).stream()
        .filter(
            framing ->
                new CardRequest(framing, setup.address(), asked.command, arguments).fits(reply))
        .toList();
  }

  private String failureStart() {
    return setup.turn(OPERATION, turn -> turn.describe("could not"));
  }

  private ModSysException failure() {
    String tried = amongAll ? "framing that has a name" : "built-in framing";
    String advice =
        amongAll
            ? "It may need rules of your own in `Framing.custom`; please send the project a report."
            : setup.checkAdvice();
    Optional<String> evidence = prober.evidence();
    if (evidence.isEmpty()) {
      return new NoReplyException(
          ("%s: nothing was heard in any %s. Check its address, its line format (%s) and the A and"
                  + " B wires. %s")
              .formatted(failureStart(), tried, setup.format(), advice));
    }
    return new BadReplyException(
        "%s: no %s alone fits (%s). Check the line for noise and bias. %s"
            .formatted(failureStart(), tried, evidence.get(), advice));
  }
}
