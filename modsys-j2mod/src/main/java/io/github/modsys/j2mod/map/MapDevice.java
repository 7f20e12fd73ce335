package io.github.modsys.j2mod.map;

import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.LineFormat;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import io.github.modsys.j2mod.exchange.Query;
import io.github.modsys.j2mod.exchange.UnitConversation;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A standard Modbus device, read and written through its map. */
final class MapDevice extends Device {
  private final int unit;
  private final LineFormat format;
  private final RegisterMap map;
  private final Map<String, Field> fields = new HashMap<>();
  private final List<Block> everything;
  private final UnitConversation.@Nullable Fence fence;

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
    this.everything = map.layout.blocksOf(map.fields);
    this.fence =
        map.layout
            .marker()
            .map(
                marker ->
                    new UnitConversation.Fence(
                        new Block(marker.fields().subList(0, 1)).query(unit), marker.query(unit)))
            .orElse(null);
  }

  @Override
  protected Map<String, Object> readPoints(List<Point> wanted) {
    List<Block> blocks =
        wanted.size() == fields.size()
            ? everything
            : blocksOf(wanted.stream().map(Point::name).toList());
    return call(describeRead(wanted), conversation -> read(conversation, blocks));
  }

  @Override
  protected Receipt writePoints(Map<String, Object> values) {
    Map<String, Object> held =
        call(
            "write " + describe(values),
            conversation -> {
              values.forEach((name, value) -> conversation.demand(writing(field(name), value)));
              return read(conversation, blocksOf(List.copyOf(values.keySet())));
            });
    if (!held.equals(values)) {
      throw DeviceRefusedException.notKept(
          "%s acknowledged \"write %s\" but holds %s. Check the map's type, scale and range, and that the device is not locked."
              .formatted(this, describe(values), describe(held)));
    }
    return Receipt.confirmed(describe(values));
  }

  @Override
  protected Receipt performAction(String action) {
    throw new IllegalStateException("a map has no actions");
  }

  private <T> T call(String operation, Function<UnitConversation, T> work) {
    return bus()
        .turn(
            id(),
            format,
            operation,
            turn -> {
              UnitConversation.Settings settings =
                  new UnitConversation.Settings(
                      turn.timeout(), map.quietTime, turn.retries() + 1, fence);
              return work.apply(new UnitConversation(turn, unit, settings));
            });
  }

  private Map<String, Object> read(UnitConversation conversation, List<Block> blocks) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Block block : blocks) {
      IntUnaryOperator cellAt = cellsIn(conversation.demand(block.query(unit)), block);
      for (Field field : block.fields()) {
        Object value = field.valueIn(cellAt);
        if (value == null) {
          throw new BadReplyException(
              String.format(
                  Locale.ROOT,
                  "%s gave no usable number for %s (its bits are %X). A device may mean that it has none just now; otherwise check the map's type and word order.",
                  this,
                  field.point().name(),
                  field.bitsIn(cellAt)));
        }
        values.put(field.point().name(), value);
      }
    }
    return values;
  }

  private static IntUnaryOperator cellsIn(ModbusResponse reply, Block block) {
    byte[] counted = reply.getMessage();
    int start = block.start();
    return block.table().holdsBits()
        ? address -> counted[1 + (address - start) / 8] >> ((address - start) % 8) & 1
        : address ->
            (counted[1 + 2 * (address - start)] & 0xFF) << 8
                | (counted[2 + 2 * (address - start)] & 0xFF);
  }

  private Query writing(Field field, Object value) {
    int[] cells = field.cellsOf(value);
    if (field.table() == Table.COIL) {
      return map.singleWrites
          ? Query.of(unit, 0x05, field.address(), cells[0] * 0xFF00)
          : Query.of(unit, 0x0F, field.address(), 1, (byte) 1, (byte) cells[0]);
    }
    if (map.singleWrites && cells.length == 1) {
      return Query.of(unit, 0x06, field.address(), cells[0]);
    }
    ByteBuffer counted = ByteBuffer.allocate(1 + 2 * cells.length).put((byte) (2 * cells.length));
    IntStream.of(cells).forEach(cell -> counted.putShort((short) cell));
    return Query.of(unit, 0x10, field.address(), cells.length, counted.array());
  }

  private List<Block> blocksOf(List<String> names) {
    Set<Field> wanted = names.stream().map(this::field).collect(Collectors.toSet());
    return map.layout.blocksOf(wanted);
  }

  private Field field(String name) {
    return Objects.requireNonNull(fields.get(name), name);
  }
}
