package io.github.modsys.emulators.modsystems;

import java.util.Arrays;

/** A range of a device's memory. Values are stored with their low byte first. */
public final class Block {
  private final int start;
  private final byte[] bytes;

  /** Creates the range between two addresses, both included, filled with zeros. */
  public Block(int first, int last) {
    start = first;
    bytes = new byte[last - first + 1];
  }

  /** Tells whether all these bytes lie in the block. */
  public boolean holds(int address, int length) {
    return address >= start && address + length <= start + bytes.length;
  }

  /** Stores the low bytes of a value. */
  public void put(int address, int length, int value) {
    for (int i = 0; i < length; i++) {
      bytes[address - start + i] = (byte) (value >> (8 * i));
    }
  }

  /** Returns a value, which has a sign only if it has four bytes. */
  public int get(int address, int length) {
    int value = 0;
    for (int i = 0; i < length; i++) {
      value |= (bytes[address - start + i] & 0xFF) << (8 * i);
    }
    return value;
  }

  /** Returns a copy of some bytes. */
  public byte[] read(int address, int length) {
    return Arrays.copyOfRange(bytes, address - start, address - start + length);
  }

  public void write(int address, byte[] written) {
    System.arraycopy(written, 0, bytes, address - start, written.length);
  }

  /** Returns a byte's bit at this position if the condition holds, and otherwise zero. */
  public static int bit(int position, boolean set) {
    return set ? 1 << position : 0;
  }
}
