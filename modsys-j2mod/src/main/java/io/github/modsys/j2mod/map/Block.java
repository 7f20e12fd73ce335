package io.github.modsys.j2mod.map;

import io.github.modsys.j2mod.exchange.Query;
import java.util.List;

/** Neighbouring fields of one table, in the order of their addresses, that one request reads. */
record Block(List<Field> fields) {
  static Block joining(List<Block> blocks) {
    return new Block(blocks.stream().flatMap(block -> block.fields.stream()).toList());
  }

  Table table() {
    return fields.get(0).table();
  }

  int start() {
    return fields.get(0).address();
  }

  int end() {
    return fields.stream().mapToInt(Field::end).max().orElseThrow();
  }

  Query query(int unit) {
    return Query.of(unit, table().readFunction, start(), end() - start());
  }

  /** Tells whether the reply to one could be taken for the reply to the other. */
  boolean hasShapeOf(Block other) {
    return table() == other.table() && end() - start() == other.end() - other.start();
  }

  boolean isReadable() {
    return fields.get(0).point().isReadable();
  }

  /** Tells whether no read of another block may include it. */
  boolean staysApart() {
    return !isReadable() || fields.stream().anyMatch(Field::alone);
  }
}
