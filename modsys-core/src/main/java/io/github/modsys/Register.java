package io.github.modsys;

import io.github.modsys.spi.Ranges;
import java.util.Locale;
import java.util.function.LongFunction;

/**
 * A value in a ModSystems device's memory. Addresses count bytes and may be odd; values are stored
 * low byte first.
 *
 * @param <D> the driver whose device has it, so that using another driver's register does not
 *     compile
 * @param <T> the type of its value
 */
public sealed class Register<D, T> permits WritableRegister {
  private final String name;
  private final int address;
  private final Layout layout;
  private final LongFunction<T> fromDigits;

  /** Which bits of how many bytes hold the value. */
  record Layout(int bytes, int lowestBit, int bits, boolean signed) {
    static Layout whole(int bytes, boolean signed) {
      return new Layout(bytes, 0, 8 * bytes, signed);
    }

    static Layout bit(int bit) {
      return new Layout(1, Ranges.check("a bit", bit, 0, 7), 1, false);
    }

    long min() {
      return signed ? -(1L << (bits - 1)) : 0;
    }

    long max() {
      return (1L << (signed ? bits - 1 : bits)) - 1;
    }
  }

  Register(String name, int address, Layout layout, LongFunction<T> fromDigits) {
    this.name = name;
    this.address = Ranges.check("the address of " + name, address, 0, 0x10000 - layout.bytes());
    this.layout = layout;
    this.fromDigits = fromDigits;
  }

  /** Declares one bit, 0 to 7, of a byte. */
  public static <D> Register<D, Boolean> bit(String name, int address, int bit) {
    return new Register<>(name, address, Layout.bit(bit), value -> value != 0);
  }

  /** Declares one byte in two's complement. */
  public static <D> Register<D, Integer> int8(String name, int address) {
    return new Register<>(name, address, Layout.whole(1, true), Math::toIntExact);
  }

  /** Declares one byte without a sign. */
  public static <D> Register<D, Integer> uint8(String name, int address) {
    return new Register<>(name, address, Layout.whole(1, false), Math::toIntExact);
  }

  /** Declares two bytes in two's complement. */
  public static <D> Register<D, Integer> int16(String name, int address) {
    return new Register<>(name, address, Layout.whole(2, true), Math::toIntExact);
  }

  /** Declares two bytes without a sign. */
  public static <D> Register<D, Integer> uint16(String name, int address) {
    return new Register<>(name, address, Layout.whole(2, false), Math::toIntExact);
  }

  /** Declares three bytes in two's complement. */
  public static <D> Register<D, Integer> int24(String name, int address) {
    return new Register<>(name, address, Layout.whole(3, true), Math::toIntExact);
  }

  /** Declares three bytes without a sign. */
  public static <D> Register<D, Integer> uint24(String name, int address) {
    return new Register<>(name, address, Layout.whole(3, false), Math::toIntExact);
  }

  /** Declares four bytes in two's complement. */
  public static <D> Register<D, Integer> int32(String name, int address) {
    return new Register<>(name, address, Layout.whole(4, true), Math::toIntExact);
  }

  /** Declares four bytes without a sign. */
  public static <D> Register<D, Long> uint32(String name, int address) {
    return new Register<>(name, address, Layout.whole(4, false), Long::valueOf);
  }

  /** Returns the name used in messages. */
  public final String name() {
    return name;
  }

  /** Returns the address of its lowest byte. */
  public final int address() {
    return address;
  }

  /** Returns how many bytes it takes; 1 for a bit. */
  public final int bytes() {
    return layout.bytes();
  }

  @Override
  public final String toString() {
    return name + " at " + hex(address);
  }

  static String hex(int address) {
    return "0x" + Integer.toHexString(address).toUpperCase(Locale.ROOT);
  }

  final Layout layout() {
    return layout;
  }

  /** Returns the value that a whole number stands for: 0 and 1 for a bit. */
  final T valueOf(long number) {
    return fromDigits.apply(number);
  }

  /** Takes the value out of the bytes that hold it, ignoring its neighbours. */
  final T decode(long raw) {
    long topAligned = raw << (Long.SIZE - layout.lowestBit() - layout.bits());
    int shift = Long.SIZE - layout.bits();
    return fromDigits.apply(layout.signed() ? topAligned >> shift : topAligned >>> shift);
  }
}
