package io.github.modsys.j2mod.map;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a number is kept in one, two or four registers. */
public enum NumberType {
  /** One register, in two's complement. */
  INT16(1),
  /** One register, without a sign. */
  UINT16(1),
  /** Two registers, in two's complement. */
  INT32(2),
  /** Two registers, without a sign. */
  UINT32(2),
  /** Four registers, in two's complement. */
  INT64(4),
  /** Four registers, without a sign. */
  UINT64(4),
  /** Two registers, as IEEE 754. */
  FLOAT32(2),
  /** Four registers, as IEEE 754. */
  FLOAT64(4);

  final int registers;

  NumberType(int registers) {
    this.registers = registers;
  }

  boolean isFloat() {
    return this == FLOAT32 || this == FLOAT64;
  }

  /** Returns the least integer. For a float it is the least that is exact with one bit to spare. */
  BigInteger min() {
    return isFloat() || isSigned() ? max().negate().subtract(BigInteger.ONE) : BigInteger.ZERO;
  }

  BigInteger max() {
    int bits = this == FLOAT32 ? 23 : this == FLOAT64 ? 52 : 16 * registers - (isSigned() ? 1 : 0);
    return BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
  }

  /** Returns null for NaN and the infinities. */
  @Nullable BigDecimal numberIn(long bits) {
    if (isFloat()) {
      double value = floatIn(bits);
      return Double.isFinite(value) ? new BigDecimal(value) : null;
    }
    int spare = Long.SIZE - 16 * registers;
    return isSigned()
        ? BigDecimal.valueOf(bits << spare >> spare)
        : new BigDecimal(Long.toUnsignedString(bits));
  }

  long bitsOf(Number number) {
    return switch (this) {
      case FLOAT32 -> Integer.toUnsignedLong(Float.floatToIntBits(number.floatValue()));
      case FLOAT64 -> Double.doubleToLongBits(number.doubleValue());
      default -> number.longValue();
    };
  }

  boolean isNaN(long bits) {
    return isFloat() && Double.isNaN(floatIn(bits));
  }

  /**
   * Returns the bits that a raw value stands for, or none if the type cannot hold it. For a float,
   * a whole number may mean the number or its bits, since manuals give both.
   */
  List<Long> patternsOf(Number raw) {
    List<Long> patterns = new ArrayList<>();
    if (isFloat()) {
      patterns.add(bitsOf(raw));
    }
    if (raw.toString().matches("-?[0-9]+")) {
      BigInteger whole = new BigInteger(raw.toString());
      int bits = 16 * registers;
      if (whole.signum() >= 0
          ? whole.bitLength() <= bits
          : !isFloat() && whole.bitLength() < bits) {
        patterns.add(whole.longValue() & (-1L >>> (Long.SIZE - bits)));
      }
    }
    return patterns;
  }

  private double floatIn(long bits) {
    return this == FLOAT32 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
  }

  private boolean isSigned() {
    return this == INT16 || this == INT32 || this == INT64;
  }
}
