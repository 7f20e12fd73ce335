package io.github.modsys.j2mod.map;

import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** The four address spaces of a Modbus device. */
enum Table {
  COIL(0x01),
  DISCRETE(0x02),
  HOLDING(0x03),
  INPUT(0x04);

  final int readFunction;

  Table(int readFunction) {
    this.readFunction = readFunction;
  }

  static Table readBy(int function) {
    return Stream.of(values())
        .filter(table -> table.readFunction == function)
        .findAny()
        .orElseThrow();
  }

  boolean holdsBits() {
    return this == COIL || this == DISCRETE;
  }

  /** Returns the cells in the data of a reply that begins at this address, by their addresses. */
  IntUnaryOperator cellsIn(byte[] data, int start) {
    return holdsBits()
        ? address -> data[(address - start) / 8] >> ((address - start) % 8) & 1
        : address ->
            (data[2 * (address - start)] & 0xFF) << 8 | (data[2 * (address - start) + 1] & 0xFF);
  }

  /** Returns its key in a map's file. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
