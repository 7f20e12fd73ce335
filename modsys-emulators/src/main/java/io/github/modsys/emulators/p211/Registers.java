package io.github.modsys.emulators.p211;

import io.github.modsys.emulators.modsystems.Block;
import io.github.modsys.emulators.modsystems.Memory;
import java.util.HexFormat;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A P211's memory as the master sees it. */
public final class Registers implements Memory {
  private static final int INPUTS = 0x7D0;
  private static final int OUTPUTS = 0x7D1;
  private static final int COPY_OF_PRESET_1 = 0x7D2;
  private static final int COPY_OF_PRESET_2 = 0x7D7;
  private static final int COUNT = 0x7E4;
  private static final int KEYS = 0x7E8;
  private static final int PRESET_1 = 0xBB8;
  private static final int PRESET_2 = 0xBBC;

  /** The unused bits that are set in the manual's example. */
  private static final int SPARE_BITS = 0xF0;

  /** Whether key R's bit returns to 0 as soon as it has acted. */
  public boolean keyClearsItself;

  private final Unit unit;
  private final Block status = new Block(INPUTS, KEYS + 1);
  private final Block presets = new Block(PRESET_1, PRESET_2 + 3);
  private int tearEach;
  private long carries;
  private int countLastRead;
  private OptionalInt totaliser = OptionalInt.empty();

  Registers(Unit unit) {
    this.unit = unit;
  }

  /** Shows the totaliser's four bytes at an address, and lets every address be read. */
  public void showTotaliserAt(int address) {
    if (overlaps(address, INPUTS, COPY_OF_PRESET_2 + 3)
        || overlaps(address, COUNT, KEYS + 1)
        || overlaps(address, PRESET_1, PRESET_2 + 3)) {
      throw new IllegalArgumentException(
          "a totaliser at 0x%X would overlap what the manual shows there".formatted(address));
    }
    totaliser = OptionalInt.of(address);
  }

  private static boolean overlaps(int totaliser, int first, int last) {
    return totaliser <= last && totaliser + 3 >= first;
  }

  /** Tears the read that follows one in so many carries, or none with 0. */
  public void setTornCarries(int each) {
    tearEach = each;
    carries = 0;
  }

  /** Returns the count as it is copied: torn, if its low byte is taken just before a carry. */
  private int copied(int count) {
    long moved = (long) count - countLastRead;
    boolean carried = count >> 8 != countLastRead >> 8 && Math.abs(moved) < 256;
    countLastRead = count;
    if (!carried || tearEach == 0 || ++carries % tearEach != 0) {
      return count;
    }
    return moved > 0 ? count | 0xFF : count & ~0xFF;
  }

  boolean holdsKeyR() {
    return (status.get(KEYS, 1) & 1) == 1;
  }

  /** Clears key R's bit if it is one that clears itself, and tells whether it did. */
  boolean letKeyClearItself() {
    if (keyClearsItself) {
      status.put(KEYS, 1, status.get(KEYS, 1) & ~1);
    }
    return keyClearsItself;
  }

  void forgetKeys() {
    status.put(KEYS, 2, 0);
  }

  @Override
  public byte[] identity() {
    return HexFormat.of().parseHex("0002074D0037200012072004436D70546F");
  }

  @Override
  public byte @Nullable [] read(int address, int length) {
    boolean readsCount = address <= COUNT && COUNT < address + length;
    if (totaliser.isEmpty()) {
      Block block = status.holds(address, length) ? updatedStatus(readsCount) : updatedPresets();
      return block.holds(address, length) ? block.read(address, length) : null;
    }
    Block all = new Block(0, 0xFFFF);
    all.write(INPUTS, updatedStatus(readsCount).read(INPUTS, KEYS + 2 - INPUTS));
    all.write(PRESET_1, updatedPresets().read(PRESET_1, 8));
    all.put(totaliser.getAsInt(), 4, (int) unit.counter.totaliser());
    return all.holds(address, length) ? all.read(address, length) : null;
  }

  private Block updatedStatus(boolean readsCount) {
    int outputs = Block.bit(3, unit.relay1.isOn()) | Block.bit(2, unit.relay2.isOn());
    status.put(INPUTS, 1, SPARE_BITS | unit.inputs.bits());
    status.put(OUTPUTS, 1, SPARE_BITS | outputs);
    status.put(COPY_OF_PRESET_1, 4, unit.counter.preset1());
    status.put(COPY_OF_PRESET_2, 4, unit.counter.preset2());
    int count = (int) unit.counter.count();
    status.put(COUNT, 4, readsCount ? copied(count) : count);
    return status;
  }

  private Block updatedPresets() {
    presets.put(PRESET_1, 4, unit.counter.preset1());
    presets.put(PRESET_2, 4, unit.counter.preset2());
    return presets;
  }

  @Override
  public boolean write(int address, byte[] bytes) {
    if (presets.holds(address, bytes.length)) {
      updatedPresets().write(address, bytes);
      unit.counter.setPresets(presets.get(PRESET_1, 4), presets.get(PRESET_2, 4));
      return true;
    }
    if (address >= KEYS && status.holds(address, bytes.length)) {
      status.write(address, bytes);
      return true;
    }
    return false;
  }

  @Override
  public void restart() {
    unit.restart();
  }
}
