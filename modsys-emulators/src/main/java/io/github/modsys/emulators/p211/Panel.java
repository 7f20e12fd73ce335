package io.github.modsys.emulators.p211;

import static io.github.modsys.emulators.P211Parameter.DECIMALS;
import static io.github.modsys.emulators.P211Parameter.LOCK_PRESET_2;

import io.github.modsys.emulators.P211Emulator.Alarm;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.emulators.P211Panel.Led;
import io.github.modsys.emulators.p211.Unit.Mode;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Output;
import io.github.modsys.spi.Ranges;
import java.util.EnumSet;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys, the display and the two lamps. */
public final class Panel {
  private enum Screen {
    COUNT,
    TOTALISER,
    PRESET_1,
    PRESET_2
  }

  private static final long IDLE_TIMEOUT = 10 * Settings.SECOND;
  private static final long HOLD_TO_RESTART = 3 * Settings.SECOND;

  private final Unit unit;
  private final Set<P211Key> held = EnumSet.noneOf(P211Key.class);
  private Screen screen = Screen.COUNT;
  private @Nullable Digits edit;
  private @Nullable ConfigMenu menu;
  private long idleAt = Circuit.NEVER;
  private long restartAt = Circuit.NEVER;

  Panel(Unit unit) {
    this.unit = unit;
  }

  public void hold(P211Key key) {
    if (!held.add(key)) {
      return;
    }
    if ((key == P211Key.S && isHeld(P211Key.UP)) || (key == P211Key.UP && isHeld(P211Key.S))) {
      restartAt = unit.circuit.now() + HOLD_TO_RESTART;
    } else if (unit.mode() == Mode.RUNNING) {
      operate(key);
    } else if (unit.mode() == Mode.CONFIGURING && menu != null) {
      menu.press(key);
    } else if (unit.mode() == Mode.ALARMED && key == P211Key.S) {
      unit.acknowledge();
    }
  }

  public void release(P211Key key) {
    held.remove(key);
    if (key == P211Key.S || key == P211Key.UP) {
      restartAt = Circuit.NEVER;
    }
  }

  /** Edits preset 1 or 2 and accepts the edit, if an operator could. */
  public void enterPreset(int number, int value) {
    Settings settings = unit.settings();
    Ranges.check("preset " + number, value, settings.lowest(), settings.highest());
    String refusal = "preset " + number + " cannot be entered on the panel: ";
    if (!unit.isRunning()) {
      throw new IllegalStateException(refusal + "the device is not running");
    }
    if (number > settings.presets()) {
      throw new IllegalStateException(refusal + "parameter Func leaves it out");
    }
    if (number == 2 && settings.is(LOCK_PRESET_2)) {
      throw new IllegalStateException(refusal + "parameter bLS2 locks it");
    }
    screen = number == 1 ? Screen.PRESET_1 : Screen.PRESET_2;
    edit = new Digits(value, width(), settings.get(DECIMALS), true);
    acceptEdit();
    showCount();
  }

  boolean isHeld(P211Key key) {
    return held.contains(key);
  }

  private void operate(P211Key key) {
    if (key == P211Key.S) {
      acceptEdit();
      screen = nextScreen();
    } else if (key == P211Key.UP && edit != null) {
      edit.up();
    } else if (key == P211Key.LEFT && canEdit()) {
      if (edit == null) {
        Settings settings = unit.settings();
        edit = new Digits(shown(), settings.config.digits(), settings.get(DECIMALS), true);
      }
      edit.left();
    }
    boolean preset = screen == Screen.PRESET_1 || screen == Screen.PRESET_2;
    idleAt = preset ? unit.circuit.now() + IDLE_TIMEOUT : Circuit.NEVER;
  }

  private boolean canEdit() {
    return screen == Screen.PRESET_1
        || (screen == Screen.PRESET_2 && !unit.settings().is(LOCK_PRESET_2));
  }

