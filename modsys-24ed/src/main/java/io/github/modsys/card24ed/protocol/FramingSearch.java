package io.github.modsys.card24ed.protocol;

import io.github.modsys.BadReplyException;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.card24ed.protocol.Prober.Exchange;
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
 * 03, 30 and 00 03, are reads in all four. The one that is answered leaves a single packing, or
 * else high and shift5, and E2PEEK in either of those is INO or nothing in the other.
 */
public final class FramingSearch {
  static final String OPERATION = "detect framing";

  /** Weak checks agree by chance, so a framing has to fit at all of these memory positions. */
  private static final List<Integer> POSITIONS = List.of(127, 16, 26, 123, 21, 24);

  private final CardSetup setup;
  private final List<NamedRules> likely;
  private final boolean amongAll;
  private final Prober prober;

  private FramingSearch(
      CardSetup setup, List<NamedRules> likely, boolean amongAll, Duration patience) {
    this.setup = setup;
    this.likely = likely;
    this.amongAll = amongAll;
    this.prober = new Prober(setup, patience);
  }

  /** Begins a search that asks a card of another type nothing more. */
  public static FramingSearch amongBuiltIn(CardSetup setup) {
    return new FramingSearch(setup, NamedRules.builtIn(), false, setup.bus().timeout());
  }

  /** Begins a search among all framings that have a name, whatever the card's type. */
  public static FramingSearch amongAll(CardSetup setup, Optional<NamedRules> expected) {
    List<NamedRules> likely =
        Stream.concat(expected.stream(), NamedRules.builtIn().stream()).toList();
    return new FramingSearch(setup, likely, true, setup.bus().timeout());
  }

  /** Looks briefly for a card that tells its type in one of these framings. */
  public static Optional<Integer> boardTypeIn(
      CardSetup setup, List<NamedRules> framings, Duration patience) {
    FramingSearch search = new FramingSearch(setup, framings, false, patience);
    Map<String, List<NamedRules>> alike = search.byFrame(framings, Command.BOARD_TYPE);
    return search
        .prober
        .sweep(
            search.requests(alike, Command.BOARD_TYPE),
            Prober.repeated().and((asked, reply) -> !search.fitting(alike, asked, reply).isEmpty()))
        .map(exchange -> exchange.reply()[0] & 0xFF);
  }

  /** Returns the likeliest of the framings that fit, if they all act alike. */
  public NamedRules run() {
    List<NamedRules> openers = new ArrayList<>(likely);
    if (amongAll) {
      openers.addAll(Candidates.openers());
    }
    List<CardRequest> greetings =
        new ArrayList<>(requests(byFrame(openers, Command.BOARD_TYPE), Command.BOARD_TYPE));
    int retries = setup.turn(OPERATION, Turn::retries);
    for (int pass = 0; pass <= retries && !prober.isOverdue(); pass++) {
      // Nearly any two bytes are a board type in some framing.
      Optional<Exchange> greeting = prober.first(greetings, Prober.repeated());
      if (greeting.isPresent()) {
        List<NamedRules> left = narrow(greeting.get());
        if (Candidates.actAlike(left, setup.address())) {
          return left.get(0);
        }
        greetings.remove(greeting.get().request());
        greetings.add(0, greeting.get().request());
      } else if (prober.evidence().isEmpty() && (pass > 0 || !amongAll)) {
        break;
      }
      prober.slowDown();
    }
    throw failure();
  }

  private List<NamedRules> narrow(Exchange greeting) {
    List<NamedRules> left = new ArrayList<>(likely);
    if (amongAll) {
      left.addAll(Candidates.explaining(greeting.request().frame(), greeting.reply()));
    }
    List<NamedRules> fitting =
        fitting(byFrame(left, Command.BOARD_TYPE), greeting.request(), greeting.reply());
    long type = greeting.request().value(greeting.reply());
    if (!amongAll && !fitting.isEmpty() && !setup.accepts(type)) {
      throw new WrongDeviceException(subject() + ": " + setup.refusalOf(type));
    }
    for (int position : POSITIONS) {
      fitting = narrow(fitting, Command.E2PEEK, position);
    }
    // A longer reply tells the last few apart. Only the memory is common to the family of cards.
    boolean goesOn = setup.accepts(type) && !Candidates.actAlike(fitting, setup.address());
    return goesOn ? narrow(fitting, Command.LCONT, 0) : fitting;
  }

  private List<NamedRules> narrow(List<NamedRules> framings, Command command, int argument) {
    Map<String, List<NamedRules>> alike = byFrame(framings, command, argument);
    return prober
        .first(
            requests(alike, command, argument),
            (asked, reply) -> !fitting(alike, asked, reply, argument).isEmpty())
        .map(exchange -> fitting(alike, exchange.request(), exchange.reply(), argument))
        .orElse(List.of());
  }

  /** Groups framings by the bytes in which they put a question. */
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
      Map<String, List<NamedRules>> alike, Command command, int... arguments) {
    return alike.values().stream()
        .map(group -> new CardRequest(group.get(0), setup.address(), command, arguments))
        .toList();
  }

  private List<NamedRules> fitting(
      Map<String, List<NamedRules>> alike, CardRequest asked, byte[] reply, int... arguments) {
    return alike.getOrDefault(asked.toString(), List.of()).stream()
        .filter(
            framing ->
                new CardRequest(framing, setup.address(), asked.command, arguments).fits(reply))
        .toList();
  }

  private String subject() {
    return setup.turn(OPERATION, turn -> turn.describe("could not"));
  }

  private ModSysException failure() {
    String tried = amongAll ? "framing that has a name" : "built-in framing";
    String otherwise =
        amongAll
            ? "It may need rules of your own in `Framing.custom`; please send the project a report."
            : setup.checkAdvice();
    Optional<String> evidence = prober.evidence();
    if (evidence.isEmpty()) {
      return new NoReplyException(
          ("%s: nothing was heard in any %s. Check its address, its line format (%s) and the A and"
                  + " B wires. %s")
              .formatted(subject(), tried, setup.format(), otherwise));
    }
    return new BadReplyException(
        "%s: no %s alone fits (%s). Check the line for noise and bias. %s"
            .formatted(subject(), tried, evidence.get(), otherwise));
  }
}
