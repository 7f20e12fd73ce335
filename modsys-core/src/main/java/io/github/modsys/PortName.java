package io.github.modsys;

import java.net.InetSocketAddress;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parsed name of a port. Parsing touches neither the port, nor a file, nor the DNS. */
public final class PortName {
  /** The ways to reach a line. More may come. */
  public enum Kind {
    /** A serial port of this computer, such as {@code /dev/ttyUSB0} or {@code COM3}. */
    SERIAL(""),
    /** A serial server in raw mode: {@code tcp://HOST:PORT}. */
    RAW_TCP("tcp://"),
    /**
     * A serial server that speaks Telnet, with or without RFC 2217: {@code rfc2217://HOST:PORT}.
     */
    RFC_2217("rfc2217://"),
    /** A Modbus TCP gateway: {@code modbus-tcp://HOST}, or {@code modbus-tcp://HOST:PORT}. */
    MODBUS_TCP("modbus-tcp://"),
    /** A recording, played back: {@code replay:FILE}. */
    REPLAY("replay:");

    private final String prefix;

    Kind(String prefix) {
      this.prefix = prefix;
    }

    private boolean begins(String name) {
      return name.regionMatches(true, 0, prefix, 0, prefix.length());
    }
  }

  private static final List<Kind> MODES = List.of(Kind.RAW_TCP, Kind.RFC_2217, Kind.MODBUS_TCP);
  private static final Pattern ADDRESS =
      Pattern.compile("([\\w.-]+|\\[[\\w:.%]+\\])(?::([0-9]{1,5}))?/?");
  private static final int MODBUS_PORT = 502;

  private final String text;
  private final Kind kind;
  private final @Nullable InetSocketAddress address;
  private final @Nullable Path file;

  private PortName(
      String text, Kind kind, @Nullable InetSocketAddress address, @Nullable Path file) {
    this.text = text;
    this.kind = kind;
    this.address = address;
    this.file = file;
  }

  /**
   * Parses a name in one of the forms that {@link Kind} lists.
   *
   * @throws IllegalArgumentException if it is empty or malformed
   */
  public static PortName parse(String name) {
    String text = name.strip();
    if (text.isEmpty()) {
      throw new IllegalArgumentException(
          "the port has no name: give one such as /dev/ttyUSB0, COM3 or tcp://host:4001");
    }
    if (Kind.REPLAY.begins(text)) {
      return new PortName(text, Kind.REPLAY, null, fileIn(text));
    }
    for (Kind mode : MODES) {
      if (mode.begins(text)) {
        return new PortName(text, mode, addressIn(text, mode), null);
      }
    }
    if (text.contains("://")) {
      throw notAServer(text);
    }
    return new PortName(text, Kind.SERIAL, null, null);
  }

  /** Returns how the line is reached. */
  public Kind kind() {
    return kind;
  }

  /** Returns the unresolved address of a server or gateway, with its host in lower case. */
  public Optional<InetSocketAddress> address() {
    return Optional.ofNullable(address);
  }

  /** Returns the file of a recording. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /**
   * Returns the names that reach the same address if the serial server is in another mode, in the
   * order in which to try them. A port that is not on the network has none.
   */
  public List<PortName> inOtherModes() {
    return address().stream()
        .map(at -> at.getHostString() + ":" + at.getPort())
        .flatMap(at -> otherModes().map(mode -> parse(mode.prefix + at)))
        .toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PortName that && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  /** Returns the name as it was given, without blanks around it. */
  @Override
  public String toString() {
    return text;
  }

  private Stream<Kind> otherModes() {
    return MODES.stream().filter(mode -> mode != kind);
  }

  private static InetSocketAddress addressIn(String text, Kind mode) {
    Matcher parts = ADDRESS.matcher(text.substring(mode.prefix.length()));
    if (!parts.matches()) {
      throw notAServer(text);
    }
    int usual = mode == Kind.MODBUS_TCP ? MODBUS_PORT : 0;
    int port = parts.group(2) == null ? usual : Integer.parseInt(parts.group(2));
    if (port < 1 || port > 65_535) {
      throw notAServer(text);
    }
    return InetSocketAddress.createUnresolved(parts.group(1).toLowerCase(Locale.ROOT), port);
  }

  private static Path fileIn(String text) {
    String file = text.substring(Kind.REPLAY.prefix.length());
    String refusal = "\"" + text + "\" names no recording: write replay:FILE";
    if (file.isEmpty()) {
      throw new IllegalArgumentException(refusal);
    }
    try {
      return Path.of(file);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(refusal, e);
    }
  }

  private static IllegalArgumentException notAServer(String text) {
    return new IllegalArgumentException(
        ("\"%s\" is not a serial server or a gateway: write tcp://HOST:PORT, rfc2217://HOST:PORT or"
                + " modbus-tcp://HOST[:PORT], with a port of 1 to 65535")
            .formatted(text));
  }
}
