package io.github.modsys.emulators.p211;

import static io.github.modsys.emulators.P211Parameter.COUNT_UP;
import static io.github.modsys.emulators.P211Parameter.LOCKED_PRESET_2;
import static io.github.modsys.emulators.P211Parameter.LOCK_PRESET_2;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_OFF;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static io.github.modsys.emulators.P211Parameter.STOP_WHILE_ON;
import static io.github.modsys.emulators.P211Parameter.TARE;
import static io.github.modsys.emulators.P211Parameter.TOTALISER_DIVIDER;
import static io.github.modsys.emulators.P211Parameter.TOTALISE_CYCLES;

import io.github.modsys.emulators.p211.Settings.Counting;
import io.github.modsys.emulators.p211.Settings.Function;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Output;
import io.github.modsys.emulators.spi.PulseCounter;

/**
 * The state that a P211 keeps through a power cut: count, totaliser, presets, outputs and timer.
 */
public final class Counter {
  private static final int FIRST_PRESET = 1_000;
  private static final int[] TOTALISER_DIVIDERS = {1, 10, 100};

  private final Circuit circuit;
  private final Output relay1;
  private final Output relay2;
  private final Threshold threshold1 = new Threshold();
  private final Threshold threshold2 = new Threshold();
  private Settings settings;
  private long pulses;
  private long total;
  private int preset1;
  private int preset2;
  private boolean on1;
  private boolean on2;
  private boolean running = true;
  private long timerEnd = Circuit.NEVER;
  private long suspendedAt;
  private long resets;
  private long powerLoss;

  Counter(Circuit circuit, Output relay1, Output relay2, Settings settings) {
    this.circuit = circuit;
    this.relay1 = relay1;
    this.relay2 = relay2;
    this.settings = settings;
    erase();
  }

  /** Returns the count in the display's units, however far outside the display's range. */
  public long count() {
    return settings.prescaler.shown(pulses);
  }

  /** Moves the count to the nearest pulse, as if it had counted there in one step. */
  public void setCount(long value) {
    pulses = settings.prescaler.nearest(value);
    if (running) {
      updateOutputs();
    }
  }

  /** Sets how many of the display's units the count loses in a power cut. */
  public void setPowerLoss(long digits) {
    powerLoss = digits;
  }

  /** Takes the count back as a power cut does, but not beyond where a reset puts it. */
  public void losePower() {
    long counted = direction() * (pulses - loaded());
    pulses -= direction() * Math.min(Math.max(0, counted), settings.prescaler.nearest(powerLoss));
  }

  /** Returns the totaliser as it is shown, however far outside the display's range. */
  public long totaliser() {
    return total / totaliserDivider();
  }

  /** Sets what the totaliser shows. */
  public void setTotaliser(long value) {
    total = value * totaliserDivider();
  }

  private int totaliserDivider() {
    return settings.is(TOTALISE_CYCLES) ? 1 : TOTALISER_DIVIDERS[settings.get(TOTALISER_DIVIDER)];
  }

  public int preset1() {
    return preset1;
  }

  public int preset2() {
    return preset2;
  }

  /** Stores both presets. A latching output sees them at the next count, a comparison at once. */
  public void setPresets(int first, int second) {
    preset1 = first;
    preset2 = second;
    placeThresholds();
    threshold1.armUnlessMetAt(pulses);
    threshold2.armUnlessMetAt(pulses);
    compare();
  }

  /** Returns how many resets there have been, of all five kinds. */
  public long resets() {
    return resets;
  }

  /** Puts everything back to how a new device starts. */
  void erase() {
    beginWith(
        FIRST_PRESET, settings.is(LOCK_PRESET_2) ? settings.get(LOCKED_PRESET_2) : FIRST_PRESET);
  }

  /** Starts as a new device does, but with these presets. */
  public void beginWith(int first, int second) {
    total = 0;
    on1 = false;
    on2 = false;
    timerEnd = Circuit.NEVER;
    preset1 = first;
    preset2 = second;
    placeThresholds();
    load();
    on1 = isComparing() && threshold1.isMetAt(pulses);
    on2 = isComparing() && threshold2.isMetAt(pulses);
    setRelays();
  }

  /** Takes new settings. The count keeps its pulses, whatever they are now worth. */
  void configure(Settings next) {
    settings = next;
    on1 &= next.presets() >= 1;
    on2 &= next.presets() == 2;
    if (!on1 || relayNanos() == 0) {
      timerEnd = Circuit.NEVER;
    }
    setPresets(preset1, next.is(LOCK_PRESET_2) ? next.get(LOCKED_PRESET_2) : preset2);
    setRelays();
  }

