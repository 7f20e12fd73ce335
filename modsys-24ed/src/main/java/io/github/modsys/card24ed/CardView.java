package io.github.modsys.card24ed;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import io.github.modsys.card24ed.protocol.CardInputs;
import io.github.modsys.card24ed.protocol.CardSetup;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A 24ED as a {@link Device}. The latches are not a point, since reading them clears them. */
final class CardView extends Device {
  private static final Point INPUTS =
      Point.flag("inputs", Point.Role.INPUT).withLength(CardInputs.INPUTS);
  private static final Point COUNTERS =
      Point.number("counters", Point.Role.OTHER, 0, 0xFFFF_FFFFL)
          .risingOnly(1L << 24)
          .withLength(CardInputs.INPUTS);
  private static final Point TIMERS =
      Point.number("timers", Point.Role.OTHER, 0, 255)
          .withDecimals(1)
          .withUnit("s")
          .withLength(CardInputs.INPUTS);
  private static final Point RESET_COUNTER =
      Point.number("resetCounter", Point.Role.OTHER, 0, CardInputs.INPUTS - 1)
          .withAccess(Point.Access.WRITE);

  private final CardSetup setup;
  private final boolean detects;
  private volatile @Nullable Card24ed knownCard;

  /** Without a card, the framing is detected on first use. */
  CardView(CardSetup setup, @Nullable Card24ed card) {
    super(
        setup.bus(),
        "24ed",
        OptionalInt.of(setup.address()),
        List.of(INPUTS, COUNTERS, TIMERS, RESET_COUNTER),
        List.of("reset", "resetTimers"));
    this.setup = setup;
    this.detects = card == null;
    this.knownCard = card;
  }

  @Override
  public List<String> notes() {
    Card24ed card = knownCard;
    if (!detects || card == null) {
      return List.of();
    }
    return List.of(
        "detected framing %1$s; %2$s,framing=%1$s skips the search"
            .formatted(card.framing(), id()));
  }

  @Override
  public Optional<String> effectOf(String name) {
    return switch (name) {
      case "reset" -> Optional.of("Erases the counts of all 24 inputs.");
      case "resetTimers" -> Optional.of("Erases the pulse times of all 24 inputs.");
      case "resetCounter" -> Optional.of("The number picks the input whose count is erased.");
      default -> Optional.empty();
    };
  }

  @Override
  protected Optional<Object> readElement(Point list, int input) {
    if (list.equals(COUNTERS)) {
      return Optional.of(COUNTERS.fromDigits(card().counter(input)));
    }
    // All inputs come in one exchange anyway.
    return list.equals(TIMERS) ? Optional.of(seconds(card().timer(input))) : Optional.empty();
  }

  @Override
  protected Map<String, Object> readPoints(List<Point> wanted) {
    Card24ed card = card();
    Map<String, Object> values = new HashMap<>();
    if (wanted.contains(COUNTERS)) {
      values.put(COUNTERS.name(), card.counters().stream().map(COUNTERS::fromDigits).toList());
    }
    if (wanted.contains(TIMERS)) {
      values.put(TIMERS.name(), card.timers().stream().map(CardView::seconds).toList());
    }
    // The inputs are read last: they change fastest, and a reading has the time of its end.
    if (wanted.contains(INPUTS)) {
      Inputs inputs = card.inputs();
      values.put(
          INPUTS.name(), IntStream.range(0, CardInputs.INPUTS).mapToObj(inputs::isActive).toList());
    }
    return values;
  }

  @Override
  protected Receipt writePoints(Map<String, Object> values) {
    int input = ((BigDecimal) Objects.requireNonNull(values.get(RESET_COUNTER.name()))).intValue();
    card().resetCounter(input);
    return Receipt.confirmed("counter " + input + " reset");
  }

  @Override
  protected Receipt performAction(String action) {
    Card24ed card = card();
    return action.equals("reset")
        ? resetAll("counters", CardInputs.INPUTS, card::resetCounter)
        : resetAll("timer blocks", CardInputs.BLOCKS, card::resetTimers);
  }

  private static BigDecimal seconds(Duration timer) {
    return TIMERS.fromDigits(timer.toMillis() / 100);
  }

  private Receipt resetAll(String what, int count, IntConsumer reset) {
    AtomicInteger done = new AtomicInteger();
    bus()
        .inSteps(
            () -> {
              for (; done.get() < count; done.incrementAndGet()) {
                reset.accept(done.get());
              }
            },
            () ->
                "%s reset %s 0 to %s, failed at %s, and left any others alone."
                    .formatted(this, what, done.get() - 1, done));
    return Receipt.confirmed("all " + count + " " + what + " reset");
  }

  /** Two threads may both detect. That is harmless, while a lock around the bus could deadlock. */
  private Card24ed card() {
    Card24ed card = knownCard;
    if (card == null) {
      card = Card24ed.detect(setup);
      knownCard = card;
    }
    return card;
  }
}
