package io.github.modsys.check;

import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSystemsDevice;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/** A copy of the parts of a device's memory that are wanted and that the device lets us read. */
final class MemoryCopy {
  private static final int LONGEST_READ = 250;

  /** A read of two bytes at every third address finds any four readable bytes in a row. */
  private static final int STEP_AFTER_REFUSAL = 3;

  private final ModSystemsDevice device;
  private final int lowest;
  private final BitSet missing;
  private final BitSet copied = new BitSet();
  private final byte[] bytes = new byte[0x10000];

  /**
   * Reads the wanted bytes.
   *
   * @param lowest no address below this one is read
   */
  MemoryCopy(ModSystemsDevice device, int lowest, BitSet wanted, IntConsumer progress) {
    this.device = device;
    this.lowest = lowest;
    this.missing = (BitSet) wanted.clone();
    for (int start = wanted.nextSetBit(0); start >= 0; ) {
      int end = wanted.nextClearBit(start);
      copy(
          start,
          end,
          at -> progress.accept(100 * wanted.get(0, at).cardinality() / wanted.cardinality()));
      start = wanted.nextSetBit(end);
    }
    missing.andNot(copied);
  }

  int refusedBytes() {
    return missing.cardinality();
  }

  /** Returns how many bytes from an address, up to four, equal the number's lowest bytes. */
  int bytesThatMatch(int address, long number) {
    int count = 0;
    while (count < Integer.BYTES
        && copied.get(address + count)
        && bytes[address + count] == (byte) (number >> (Byte.SIZE * count))) {
      count++;
    }
    return count;
  }

  /**
   * A refusal does not say which byte is missing, so the reads get shorter until one is answered.
   */
  private void copy(int start, int end, IntConsumer reached) {
    int length = LONGEST_READ;
    for (int at = start; at < end; reached.accept(Math.min(at, end))) {
      length = Math.min(length, (end - at) / 2 * 2);
      if (length > 0 && read(at, length)) {
        // The last step may have skipped the first two readable bytes.
        for (int back = at - 1; back >= Math.max(start, at - 2) && !copied.get(back); back--) {
          read(back, 2);
        }
        at += length;
        length = Math.min(2 * length, LONGEST_READ);
      } else if (length > 2) {
        length = length / 4 * 2;
      } else {
        // A read covers two bytes, so a last single byte is read with the one before it.
        if (at > lowest && (length == 0 || copied.get(at - 1))) {
          read(at - 1, 2);
        }
        at += STEP_AFTER_REFUSAL;
      }
    }
  }

  private boolean read(int address, int length) {
    try {
      System.arraycopy(device.read(address, length), 0, bytes, address, length);
      copied.set(address, address + length);
      return true;
    } catch (DeviceRefusedException refused) {
      // Devices refuse an address with exception 2, 3 or 4. Any other refusal has another cause.
      if (!List.of(2, 3, 4).contains(refused.exceptionCode().orElse(0))) {
        throw refused;
      }
      return false;
    }
  }
}
