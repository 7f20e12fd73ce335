package io.github.modsys.emulators;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.PulseCounter;
import io.github.modsys.emulators.spi.Timeline;
import java.util.function.IntSupplier;

/**
 * The block CTUD of a {@link K10}. It adds one when its {@link #input} is released and takes one
 * off when its {@link #downInput} is, wrapping between 65535 and 0. Its output turns on when the
 * value equals the preset, and stays on until a reset.
 */
public final class K10UpDownCounter extends K10Block {
  private static final long MODULUS = K10.TOP + 1;

  private final Input down;
  private final PulseCounter counter;

  K10UpDownCounter(Timeline timeline, IntSupplier preset) {
    super(timeline, "CTUD", preset);
    down = circuit.input("the down input of a CTUD");
    counter = PulseCounter.upDown(pulses, circuit.probe(down), PulseCounter.Edge.RELEASE, 0);
  }

  /** Returns the input that counts down. */
  public Input downInput() {
    return down;
  }

  @Override
  long take(long now) {
    return counter.take();
  }

  @Override
  long add(long taken, long now) {
    value = Math.floorMod(value + taken, MODULUS);
    long up = Math.floorMod(preset() - value, MODULUS);
    coil.set(coil.isOn() || up == 0);
    return coil.isOn() ? Circuit.NEVER : counter.next(up, MODULUS - up);
  }
}
