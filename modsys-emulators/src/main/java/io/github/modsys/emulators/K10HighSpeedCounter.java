package io.github.modsys.emulators;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Probe;
import io.github.modsys.emulators.spi.PulseCounter;
import io.github.modsys.emulators.spi.Timeline;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.function.IntSupplier;

/**
 * The high-speed counter of a {@link K10}. It loses no pulse, and its value may be negative. Its
 * output tells whether the value was at least the preset when the two were last compared: at each
 * count, as by an interrupt, or at each {@linkplain #setScanTime scan}.
 */
public final class K10HighSpeedCounter extends K10Block {
  /** What the two inputs carry. Pulses count on activation. */
  public enum Mode {
    /** An encoder's channels: one count a period, upwards when A leads B. */
    QUADRATURE,
    /** Pulses at A count up, and those at B down. */
    UP_DOWN,
    /** Pulses at A count up, or down while B is active. */
    PULSE_AND_DIRECTION
  }

  private final Input b;
  private final Input z;
  private final Input enable;
  private final Probe enabled;
  private final Probe mark;
  private final PulseCounter counter;
  private long marks;
  private int startValue;
  private boolean returnsToZero;
  private long scanTime;
  private long nextScan = Circuit.NEVER;

  K10HighSpeedCounter(Timeline timeline, IntSupplier preset, Mode mode) {
    super(timeline, "high-speed counter", preset);
    b = circuit.input("input B of a high-speed counter");
    z = circuit.input("input Z of a high-speed counter");
    enable = circuit.input("the enable input of a high-speed counter");
    Probe second = circuit.probe(b);
    enabled = circuit.probe(enable);
    // This probe is created last, so that the mark wins over the count that an encoder gives at the
    // same instant.
    mark = circuit.probe(z);
    PulseCounter.Edge edge = PulseCounter.Edge.ACTIVATION;
    counter =
        switch (mode) {
          case QUADRATURE -> PulseCounter.quadrature(pulses, second, edge, 0);
          case UP_DOWN -> PulseCounter.upDown(pulses, second, edge, 0);
          case PULSE_AND_DIRECTION -> PulseCounter.pulseAndDirection(pulses, second, edge, 0);
        };
  }

  /** Returns input B. Input A is {@link #input}. */
  public Input inputB() {
    return b;
  }

  /** Returns the input for an encoder's mark. Each activation loads the start value. */
  public Input inputZ() {
    return z;
  }

  /** Returns the input that must be active for pulses to count. It starts active. */
  public Input enableInput() {
    return enable;
  }

  /** Sets what a reset and the mark load, 0 to 65535 and by default 0, and loads it now. */
  public void setStartValue(int start) {
    Ranges.check("the start value", start, 0, K10.TOP);
    circuit.run(
        () -> {
          startValue = start;
          load();
        });
  }

  /**
   * Chooses whether the value returns to zero when it is found to have reached the preset. The
   * output is then on until the next comparison, and any overshoot is lost.
   */
  public void setReturnToZero(boolean returns) {
    circuit.run(() -> returnsToZero = returns);
  }

  /**
   * Makes the program compare once in each scan, at the multiples of this time on the bench's
   * clock. Zero, the default, compares at each count.
   */
  public void setScanTime(Duration time) {
    long nanos = time.isZero() ? 0 : Ranges.positiveNanos("the scan time", time);
    circuit.run(
        () -> {
          scanTime = nanos;
          nextScan = Circuit.NEVER;
        });
  }

  @Override
  void start() {
    super.start();
    enable.set(true);
  }

  @Override
  long take(long now) {
    long taken = counter.take();
    return enabled.isActive() ? taken : 0;
  }

  @Override
  long add(long taken, long now) {
    value += taken;
    if (mark.activations() != marks) {
      load();
    }
    if (scanTime == 0 ? taken != 0 || !returnsToZero || isReached() : now >= nextScan) {
      compare();
    }
    boolean stale = isReached() != coil.isOn() || (isReached() && returnsToZero);
    if (stale && scanTime != 0) {
      nextScan = (now / scanTime + 1) * scanTime;
    }
    long next = Math.min(nextScan, Math.min(enabled.nextEdge(), mark.nextActivation()));
    return enabled.isActive() ? Math.min(next, nextCount(stale && scanTime == 0)) : next;
  }

  private long nextCount(boolean any) {
    if (any) {
      return counter.next(1, 1);
    }
    return isReached()
        ? counter.next(PulseCounter.FAR, value - preset() + 1)
        : counter.next(preset() - value, PulseCounter.FAR);
  }

  private boolean isReached() {
    return value >= preset();
  }

  private void compare() {
    coil.set(isReached());
    if (isReached() && returnsToZero) {
      value = 0;
    }
    nextScan = Circuit.NEVER;
  }

  @Override
  void load() {
    value = startValue;
    marks = mark.activations();
    nextScan = Circuit.NEVER;
  }
}
