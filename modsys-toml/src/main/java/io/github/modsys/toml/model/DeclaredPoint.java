package io.github.modsys.toml.model;

import io.github.modsys.Point;
import io.github.modsys.Register;
import io.github.modsys.WritableRegister;
import io.github.modsys.spi.RegisterView;
import io.github.modsys.toml.MapKeys;
import io.github.modsys.toml.TomlSection;
import java.math.BigDecimal;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;

/**
 * One point of a file, with its place in the device's memory.
 *
 * @param bit empty for a number
 * @param addTo adds the point to a view
 */
public record DeclaredPoint(
    Point point, Register<?, ?> register, OptionalInt bit, UnaryOperator<RegisterView> addTo) {
  /** The byte of a P211 that holds key R. Holding that key down can erase the totaliser. */
  private static final int KEYS = 0x7E8;

  /** Reads a point's table. If it is a number, {@code main} makes it the device's main one. */
  static DeclaredPoint read(TomlSection keys, boolean main) {
    String name = keys.name();
    keys.allowOnly(
        "address", "type", "bit", "decimals", "unit", "writable", "min", "max", "counts_up");
    if (!keys.has("address")) {
      throw keys.wrong(name + " needs its place in memory, such as address = 0x143");
    }
    DeclaredPoint declared = keys.has("bit") ? flag(name, keys) : number(name, keys, main);
    if (declared.point.isWritable() && declared.address() <= KEYS && KEYS < declared.end()) {
      throw keys.wrong(
          "writable",
          name
              + " cannot be writable, because 0x7E8 holds key R on a P211. A key R that stays"
              + " pressed can erase the totaliser. The P211's action reset presses it safely");
    }
    return declared;
  }

  /** Returns the address of the lowest byte. */
  public int address() {
    return register.address();
  }

  /** Returns the address after the highest byte. */
  public int end() {
    return register.address() + register.bytes();
  }

  /** A flag may be one bit of a number, such as a status byte. Any other overlap is a mistake. */
  boolean clashesWith(DeclaredPoint other) {
    return bit.equals(other.bit) && address() < other.end() && other.address() < end();
  }

  private static DeclaredPoint flag(String name, TomlSection keys) {
    keys.allowOnly("address", "bit", "writable");
    int bit = keys.whole("bit", given -> given).orElseThrow();
    if (bit < 0 || bit > 7) {
      throw keys.wrong("bit", "an address names one byte, so bit must be from 0 to 7, not " + bit);
    }
    boolean writable = MapKeys.writable(keys, false);
    Point.Access access = writable ? Point.Access.READ_WRITE : Point.Access.READ;
    Point point = keys.at("", () -> Point.flag(name, Point.Role.OTHER).withAccess(access));
    WritableRegister<?, Boolean> register =
        keys.whole("address", address -> WritableRegister.bit(name, address, bit)).orElseThrow();
    return new DeclaredPoint(
        point,
        register,
        OptionalInt.of(bit),
        view -> writable ? view.setting(point, register) : view.flag(point.role(), register));
  }

  private static DeclaredPoint number(String name, TomlSection keys, boolean main) {
    ValueType type =
        keys.required("type", text -> MapKeys.choice("type", text, ValueType.values()));
    WritableRegister<?, ? extends Number> register =
        keys.whole("address", address -> type.register(name, address)).orElseThrow();
    boolean writable = MapKeys.writable(keys, false);
    Point.Role role = main ? Point.Role.MAIN : writable ? Point.Role.PRESET : Point.Role.OTHER;
    Point digits = keys.at("", () -> Point.number(name, role, register.min(), register.max()));
    Point point = keys.whole("decimals", digits::withDecimals).orElse(digits);
    if (writable) {
      point = withRange(point, keys);
    }
    if (keys.flag("counts_up").orElse(false)) {
      point = point.risingOnly(1L << (Byte.SIZE * register.bytes()));
    }
    Point whole = point.withUnit(keys.text("unit", MapKeys::unit).orElse(""));
    return new DeclaredPoint(
        whole,
        register,
        OptionalInt.empty(),
        view -> writable ? view.setting(whole, register) : view.number(whole, register));
  }

  private static Point withRange(Point whole, TomlSection keys) {
    long min = limit(whole, keys, "min");
    long max = limit(whole, keys, "max");
    if (min > max) {
      throw keys.wrong("min", whole.name() + " has a min above its max");
    }
    return Point.number(whole.name(), whole.role(), min, max)
        .withDecimals(whole.decimals())
        .withAccess(Point.Access.READ_WRITE);
  }

  private static long limit(Point whole, TomlSection keys, String key) {
    BigDecimal limit =
        MapKeys.number(keys, key)
            .orElseThrow(
                () ->
                    keys.wrong("writable", whole.name() + " needs a min and a max to be written"));
    return keys.at(key, () -> whole.toDigits(limit));
  }
}
