package io.github.modsys.j2mod.map;

import io.github.modsys.LineFormat;
import io.github.modsys.Point;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.j2mod.exchange.RequestChecks;
import io.github.modsys.spi.Crc16;
import io.github.modsys.spi.Ranges;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A standard Modbus device that has the points of a {@link RegisterMap}, all zero at first. It
 * needs modsys-emulators, which you must add as a dependency yourself.
 *
 * <p>It is strict: an address that the map would not read, or a write of anything but whole
 * writable points, gets exception 02, and a value outside its range gets exception 03.
 */
public class MapEmulator extends Emulator {
  private final RegisterMap map;
  private final int unit;
  private final LineFormat format;
  private final Map<Table, Map<Integer, Integer>> cells = new EnumMap<>(Table.class);

  /** Creates the device at a unit, 1 to 255. */
  public MapEmulator(RegisterMap map, int unit, LineFormat format) {
    Ranges.check("the unit", unit, 1, 255);
    RequestChecks.checkFormat(format);
    this.map = map;
    this.unit = unit;
    this.format = format;
  }

  /**
   * Sets any point, as the device itself would.
   *
   * @param value as for {@link Point#check}; for a float also {@code Double.NaN}; or the text
   *     {@code unavailable}, if the map lists such values for the point
   */
  public final void set(String point, Object value) {
    Field field = field(point);
    timeline()
        .run(
            () -> {
              int[] written = cellsFor(field, value);
              for (int i = 0; i < written.length; i++) {
                cells(field.table()).put(field.address() + i, written[i]);
              }
            });
  }

  private int[] cellsFor(Field field, Object value) {
    if (value.equals("unavailable") && !field.unavailable().isEmpty()) {
      return field.cellsWith(field.unavailable().get(0));
    }
    if (value instanceof Double special && !Double.isFinite(special) && field.type().isFloat()) {
      return field.cellsOf(special);
    }
    Object checked = field.point().withAccess(Point.Access.READ_WRITE).check(value);
    if (field.bit().isEmpty()) {
      return field.cellsOf(checked);
    }
    long mask = 1L << field.bit().getAsInt();
    long others = field.bitsIn(cellAt(field.table())) & ~mask;
    return field.cellsWith(checked.equals(true) ? others | mask : others);
  }

  /** Returns a point as a {@code BigDecimal} or a {@code Boolean}, or else {@code Double.NaN}. */
  public final Object get(String point) {
    Field field = field(point);
    return timeline()
        .call(() -> Objects.requireNonNullElse(field.valueIn(cellAt(field.table())), Double.NaN));
  }

  @Override
  public final String name() {
    return "modbus@" + unit;
  }

  @Override
  public final LineFormat format() {
    return format;
  }

  @Override
  protected final boolean accepts(byte[] frame) {
    return (frame[0] & 0xFF) == unit;
  }

  @Override
  protected final void receive(byte[] frame) {
    if (frame.length >= 4 && Crc16.isValid(frame, 0, frame.length)) {
      transmit(0, Crc16.append(answer(frame)));
    }
  }

  private byte[] answer(byte[] frame) {
    ByteBuffer request = ByteBuffer.wrap(Arrays.copyOf(frame, Math.max(frame.length, 9)));
    int start = request.getChar(2);
    int word = request.getChar(4);
    boolean plain = frame.length == 8;
    int bytes = frame.length == 9 + (request.get(6) & 0xFF) ? frame.length - 9 : -1;
    return switch (frame[1]) {
      case 0x01, 0x02, 0x03, 0x04 ->
          plain ? read(frame, Table.readBy(frame[1]), start, word) : refusal(frame, 3);
      case 0x05 ->
          plain && (word == 0 || word == 0xFF00)
              ? write(frame, Table.COIL, 1, i -> word >> 15)
              : refusal(frame, 3);
      case 0x06 -> plain ? write(frame, Table.HOLDING, 1, i -> word) : refusal(frame, 3);
      case 0x0F ->
          word > 0 && bytes == (word + 7) / 8
              ? write(frame, Table.COIL, word, i -> frame[7 + i / 8] >> (i % 8) & 1)
              : refusal(frame, 3);
      case 0x10 ->
          word > 0 && bytes == 2 * word
              ? write(frame, Table.HOLDING, word, i -> request.getChar(7 + 2 * i))
              : refusal(frame, 3);
      default -> refusal(frame, 1);
    };
  }

  private byte[] read(byte[] frame, Table table, int start, int count) {
    int bytes = table.holdsBits() ? (count + 7) / 8 : 2 * count;
    if (count == 0 || bytes > 250) {
      return refusal(frame, 3);
    }
    ByteBuffer reply = ByteBuffer.allocate(3 + bytes).put(frame, 0, 2).put((byte) bytes);
    for (int i = 0; i < count; i++) {
      if (!map.layout.mayRead(table, start + i)) {
        return refusal(frame, 2);
      }
      int cell = cellAt(table).applyAsInt(start + i);
      if (table.holdsBits()) {
        reply.put(3 + i / 8, (byte) (reply.get(3 + i / 8) | cell << (i % 8)));
      } else {
        reply.putShort((short) cell);
      }
    }
    return reply.array();
  }

  private byte[] write(byte[] frame, Table table, int count, IntUnaryOperator written) {
    int start = ByteBuffer.wrap(frame).getChar(2);
    int covered = 0;
    for (Field field : map.fields) {
      Point point = field.point();
      if (field.table() == table
          && point.isWritable()
          && field.address() >= start
          && field.end() <= start + count) {
        covered += field.width();
        if (!table.holdsBits()
            && !(field.valueIn(address -> written.applyAsInt(address - start))
                    instanceof BigDecimal number
                && number.compareTo(point.min()) >= 0
                && number.compareTo(point.max()) <= 0)) {
          return refusal(frame, 3);
        }
      }
    }
    if (covered < count) {
      return refusal(frame, 2);
    }
    IntStream.range(0, count).forEach(i -> cells(table).put(start + i, written.applyAsInt(i)));
    return Arrays.copyOf(frame, 6);
  }

  private static byte[] refusal(byte[] frame, int code) {
    return new byte[] {frame[0], (byte) (frame[1] | 0x80), (byte) code};
  }

  private Map<Integer, Integer> cells(Table table) {
    return cells.computeIfAbsent(table, unused -> new HashMap<>());
  }

  private IntUnaryOperator cellAt(Table table) {
    return address -> cells(table).getOrDefault(address, 0);
  }

  private Field field(String point) {
    return map.fields.stream()
        .filter(field -> field.point().name().equalsIgnoreCase(point))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException("there is no point \"" + point + "\" in the " + map));
  }
}
