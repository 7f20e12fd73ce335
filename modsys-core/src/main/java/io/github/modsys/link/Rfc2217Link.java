package io.github.modsys.link;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortName;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * A serial server that speaks Telnet. If it offers RFC 2217, each format is set on it and confirmed
 * before anything is sent in it. If not, the server keeps its own format, as in raw mode.
 */
public final class Rfc2217Link extends TranslatingLink {
  private static final long PATIENCE_SECONDS = 3;

  /** A server's answer has the number of the command plus this. */
  private static final int ANSWER = 100;

  private static final int SET_CONTROL = 5;
  private static final byte NO_FLOW_CONTROL = 1;

  private record Offer(int verb, int option) {}

  private static final Offer SEND_BINARY = new Offer(Telnet.WILL, Telnet.BINARY);
  private static final Offer HEAR_BINARY = new Offer(Telnet.DO, Telnet.BINARY);
  private static final Offer SET_FORMAT = new Offer(Telnet.WILL, Telnet.COM_PORT);
  private static final List<Offer> OFFERS =
      List.of(
          SEND_BINARY,
          HEAR_BINARY,
          new Offer(Telnet.WILL, Telnet.NO_GO_AHEAD),
          new Offer(Telnet.DO, Telnet.NO_GO_AHEAD),
          SET_FORMAT,
          new Offer(Telnet.DO, Telnet.COM_PORT));

  private enum Setting {
    SPEED(1, "speed"),
    DATA_BITS(2, "data bits"),
    PARITY(3, "parity"),
    STOP_BITS(4, "stop bits");

    private final int command;
    private final String words;

    Setting(int command, String words) {
      this.command = command;
      this.words = words;
    }

    int in(LineFormat format) {
      return switch (this) {
        case SPEED -> format.baud();
        case DATA_BITS -> format.dataBits();
        case STOP_BITS -> format.stopBits();
        case PARITY ->
            switch (format.parity()) {
              case NONE -> 1;
              case ODD -> 2;
              case EVEN -> 3;
            };
      };
    }

    byte[] commandFor(int value) {
      byte[] bytes =
          this == SPEED ? ByteBuffer.allocate(4).putInt(value).array() : new byte[] {(byte) value};
      return Telnet.subnegotiation(Telnet.COM_PORT, command, bytes);
    }
  }

  private final Map<Offer, Boolean> accepted = new HashMap<>();
  private final Map<Setting, Integer> asked = new EnumMap<>(Setting.class);
  private final Map<Setting, Integer> reported = new EnumMap<>(Setting.class);
  private Telnet telnet = new Telnet(new Server());
  private volatile boolean keepsItsFormat;

  /** Set for a server that never confirms a parity, so that the link waits for that only once. */
  private boolean silentOnParity;

  /** Creates the link over a connection to the server. */
  public Rfc2217Link(Link stream) {
    super(stream);
  }

  @Override
  public void open() {
    accepted.clear();
    asked.clear();
    reported.clear();
    telnet = new Telnet(new Server());
    inner.open();
    ByteArrayOutputStream offers = new ByteArrayOutputStream();
    OFFERS.forEach(offer -> offers.writeBytes(Telnet.negotiation(offer.verb(), offer.option())));
    inner.write(offers.toByteArray());
    await(() -> accepted.keySet().containsAll(List.of(SEND_BINARY, HEAR_BINARY, SET_FORMAT)));
    if (accepted.isEmpty()) {
      throw failure(
          "did not answer as a Telnet server within %s s. %s"
              .formatted(PATIENCE_SECONDS, Modes.inDoubt(this)));
    }
    keepsItsFormat = !accepted.getOrDefault(SET_FORMAT, false);
    if (!keepsItsFormat) {
      // XON and XOFF are ordinary bytes here: 11 is the very function that asks for the identity.
      inner.write(
          Telnet.subnegotiation(Telnet.COM_PORT, SET_CONTROL, new byte[] {NO_FLOW_CONTROL}));
    }
  }

