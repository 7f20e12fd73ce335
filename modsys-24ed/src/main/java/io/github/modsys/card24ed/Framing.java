package io.github.modsys.card24ed;

import io.github.modsys.card24ed.protocol.FramingRules;
import io.github.modsys.card24ed.protocol.NamedRules;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the 24ED's manual leaves out: how a command's two numbers are packed, how the checksum is
 * calculated, and what a reply's checksum covers. No framing is known to be the right one. {@link
 * Card24ed#detect} tries the built-in ones, and {@link io.github.modsys.check.Check} finds any that
 * has a name. Immutable.
 */
public final class Framing {
  /** Where the first of a command's two numbers stands in the command byte. */
  public enum Order {
    /** In the high nibble: {@code 1|5} is 0x15. */
    HIGH,
    /** In the low nibble: {@code 1|5} is 0x51. */
    LOW
  }

  /** How the checksum is calculated. */
  public enum Check {
    /** One byte: the XOR of all bytes. */
    XOR,
    /** One byte: their sum. */
    SUM,
    /** One byte: what brings their sum to zero. */
    NEGSUM,
    /** One byte: CRC-8/MAXIM. */
    MAXIM,
    /** One byte: CRC-8/SMBUS. */
    SMBUS,
    /** Two bytes: CRC-16/MODBUS, low byte first. */
    CRC16
  }

  /** Which bytes a reply's checksum covers. */
  public enum Cover {
    /** The reply's data alone. */
    DATA,
    /** The request without its checksum, and then the reply's data. */
    ALL
  }

  /** The rules of a framing that has no name. They must keep no state. */
  public interface Rules {
    /** Returns the bytes for a command that the manual writes as {@code first|second}. */
    byte[] command(int first, int second);

    /** Returns the checksum that follows a request's address, command and arguments. */
    byte[] requestCheck(byte[] request);

    /**
     * Returns the checksum that follows a reply's data: at least one byte, and always the same
     * number.
     *
     * @param request the request without its checksum
     */
    byte[] replyCheck(byte[] request, byte[] data);
  }

  private record CustomRules(Rules rules) implements FramingRules {
    @Override
    public byte[] command(int first, int second) {
      return rules.command(first, second);
    }

    @Override
    public byte[] requestCheck(byte[] request) {
      return rules.requestCheck(request);
    }

    @Override
    public byte[] replyCheck(byte[] request, byte[] data) {
      return rules.replyCheck(request, data);
    }
  }

  private final String name;
  private final FramingRules rules;

  private Framing(String name, FramingRules rules) {
    this.name = name;
    this.rules = rules;
  }

  /** Returns a built-in framing, whose name is the three parts, as in {@code high-xor-data}. */
  public static Framing of(Order order, Check check, Cover cover) {
    return named(String.join("-", order.name(), check.name(), cover.name()));
  }

  static Framing of(NamedRules rules) {
    return new Framing(rules.name(), rules);
  }

  /**
   * Returns the framing of this name, in any letter case: a built-in one, or one that {@code modsys
   * check} has found, such as {@code shift5-poly1d-frame-initff-noaddress}.
   *
   * @throws IllegalArgumentException if the name is not valid; the message lists its parts
   */
  public static Framing named(String name) {
    return of(NamedRules.parse(name));
  }

  /** Returns the 24 built-in framings, in the order in which detection tries them. */
  public static List<Framing> builtIn() {
    return NamedRules.builtIn().stream().map(Framing::of).toList();
  }

  /** Returns a framing with rules of your own, under a name for messages. */
  public static Framing custom(String name, Rules rules) {
    return new Framing(
        Objects.requireNonNull(name, "name"),
        new CustomRules(Objects.requireNonNull(rules, "rules")));
  }

  /**
   * Returns the name, which for all but a custom framing is the value of option {@code framing}.
   */
  public String name() {
    return name;
  }

  FramingRules rules() {
    return rules;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Framing that && name.equals(that.name) && rules.equals(that.rules);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
