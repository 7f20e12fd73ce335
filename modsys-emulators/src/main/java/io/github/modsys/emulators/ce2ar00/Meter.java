package io.github.modsys.emulators.ce2ar00;

import io.github.modsys.emulators.Ce2ar00Emulator.Setting;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Output;
import io.github.modsys.emulators.spi.PulseCounter;

/**
 * The count, the totaliser and the three outputs. Lengths are in thousandths of a centimetre. A
 * corrected pulse is then a whole number, so rounding errors cannot add up.
 */
public final class Meter {
  private static final long CENTIMETRE = 1_000;
  private static final long STOP_TIME = 1_000_000_000;
  private static final long LABEL_TIME = 500_000_000;
  private static final int CP25_PULSES = 25;
  private static final long NONE = Long.MAX_VALUE;

  public final Output slowDown;

  public final Output stop;

  public final Output p25;

  private final Circuit circuit;
  private final Settings settings;
  private long count;
  private long total;

  /** How far ahead the seam's stop, or the stop after a reset, lies. */
  private long toExtraStop = NONE;

  private long stopUntil;
  private long labelUntil;
  private long cp25Left;

  Meter(Circuit circuit, Settings settings) {
    this.circuit = circuit;
    this.settings = settings;
    slowDown = circuit.output("the CE2AR00's slow-down relay");
    stop = circuit.output("the CE2AR00's stop relay");
    p25 = circuit.output("the CE2AR00's P/25 output");
  }

  /** Returns the centimetres that the display shows. */
  public long centimetres() {
    return inSixPlaces(count / CENTIMETRE);
  }

  /** Sets the count, without firing an output. */
  public void setCentimetres(long centimetres) {
    count = centimetres * CENTIMETRE;
  }

  /** Returns the whole metres that the totaliser shows. */
  public long totaliser() {
    return inSixPlaces(total / (100 * CENTIMETRE));
  }

  public void setTotaliser(long metres) {
    total = metres * 100 * CENTIMETRE;
  }

  void reset() {
    count = 0;
    if (settings.stopsAfterReset()) {
      armExtraStop();
    }
  }

  void seamDetected() {
    if (!settings.stopsAfterReset() && toExtraStop == NONE) {
      armExtraStop();
    }
  }

  void addSetting6() {
    if (centimetres() != 0) {
      move(length(Setting.ADDED_LENGTH));
    }
  }

  /** Counts pulses that all go one way. */
  void count(long pulses) {
    cp25Left = Math.max(0, cp25Left - Math.abs(pulses));
    move(pulses * step());
  }

  void dropOutputs() {
    stopUntil = 0;
    labelUntil = 0;
    cp25Left = 0;
    toExtraStop = NONE;
  }

  /** Sets the outputs, and returns when time alone will next change one. */
  long drive(boolean powered) {
    long now = circuit.now();
    long slow = length(Setting.SLOW_DOWN);
    stop.set(now < stopUntil);
    slowDown.set(powered && (stop.isOn() || Math.min(toPreset(), toExtraStop) <= slow));
    p25.set(now < labelUntil || cp25Left > 0);
    return Math.min(
        now < stopUntil ? stopUntil : Circuit.NEVER, now < labelUntil ? labelUntil : Circuit.NEVER);
  }

  /** Returns how many pulses forwards can next change an output. */
  long pulsesUp() {
    long slow = length(Setting.SLOW_DOWN);
    long toStop = Math.min(toPreset(), toExtraStop);
    long ahead = toStop != NONE && toStop > slow ? toStop - slow : toStop;
    ahead = Math.min(ahead, toMultiple(length(Setting.PRESET_3)));
    return withCp25(ahead == NONE ? PulseCounter.FAR : (ahead + step() - 1) / step());
  }

  /** Returns how many pulses backwards can next change an output. */
  long pulsesDown() {
    long slow = length(Setting.SLOW_DOWN);
    long preset = length(Setting.STOP_PRESET);
    long behind = toExtraStop <= slow ? slow - toExtraStop : NONE;
    if (toPreset() <= slow) {
      behind = Math.min(behind, slow - toPreset());
    } else if (slow > 0 && preset > 0 && count >= preset) {
      behind = Math.min(behind, count % preset);
    }
    boolean stuck = !settings.countsBelowZero && count <= 0;
    return withCp25(behind == NONE || stuck ? PulseCounter.FAR : behind / step() + 1);
  }

  private long withCp25(long pulses) {
    return cp25Left > 0 ? Math.min(pulses, cp25Left) : pulses;
  }

  private void move(long wanted) {
    long by = settings.countsBelowZero ? wanted : Math.max(wanted, -Math.max(0, count));
    if (by >= toMultiple(length(Setting.PRESET_3))) {
      if (settings.appliesLabels()) {
        labelUntil = circuit.now() + LABEL_TIME;
      } else {
        cp25Left = CP25_PULSES;
      }
    }
    boolean atPreset = by >= toPreset();
    if (atPreset || by >= toExtraStop) {
      stopUntil = circuit.now() + STOP_TIME;
    }
    toExtraStop = toExtraStop == NONE || by >= toExtraStop ? NONE : toExtraStop - by;
    count += by;
    total += by;
    if (atPreset && settings.restartsAtPreset) {
      count %= length(Setting.STOP_PRESET);
    }
  }

  private void armExtraStop() {
    toExtraStop = length(Setting.PRESET_2) == 0 ? NONE : length(Setting.PRESET_2);
  }

  private long toPreset() {
    return toMultiple(length(Setting.STOP_PRESET));
  }

  /** Returns the distance to the next positive multiple of a length. A length of zero is unused. */
  private long toMultiple(long length) {
    return length == 0 ? NONE : (Math.max(0, count) / length + 1) * length - count;
  }

  private long length(Setting setting) {
    return settings.get(setting) * CENTIMETRE;
  }

  private long step() {
    return CENTIMETRE + settings.get(Setting.CORRECTION);
  }

  /** A minus sign takes one of the display's six places. */
  private static long inSixPlaces(long number) {
    return number % (number < 0 ? 100_000 : 1_000_000);
  }
}
