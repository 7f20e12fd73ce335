package io.github.modsys.server.modbus;

import io.github.modsys.Point;
import io.github.modsys.Reading;
import io.github.modsys.production.Production;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PointChoice;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The registers of one device on the Modbus TCP server. An address follows from the driver's own
 * list of points, so choosing points in the plant file moves none. This layout is released: add to
 * it, and change nothing.
 */
public final class UnitMap {
  private static final int WORD_ORDER_TEST = 10;
  private static final int FIXED_NUMBER = 123_456_789;
  private static final int AMOUNTS = 100;
  private static final int PIECES = 500;
  private static final int MAX_COUNTERS = 100;
  private static final int PRESETS = 1000;
  private static final int NUMBERS = 2000;
  private static final int FLAGS = 3000;
  private static final int BLOCK = 1000;

  /** How many registers a value takes, and which numbers fit into them. */
  enum Type {
    INT32(2, Integer.MIN_VALUE, Integer.MAX_VALUE),
    UINT32(2, 0, 0xFFFF_FFFFL),
    UINT16(1, 0, 0xFFFF),
    FLAG(1, 0, 1);

    final int registers;
    private final BigDecimal min;
    private final BigDecimal max;

    Type(int registers, long min, long max) {
      this.registers = registers;
      this.min = BigDecimal.valueOf(min);
      this.max = BigDecimal.valueOf(max);
    }

    boolean holds(BigDecimal digits) {
      return digits.compareTo(min) >= 0 && digits.compareTo(max) <= 0;
    }

    boolean holdsRangeOf(Point point) {
      return holds(point.min().movePointRight(point.decimals()))
          && holds(point.max().movePointRight(point.decimals()));
    }
  }

  /** The data from which one request is answered. */
  record Snapshot(
      Reading reading, long ageMillis, List<Map<String, @Nullable Object>> runningShift) {}

  /** Gives a value's digits, or nothing if it is not known. */
  interface Source {
    Optional<BigDecimal> digits(Snapshot now);
  }

  /**
   * One value.
   *
   * @param source empty if it can only be written
   * @param preset the point that a write sets, if it may be written
   */
  record Field(
      int address, Type type, String meaning, Optional<Source> source, Optional<Point> preset) {}

  private final PointChoice choice;
  private final NavigableMap<Integer, Field> fields = new TreeMap<>();
  private final Map<Point, String> rangeWarnings = new LinkedHashMap<>();

  UnitMap(PlannedDevice device) {
    choice = device.points();
    List<Point> points = device.source().sample().points();
    Optional<Point> main = points.stream().filter(UnitMap::isMain).findFirst();
    main.ifPresent(point -> addPoint(0, Type.INT32, point, 0));
    add(2, Type.INT32, "the reading's age in ms", now -> whole(now.ageMillis()));
    add(4, Type.UINT16, "the number of warnings", now -> whole(now.reading().warnings().size()));
    main.ifPresent(
        point ->
            add(5, Type.UINT16, "the decimals of " + point.name(), now -> whole(point.decimals())));
    add(
        WORD_ORDER_TEST,
        Type.INT32,
        "always " + FIXED_NUMBER + ", to test the word order",
        now -> whole(FIXED_NUMBER));
    int index = 0;
    for (Map.Entry<String, Production> counter :
        device.counters().apply(device.source().sample()).entrySet()) {
      addCounter(index++, counter.getKey(), counter.getValue());
    }
    Map<Integer, Integer> used = new HashMap<>();
    for (Point point : points) {
      if (!main.equals(Optional.of(point))
          && (point.isReadable() || point.role() == Point.Role.PRESET)) {
        Type type = typeOf(point);
        int block =
            type == Type.FLAG ? FLAGS : point.role() == Point.Role.PRESET ? PRESETS : NUMBERS;
        for (int element = 0; element < point.length().orElse(1); element++) {
          int end = used.merge(block, type.registers, Integer::sum);
          if (end <= BLOCK) {
            addPoint(block + end - type.registers, type, point, element);
          }
        }
      }
    }
  }

  /** Returns the lines of a table of every served device's registers. */
  public static List<String> describe(List<PlannedDevice> devices) {
    List<String> lines = new ArrayList<>();
    for (PlannedDevice device : devices) {
      if (device.modbusUnit().isPresent()) {
        lines.add("Modbus unit %s: %s".formatted(device.modbusUnit().get(), device.name()));
        new UnitMap(device).fields.values().forEach(field -> lines.add(row(field)));
      }
    }
    return lines;
  }

