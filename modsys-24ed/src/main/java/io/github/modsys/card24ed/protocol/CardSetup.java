package io.github.modsys.card24ed.protocol;

import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * The user's settings for a card, except its framing.
 *
 * @param boardType what the card must answer, if not one of the manual's two types
 */
public record CardSetup(
    Bus bus, int address, LineFormat format, Duration latency, OptionalInt boardType) {
  /** Returns the defaults. */
  public static CardSetup of(Bus bus, int address) {
    if (bus.carries() == Link.Carries.MODBUS_FRAMES) {
      throw new IllegalArgumentException(
          ("24ed@%s does not speak Modbus, so the Modbus TCP gateway %s cannot carry it. Set the"
                  + " gateway to raw mode and use tcp://HOST:PORT, or to RFC 2217 and use"
                  + " rfc2217://HOST:PORT.")
              .formatted(address, bus.name()));
    }
    return new CardSetup(
        bus,
        Ranges.check("the address of a 24ED", address, 0, 255),
        LineFormat.of(9600, LineFormat.Parity.NONE),
        Duration.ofMillis(60),
        OptionalInt.empty());
  }

  /** Tells whether the manual gives this board type. */
  public static boolean isInManual(long type) {
    return type == 49 || type == 54;
  }

  /** Returns the card's name without options. */
  public String name() {
    return "24ed@" + address;
  }

  /** Runs work in a turn on the bus, in the card's format. */
  public <T> T turn(String operation, Function<Turn, T> work) {
    return bus.turn(name(), format, operation, work);
  }

  /** Returns how long the link must deliver nothing to prove that the wire is silent. */
  long silenceNanos() {
    return format.silenceNanos() + latency.toNanos();
  }

  /** Returns this with another format. */
  public CardSetup with(LineFormat other) {
    return new CardSetup(bus, address, other, latency, boardType);
  }

  /** Returns this with another latency, if that is in range. */
  public CardSetup withLatency(Duration other) {
    Ranges.check("the latency of a 24ED", other, Duration.ZERO, Duration.ofSeconds(10));
    return new CardSetup(bus, address, format, other, boardType);
  }

  /** Returns this with the one board type that the card must give. */
  public CardSetup withBoardType(int type) {
    Ranges.check("the board type", type, 0, 255);
    return new CardSetup(bus, address, format, latency, OptionalInt.of(type));
  }

  /** Tells whether a card of this board type may be taken for a 24ED. */
  public boolean accepts(long type) {
    return boardType.isPresent() ? type == boardType.getAsInt() : isInManual(type);
  }

  /** Tells the user how to find the card's framing. */
  String checkAdvice() {
    String check =
        DeviceSpec.inCallersForm("Check.on(bus, \"" + name() + "\")", "modsys check " + name());
    String option = DeviceSpec.inCallersForm("Framing.named", "framing=");
    return "`%s` finds its framing, and gives the name for `%s`.".formatted(check, option);
  }

  /** Says why a board type is refused, and how to have it accepted. */
  String refusalOf(long type) {
    return ("its board type is %s, and %s. Check the address. If the card's label says 24ED, set"
            + " `%s`.")
        .formatted(
            type,
            boardType.isPresent() ? boardType.getAsInt() + " was set" : "a 24ED's is 49 or 54",
            DeviceSpec.inCallersForm("boardType(" + type + ")", "boardtype=" + type));
  }
}
