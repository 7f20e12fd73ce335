package io.github.modsys.j2mod.map;

import io.github.modsys.DeviceRefusedException;
import io.github.modsys.drivers.ReplayedCall;
import io.github.modsys.j2mod.exchange.Query;
import io.github.modsys.j2mod.exchange.UnitConversation;
import io.github.modsys.spi.Turn;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sends the requests of one call to a map's device: any writes, and then the reads of some fields.
 */
final class MapCall {
  /** What a bus remembers about one unit, for each map by which it is read. */
  private static final class Usages {
    final Map<RegisterMap, Usage> byMap = new WeakHashMap<>();
  }

  /** The fields that have been read so far. A device with older firmware may lack the others. */
  private static final class Usage {
    Layout layout;

    /** Whether the layout has a fence, and the device has answered with it in place. */
    boolean fenceWorks;

    Usage(Layout layout) {
      this.layout = layout;
    }
  }

  private final RegisterMap map;
  private final int unit;
  private final Set<Field> wanted;
  private final Usage usage;
  private final UnitConversation conversation;
  private Layout layout;

  /** The fields that the requests cover. Only a replay covers more than the wanted ones. */
  private Set<Field> requested;

  MapCall(Turn turn, RegisterMap map, int unit, Set<Field> wanted) {
    this.map = map;
    this.unit = unit;
    this.wanted = wanted;
    this.usage =
        turn.shared(Usages.class, unit, Usages::new)
            .byMap
            .computeIfAbsent(map, first -> new Usage(first.layout.unused()));
    this.layout = usage.layout.using(wanted);
    this.requested = wanted;
    if (turn instanceof ReplayedCall replay && !replay.recordedRequests().isEmpty()) {
      followOlderRecording(replay.recordedRequests());
    }
    if (!usage.fenceWorks) {
      // If this call times out, the next one needs the same fence, whichever fields it reads.
      usage.layout = layout;
    }
    UnitConversation.Fence fence =
        layout
            .marker()
            .map(
                marker ->
                    new UnitConversation.Fence(
                        layout.shortRead().orElseThrow().query(unit), marker.query(unit)))
            .orElse(null);
    UnitConversation.Settings settings =
        new UnitConversation.Settings(turn.timeout(), map.quietTime, turn.retries() + 1, fence);
    this.conversation = new UnitConversation(turn, unit, settings);
  }

  /** Reads the wanted fields, and gives the decoder each field with the cells of its reply. */
  void read(BiConsumer<Field, IntUnaryOperator> decoder) {
    for (Block block : layout.blocksOf(requested)) {
      byte[] counted =
          forgettingFenceIfRefused(() -> conversation.askOrThrow(block.query(unit)).getMessage());
      byte[] data = Arrays.copyOfRange(counted, 1, counted.length);
      IntUnaryOperator cellAt = block.table().cellsIn(data, block.start());
      block.fields().stream()
          .filter(wanted::contains)
          .forEach(field -> decoder.accept(field, cellAt));
    }
    usage.layout = layout;
    usage.fenceWorks = layout.marker().isPresent();
  }

  void write(Field field, Object value) {
    Query write = writing(field, value);
    // The usual test for an echo reads the register that is written, but a command may not be read.
    Query echoTest =
        field.point().isReadable()
            ? write.echoTest()
            : layout
                .shortRead()
                .or(map.layout::shortRead)
                .map(block -> block.query(unit))
                .orElse(Query.identity(unit));
    forgettingFenceIfRefused(() -> conversation.askOrThrow(write, echoTest));
  }

  /** After a refusal, a fence that has never worked is given up: the device may lack its fields. */
  private <T> T forgettingFenceIfRefused(Supplier<T> exchange) {
    try {
      return exchange.get();
    } catch (DeviceRefusedException refusal) {
      if (!usage.fenceWorks) {
        usage.layout = map.layout.unused();
      }
      throw refusal;
    }
  }

  /**
   * Recordings of release 0.2.0 must replay. That release took its fence from the whole map, and
   * {@code read --plant} read every point. Requests that this call would not send show either case.
   */
  private void followOlderRecording(List<byte[]> recorded) {
    Set<ByteBuffer> unexplained = new HashSet<>(recorded.stream().map(ByteBuffer::wrap).toList());
    unexplained.removeAll(requestsOf(layout, wanted));
    layout.shortRead().map(this::requestOf).ifPresent(unexplained::remove);
    // The read that tests for an echo is one cell long, and can equal a read of that release.
    wanted.stream()
        .filter(field -> field.point().isWritable() && field.width() == 1)
        .forEach(field -> unexplained.remove(requestOf(new Block(List.of(field)))));
    if (unexplained.removeAll(requestsOf(map.layout, wanted))) {
      layout = map.layout;
    }
    if (!wanted.isEmpty() && unexplained.removeAll(requestsOf(map.layout, map.layout.inUse))) {
      layout = map.layout;
      requested = map.layout.inUse;
    }
  }

  private Set<ByteBuffer> requestsOf(Layout some, Set<Field> fields) {
    return Stream.concat(some.blocksOf(fields).stream(), some.marker().stream())
        .map(this::requestOf)
        .collect(Collectors.toSet());
  }

  private ByteBuffer requestOf(Block block) {
    return ByteBuffer.wrap(block.query(unit).frame());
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
}
