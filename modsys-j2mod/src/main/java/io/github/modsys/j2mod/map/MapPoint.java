package io.github.modsys.j2mod.map;

import io.github.modsys.Point;
import io.github.modsys.toml.MapKeys;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Declares one value of a {@link RegisterMap}. A name begins with a letter, and has only letters,
 * digits and underscores. An address is the one on the wire, from 0: a manual's 40101 is usually
 * holding register 100. A mistake throws an {@link IllegalArgumentException}, at the latest when
 * the point is added to a map.
 */
public final class MapPoint {
  private static final int FLOAT_DECIMALS = 3;
  private static final Duration LONGEST_SETTLE = Duration.ofSeconds(10);

  private final String name;
  private final Table table;
  private final int address;
  private final NumberType type;
  private BigDecimal scale = BigDecimal.ONE;
  private @Nullable Integer decimals;
  private String unit = "";
  private boolean lowWordFirst;
  private boolean writable;
  private List<BigDecimal> range = List.of();
  private OptionalInt bit = OptionalInt.empty();
  private final List<Long> unavailable = new ArrayList<>();
  private boolean readable = true;
  private boolean alone;
  private Optional<Duration> settle = Optional.empty();

  MapPoint(String name, Table table, int address, NumberType type) {
    this.name = name;
    this.table = table;
    this.address = address;
    this.type = Objects.requireNonNull(type, "type");
  }

  /** Begins a number in holding registers, which function 03 reads. */
  public static MapPoint holding(String name, int address, NumberType type) {
    return new MapPoint(name, Table.HOLDING, address, type);
  }

  /** Begins a number in input registers, which function 04 reads. */
  public static MapPoint input(String name, int address, NumberType type) {
    return new MapPoint(name, Table.INPUT, address, type);
  }

  /** Begins a flag in a coil, which function 01 reads. */
  public static MapPoint coil(String name, int address) {
    return new MapPoint(name, Table.COIL, address, NumberType.UINT16);
  }

  /** Begins a flag in a discrete input, which function 02 reads. */
  public static MapPoint discrete(String name, int address) {
    return new MapPoint(name, Table.DISCRETE, address, NumberType.UINT16);
  }

  /**
   * Sets what the device's number is multiplied by, such as 0.1. It is above zero, by default 1.
   */
  public MapPoint scale(BigDecimal scale) {
    require(!isFlag(), "is a flag, and so has no scale");
    this.scale = scale.stripTrailingZeros();
    require(
        scale.signum() > 0 && Math.abs(this.scale.scale()) <= 9 && this.scale.precision() <= 9,
        "needs a scale above zero, of at most nine digits and nine decimals");
    return this;
  }

  /**
   * Sets the 0 to 9 decimals that a float is rounded to, by default 3. An integer has as many
   * decimals as its scale.
   */
  public MapPoint decimals(int decimals) {
    require(type.isFloat(), "is no float, so its decimals follow from its scale, such as 0.01");
    require(decimals >= 0 && decimals <= 9, "needs decimals from 0 to 9");
    this.decimals = decimals;
    return this;
  }

  /** Sets the unit, such as {@code kWh}. */
  public MapPoint unit(String unit) {
    require(!isFlag(), "is a flag, and so has no unit");
    this.unit = MapKeys.unit(unit);
    return this;
  }

  /**
   * Declares that the register at the lowest address holds the lowest word, and not the highest.
   */
  public MapPoint lowWordFirst() {
    this.lowWordFirst = true;
    return this;
  }

  /** Lets a coil be written. */
  public MapPoint writable() {
    require(
        table == Table.COIL,
        table == Table.HOLDING && bit.isEmpty()
            ? "needs a min and a max to be written"
            : "cannot be written");
    this.writable = true;
    return this;
  }

  /** Lets holding registers be written with the values of this range, after scaling. */
  public MapPoint writable(BigDecimal min, BigDecimal max) {
    require(
        table == Table.HOLDING,
        table == Table.COIL ? "is a flag, and so has no range" : "cannot be written");
    require(min.compareTo(max) <= 0, "has a min above its max");
    this.writable = true;
    this.range = List.of(min, max);
    return this;
  }

  /** Makes it a read-only flag: one bit of the number, counted from 0 for the lowest. */
  public MapPoint bit(int bit) {
    require(
        !table.holdsBits() && !type.isFloat(),
        "is not an integer in registers, and so has no bits");
    require(
        bit >= 0 && bit < 16 * type.registers,
        "needs a bit from 0 to " + (16 * type.registers - 1));
    this.bit = OptionalInt.of(bit);
    return this;
  }

