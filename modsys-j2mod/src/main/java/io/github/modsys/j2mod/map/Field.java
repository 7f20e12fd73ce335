package io.github.modsys.j2mod.map;

import io.github.modsys.Point;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A point's place in a device, and the conversion between its value and its cells. A cell is a
 * register, or a bit as 0 or 1.
 *
 * @param width how many cells it has
 * @param bit which bit of its registers it is, if it is a flag in a register
 * @param unavailable the bits by which the device says that it has no value
 * @param alone whether no read of another field may include it
 * @param settle how long a written value may take to show, if the map says so
 */
record Field(
    Point point,
    Table table,
    int address,
    int width,
    NumberType type,
    BigDecimal scale,
    boolean lowWordFirst,
    OptionalInt bit,
    List<Long> unavailable,
    boolean alone,
    Optional<Duration> settle) {

  int end() {
    return address + width;
  }

  /** Refuses this field if it does not fit beside another field of the same map. */
  void checkAgainst(Field other) {
    String name = point.name();
    if (name.equalsIgnoreCase(other.point.name())) {
      throw new IllegalArgumentException(name + " is declared twice");
    }
    if (table != other.table || address >= other.end() || other.address >= end()) {
      return;
    }
    // A flag may lie in a number or beside other flags. Any other overlap is a mistake.
    boolean same = bit.equals(other.bit) && (bit.isEmpty() || address == other.address);
    if (same || !point.isReadable() || !other.point.isReadable()) {
      throw new IllegalArgumentException(
          "%s overlaps %s, which takes %s %s to %s"
              .formatted(name, other.point.name(), table, other.address, other.end() - 1));
    }
    // If FFFF means "no value", a flag that does not know it would read as true.
    if (unavailable.isEmpty() != other.unavailable.isEmpty()) {
      throw new IllegalArgumentException(
          "%s shares a register with %s, so both must list the values that mean unavailable"
              .formatted(name, other.point.name()));
    }
  }

  boolean isUnavailableIn(IntUnaryOperator cellAt) {
    long bits = bitsIn(cellAt);
    return unavailable.stream()
        .anyMatch(listed -> listed == bits || (type.isNaN(listed) && type.isNaN(bits)));
  }

  /** Returns null for NaN, an infinity, or a number that is too large for a point. */
  @Nullable Object valueIn(IntUnaryOperator cellAt) {
    if (table.holdsBits()) {
      return cellAt.applyAsInt(address) != 0;
    }
    if (bit.isPresent()) {
      return (bitsIn(cellAt) >>> bit.getAsInt() & 1) != 0;
    }
    BigDecimal raw = type.numberIn(bitsIn(cellAt));
    if (raw == null) {
      return null;
    }
    BigDecimal value = raw.multiply(scale).setScale(point.decimals(), RoundingMode.HALF_EVEN);
    return value.unscaledValue().bitLength() < Long.SIZE ? value : null;
  }

  long bitsIn(IntUnaryOperator cellAt) {
    long bits = 0;
    for (int i = 0; i < width; i++) {
      bits |= (long) cellAt.applyAsInt(address + i) << shiftOf(i);
    }
    return bits;
  }

  /** Takes a Boolean, a BigDecimal, or for a float a Double that is NaN or infinite. */
  int[] cellsOf(Object value) {
    return cellsWith(
        value instanceof BigDecimal number
            ? type.bitsOf(number.divide(scale, MathContext.DECIMAL128))
            : value instanceof Double other ? type.bitsOf(other) : value.equals(true) ? 1 : 0);
  }

  int[] cellsWith(long bits) {
    int[] cells = new int[width];
    for (int i = 0; i < width; i++) {
      cells[i] = (int) (bits >>> shiftOf(i)) & 0xFFFF;
    }
    return cells;
  }

  private int shiftOf(int cell) {
    return 16 * (lowWordFirst ? cell : width - 1 - cell);
  }
}
