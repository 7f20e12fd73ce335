package io.github.modsys.j2mod.map;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.Exchange;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import io.github.modsys.Warning;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/** A standard Modbus device, read and written through its map. */
final class MapDevice extends Device {
  private static final Duration READ_BACK_PERIOD = Duration.ofMillis(100);

  private final int unit;
  private final LineFormat format;
  private final RegisterMap map;
  private final Map<String, Field> fields = new HashMap<>();

  MapDevice(Bus bus, int unit, LineFormat format, RegisterMap map) {
    super(
        bus,
        "modbus",
        OptionalInt.of(unit),
        map.fields.stream().map(Field::point).toList(),
        List.of());
    this.unit = unit;
    this.format = format;
    this.map = map;
    map.fields.forEach(field -> fields.put(field.point().name(), field));
  }

  @Override
  protected Map<String, Object> readPoints(List<Point> wanted) {
    Set<Field> read = wanted.stream().map(point -> field(point.name())).collect(Collectors.toSet());
    return bus()
        .turn(id(), format, describeRead(wanted), turn -> read(new MapCall(turn, map, unit, read)));
  }

  @Override
  public Optional<LineFormat> listeningFormat() {
    return Optional.of(format);
  }

  @Override
  protected Map<String, Object> pointsIn(Exchange exchange) {
    Map<String, Object> values = new HashMap<>();
    int start = exchange.start().orElse(0);
    int end = start + exchange.quantity();
    for (Field field : map.fields) {
      // Some devices give other bytes for such a field when it is read with its neighbours.
      boolean isWithin =
          field.alone()
              ? field.address() == start && field.end() == end
              : field.address() >= start && field.end() <= end;
      if (isWithin
          && field.table().readFunction == exchange.function()
          && field.point().isReadable()) {
        decode(field, field.table().cellsIn(exchange.data().orElseThrow(), start), values);
      }
    }
    return values;
  }

  @Override
  protected List<Warning> warningsIn(Map<String, Object> read) {
    return points().stream()
        .filter(point -> read.get(point.name()) instanceof Optional)
        .map(
            point ->
                Warning.of(point.name() + " is unavailable: the device has no value for it now."))
        .toList();
  }

  @Override
  protected Receipt writePoints(Map<String, Object> values) {
    Map<String, Object> expected = new LinkedHashMap<>(values);
    expected.keySet().removeIf(name -> !field(name).point().isReadable());
    Set<Field> readBack = expected.keySet().stream().map(this::field).collect(Collectors.toSet());
    Map<String, Object> held =
        bus()
            .turn(
                id(),
                format,
                "write " + describe(values),
                turn -> {
                  MapCall call = new MapCall(turn, map, unit, readBack);
                  values.forEach((name, value) -> call.write(field(name), value));
                  return readUntilSettled(turn, call, expected);
                });
    if (!held.equals(expected)) {
      throw notShown(values, held, differing(expected, held));
    }
    return expected.size() == values.size()
        ? Receipt.confirmed(describe(values))
        : Receipt.sent(describe(values));
  }

  /** Without a settle time, a slow device looks like one that has not kept the value. */
  private ModSysException notShown(
      Map<String, Object> values, Map<String, Object> held, List<Field> differing) {
    held.replaceAll((name, value) -> value instanceof Optional ? "unavailable" : value);
    String fact =
        "%s acknowledged \"write %s\" but holds %s."
            .formatted(this, describe(values), describe(held));
    String advice = "the map's type, scale and range, and that the device is not locked.";
    ModSysException failure =
        differing.stream().allMatch(field -> field.settle().isPresent())
            ? DeviceRefusedException.notKept(fact + " Check " + advice)
            : new OutcomeUnknownException(
                fact
                    + " The outcome is unknown, because the value may still show: read the device"
                    + " again. If it is slow, give the point a settle time in the map. If the"
                    + " point is a command, give it readable = false. Otherwise check "
                    + advice);
    failure.initDevice(id());
    return failure;
  }

  private List<Field> differing(Map<String, Object> expected, Map<String, Object> held) {
    return expected.keySet().stream()
        .filter(name -> !Objects.equals(expected.get(name), held.get(name)))
        .map(this::field)
        .toList();
  }

  @Override
  protected Receipt performAction(String action) {
    throw new IllegalStateException("a map has no actions");
  }

  /** Reads the written fields back, until each shows its value or its settle time is over. */
  private Map<String, Object> readUntilSettled(
      Turn turn, MapCall call, Map<String, Object> expected) {
    long written = turn.nanoTime();
    while (true) {
      long began = turn.nanoTime();
      Map<String, Object> held = read(call);
      long left =
          differing(expected, held).stream()
              .mapToLong(
                  field -> field.settle().orElse(Duration.ZERO).toNanos() - (began - written))
              .max()
              .orElse(0);
      if (left <= 0) {
        return held;
      }
      turn.standAsideUntil(began + Math.min(left, READ_BACK_PERIOD.toNanos()));
    }
  }

  private Map<String, Object> read(MapCall call) {
    Map<String, Object> values = new LinkedHashMap<>();
    call.read((field, cellAt) -> decode(field, cellAt, values));
    return values;
  }

  private void decode(Field field, IntUnaryOperator cellAt, Map<String, Object> values) {
    if (field.isUnavailableIn(cellAt)) {
      values.put(field.point().name(), Optional.empty());
      return;
    }
    Object value = field.valueIn(cellAt);
    if (value == null) {
      throw new BadReplyException(
          ("%s gave no usable number for %s (its bits are %X). If it means that it has none just"
                  + " now, list that value in the map, as in unavailable = [nan]. Otherwise check"
                  + " the map's type and word order.")
              .formatted(this, field.point().name(), field.bitsIn(cellAt)));
    }
    values.put(field.point().name(), value);
  }

  private Field field(String name) {
    return Objects.requireNonNull(fields.get(name), name);
  }
}
