package io.github.modsys.server.config;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.List;

/**
 * The settings of the Modbus TCP server.
 *
 * @param clients who may connect; if empty, whoever reaches the loopback address
 * @param fillHoles whether a read that spans unused registers gets zeros for them
 */
public record ModbusSettings(
    InetAddress listen, int port, List<Network> clients, WordOrder wordOrder, boolean fillHoles) {
  public ModbusSettings {
    if (!listen.isLoopbackAddress() && clients.isEmpty()) {
      throw new IllegalArgumentException(
          "Modbus TCP has no password, so listening on %s needs the list of who may connect, such as clients = [\"192.168.1.20\"]"
              .formatted(listen.getHostAddress()));
    }
  }

  /** Which half of a 32-bit number is in the first of its two registers. */
  public enum WordOrder {
    HIGH_FIRST,
    LOW_FIRST;

    static WordOrder parse(String text) {
      return switch (text) {
        case "high_first" -> HIGH_FIRST;
        case "low_first" -> LOW_FIRST;
        default ->
            throw new IllegalArgumentException(
                "word_order must be \"high_first\" or \"low_first\"");
      };
    }

    /** Converts a number from high word first to this order, or back. */
    public int apply(int number) {
      return this == HIGH_FIRST ? number : Integer.rotateLeft(number, Short.SIZE);
    }
  }

  /** A range of IP addresses, such as 192.168.1.0/24. */
  public record Network(InetAddress address, int bits) {
    static Network parse(String text) {
      String[] parts = text.strip().split("/", 2);
      InetAddress address = WebSettings.literal(parts[0]).orElse(null);
      if (address != null && (parts.length == 1 || parts[1].matches("[0-9]{1,3}"))) {
        int all = address.getAddress().length * Byte.SIZE;
        int bits = parts.length == 1 ? all : Integer.parseInt(parts[1]);
        if (bits <= all) {
          return new Network(address, bits);
        }
      }
      throw new IllegalArgumentException(
          "\"%s\" is not an IP address such as 192.168.1.20, or a network such as 192.168.1.0/24"
              .formatted(text));
    }

    boolean contains(InetAddress client) {
      byte[] networkBytes = address.getAddress();
      byte[] clientBytes = client.getAddress();
      BigInteger differing = new BigInteger(1, networkBytes).xor(new BigInteger(1, clientBytes));
      return networkBytes.length == clientBytes.length
          && differing.bitLength() <= networkBytes.length * Byte.SIZE - bits;
    }
  }

  public boolean allows(InetAddress client) {
    return clients.isEmpty() || clients.stream().anyMatch(network -> network.contains(client));
  }
}
