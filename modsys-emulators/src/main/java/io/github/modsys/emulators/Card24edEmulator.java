package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.card24ed.Card;
import io.github.modsys.emulators.card24ed.Channel;
import io.github.modsys.emulators.card24ed.NamedFraming;
import io.github.modsys.emulators.card24ed.Protocol;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A 24ED card that latches, counts and times its 24 inputs, saves its counters every minute, and
 * answers on its line. Inputs are numbered from 0. It is safe from any thread.
 *
 * <p>The getters and setters reach the card's state directly and have no side effect, also before
 * it is on a bench.
 */
public final class Card24edEmulator extends Emulator {
  /**
   * How commands and checksums are encoded, which the manual does not say. Implement this for a
   * framing that has no name. It must keep no state.
   */
  public interface Framing {
    /** Returns the bytes for a command that the manual writes as {@code first|second}. */
    byte[] command(int first, int second);

    /** Returns the check that follows a request's address, command and arguments. */
    byte[] requestCheck(byte[] request);

    /** Returns the check that follows a reply's data. The request is given without its check. */
    byte[] replyCheck(byte[] request, byte[] data);
  }

  static final String USUAL_FRAMING = "high-xor-data";

  private final int address;
  private final Framing framing;
  private final Card card = new Card(timeline());
  private final Circuit circuit = card.circuit;
  private final Protocol protocol;
  private volatile LineFormat format = LineFormat.of(9600, LineFormat.Parity.NONE);

  /** Creates a powered card at an address from 0 to 255, speaking {@code high-xor-data}. */
  public Card24edEmulator(int address) {
    this(address, USUAL_FRAMING);
  }

  /** Creates a card that speaks a framing that is given by its name, as to the driver. */
  public Card24edEmulator(int address, String framing) {
    this(address, new NamedFraming(framing));
  }

  /** Creates a card that speaks any framing. */
  public Card24edEmulator(int address, Framing framing) {
    this.address = Ranges.check("the address of a 24ED", address, 0, 255);
    this.framing = Objects.requireNonNull(framing, "framing");
    protocol = new Protocol(card, framing);
  }

  /** Returns an input's contact, which is active while it is closed, whatever the polarity. */
  public Input input(int input) {
    return channel(input).contact;
  }

  /** Tells whether an input's latch is set. */
  public boolean isLatched(int input) {
    return circuit.call(() -> card.isPowered() && channel(input).isLatched());
  }

  /** Returns an input's counter. */
  public long counter(int input) {
    return circuit.call(channel(input)::counter);
  }

  /** Sets an input's counter and its saved copy. */
  public void setCounter(int input, long value) {
    circuit.run(() -> card.load(channel(input), Ranges.check("a counter", value, 0, card.top())));
  }

  /** Sets the counters' width: 24 bits, or 32, which the manual says that later cards may have. */
  public void setCounterBits(int bits) {
    if (bits != 24 && bits != 32) {
      throw new IllegalArgumentException("a counter has 24 or 32 bits, not " + bits);
    }
    circuit.run(() -> card.setCounterBits(bits));
  }

  /** Returns the value that an input's counter would have after a power cut. */
  public long savedCounter(int input) {
    return circuit.call(() -> card.saved(channel(input)));
  }

  /** Returns how often the card has saved its counters. */
  public long saves() {
    return circuit.call(card::saves);
  }

  /** Returns an input's pulse timer: whole tenths of a second, up to 25.5 s. */
  public Duration timer(int input) {
    int tenths = circuit.call(() -> card.isPowered() ? channel(input).timer() : 0);
    return Duration.ofMillis(100L * tenths);
  }

  /** Tells whether an LED, 0 to 7, is lit. */
  public boolean isLedOn(int led) {
    Ranges.check("the LED", led, 0, 7);
    return circuit.call(() -> card.isLit(led));
  }

  /** Returns the 128 bytes of memory, each from 0 to 255. */
  public List<Integer> memory() {
    return circuit.call(() -> IntStream.range(0, Card.MEMORY).mapToObj(card::peek).toList());
  }

  /** Sets a position of memory, 0 to 127, to a value from 0 to 255. */
  public void setMemory(int position, int value) {
    Ranges.check("the position", position, 0, Card.MEMORY - 1);
    Ranges.check("the value of a byte", value, 0, 255);
    circuit.run(() -> card.poke(position, value));
  }

  /** Sets the board type that the card gives, 0 to 255, by default 54. */
  public void setBoardType(int type) {
    Ranges.check("the board type", type, 0, 255);
    circuit.run(() -> protocol.boardType = type);
  }

  /** Sets the line format, by default 9600 8N1. It must have eight data bits. */
  public void setFormat(LineFormat format) {
    if (format.dataBits() != 8) {
      throw new IllegalArgumentException("a 24ED needs eight data bits, not " + format);
    }
    this.format = format;
  }

  /** Tells whether the card has power. */
  public boolean isPowered() {
    return circuit.call(card::isPowered);
  }

  /** Cuts the power. Latches, timers and the pulses since the last save are lost. */
  public void powerOff() {
    circuit.run(() -> card.setPowered(false));
  }

  /** Gives power back, unless it is on. The card works at once. */
  public void powerOn() {
    circuit.run(() -> card.setPowered(true));
  }

  @Override
  public String name() {
    return "24ed@" + address;
  }

  @Override
  public LineFormat format() {
    return format;
  }

  @Override
  public String driverSpec() {
    LineFormat now = format;
    int type = protocol.boardType;
    String parity = now.parity().name().toLowerCase(Locale.ROOT);
    return name()
        + (framing instanceof NamedFraming named ? ",framing=" + named : "")
        + (now.baud() == 9600 ? "" : ",baud=" + now.baud())
        + (parity.equals("none") ? "" : ",parity=" + parity)
        + (now.stopBits() == 1 ? "" : ",stopbits=2")
        + (type == 49 || type == 54 ? "" : ",boardtype=" + type);
  }

  @Override
  protected void attached() {
    card.start(timeline().now());
  }

  @Override
  protected boolean accepts(byte[] frame) {
    return (frame[0] & 0xFF) == address && card.isPowered();
  }

  @Override
  protected void receive(byte[] frame) {
    circuit.run(() -> transmit(0, protocol.answer(frame)));
  }

  @Override
  public String toString() {
    return circuit.call(
        () ->
            "%s: counters %s%s"
                .formatted(
                    name(),
                    IntStream.range(0, Card.CHANNELS).mapToObj(this::counter).toList(),
                    isPowered() ? "" : ", no power"));
  }

  private Channel channel(int input) {
    return card.channel(Ranges.check("the input", input, 0, Card.CHANNELS - 1));
  }
}
