package io.github.modsys.server.history;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was made between two good readings.
 *
 * @param interruption why the readings are further apart than usual, or leave doubt; else null
 */
record Step(Instant start, Instant end, Figures made, @Nullable Reason interruption) {
  /**
   * Tells whether it must be spread over the periods that it touches. Any other step counts in the
   * period in which it ends.
   */
  boolean isOutage() {
    return interruption != null && length().compareTo(Checkpoint.PATIENCE) > 0;
  }

  Duration length() {
    return Duration.between(start, end);
  }

  /** Joins the next step to this one. When in their time each thing was made is then unknown. */
  Step through(Step next) {
    Reason reason = interruption != null ? interruption : next.interruption;
    return new Step(
        start, next.end, made.plus(next.made), reason != null ? reason : Reason.CLOCK_CHANGED);
  }

  Step moved(Duration by) {
    List<Figures.Gap> gaps =
        made.gaps().stream()
            .map(gap -> new Figures.Gap(gap.start().plus(by), gap.end().plus(by), gap.reason()))
            .toList();
    return new Step(start.plus(by), end.plus(by), made.withGaps(gaps), interruption);
  }
}
