package io.github.modsys.emulators;

import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.PulseCounter;
import io.github.modsys.emulators.spi.Timeline;
import java.util.function.IntSupplier;

/** The blocks that count the activations of one input. */
final class K10Counter extends K10Block {
  enum Kind {
    CTU,
    CTD,
    CTR
  }

  private final Kind kind;
  private final PulseCounter counter;

  K10Counter(Timeline timeline, IntSupplier preset, Kind kind) {
    super(timeline, kind.name(), preset);
    this.kind = kind;
    counter = PulseCounter.pulses(pulses, PulseCounter.Edge.ACTIVATION, 0);
    load();
  }

  @Override
  long take(long now) {
    return counter.take();
  }

  @Override
  long add(long taken, long now) {
    int preset = preset();
    if (kind == Kind.CTR) {
      if (taken > 0) {
        value = (Math.min(value, preset) + taken) % (preset + 1L);
      }
      coil.set(value >= preset);
      return preset == 0 ? Circuit.NEVER : after(Math.max(1, preset - value));
    }
    long missing = Math.max(0, kind == Kind.CTU ? preset - value : value);
    long counted = Math.min(taken, missing);
    value += kind == Kind.CTU ? counted : -counted;
    if (counted == missing) {
      coil.set(true);
      return Circuit.NEVER;
    }
    return after(missing - counted);
  }

  private long after(long counts) {
    return counter.next(counts, PulseCounter.FAR);
  }

  @Override
  void load() {
    value = kind == Kind.CTD ? preset() : 0;
  }
}