  private void acceptEdit() {
    if (edit != null) {
      Counter counter = unit.counter;
      counter.setPresets(
          screen == Screen.PRESET_1 ? edit.value() : counter.preset1(),
          screen == Screen.PRESET_2 ? edit.value() : counter.preset2());
      edit = null;
    }
  }

  private Screen nextScreen() {
    int presets = unit.settings().presets();
    return switch (screen) {
      case COUNT -> Screen.TOTALISER;
      case TOTALISER -> presets >= 1 ? Screen.PRESET_1 : Screen.COUNT;
      case PRESET_1 -> presets == 2 ? Screen.PRESET_2 : Screen.COUNT;
      case PRESET_2 -> Screen.COUNT;
    };
  }

  void checkTimers() {
    long now = unit.circuit.now();
    if (now >= idleAt) {
      showCount();
    }
    if (now >= restartAt) {
      restartAt = Circuit.NEVER;
      if (unit.isPowered()) {
        unit.restart();
      }
    }
  }

  long nextTimer() {
    return Math.min(idleAt, restartAt);
  }

  /** Goes back to the count, and drops an edit. */
  void showCount() {
    screen = Screen.COUNT;
    edit = null;
    idleAt = Circuit.NEVER;
  }

  boolean showsTotaliser() {
    return screen == Screen.TOTALISER;
  }

  boolean asksForConfiguration() {
    return isHeld(P211Key.UP) && !isHeld(P211Key.S);
  }

  void openConfiguration(boolean afterAlarm) {
    menu = new ConfigMenu(unit, afterAlarm ? text(Alarm.CONFIGURATION) : "ConF");
  }

  /** Returns what the display shows. */
  public String text() {
    return switch (unit.mode()) {
      case OFF -> "";
      case STARTING -> startUpText();
      case ALARMED -> text(unit.alarm());
      case CONFIGURING -> menu == null ? "" : menu.text();
      case RUNNING ->
          edit == null
              ? Digits.show(shown(), showsTotaliser() ? 0 : unit.settings().get(DECIMALS), width())
              : edit.text(width());
    };
  }

  private String text(@Nullable Alarm alarm) {
    int code = alarm == Alarm.MEMORY ? 100 : alarm == Alarm.CONFIGURATION ? 101 : 102;
    return (width() == 4 ? "E." : "Err.") + code;
  }

  private String startUpText() {
    if (width() == 6) {
      return "P211.00";
    }
    return unit.nanosSinceStart() < Unit.START_UP / 2 ? "P211" : "r.00";
  }

  /** Returns the screen's number, held at the display's limits. */
  private int shown() {
    long value =
        switch (screen) {
          case COUNT -> unit.counter.count();
          case TOTALISER -> unit.counter.totaliser();
          case PRESET_1 -> unit.counter.preset1();
          case PRESET_2 -> unit.counter.preset2();
        };
    return (int) Math.max(unit.settings().lowest(), Math.min(unit.settings().highest(), value));
  }

  private int width() {
    return unit.config().digits();
  }

  /** Returns the blinking digit, counted from the right. */
  public OptionalInt blinkingDigit() {
    if (unit.mode() == Mode.CONFIGURING && menu != null) {
      return menu.blinkingDigit();
    }
    return unit.isRunning() && edit != null ? edit.blinking(width()) : OptionalInt.empty();
  }

  /** Tells whether all the decimal points blink. */
  public boolean pointsBlink() {
    return unit.isRunning() && showsTotaliser();
  }

  /** Returns the upper lamp. */
  public Led led1() {
    return led(Screen.PRESET_1, unit.relay1);
  }

  /** Returns the lower lamp. */
  public Led led2() {
    return led(Screen.PRESET_2, unit.relay2);
  }

  private Led led(Screen preset, Output relay) {
    if (unit.isRunning() && screen == preset) {
      return Led.BLINKING;
    }
    return relay.isOn() ? Led.ON : Led.OFF;
  }
}
