package io.github.modsys.link;

import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.PortName;
import io.github.modsys.spi.Crc16;
import java.util.Optional;

/**
 * A serial server in raw mode. This link changes no byte, but it checks the first bytes of each
 * connection for signs of another mode. Telnet mode is the dangerous one: it seems to work, until a
 * value holds the byte FF.
 */
public final class RawServerLink extends ForwardingLink {
  private final byte[] first = new byte[3];
  private int known;

  /** Creates the link over a connection to the server. */
  public RawServerLink(Link stream) {
    super(stream);
  }

  @Override
  public void open() {
    known = 0;
    inner.open();
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    int count = inner.read(into, deadline);
    if (known == 0 && isModbusTcpException(into, count)) {
      throw new PortException(
          "%s is in Modbus TCP mode: it answered as a gateway. Use %s instead."
              .formatted(name(), Modes.as(PortName.Kind.MODBUS_TCP, this)));
    }
    for (int i = 0; i < count && known < first.length; i++) {
      first[known++] = into[i];
      if (known == first.length && Telnet.isGreeting(first)) {
        throw Modes.speaksTelnet(this);
      }
    }
    return count;
  }

  @Override
  public Carries carries() {
    return Carries.BYTES;
  }

  @Override
  public Optional<String> advice() {
    return Optional.of(
        "In raw mode, speed and parity are set on the server. " + Modes.inDoubt(this));
  }

  private static boolean isModbusTcpException(byte[] bytes, int count) {
    return count == 9
        && (bytes[2] | bytes[3] | bytes[4]) == 0
        && bytes[5] == 3
        && bytes[7] < 0
        && !Crc16.isValid(bytes, 0, count);
  }
}
