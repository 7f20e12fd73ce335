package io.github.modsys.emulators;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Timeline;
import java.util.function.IntSupplier;

/** The block TMR. */
final class K10Timer extends K10Block {
  private final long step;
  private long summed;
  private long takenAt;
  private boolean wasOn;

  K10Timer(Timeline timeline, IntSupplier preset, long stepNanos) {
    super(timeline, "TMR", preset);
    this.step = stepNanos;
  }

  @Override
  long take(long now) {
    // Edges are not followed during a reset. The result is then wrong, but the caller drops it.
    long nanos = wasOn ? now - takenAt : 0;
    takenAt = now;
    wasOn = pulses.isActive();
    return nanos;
  }

  @Override
  long add(long taken, long now) {
    long full = preset() * step;
    summed = Math.max(summed, Math.min(full, summed + taken));
    value = summed / step;
    if (summed >= full) {
      coil.set(true);
      return Circuit.NEVER;
    }
    return Math.min(pulses.nextEdge(), wasOn ? now + full - summed : Circuit.NEVER);
  }

  @Override
  void load() {
    summed = 0;
    value = 0;
  }
}
