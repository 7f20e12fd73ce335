package io.github.modsys;

import io.github.modsys.spi.Ranges;
import io.github.modsys.text.TypedNumber;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One named value of a {@link Device}: its type, range and access. Immutable.
 *
 * <p>A number is a {@link BigDecimal} with exactly {@link #decimals} places, and a flag is a {@link
 * Boolean}. A point with a {@link #length} is a read-only {@link List} of either.
 */
public final class Point {
  /** The type of a value, or of each element of a list. */
  public enum Type {
    /** An exact decimal. */
    NUMBER,
    /** On or off. */
    FLAG
  }

  /** What a point is to an operator, so that a program can draw any device like its front panel. */
  public enum Role {
    /** The number on the display. */
    MAIN,
    /** A threshold that the operator sets. */
    PRESET,
    /** A relay or other output. */
    OUTPUT,
    /** An input terminal. */
    INPUT,
    /** Anything else. */
    OTHER
  }

  /** Whether a point can be read, written or both. */
  public enum Access {
    /** It can only be read. */
    READ,
    /** It can only be written: the device does not tell its value. */
    WRITE,
    /** It can be read and written. */
    READ_WRITE
  }

  /** The range in the display's digits, where the decimal point stands, any lap, and the step. */
  private record Scale(long min, long max, int decimals, String unit, OptionalLong lap, long step) {
    Scale(long min, long max) {
      this(min, max, 0, "", OptionalLong.empty(), 1);
    }
  }

  private final String name;
  private final Type type;
  private final Role role;
  private final Access access;
  private final Scale scale;
  private final OptionalInt length;

  private Point(String name, Type type, Role role, Access access, Scale scale, OptionalInt length) {
    if (length.isPresent() && access != Access.READ) {
      throw new IllegalArgumentException(name + " is a list, and so must be read-only");
    }
    this.name = name;
    this.type = type;
    this.role = role;
    this.access = access;
    this.scale = scale;
    this.length = length;
  }

  /** Declares a read-only whole number, with its range in the display's digits. */
  public static Point number(String name, Role role, long min, long max) {
    return declare(name, Type.NUMBER, role, new Scale(min, max));
  }

  /** Declares a read-only flag. */
  public static Point flag(String name, Role role) {
    return declare(name, Type.FLAG, role, new Scale(0, 1));
  }

  private static Point declare(String name, Type type, Role role, Scale scale) {
    if (!name.matches("[A-Za-z][A-Za-z0-9_]*")
        || List.of("device", "name", "time", "error").contains(name)) {
      throw new IllegalArgumentException(
          ("\"%s\" cannot be the name of a point. A name begins with a letter, has only A to Z,"
                  + " a to z, digits and underscores, and is not device, name, time or error")
              .formatted(name));
    }
    return new Point(name, type, role, Access.READ, scale, OptionalInt.empty());
  }

  /** Returns this point with another access. */
  public Point withAccess(Access access) {
    return new Point(name, type, role, access, scale, length);
  }

  /** Returns this point with 0 to 9 of its digits after the decimal point. */
  public Point withDecimals(int decimals) {
    Ranges.check("decimals", decimals, 0, 9);
    Scale moved =
        new Scale(scale.min(), scale.max(), decimals, scale.unit(), scale.lap(), scale.step());
    return new Point(name, type, role, access, moved, length);
  }

  /** Returns this point with a unit, such as {@code m}. */
  public Point withUnit(String unit) {
    Scale named =
        new Scale(scale.min(), scale.max(), scale.decimals(), unit, scale.lap(), scale.step());
    return new Point(name, type, role, access, named, length);
  }

  /** Returns this point taking only multiples of so many digits: 5 for steps of 0.5. */
  public Point withStep(long digits) {
    long step = Ranges.check("a step", digits, 1, Integer.MAX_VALUE);
    Scale coarse =
        new Scale(scale.min(), scale.max(), scale.decimals(), scale.unit(), scale.lap(), step);
    return new Point(name, type, role, access, coarse, length);
  }

  /** Returns this point as a list of so many elements. */
  public Point withLength(int length) {
    Ranges.check("the length of a list", length, 1, 1024);
    return new Point(name, type, role, access, scale, OptionalInt.of(length));
  }

  /**
   * Returns this point as a counter of pulses that has no reset key and never counts backwards.
   *
   * @param lap after how many digits it starts again at zero, which may be before its range ends
   */
  public Point risingOnly(long lap) {
    if (lap < 2) {
      throw new IllegalArgumentException("a lap must have at least 2 digits, not " + lap);
    }
    Scale rising =
        new Scale(
            scale.min(),
            scale.max(),
            scale.decimals(),
            scale.unit(),
            OptionalLong.of(lap),
            scale.step());
    return new Point(name, type, role, access, rising, length);
  }

  /** Returns the lap of a counter that was declared with {@link #risingOnly}. */
  public OptionalLong risingLap() {
    return scale.lap();
  }

  /** Returns the name, such as {@code preset1}, or {@code counters[5]} for an element of a list. */
  public String name() {
    return name;
  }

  /** Returns the type of the value, or of each element of a list. */
  public Type type() {
    return type;
  }

  /** Returns what the point is to an operator. */
  public Role role() {
    return role;
  }

  /** Tells whether a reading can hold it. */
  public boolean isReadable() {
    return access != Access.WRITE;
  }

  /** Tells whether it can be written. */
  public boolean isWritable() {
    return access != Access.READ;
  }

  /** Returns the number of elements, if the value is a list. */
  public OptionalInt length() {
    return length;
  }

  /** Returns the number of digits after the decimal point. */
  public int decimals() {
    return scale.decimals();
  }

  /** Returns the least value. It limits writes only: a reading may lie outside the range. */
  public BigDecimal min() {
    return fromDigits(scale.min());
  }

  /** Returns the greatest value. It limits writes only: a reading may lie outside the range. */
  public BigDecimal max() {
    return fromDigits(scale.max());
  }

  /** Returns the unit, if the device has a fixed one. */
  public Optional<String> unit() {
    return Optional.of(scale.unit()).filter(unit -> !unit.isEmpty());
  }

  /** Puts the decimal point into the display's digits: 1250 with two decimals is 12.50. */
  public BigDecimal fromDigits(long digits) {
    return BigDecimal.valueOf(digits, scale.decimals());
  }

  /**
   * Returns the display's digits for a number: 12.5 with two decimals is 1250.
   *
   * @throws IllegalArgumentException if it is out of range or has too many decimals; it is never
   *     rounded
   */
  public long toDigits(BigDecimal value) {
    if (value.compareTo(min()) < 0 || value.compareTo(max()) > 0) {
      throw Ranges.outside(name, value, min().toPlainString(), max().toPlainString());
    }
    return digitsIn(value);
  }

  /**
   * Checks a value for writing, and returns it as a {@link BigDecimal} or {@link Boolean}.
   *
   * @param value a number, a {@code Boolean}, or text as people type it: {@code 12.5} or {@code
   *     12,5} in any locale, and {@code on}, {@code off}, {@code true}, {@code false}, 1 or 0
   * @throws IllegalArgumentException if the point is read-only, or the value is of another type,
   *     out of range, between two steps, or ambiguous: {@code 1,000} is, and so is {@code 1.000}
   *     unless the point has three decimals, and so is printed that way
   */
  public Object check(Object value) {
    if (!isWritable()) {
      throw new IllegalArgumentException(name + " can only be read");
    }
    return type == Type.FLAG ? flagIn(value) : fromDigits(toDigits(numberIn(value)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Point that
        && name.equals(that.name)
        && type == that.type
        && role == that.role
        && access == that.access
        && scale.equals(that.scale)
        && length.equals(that.length);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, scale);
  }

  @Override
  public String toString() {
    String range = min().toPlainString() + " to " + max().toPlainString();
    return name
        + " ("
        + (length.isPresent() ? length.getAsInt() + " times " : "")
        + (type == Type.FLAG ? "on or off" : range + unit().map(unit -> " " + unit).orElse(""))
        + ", "
        + access.name().toLowerCase(Locale.ROOT).replace("_", " and ")
        + ")";
  }

  /** Returns one element of this list, as a point of its own. */
  Point element(int index) {
    if (length.isEmpty()) {
      throw new IllegalArgumentException(name + " is not a list, and so has no elements");
    }
    Ranges.check("the index of " + name, index, 0, length.getAsInt() - 1);
    return new Point(name + "[" + index + "]", type, role, access, scale, OptionalInt.empty());
  }

  /** Returns the index, if this is an element of a list. */
  OptionalInt index() {
    return name.endsWith("]")
        ? OptionalInt.of(Integer.parseInt(name, name.indexOf('[') + 1, name.length() - 1, 10))
        : OptionalInt.empty();
  }

  /** Returns the name without any index. */
  String wholeName() {
    return name.endsWith("]") ? name.substring(0, name.indexOf('[')) : name;
  }

  /** Returns a value in the type that a reading holds, whether or not it is in range. */
  Object typed(Object value) {
    if (length.isPresent()) {
      if (value instanceof List<?> list && list.size() == length.getAsInt()) {
        return list.stream().map(element(0)::typed).toList();
      }
      throw new IllegalArgumentException(name + " must be a list of " + length.getAsInt());
    }
    return type == Type.FLAG ? flagIn(value) : fromDigits(digitsIn(numberIn(value)));
  }

  private long digitsIn(BigDecimal value) {
    BigDecimal shortest = value.stripTrailingZeros();
    if (shortest.scale() > scale.decimals()
        || shortest.remainder(fromDigits(scale.step())).signum() != 0) {
      throw new IllegalArgumentException(
          "%s goes in steps of %s (decimals=%s), so %s is too fine, and it is not rounded"
              .formatted(name, fromDigits(scale.step()).toPlainString(), scale.decimals(), value));
    }
    return shortest.movePointRight(scale.decimals()).longValueExact();
  }

  private BigDecimal numberIn(Object value) {
    if (value instanceof BigDecimal number) {
      return number;
    }
    if (value instanceof String text) {
      return TypedNumber.parse(name, text, scale.decimals());
    }
    if (value instanceof BigInteger
        || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
      return new BigDecimal(value.toString());
    }
    throw new IllegalArgumentException(name + " must be a number, not " + value);
  }

  private Boolean flagIn(Object value) {
    return switch (value.toString().strip().toLowerCase(Locale.ROOT)) {
      case "true", "on", "1" -> true;
      case "false", "off", "0" -> false;
      default -> throw new IllegalArgumentException(name + " must be on or off, not " + value);
    };
  }
}
