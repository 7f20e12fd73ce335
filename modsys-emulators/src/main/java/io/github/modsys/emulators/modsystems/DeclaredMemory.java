package io.github.modsys.emulators.modsystems;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** A memory made of values that are declared one by one. */
public final class DeclaredMemory implements Memory {
  /** Fills the bytes next to the values, so that a driver that does not mask them fails. */
  private static final byte SPARE = (byte) 0xA5;

  private record Value(int address, int length, IntSupplier getter, @Nullable IntConsumer setter) {
    boolean overlaps(int first, int count) {
      return first < address + length && address < first + count;
    }
  }

  private final List<Value> values = new ArrayList<>();
  private final int reference;
  private final Runnable restarter;

  /** Creates an empty memory, whose identity has this program reference. */
  public DeclaredMemory(int reference, Runnable restarter) {
    this.reference = reference;
    this.restarter = restarter;
  }

  /** Adds a value, which is read-only if it has no setter. */
  public void declare(int address, int length, IntSupplier getter, @Nullable IntConsumer setter) {
    if (holdsAny(address, length)) {
      throw new IllegalArgumentException(
          "the value at 0x%X overlaps one that is declared already".formatted(address));
    }
    values.add(new Value(address, length, getter, setter));
  }

  @Override
  public byte[] identity() {
    return HexFormat.of().parseHex("10000043%04X2000010120002020202020".formatted(reference));
  }

  @Override
  public byte @Nullable [] read(int address, int length) {
    boolean exists = holdsAny(address, 2) && holdsAny(address + length - 2, 2);
    return exists ? snapshot(address, length).read(address, length) : null;
  }

  @Override
  public boolean write(int address, byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      // A mask write covers a whole register, and leaves a spare byte as it was.
      if (!holdsAny(address + i, 1) && bytes[i] != SPARE) {
        return false;
      }
    }
    List<Value> hit = values.stream().filter(it -> it.overlaps(address, bytes.length)).toList();
    if (hit.isEmpty() || hit.stream().anyMatch(value -> value.setter == null)) {
      return false;
    }
    Block block = snapshot(address, bytes.length);
    block.write(address, bytes);
    hit.forEach(it -> Objects.requireNonNull(it.setter).accept(block.get(it.address, it.length)));
    return true;
  }

  @Override
  public void restart() {
    restarter.run();
  }

  private boolean holdsAny(int address, int length) {
    return values.stream().anyMatch(value -> value.overlaps(address, length));
  }

  /** Returns these bytes as they are now, with the whole of each value that they touch. */
  private Block snapshot(int address, int length) {
    Block block = new Block(address - 3, address + length + 2);
    for (int i = 0; i < length; i++) {
      block.put(address + i, 1, SPARE);
    }
    for (Value value : values) {
      if (value.overlaps(address, length)) {
        block.put(value.address, value.length, value.getter.getAsInt());
      }
    }
    return block;
  }
}