  /**
   * Lists the values, before scaling, that mean "no value", such as {@code 0xFFFFFFFFL} or {@code
   * Double.NaN}. A reading then lacks this point, and has a warning.
   */
  public MapPoint unavailable(Number... raw) {
    require(!table.holdsBits(), "is a single bit, and so cannot be unavailable");
    for (Number value : raw) {
      List<Long> patterns = type.patternsOf(value);
      require(!patterns.isEmpty(), "has a type that cannot hold " + value);
      unavailable.addAll(patterns);
    }
    return this;
  }

  /** Makes a writable point a command. It is never read, and a write is reported only as sent. */
  public MapPoint writeOnly() {
    this.readable = false;
    return this;
  }

  /** Declares that it must be read by a request of its own, and never together with a neighbour. */
  public MapPoint alone() {
    this.alone = true;
    return this;
  }

  /** Sets how long, up to 10 s, a written value may take to show. It is read back until then. */
  public MapPoint settle(Duration time) {
    require(
        !time.isNegative() && time.compareTo(LONGEST_SETTLE) <= 0,
        "needs a settle time from 0 to 10 s");
    this.settle = Optional.of(time);
    return this;
  }

  private boolean isFlag() {
    return table.holdsBits() || bit.isPresent();
  }

  Field toField(boolean main) {
    int width = table.holdsBits() ? 1 : type.registers;
    require(
        address >= 0 && address + width <= 0x10000,
        "needs an address from 0 to " + (0x10000 - width) + adviceOnNumbering());
    require(readable || writable, "can be neither read nor written");
    require(bit.isEmpty() || !writable, "is one bit of a register, and so cannot be written");
    require(
        settle.isEmpty() || (readable && writable),
        "is never read back, and so has no settle time");
    Point point = isFlag() ? Point.flag(name, role(main)) : number(role(main));
    if (writable) {
      point = point.withAccess(readable ? Point.Access.READ_WRITE : Point.Access.WRITE);
    }
    return new Field(
        point,
        table,
        address,
        width,
        type,
        scale,
        lowWordFirst,
        bit,
        List.copyOf(unavailable),
        alone,
        settle);
  }

  /** Manuals often number registers from 300001 or 400001. */
  private String adviceOnNumbering() {
    int offset = address % 100_000 - 1;
    return (address / 100_000 == 3 || address / 100_000 == 4) && offset >= 0 && offset <= 0xFFFF
        ? ". A manual's %s is usually %s = %s"
            .formatted(address, address < 400_000 ? Table.INPUT : Table.HOLDING, offset)
        : "";
  }

  private Point.Role role(boolean main) {
    if (table.holdsBits()) {
      return table == Table.COIL ? Point.Role.OUTPUT : Point.Role.INPUT;
    }
    if (main && !isFlag() && readable) {
      return Point.Role.MAIN;
    }
    return writable && readable ? Point.Role.PRESET : Point.Role.OTHER;
  }

  private Point number(Point.Role role) {
    int places =
        type.isFloat()
            ? Objects.requireNonNullElse(decimals, FLOAT_DECIMALS)
            : Math.max(0, scale.scale());
    long step = type.isFloat() ? 1 : scale.movePointRight(places).longValueExact();
    // A read-only float may have any size. A writable one must read back exactly as written.
    boolean unlimited = type.isFloat() && !writable;
    long min = unlimited ? -Long.MAX_VALUE : digits(type.min(), step);
    long max = unlimited ? Long.MAX_VALUE : digits(type.max(), step);
    Point whole = Point.number(name, role, min, max).withDecimals(places).withStep(step);
    if (writable) {
      require(
          !type.isFloat() || range.stream().allMatch(end -> end.abs().compareTo(whole.max()) <= 0),
          "cannot hold every value of its range to " + places + " decimals: give it fewer");
      min = whole.toDigits(range.get(0));
      max = whole.toDigits(range.get(1));
    }
    return Point.number(name, role, min, max).withDecimals(places).withStep(step).withUnit(unit);
  }

  private static long digits(BigInteger raw, long step) {
    BigInteger most = BigInteger.valueOf(Long.MAX_VALUE / step);
    return raw.min(most).max(most.negate()).longValueExact() * step;
  }

  private void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(name + " (" + table + " " + address + ") " + problem);
    }
  }
}
