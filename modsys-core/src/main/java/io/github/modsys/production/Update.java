package io.github.modsys.production;

import io.github.modsys.Interval;
import io.github.modsys.Warning;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one reading has told a {@link Production}, besides its totals. Immutable. */
public final class Update {
  static final Update NOTHING = new Update(null, null, null, null, List.of(), false);

  private final @Nullable Gap gap;
  private final @Nullable Warning warning;
  private final @Nullable Run endedRun;
  private final @Nullable Interval endedStop;
  private final List<Span> spans;
  private final boolean pending;

  Update(
      @Nullable Gap gap,
      @Nullable Warning warning,
      @Nullable Run endedRun,
      @Nullable Interval endedStop,
      List<Span> spans,
      boolean pending) {
    this.gap = gap;
    this.warning = warning;
    this.endedRun = endedRun;
    this.endedStop = endedStop;
    this.spans = List.copyOf(spans);
    this.pending = pending;
  }

  /** Returns the gap that this reading has ended or confirmed. */
  public Optional<Gap> gap() {
    return Optional.ofNullable(gap);
  }

  /**
   * Returns a warning if the reading's count is distrusted, because the top speed cannot explain
   * it. Do not act on such a count: the next readings tell whether it was real. On a bus that only
   * listens, a warning also tells that the other master does not read a needed point.
   */
  public Optional<Warning> warning() {
    return Optional.ofNullable(warning);
  }

  /**
   * Tells whether the reading is not in the totals yet, because later ones must confirm it. That is
   * so for a distrusted one, and also just after a reset at rest.
   */
  public boolean isPending() {
    return pending;
  }

  /** Returns the run that has ended, unless nothing was made in it. */
  public Optional<Run> endedRun() {
    return Optional.ofNullable(endedRun);
  }

  /** Returns the whole of a stop that has ended, because the count moved or was not read. */
  public Optional<Interval> endedStop() {
    return Optional.ofNullable(endedStop);
  }

  /**
   * Returns the time whose activity this reading has settled, in order. A standstill is settled
   * when the count moves again, or when it has lasted long enough to be a stop.
   */
  public List<Span> spans() {
    return spans;
  }

  Update with(Warning newWarning) {
    return new Update(gap, newWarning, endedRun, endedStop, spans, pending);
  }
}
