package io.github.modsys.production;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A roll or an order. Without a cycle it ends at a reset, and with a cycle when the preset changes.
 * A piece that has reached the old preset still belongs to the old run. Immutable.
 */
public final class Run {
  private final Instant start;
  private final @Nullable Instant end;
  private final @Nullable BigDecimal preset;
  private final Tally made;

  Run(Instant start, @Nullable Instant end, @Nullable BigDecimal preset, Tally made) {
    this.start = start;
    this.end = end;
    this.preset = preset;
    this.made = made;
  }

  /** Returns the time of the reset, the new preset or the first reading that began it. */
  public Instant start() {
    return start;
  }

  /** Returns the time of the reading that ended it, or nothing while it lasts. */
  public Optional<Instant> end() {
    return Optional.ofNullable(end);
  }

  /** Returns the length of its pieces, or nothing without a cycle. */
  public Optional<BigDecimal> preset() {
    return Optional.ofNullable(preset);
  }

  /** Returns its pieces and amount. A gap between two runs may widen the bounds of both. */
  public Tally made() {
    return made;
  }

  @Override
  public String toString() {
    return (end == null ? "since " + start : start + " to " + end)
        + (preset == null ? ": " : ", preset " + preset.toPlainString() + ": ")
        + made;
  }
}
