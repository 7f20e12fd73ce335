package io.github.modsys.j2mod.map;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Decides which requests read a map's fields, and which two reads are its fence. Immutable.
 *
 * <p>A layout touches only the fields that are in use, because a device with older firmware may
 * lack the others.
 */
final class Layout {
  private static final int MOST_BITS = 2_000;

  /** Reading this many unwanted registers takes as long as another exchange. */
  private static final int MOST_SKIPPED_REGISTERS = 10;

  /** The smallest reads, by table and address. Each is a field and the flags that lie in it. */
  private final List<Block> groups;

  private final int maxGap;
  private final int maxRegisters;
  final Set<Field> inUse;

  /** The groups that make the fence's marker, or none. */
  private final List<Block> marker;

  /** Creates the layout in which all readable fields are in use. */
  Layout(List<Field> fields, int maxGap, int maxRegisters) {
    this(
        groupsOf(fields),
        maxGap,
        maxRegisters,
        fields.stream().filter(field -> field.point().isReadable()).toList(),
        List.of());
  }

  private Layout(
      List<Block> groups,
      int maxGap,
      int maxRegisters,
      Collection<Field> inUse,
      List<Block> marker) {
    this.groups = groups;
    this.maxGap = maxGap;
    this.maxRegisters = maxRegisters;
    this.inUse = Set.copyOf(inUse);
    this.marker = marker.isEmpty() ? findMarker() : marker;
  }

  /** Returns the layout of the same map with no field in use. */
  Layout unused() {
    return new Layout(groups, maxGap, maxRegisters, List.of(), List.of());
  }

  /** Returns a layout that also uses these fields. It keeps this one's fence, if there is one. */
  Layout using(Collection<Field> fields) {
    if (inUse.containsAll(fields)) {
      return this;
    }
    Set<Field> more = new HashSet<>(inUse);
    more.addAll(fields);
    return new Layout(groups, maxGap, maxRegisters, more, marker);
  }

  /** Returns the fence's second read, whose length no other read has, if there is a fence. */
  Optional<Block> marker() {
    return marker.isEmpty() ? Optional.empty() : Optional.of(Block.joining(marker));
  }

  /** Returns the fence's first read, or without a fence any short read of a field in use. */
  Optional<Block> shortRead() {
    return (marker.isEmpty() ? groups : marker)
        .stream().filter(group -> holdsAny(group, inUse)).findFirst();
  }

  /** Returns the reads of these fields. None is as long as the marker. */
  List<Block> blocksOf(Set<Field> wanted) {
    List<Block> blocks = new ArrayList<>();
    for (List<Block> run : runsOf(wanted)) {
      Block whole = Block.joining(run);
      if (marker().filter(whole::hasShapeOf).isPresent()) {
        blocks.add(Block.joining(run.subList(0, run.size() - 1)));
        blocks.add(run.get(run.size() - 1));
      } else {
        blocks.add(whole);
      }
    }
    return blocks;
  }

  /** Tells whether a read may include this address: it is readable, or in a gap that is allowed. */
  boolean mayRead(Table table, int address) {
    Block previous = null;
    for (Block group : groups) {
      if (group.table() == table && address < group.end()) {
        return address >= group.start()
            ? group.isReadable()
            : previous != null && mayJoin(previous, group);
      }
      previous = group;
    }
    return false;
  }

  private static List<Block> groupsOf(List<Field> fields) {
    List<Field> sorted = new ArrayList<>(fields);
    sorted.sort(Comparator.comparing(Field::table).thenComparing(Field::address));
    List<Block> groups = new ArrayList<>();
    for (Field field : sorted) {
      Block next = new Block(List.of(field));
      Block last = groups.isEmpty() ? null : groups.get(groups.size() - 1);
      if (last != null && last.table() == next.table() && next.start() < last.end()) {
        groups.set(groups.size() - 1, Block.joining(List.of(last, next)));
      } else {
        groups.add(next);
      }
    }
    return groups;
  }

  /** Returns the groups that hold wanted fields, in runs that one request can read. */
  private List<List<Block>> runsOf(Set<Field> wanted) {
    List<List<Block>> runs = new ArrayList<>();
    List<Block> run = null;
    Block previous = null;
    for (Block group : groups) {
      if (!holdsAny(group, inUse) && !group.staysApart()) {
        continue; // It counts as a gap.
      }
      if (previous != null && !mayJoin(previous, group)) {
        run = null;
      }
      previous = group;
      if (holdsAny(group, wanted)) {
        if (run == null || !isWorthJoining(run, group)) {
          run = new ArrayList<>();
          runs.add(run);
        }
        run.add(group);
      }
    }
    return runs;
  }

  private static boolean holdsAny(Block group, Set<Field> fields) {
    return !Collections.disjoint(fields, group.fields());
  }

  private boolean mayJoin(Block one, Block next) {
    return one.table() == next.table()
        && next.start() - one.end() <= maxGap
        && !one.staysApart()
        && !next.staysApart();
  }

  private boolean isWorthJoining(List<Block> run, Block next) {
    int width = next.end() - run.get(0).start();
    return next.table().holdsBits()
        ? width <= MOST_BITS
        : width <= maxRegisters
            && next.start() - run.get(run.size() - 1).end() <= MOST_SKIPPED_REGISTERS;
  }

  /**
   * Some devices refuse half a float, so the marker is made of whole groups. Its length differs
   * from that of any single group, so that another read of its length can be split in two. If
   * possible it also differs from the reads of a full reading, which then need no split.
   */
  private List<Block> findMarker() {
    List<List<Block>> runs = runsOf(inUse);
    List<Block> fullReading = runs.stream().map(Block::joining).toList();
    List<Block> found = List.of();
    for (List<Block> run : runs) {
      for (int count = 2; count <= run.size() && !run.get(0).table().holdsBits(); count++) {
        Block start = Block.joining(run.subList(0, count));
        if (groups.stream().filter(Block::isReadable).noneMatch(start::hasShapeOf)) {
          if (fullReading.stream().noneMatch(start::hasShapeOf)) {
            return run.subList(0, count);
          }
          found = found.isEmpty() ? run.subList(0, count) : found;
        }
      }
    }
    return found;
  }
}