  private void placeThresholds() {
    Prescaler prescaler = settings.prescaler;
    if (isComparing()) {
      threshold1.atOrAbove(prescaler.atLeast(preset1));
      threshold2.atOrBelow(prescaler.atMost(preset2));
    } else if (settings.is(COUNT_UP)) {
      threshold1.atOrAbove(prescaler.atLeast(preset1));
      threshold2.atOrAbove(prescaler.atLeast(secondValue()));
    } else {
      threshold1.atOrBelow(0);
      threshold2.atOrBelow(prescaler.atMost(secondValue()));
    }
    if (settings.presets() < 1) {
      threshold1.never();
    }
    if (settings.presets() < 2) {
      threshold2.never();
    }
  }

  private long secondValue() {
    return settings.function == Function.DIFFERENCE ? (long) preset1 - preset2 : preset2;
  }

  private boolean isComparing() {
    return settings.function == Function.COMPARISON;
  }

  /** Tells whether output 1 keeps the device from counting. */
  boolean isStopped() {
    return on1 && settings.is(STOP_WHILE_ON);
  }

  /** Counts pulses from the inputs. The number is negative if the inputs reversed the direction. */
  void add(long given) {
    pulses += direction() * given;
    if (!settings.is(TOTALISE_CYCLES)) {
      total += given;
    }
    updateOutputs();
  }

  private int direction() {
    return settings.counting == Counting.ONE_WAY && !settings.is(COUNT_UP) ? -1 : 1;
  }

  /** Returns the pulses in one direction (1 or -1) until an output can change. */
  long distance(int inputDirection) {
    int direction = direction() * inputDirection;
    return Math.min(
        PulseCounter.FAR,
        Math.min(threshold1.distance(pulses, direction), threshold2.distance(pulses, direction)));
  }

  private void updateOutputs() {
    boolean first = threshold1.firesAt(pulses);
    boolean second = threshold2.firesAt(pulses);
    if (isComparing()) {
      compare();
    } else if (first && settings.function == Function.EXCLUSIVE) {
      on2 = false;
      switchOutput1(true);
    } else {
      on2 |= second;
      if (first || (second && settings.function == Function.EXCLUSIVE)) {
        switchOutput1(first);
      }
    }
    setRelays();
  }

  private void compare() {
    if (isComparing() && running) {
      // An automatic reset moves the count, and so may switch output 1 back, but not a third time.
      while (on1 != threshold1.isMetAt(pulses)) {
        switchOutput1(!on1);
      }
      on2 = threshold2.isMetAt(pulses);
      setRelays();
    }
  }

  private void switchOutput1(boolean on) {
    if (on != on1) {
      setOutput1(on);
      setRelays();
      if (settings.is(on ? RESET_WHEN_ON : RESET_WHEN_OFF)) {
        resets++;
        load();
      }
    }
  }

  private void setOutput1(boolean on) {
    if (on && !on1 && settings.is(TOTALISE_CYCLES)) {
      total++;
    }
    on1 = on;
    timerEnd = on && relayNanos() > 0 ? circuit.now() + relayNanos() : Circuit.NEVER;
  }

  private long relayNanos() {
    return isComparing() ? 0 : settings.get(RELAY_TIME) * 10L * Settings.MILLISECOND;
  }

  /** Resets as key R, the RESET input and power-on do. */
  void reset() {
    resets++;
    load();
    if (isComparing()) {
      setOutput1(threshold1.isMetAt(pulses));
      on2 = threshold2.isMetAt(pulses);
    } else {
      setOutput1(settings.presets() >= 1 && preset1 == 0);
      on2 =
          settings.presets() == 2
              && secondValue() == 0
              && !(on1 && settings.function == Function.EXCLUSIVE);
    }
    setRelays();
  }

  /** Keeps the count where a reset puts it, which moves with preset 1 when counting down. */
  void keepLoaded() {
    load();
    compare();
  }

  private long loaded() {
    return settings.prescaler.nearest(settings.is(COUNT_UP) ? settings.get(TARE) : preset1);
  }

  private void load() {
    pulses = loaded();
    threshold1.arm();
    threshold2.arm();
  }

  /** Turns output 1 off if its time is up. */
  void checkTimer() {
    if (timerEnd() <= circuit.now()) {
      switchOutput1(false);
    }
  }

  long timerEnd() {
    return running ? timerEnd : Circuit.NEVER;
  }

  /** Releases the relays and pauses the timer. */
  void suspend() {
    if (running) {
      running = false;
      suspendedAt = circuit.now();
      setRelays();
    }
  }

  /** Goes on from where the device was suspended, or from a reset. */
  void resume(boolean reset) {
    running = true;
    if (timerEnd != Circuit.NEVER) {
      timerEnd += circuit.now() - suspendedAt;
    }
    if (reset) {
      reset();
    }
    compare();
    setRelays();
  }

  private void setRelays() {
    // Where one relay takes over from the other, the two are never closed together.
    relay2.set(running && on2 && relay2.isOn());
    relay1.set(running && on1);
    relay2.set(running && on2);
  }
}
