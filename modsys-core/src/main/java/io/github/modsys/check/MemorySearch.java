package io.github.modsys.check;

import io.github.modsys.ModSystemsDevice;
import io.github.modsys.spi.Ranges;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;

/**
 * Finds where a ModSystems device keeps a number that its display shows, such as a P211's
 * totaliser. Each call of {@link #find} keeps only the places that have held every number so far.
 *
 * <p>It only reads. But no manual says that every address is harmless to read, so <b>stop the
 * machine first</b>. A search is for one thread.
 */
public final class MemorySearch {
  private static final int LAST_ADDRESS = 0xFFFF;
  private static final int WIDEST = 4;

  private final ModSystemsDevice device;
  private final int first;
  private final int last;

  /** For each address that may still hold the number, the most bytes that the number may have. */
  private Map<Integer, Integer> candidates = new TreeMap<>();

  private IntConsumer progress = percent -> {};
  private boolean negativeSeen;
  private int refusedBytes;

  private MemorySearch(ModSystemsDevice device, int first, int last) {
    this.device = Objects.requireNonNull(device, "device");
    this.first = first;
    this.last = last;
  }

  /**
   * Begins a search near the addresses that the manuals give: 0x080 to 0x1FF for a model whose name
   * begins with C1, and 0x700 to 0xCFF for a P211 and any other. It asks the device for its
   * identity.
   */
  public static MemorySearch nearDocumented(ModSystemsDevice device) {
    return device.identity().model().startsWith("C1")
        ? between(device, 0x080, 0x1FF)
        : between(device, 0x700, 0xCFF);
  }

  /** Begins a search from one address to a higher one. No byte outside them is read. */
  public static MemorySearch between(ModSystemsDevice device, int first, int last) {
    Ranges.check("the first address", first, 0, LAST_ADDRESS - 1);
    Ranges.check("the last address", last, first + 1, LAST_ADDRESS);
    MemorySearch search = new MemorySearch(device, first, last);
    for (int address = first; address <= last; address++) {
      search.candidates.put(address, WIDEST);
    }
    return search;
  }

  /** Begins a search among places that an earlier search has found. */
  public static MemorySearch among(ModSystemsDevice device, Collection<Integer> addresses) {
    MemorySearch search = new MemorySearch(device, 0, LAST_ADDRESS);
    for (int address : addresses) {
      search.candidates.put(Ranges.check("an address", address, 0, LAST_ADDRESS), WIDEST);
    }
    return search;
  }

  /** Sets a listener that gets the progress of {@link #find} in percent, after each request. */
  public MemorySearch onProgress(IntConsumer listener) {
    this.progress = Objects.requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Reads the places that may still hold the number, and skips what the device refuses. The number
   * must stand still meanwhile.
   *
   * @param digits what the display shows, without its decimal point: 1250 for 12.50
   * @return the places that are left, in the order of their addresses
   * @throws io.github.modsys.ModSysException if the device falls silent or the line fails. The
   *     search is then as it was before this call
   */
  public List<Place> find(long digits) {
    if (digits < Integer.MIN_VALUE || digits > 0xFFFF_FFFFL) {
      throw new IllegalArgumentException(digits + " does not fit four bytes");
    }
    BitSet wanted = new BitSet();
    candidates.keySet().forEach(at -> wanted.set(at, Math.min(at + WIDEST, last + 1)));
    MemoryCopy memory = new MemoryCopy(device, first, wanted, progress);
    refusedBytes = memory.refusedBytes();
    negativeSeen |= digits < 0;
    Map<Integer, Integer> left = new TreeMap<>();
    List<Place> places = new ArrayList<>();
    candidates.forEach(
        (address, most) -> {
          int bytes = Math.min(most, memory.bytesThatMatch(address, digits));
          if (fits(digits, bytes)) {
            left.put(address, bytes);
            boolean signed = negativeSeen || (bytes == WIDEST && digits <= Integer.MAX_VALUE);
            places.add(new Place(address, (signed ? "int" : "uint") + Byte.SIZE * bytes));
          }
        });
    candidates = left;
    return List.copyOf(places);
  }

  /** Returns how many bytes the latest {@link #find} skipped because the device refused them. */
  public int refusedBytes() {
    return refusedBytes;
  }

  private boolean fits(long digits, int bytes) {
    int bits = Byte.SIZE * bytes;
    // A map has no type for one byte with a sign.
    return negativeSeen
        ? bytes > 1 && (digits < 0 ? ~digits : digits) >> (bits - 1) == 0
        : bytes > 0 && digits >> bits == 0;
  }

  /** A place in memory that holds the number. Immutable. */
  public static final class Place {
    private final int address;
    private final String type;

    private Place(int address, String type) {
      this.address = address;
      this.type = type;
    }

    /** Returns the address of the number's lowest byte. */
    public int address() {
      return address;
    }

    /**
     * Returns the widest type that fits, as a map names it, such as {@code int32}. A shorter number
     * that is followed by zeros looks the same. Fewer than four bytes have a sign only if a
     * negative number was found.
     */
    public String type() {
      return type;
    }

    /** Returns a text such as {@code 0x7F0 int32}. */
    @Override
    public String toString() {
      return "0x%X %s".formatted(address, type);
    }
  }
}
