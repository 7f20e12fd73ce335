package io.github.modsys.modsystems;

import io.github.modsys.spi.Turn;
import java.util.function.LongSupplier;

/**
 * Tells a reset from counting. A device acknowledges the key even where it ignores it, and a reset
 * loads a tare or a preset that may be any number, so only a jump that pulses cannot explain shows
 * one.
 */
public final class ResetEvidence {
  /** What one pulse adds at the greatest scale factor. */
  private static final double ONE_PULSE = 10;

  /** How much faster than just before and after the machine may have run in between. */
  private static final double MARGIN = 3;

  private record Sample(long count, long at) {}

  private final Turn turn;
  private final LongSupplier count;
  private final Sample earlier;
  private final Sample before;

  /** Reads the count twice, for its speed. */
  public ResetEvidence(Turn turn, LongSupplier count) {
    this.turn = turn;
    this.count = count;
    this.earlier = sample();
    this.before = sample();
  }

  /** Tells whether the count just read shows a reset. In doubt, it reads again for the speed. */
  public boolean shownBy(long countAfter) {
    Sample after = new Sample(countAfter, turn.nanoTime());
    long jump = after.count - before.count;
    long took = after.at - before.at;
    if (jump == 0 || after.count == 0) {
      return jump != 0;
    }
    double first = drift(earlier, before, took);
    if (explains(first, jump)) {
      return false;
    }
    turn.pauseUntil(after.at + Math.min(took, 1_000_000_000));
    return !explains(drift(after, sample(), took), jump);
  }

  private Sample sample() {
    return new Sample(count.getAsLong(), turn.nanoTime());
  }

  private static double drift(Sample from, Sample to, long during) {
    return (double) (to.count - from.count) * during / Math.max(1, to.at - from.at);
  }

  private static boolean explains(double drift, long jump) {
    return jump >= Math.min(0, MARGIN * drift) - ONE_PULSE
        && jump <= Math.max(0, MARGIN * drift) + ONE_PULSE;
  }
}