  /** Returns a warning for each served point whose range is wider than its registers. */
  public static List<String> warnings(List<PlannedDevice> devices) {
    return devices.stream()
        .filter(device -> device.modbusUnit().isPresent())
        .flatMap(
            device ->
                new UnitMap(device)
                    .rangeWarnings.values().stream().map(text -> device.name() + ": " + text))
        .toList();
  }

  /** Returns the field that has this register. */
  Optional<Field> at(int register) {
    return Optional.ofNullable(fields.floorEntry(register))
        .map(Map.Entry::getValue)
        .filter(field -> register < field.address() + field.type().registers);
  }

  private static String row(Field field) {
    int last = field.address() + field.type().registers - 1;
    String access =
        field.preset().isEmpty() ? "read" : field.source().isEmpty() ? "write" : "read, write";
    return "  %-9s  %-6s  %-11s  %s"
        .formatted(
            field.address() + (last > field.address() ? "-" + last : ""),
            field.type().name().toLowerCase(Locale.ROOT),
            access,
            field.meaning());
  }

  private void add(int address, Type type, String meaning, Source source) {
    fields.put(address, new Field(address, type, meaning, Optional.of(source), Optional.empty()));
  }

  private void addCounter(int index, String row, Production counter) {
    if (index >= MAX_COUNTERS) {
      return;
    }
    Point point = counter.point();
    addFigure(AMOUNTS + 4 * index, row, "amount", point.decimals(), steps(point));
    addFigure(AMOUNTS + 4 * index + 2, row, "amount_at_most", point.decimals(), steps(point));
    if (counter.makesPieces()) {
      addFigure(PIECES + 4 * index, row, "pieces", 0, "");
      addFigure(PIECES + 4 * index + 2, row, "pieces_at_most", 0, "");
    }
  }

  private void addFigure(int address, String row, String figure, int decimals, String steps) {
    add(
        address,
        Type.INT32,
        "%s of %s in the running shift%s".formatted(figure, row, steps),
        now ->
            now.runningShift().stream()
                .filter(fields -> row.equals(fields.get("name")))
                .findAny()
                .map(fields -> fields.get(figure))
                .map(value -> new BigDecimal(value.toString()).movePointRight(decimals)));
  }

  private void addPoint(int address, Type type, Point point, int element) {
    // A plant may poll only some elements of a list. Each keeps its address.
    boolean whole = choice.chosen().contains(point) || point.length().isEmpty();
    Point polled = whole ? point : choice.element(point, element);
    if (!choice.chosen().contains(polled)) {
      return;
    }
    String name =
        point.length().isEmpty()
            ? point.name()
            : "%s[%s] %s".formatted(point.name(), element, choice.inputName(element)).strip();
    if (point.isReadable() && !type.holdsRangeOf(point)) {
      rangeWarnings.putIfAbsent(
          point,
          ("Modbus register %s holds %s only from %s to %s. Beyond that, each read that includes it fails."
                  + " If that can happen, give a float fewer decimals in its map, or leave the point out with `points`")
              .formatted(
                  address,
                  point.name(),
                  point.fromDigits(type.min.longValue()).toPlainString(),
                  point.fromDigits(type.max.longValue()).toPlainString()));
    }
    Source source = now -> digits(point, element, now.reading().values().get(polled.name()));
    boolean written = address / BLOCK == PRESETS / BLOCK && point.isWritable();
    fields.put(
        address,
        new Field(
            address,
            type,
            name + steps(point),
            point.isReadable() ? Optional.of(source) : Optional.empty(),
            written ? Optional.of(point) : Optional.empty()));
  }

  private static Optional<BigDecimal> digits(Point point, int element, @Nullable Object value) {
    if (value instanceof List<?> list) {
      return digits(point, element, list.get(element));
    }
    if (value instanceof Boolean flag) {
      return whole(flag ? 1 : 0);
    }
    return Optional.ofNullable((BigDecimal) value)
        .map(number -> number.movePointRight(point.decimals()));
  }

  private static Optional<BigDecimal> whole(long number) {
    return Optional.of(BigDecimal.valueOf(number));
  }

  private String steps(Point point) {
    String step = (point.fromDigits(1).toPlainString() + " " + choice.unitOf(point)).strip();
    return step.equals("1") ? "" : ", in steps of " + step;
  }

  private static boolean isMain(Point point) {
    return point.role() == Point.Role.MAIN
        && point.type() == Point.Type.NUMBER
        && point.length().isEmpty();
  }

  private static Type typeOf(Point point) {
    if (point.type() == Point.Type.FLAG) {
      return Type.FLAG;
    }
    boolean wide = !Type.INT32.holds(point.max().movePointRight(point.decimals()));
    return wide && point.min().signum() >= 0 ? Type.UINT32 : Type.INT32;
  }
}