  @Override
  public void setFormat(LineFormat format) {
    if (keepsItsFormat) {
      return;
    }
    ByteArrayOutputStream commands = new ByteArrayOutputStream();
    for (Setting setting : Setting.values()) {
      Integer value = setting.in(format);
      if (!value.equals(asked.put(setting, value))) {
        reported.remove(setting);
        commands.writeBytes(setting.commandFor(value));
      }
    }
    inner.write(commands.toByteArray());
    await(() -> asked.keySet().stream().allMatch(this::isAnswered));
    silentOnParity = !reported.containsKey(Setting.PARITY);
    for (Setting setting : Setting.values()) {
      if (setting != Setting.PARITY && !isConfirmed(setting)) {
        Integer has = reported.get(setting);
        throw failure(
            "refused the format %s (%s). Check what its serial port offers."
                .formatted(
                    format,
                    has == null
                        ? "it did not confirm the " + setting.words
                        : "it reports " + has + " as its " + setting.words));
      }
    }
  }

  @Override
  public void write(byte[] bytes) {
    inner.write(Telnet.escape(bytes));
  }

  @Override
  public Carries carries() {
    return keepsItsFormat ? Carries.BYTES : Carries.BYTES_AND_FORMAT;
  }

  @Override
  public Optional<String> advice() {
    if (keepsItsFormat) {
      return Optional.of(
          "The server speaks Telnet without RFC 2217, so speed and parity are set on the server.");
    }
    // No error, since a pseudo-terminal has no parity, and needs none.
    return isConfirmed(Setting.PARITY)
        ? Optional.empty()
        : Optional.of("The server did not confirm the parity: check that its port offers it.");
  }

  @Override
  void translate(byte next) {
    telnet.take(next);
  }

  private boolean isAnswered(Setting setting) {
    return reported.containsKey(setting) || (setting == Setting.PARITY && silentOnParity);
  }

  private boolean isConfirmed(Setting setting) {
    return reported.containsKey(setting) && reported.get(setting).equals(asked.get(setting));
  }

  /** Listens until the condition holds, or the time for a confirmation is over. */
  private void await(BooleanSupplier condition) {
    long deadline = nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    try {
      while (!condition.getAsBoolean() && nanoTime() - deadline < 0) {
        receive(deadline);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("was given up while it was being set up.");
    }
  }

  private final class Server implements Telnet.Listener {
    @Override
    public void onData(byte data) {
      deliver(data);
    }

    @Override
    public void onNegotiation(int verb, int option) {
      boolean aboutUs = verb == Telnet.DO || verb == Telnet.DONT;
      boolean yes = verb == Telnet.DO || verb == Telnet.WILL;
      Offer offer = new Offer(aboutUs ? Telnet.WILL : Telnet.DO, option);
      if (option == Telnet.BINARY && !yes) {
        throw failure(
            ("refuses Telnet's binary mode, without which it could change bytes. Use %s instead:"
                    + " an esp-link needs no more, and other converters must be put in raw mode first.")
                .formatted(Modes.as(PortName.Kind.RAW_TCP, Rfc2217Link.this)));
      } else if (OFFERS.contains(offer)) {
        accepted.put(offer, yes);
      } else if (yes) {
        inner.write(Telnet.negotiation(aboutUs ? Telnet.WONT : Telnet.DONT, option));
      }
    }

    @Override
    public void onSubnegotiation(byte[] bytes) {
      for (Setting setting : Setting.values()) {
        if (bytes.length > 2
            && bytes[0] == Telnet.COM_PORT
            && bytes[1] == ANSWER + setting.command) {
          int value = 0;
          for (int i = 2; i < bytes.length; i++) {
            value = value << 8 | (bytes[i] & 0xFF);
          }
          reported.put(setting, value);
        }
      }
    }
  }
}
