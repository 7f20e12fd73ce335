package io.github.modsys.emulators.ce2ar00;

import io.github.modsys.emulators.Ce2ar00Emulator.Setting;
import io.github.modsys.emulators.spi.Circuit;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A CE2AR00's sixteen keys, its pages of settings, and its display. */
public final class Keypad {
  private enum Page {
    STOP("", Setting.STOP_PRESET, 1_000_000),
    SLOW_DOWN("1 ", Setting.SLOW_DOWN, 10_000),
    PRESET_2("2 ", Setting.PRESET_2, 10_000),
    PRESET_3("3 ", Setting.PRESET_3, 10_000),
    PROTOCOL("4 ", null, 10_000),
    CORRECTION("5 ", Setting.CORRECTION, 1_000),
    ADDED("6 ", Setting.ADDED_LENGTH, 10_000),
    TO_SEND("A ", null, 1_000_000);

    final String label;
    final @Nullable Setting setting;

    /** Typed digits come in from the right, and drop off at this power of ten. */
    final int limit;

    Page(String label, @Nullable Setting setting, int limit) {
      this.label = label;
      this.setting = setting;
      this.limit = limit;
    }

    Page next() {
      return switch (this) {
        case STOP -> SLOW_DOWN;
        case SLOW_DOWN -> PRESET_2;
        case PRESET_2 -> PRESET_3;
        case PRESET_3 -> PROTOCOL;
        case CORRECTION -> ADDED;
        case ADDED -> CORRECTION;
        case PROTOCOL, TO_SEND -> STOP;
      };
    }
  }

  private static final long LONG_PRESS = 3_000_000_000L;

  private final Unit unit;
  private final Map<Page, Integer> edited = new EnumMap<>(Page.class);
  private @Nullable Page page;
  private boolean typing;
  private long longPressAt = Circuit.NEVER;
  private long flashUntil;
  private int flashed;

  Keypad(Unit unit) {
    this.unit = unit;
  }

  /** Closes the open page, and drops what was typed. */
  void reset() {
    edited.clear();
    turnTo(null);
    longPressAt = Circuit.NEVER;
    flashUntil = 0;
  }

  long settle(long now) {
    if (now >= longPressAt) {
      longPressAt = Circuit.NEVER;
      turnTo(Page.CORRECTION);
    }
    return longPressAt;
  }

  void flash(int centimetres) {
    flashed = centimetres;
    flashUntil = unit.circuit.now() + unit.serial.presetShown;
  }

  /** Presses * now, and releases it after this time or at the next key. */
  public void holdStar(long nanos) {
    boolean opens = unit.isRunning() && page == null && nanos >= LONG_PRESS;
    press('*');
    longPressAt = opens ? unit.circuit.now() + LONG_PRESS : Circuit.NEVER;
  }

  public void press(char key) {
    longPressAt = Circuit.NEVER;
    Page open = page;
    if (!unit.isRunning()) {
      return;
    }
    if (key == '*') {
      turnTo(open == null ? Page.STOP : open.next());
    } else if (open == null) {
      if (key == 'A') {
        turnTo(Page.TO_SEND);
      } else if (key == 'B') {
        unit.meter.reset();
      }
    } else if (key == '#') {
      close(open);
    } else if (key == 'D' && open == Page.CORRECTION) {
      edited.put(open, -valueOn(open));
    } else if (key >= '0' && key <= '9') {
      edited.put(open, ((typing ? Math.abs(valueOn(open)) * 10 : 0) + key - '0') % open.limit);
      typing = true;
    }
  }

  /** Returns what the display shows, without the blanks on its left. */
  public String display() {
    Page open = page;
    if (!unit.isRunning()) {
      return !unit.isPowered() ? "" : unit.offersNegativeCounting() ? "--" : "00";
    }
    if (open == Page.PROTOCOL) {
      return open.label + new StringBuilder(Settings.padded(valueOn(open), 4)).insert(2, '.');
    }
    return (open == null ? "" : open.label) + shownNumber();
  }

  /** Returns the number on the display, with its point. */
  BigDecimal shownNumber() {
    Page open = page;
    if (open != null) {
      return BigDecimal.valueOf(valueOn(open), open == Page.CORRECTION ? 1 : 2);
    }
    if (unit.circuit.now() < flashUntil) {
      return BigDecimal.valueOf(flashed, 2);
    }
    return unit.isActive(Unit.Terminal.VT)
        ? BigDecimal.valueOf(unit.meter.totaliser())
        : BigDecimal.valueOf(unit.meter.centimetres(), 2);
  }

  private void turnTo(@Nullable Page next) {
    page = next;
    typing = false;
  }

  private int valueOn(Page open) {
    int stored = open.setting == null ? 0 : unit.settings.get(open.setting);
    return edited.getOrDefault(
        open, open == Page.PROTOCOL ? Integer.parseInt(unit.settings.setting4()) : stored);
  }

  private void close(Page open) {
    if (open == Page.TO_SEND) {
      unit.serial.send(valueOn(open));
    }
    edited.forEach(
        (changed, value) -> {
          if (changed.setting != null) {
            unit.settings.set(changed.setting, value);
          } else if (changed == Page.PROTOCOL && Settings.isValidSetting4(value)) {
            unit.settings.setSetting4(Settings.padded(value, 4));
            unit.serial.reset();
          }
        });
    reset();
  }
}
