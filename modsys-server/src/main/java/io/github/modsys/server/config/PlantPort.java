package io.github.modsys.server.config;

import io.github.modsys.Bus;
import io.github.modsys.PortName;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A port of the plant with its settings. It can tell whether another name means the same port. */
public final class PlantPort {

  private static final Pattern COM = Pattern.compile("(?i)(?:\\\\\\\\\\.\\\\)?(com[0-9]+):?");
  private static final int MAX_LINKS = 40;

  private final PortName name;
  private final List<Consumer<Bus.Builder>> settings = new ArrayList<>();

  /** The TCP port's number, the COM name, or the file that the symbolic links lead to. */
  private final String identity;

  private final Optional<String> host;
  private @Nullable List<InetAddress> addresses;

  public PlantPort(String name) {
    this.name = PortName.parse(name);
    host = this.name.address().map(InetSocketAddress::getHostString);
    Matcher com = COM.matcher(name.strip());
    if (host.isPresent()) {
      identity = String.valueOf(this.name.address().orElseThrow().getPort());
    } else if (com.matches()) {
      identity = com.group(1).toUpperCase(Locale.ROOT);
    } else {
      identity = fileBehind(this.name.file().map(Path::toString).orElse(name.strip()));
    }
  }

  /** Adds a setting, and throws at once if the bus refuses its value. */
  public PlantPort set(Consumer<Bus.Builder> setting) {
    settings.add(setting);
    openLazily().close();
    return this;
  }

  Bus openLazily() {
    return configure(Bus.builder(name.toString())).openLazily();
  }

  /** Gives a bus the settings of this port. */
  public Bus.Builder configure(Bus.Builder builder) {
    settings.forEach(setting -> setting.accept(builder));
    return builder;
  }

  public PortName name() {
    return name;
  }

  /** Refuses another name of this serial server or gateway that gives it a different mode. */
  void requireModeOf(PlantPort alias) {
    if (name.kind() != alias.name.kind()) {
      throw new IllegalArgumentException(
          "%s and %s are one port, which cannot be in both modes".formatted(name, alias.name));
    }
  }

  public boolean isAliasOf(PlantPort other) {
    // A link can appear while the plant file is read, and then one name has two identities.
    if (name.toString().equals(other.name.toString())) {
      return true;
    }
    return identity.equals(other.identity)
        && (host.equals(other.host) || !Collections.disjoint(addresses(), other.addresses()));
  }

  private List<InetAddress> addresses() {
    if (addresses == null) {
      try {
        addresses = host.isEmpty() ? List.of() : List.of(InetAddress.getAllByName(host.get()));
      } catch (UnknownHostException e) {
        addresses = List.of(); // Its devices will be offline, and say why.
      }
    }
    return addresses;
  }

  /** Follows symbolic links, even to a missing file such as that of an unplugged adapter. */
  private static String fileBehind(String name) {
    try {
      Path path = Path.of(name).toAbsolutePath();
      for (int i = 0; i < MAX_LINKS && Files.isSymbolicLink(path); i++) {
        path = path.resolveSibling(Files.readSymbolicLink(path));
      }
      return (Files.exists(path) ? path.toRealPath() : path.normalize()).toString();
    } catch (IOException | InvalidPathException e) {
      return name;
    }
  }
}
