package io.github.modsys;

import io.github.modsys.spi.Ranges;
import java.math.BigDecimal;
import java.util.function.LongFunction;

/**
 * A register that may be written, with the range that is enforced before anything is sent.
 *
 * @param <D> the driver whose device has it
 * @param <T> the type of its value
 */
public final class WritableRegister<D, T> extends Register<D, T> {

  private final long min;
  private final long max;

  private WritableRegister(
      String name, int address, Layout layout, LongFunction<T> fromDigits, long min, long max) {

    super(name, address, layout, fromDigits);
    if (min < layout.min() || max > layout.max() || min > max) {
      throw Ranges.outside("the range of " + name, min + " to " + max, layout.min(), layout.max());
    }

    this.min = min;
    this.max = max;
  }

  /** Declares one bit, 0 to 7, of a byte. It is written by a mask write, which is never retried. */
  public static <D> WritableRegister<D, Boolean> bit(String name, int address, int bit) {
    return new WritableRegister<>(name, address, Layout.bit(bit), value -> value != 0, 0, 1);
  }

  /** Declares one byte in two's complement, with the range that may be written. */
  public static <D> WritableRegister<D, Integer> int8(String name, int address, int min, int max) {
    return ofInt(name, address, Layout.whole(1, true), min, max);
  }

  /** Declares one byte without a sign, with the range that may be written. */
  public static <D> WritableRegister<D, Integer> uint8(String name, int address, int min, int max) {
    return ofInt(name, address, Layout.whole(1, false), min, max);
  }

  /** Declares two bytes in two's complement, with the range that may be written. */
  public static <D> WritableRegister<D, Integer> int16(String name, int address, int min, int max) {
    return ofInt(name, address, Layout.whole(2, true), min, max);
  }

  /** Declares two bytes without a sign, with the range that may be written. */
  public static <D> WritableRegister<D, Integer> uint16(
      String name, int address, int min, int max) {
    return ofInt(name, address, Layout.whole(2, false), min, max);
  }

  /** Declares three bytes in two's complement, with the range that may be written. */
  public static <D> WritableRegister<D, Integer> int24(String name, int address, int min, int max) {
    return ofInt(name, address, Layout.whole(3, true), min, max);
  }

  /** Declares three bytes without a sign, with the range that may be written. */
  public static <D> WritableRegister<D, Integer> uint24(
      String name, int address, int min, int max) {
    return ofInt(name, address, Layout.whole(3, false), min, max);
  }

  /** Declares four bytes in two's complement, with the range that may be written. */
  public static <D> WritableRegister<D, Integer> int32(String name, int address, int min, int max) {
    return ofInt(name, address, Layout.whole(4, true), min, max);
  }

  /** Declares four bytes without a sign, with the range that may be written. */
  public static <D> WritableRegister<D, Long> uint32(String name, int address, long min, long max) {
    return new WritableRegister<>(name, address, Layout.whole(4, false), Long::valueOf, min, max);
  }

  private static <D> WritableRegister<D, Integer> ofInt(
      String name, int address, Layout layout, int min, int max) {
    return new WritableRegister<>(name, address, layout, Math::toIntExact, min, max);
  }

  /** Returns the least value that may be written. */
  public long min() {
    return min;
  }

  /** Returns the greatest value that may be written. */
  public long max() {
    return max;
  }

  /**
   * Pairs this register with a value, for writing.
   *
   * @throws IllegalArgumentException if the value is out of range
   */
  public Assignment to(T value) {
    long digits = value instanceof Boolean on ? (on ? 1 : 0) : ((Number) value).longValue();
    if (digits < min || digits > max) {
      throw Ranges.outside(name(), digits, min, max);
    }
    return new Assignment(this, valueOf(digits), digits, 0);
  }

  /** A register with a value that is within its range. */
  public static final class Assignment {
    final Register<?, ?> register;
    final Object value;
    final long raw;
    private final int decimals;

    private Assignment(Register<?, ?> register, Object value, long raw, int decimals) {
      this.decimals = decimals;
      this.register = register;
      this.value = value;
      this.raw = raw;
    }

    /** Returns the same assignment, which messages show with 0 to 9 decimals. */
    public Assignment shownWithDecimals(int decimals) {
      return new Assignment(register, value, raw, Ranges.check("decimals", decimals, 0, 9));
    }

    @Override
    public String toString() {
      return show(value);
    }

    /** Names the register with a value, such as the one that was read back. */
    String show(Object held) {
      return register.name()
          + "="
          + (held instanceof Number digits
              ? BigDecimal.valueOf(digits.longValue(), decimals).toPlainString()
              : held);
    }
  }
}
