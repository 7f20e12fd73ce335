package io.github.modsys.card24ed;

import static io.github.modsys.card24ed.protocol.CardInputs.BLOCKS;
import static io.github.modsys.card24ed.protocol.CardInputs.INPUTS;
import static io.github.modsys.card24ed.protocol.CardInputs.TIMERS_PER_BLOCK;
import static io.github.modsys.card24ed.protocol.CardInputs.TOP_HERTZ;
import static io.github.modsys.card24ed.protocol.CardInputs.checkInput;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.Pollable;
import io.github.modsys.Reading;
import io.github.modsys.card24ed.protocol.CardConversation;
import io.github.modsys.card24ed.protocol.CardSetup;
import io.github.modsys.card24ed.protocol.Command;
import io.github.modsys.card24ed.protocol.ConfirmedChanges;
import io.github.modsys.card24ed.protocol.FramingSearch;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A 24ED card: 24 inputs, numbered from 0, each with a latch, a counter and a pulse timer. Its
 * manual omits the {@link Framing}, and this driver is untried on hardware. Give such cards a line
 * of their own. Thread-safe.
 *
 * <p>Before its first exchange the driver asks for the board type, and refuses another card. A
 * number out of range is an {@link IllegalArgumentException}, with nothing sent; any failure of the
 * card or the line is a {@link io.github.modsys.ModSysException}.
 */
public final class Card24ed implements Pollable<Card24edStatus> {
  private final CardSetup setup;
  private final Framing framing;

  Card24ed(CardSetup setup, Framing framing) {
    this.setup = setup;
    this.framing = Objects.requireNonNull(framing, "framing");
  }

  /** Returns the card at an address, 0 to 255, at 9600 8N1. Sends nothing. */
  public static Card24ed on(Bus bus, int address, Framing framing) {
    return builder(bus, address).build(framing);
  }

  /** Finds the card at an address, 0 to 255, at 9600 8N1: see {@link Builder#detect}. */
  public static Card24ed detect(Bus bus, int address) {
    return builder(bus, address).detect();
  }

  static Card24ed detect(CardSetup setup) {
    return new Card24ed(setup, Framing.of(FramingSearch.amongBuiltIn(setup).run()));
  }

  /** Begins a card with other settings, or one that detects its framing on first use. */
  public static Builder builder(Bus bus, int address) {
    return new Builder(CardSetup.of(bus, address));
  }

  /** Returns the framing that was given or found. */
  public Framing framing() {
    return framing;
  }

  /** Reads the raw board type. The manual gives both 49 and 54, so read the card's label too. */
  public int boardType() {
    return inTurn("read board type", CardConversation::boardType);
  }

  /** Reads all inputs at once (QINO). */
  public Inputs inputs() {
    return new Inputs(read("read inputs", Command.QINO));
  }

  /** Reads whether one input is active (INO). */
  public boolean input(int input) {
    return read("read input " + input, Command.INO, checkInput(input)) == 1;
  }

  /**
   * Reads which inputs have been active since the last such call, and so clears the latches
   * (QLINO). It is never repeated.
   *
   * @throws io.github.modsys.OutcomeUnknownException if no trustworthy reply comes
   */
  public Inputs takeLatches() {
    return inTurn(
        "take latches",
        conversation -> {
          conversation.prepareChange(
              "The latches may have been cleared unseen; the counters still show each pulse.");
          return new Inputs(conversation.sendChange(Command.QLINO));
        });
  }

  /** Reads the counter of an input (LCONT): 24 bits, or all 32 of a card that uses them. */
  public long counter(int input) {
    return sample(input).value();
  }

  /** Reads all counters, one after the other. Other calls may come between them. */
  public List<Long> counters() {
    return IntStream.range(0, INPUTS).mapToObj(this::counter).toList();
  }

  /**
   * Sets the counter of an input to zero (RCONT), once, and confirms it by reading back.
   *
   * @throws io.github.modsys.OutcomeUnknownException if it was sent and cannot be confirmed
   * @throws io.github.modsys.DeviceRefusedException if the counter kept its value
   */
  public void resetCounter(int input) {
    checkInput(input);
    change(
        "reset counter " + input,
        conversation -> new ConfirmedChanges(conversation).resetCounter(input));
  }

  /** Returns new totals for inputs that pulse at up to the card's 500 Hz. Sends nothing. */
  public PulseTotals totals() {
    return totals(TOP_HERTZ);
  }

  /**
   * Returns new totals for slower inputs, where a false step is easier to detect. Sends nothing.
   *
   * @param topHertz the rate that no input exceeds: above 0, and at most 500
   */
  public PulseTotals totals(double topHertz) {
    if (!(topHertz > 0 && topHertz <= TOP_HERTZ)) {
      throw new IllegalArgumentException(
          "the top speed must be above 0 and at most 500 Hz, not " + topHertz);
    }
    return new PulseTotals(this, topHertz);
  }

