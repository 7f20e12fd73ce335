package io.github.modsys.link;

import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.PortName;
import java.util.stream.Stream;

/** The words for a converter that may be in another mode than its port's name says. */
final class Modes {
  private Modes() {}

  /** Returns the name of the link's address in another mode. */
  static String as(PortName.Kind mode, Link link) {
    return others(link)
        .filter(other -> other.kind() == mode)
        .map(PortName::toString)
        .findFirst()
        .orElse("that mode's port");
  }

  /** Returns a sentence for a converter that has given no sign of its mode. */
  static String inDoubt(Link link) {
    return others(link)
        .map(PortName::toString)
        .reduce((one, other) -> one + " or " + other)
        .map(
            "If the converter is in another mode, use %s; `modsys check` finds the mode."
                ::formatted)
        .orElse("The converter may be in another mode.");
  }

  static PortException speaksTelnet(Link link) {
    return new PortException(
        "%s is in Telnet or RFC 2217 mode: it greeted as a Telnet server. Use %s instead."
            .formatted(link.name(), as(PortName.Kind.RFC_2217, link)));
  }

  private static Stream<PortName> others(Link link) {
    return PortName.parse(link.name()).inOtherModes().stream();
  }
}
