package io.github.modsys.common;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An immutable sequence of bytes that compares by content, so that records can hold it. */
public final class Bytes {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final byte[] bytes;

  private Bytes(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Returns a copy of the array. */
  public static Bytes of(byte[] bytes) {
    return new Bytes(bytes.clone());
  }

  /** Wraps the array without a copy. The caller must not change it afterwards. */
  public static Bytes taking(byte[] bytes) {
    return new Bytes(bytes);
  }

  /** Returns a copy of part of the array. */
  public static Bytes of(byte[] bytes, int offset, int length) {
    return new Bytes(Arrays.copyOfRange(bytes, offset, offset + length));
  }

  /** Returns the number of bytes. */
  public int size() {
    return bytes.length;
  }

  /** Returns one byte, 0 to 255. */
  public int get(int index) {
    return bytes[index] & 0xFF;
  }

  /** Returns the bytes in a new array. */
  public byte[] toArray() {
    return bytes.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Returns the bytes as the manuals print them, such as {@code F0 11 85 BC}. */
  @Override
  public String toString() {
    return HEX.formatHex(bytes);
  }
}