  /** Reads how long an input's latest activation has lasted: in tenths, up to 25.5 s. */
  public Duration timer(int input) {
    return readTimers(checkInput(input) / TIMERS_PER_BLOCK).get(input % TIMERS_PER_BLOCK);
  }

  /** Reads all timers, four in each exchange. */
  public List<Duration> timers() {
    return IntStream.range(0, BLOCKS).mapToObj(this::readTimers).flatMap(List::stream).toList();
  }

  /**
   * Sets four timers to zero, as {@link #resetCounter} does a counter.
   *
   * @param block 0 for inputs 0 to 3, and so on up to 5 for inputs 20 to 23
   */
  public void resetTimers(int block) {
    int number = INPUTS + Ranges.check("the block of timers", block, 0, BLOCKS - 1);
    change(
        "reset " + timersOf(block),
        conversation -> new ConfirmedChanges(conversation).resetTimers(number));
  }

  /** Returns the card's memory: LEDs, polarity, saved counters and the user's bytes. */
  public CardMemory memory() {
    return new CardMemory(this);
  }

  /** Returns this card as a {@link Device}, for a {@link io.github.modsys.Poller}. */
  @Override
  public Device asDevice() {
    return new CardView(setup, this);
  }

  /** Returns the inputs, counters and timers in a reading of all points. */
  @Override
  public Card24edStatus statusIn(Reading reading) {
    return new Card24edStatus(reading);
  }

  @Override
  public String toString() {
    return "%s on %s (%s, framing %s)"
        .formatted(setup.name(), setup.bus().name(), setup.format(), framing);
  }

  PulseTotals.Sample sample(int input) {
    checkInput(input);
    return inTurn(
        "read counter " + input,
        conversation -> {
          long start = conversation.turn.nanoTime();
          long value = conversation.read(Command.LCONT, input);
          return new PulseTotals.Sample(
              value, start, conversation.turn.nanoTime(), conversation.resetsOf(input));
        });
  }

  private List<Duration> readTimers(int block) {
    long tenths = read("read " + timersOf(block), Command.LCONT, INPUTS + block);
    List<Duration> timers = new ArrayList<>();
    for (int shift = 24; shift >= 0; shift -= 8) {
      timers.add(Duration.ofMillis(100 * ((tenths >> shift) & 0xFF)));
    }
    return timers;
  }

  private static String timersOf(int block) {
    return "timers " + block * TIMERS_PER_BLOCK + " to " + ((block + 1) * TIMERS_PER_BLOCK - 1);
  }

  long read(String operation, Command command, int... arguments) {
    return inTurn(operation, conversation -> conversation.read(command, arguments));
  }

  void change(String operation, Consumer<CardConversation> work) {
    inTurn(
        operation,
        conversation -> {
          work.accept(conversation);
          return conversation;
        });
  }

  <T> T inTurn(String operation, Function<CardConversation, T> work) {
    return setup.turn(
        operation,
        turn -> work.apply(new CardConversation(turn, setup, framing.rules(), framing.name())));
  }

  /** The settings of a card that its manual does not give. */
  public static final class Builder {
    private CardSetup setup;

    private Builder(CardSetup setup) {
      this.setup = setup;
    }

    /** Sets the line format, which must have eight data bits. The default, 9600 8N1, is a guess. */
    public Builder format(LineFormat format) {
      if (format.dataBits() != 8) {
        throw new IllegalArgumentException("a 24ED needs eight data bits, not " + format);
      }
      setup = setup.with(format);
      return this;
    }

    /**
     * Sets the longest time by which the link delays a byte: up to 10 s, by default 60 ms. Each
     * exchange ends with that much more silence, so a lower value is quicker. One that is too low
     * lets a stray byte shift a reply into a wrong value. Zero suits a port with no USB or network
     * on the way.
     */
    public Builder latency(Duration latency) {
      setup = setup.withLatency(latency);
      return this;
    }

    /**
     * Sets the board type that the card must give, 0 to 255, in place of the manual's 49 or 54.
     * Read its label first: another card of the family may take these commands for its own.
     */
    public Builder boardType(int type) {
      setup = setup.withBoardType(type);
      return this;
    }

    /** Returns the card that speaks this framing. Sends nothing. */
    public Card24ed build(Framing framing) {
      return new Card24ed(setup, framing);
    }

    /**
     * Tries the built-in framings with reads that change nothing, and returns the card in the only
     * one that fits. That takes a few seconds.
     *
     * @throws io.github.modsys.NoReplyException if nothing is heard
     * @throws io.github.modsys.BadReplyException showing the bytes heard, if no framing fits them
     * @throws io.github.modsys.WrongDeviceException if the card is of another type
     */
    public Card24ed detect() {
      return Card24ed.detect(setup);
    }

    /** Returns a {@link Device} that detects the framing on first use. Sends nothing. */
    public Device detectingDevice() {
      return new CardView(setup, null);
    }
  }
}
