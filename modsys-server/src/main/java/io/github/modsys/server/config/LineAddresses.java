package io.github.modsys.server.config;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The addresses in use on one line. Two devices clash if one could answer the other's requests. */
public final class LineAddresses<T> {
  private final Map<OptionalInt, T> taken = new LinkedHashMap<>();

  /**
   * Takes an address for a device. One that has no address needs the line to itself.
   *
   * @return the earlier device with which it clashes, if there is one
   */
  public Optional<T> take(OptionalInt address, T device) {
    if (!taken.isEmpty() && (address.isEmpty() || taken.containsKey(OptionalInt.empty()))) {
      return taken.values().stream().findFirst();
    }
    return Optional.ofNullable(taken.putIfAbsent(address, device));
  }
}
