package io.github.modsys.j2mod.map;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.LineFormat;
import io.github.modsys.Point;
import io.github.modsys.j2mod.exchange.RequestChecks;
import io.github.modsys.j2mod.exchange.UnitConversation;
import io.github.modsys.spi.Ranges;
import io.github.modsys.toml.MapKeys;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Declares what a standard Modbus device has in its registers, coils and inputs. With a map,
 * another maker's device is a {@link Device} like any other. Immutable.
 *
 * <pre>{@code
 * Device meter = RegisterMap.read(Path.of("meter.toml")).on(bus, 20, format);
 * }</pre>
 */
public final class RegisterMap {
  final List<Field> fields;
  final Layout layout;
  final boolean singleWrites;
  final Duration quietTime;

  private RegisterMap(Builder builder, List<Field> fields) {
    this.fields = fields;
    this.layout = new Layout(fields, builder.maxGap, builder.maxRegisters);
    this.singleWrites = builder.singleWrites;
    this.quietTime = builder.quietTime;
  }

  /** Begins a map in Java. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Reads a map from a TOML file.
   *
   * @throws IllegalArgumentException if the file cannot be read, or with the line of a mistake
   */
  public static RegisterMap read(Path file) {
    return MapFile.read(file);
  }

  /**
   * Returns the device of this map at a unit, 1 to 255. Sends nothing. Its reads are retried; its
   * writes are sent once, and read back.
   */
  public Device on(Bus bus, int unit, LineFormat format) {
    Ranges.check("the unit", unit, 1, 255);
    RequestChecks.checkFormat(format);
    return new MapDevice(bus, unit, format, this);
  }

  /**
   * Tells whether the map's reads make a fence, so that no late reply can become a value. That
   * needs two neighbouring numbers whose joint length differs from that of every single number. A
   * device has the fence only if such numbers are among the points that are read from it.
   */
  public boolean hasFence() {
    return layout.marker().isPresent();
  }

  @Override
  public String toString() {
    return "map of " + fields.stream().map(field -> field.point().name()).toList();
  }

  /** Collects the points of a map, and the limits of its device. */
  public static final class Builder {

    private final List<Field> fields = new ArrayList<>();

    private int maxGap;
    private int maxRegisters = 125;
    private boolean singleWrites = true;
    private Duration quietTime = UnitConversation.QUIET_TIME;

    private Builder() {}

    /**
     * Adds a point. Later changes to it have no effect on the map. The first number is the device's
     * main one.
     */
    public Builder add(MapPoint point) {
      Field field =
          point.toField(fields.stream().noneMatch(each -> each.point().role() == Point.Role.MAIN));
      Ranges.check("the number of points", fields.size() + 1, 1, MapKeys.MOST_POINTS);
      for (Field other : fields) {
        field.checkAgainst(other);
      }
      fields.add(field);
      return this;
    }

    /** Sets how many undeclared addresses in a row a read may cross: 0 to 124, by default none. */
    public Builder maxGap(int addresses) {
      Ranges.check("the gap", addresses, 0, 124);
      this.maxGap = addresses;
      return this;
    }

    /** Sets the most registers in one read: 4 to 125, by default 125. */
    public Builder maxRegisters(int registers) {
      Ranges.check("the registers of one read", registers, 4, 125);
      this.maxRegisters = registers;
      return this;
    }

    /** With {@code false}, writes even one register or coil by function 10 or 0F, not 06 or 05. */
    public Builder singleWrites(boolean available) {
      this.singleWrites = available;
      return this;
    }

    /**
     * Sets how long after a timeout nothing is sent to a device without a fence: up to 60 s, by
     * default 1 s.
     */
    public Builder quietTime(Duration time) {
      this.quietTime = RequestChecks.checkQuietTime(time);
      return this;
    }

    /** Returns the map, which needs at least one point. */
    public RegisterMap build() {
      if (fields.isEmpty()) {
        throw new IllegalArgumentException("a map needs at least one point");
      }
      return new RegisterMap(this, List.copyOf(fields));
    }
  }
}
