package io.github.modsys.cli.output;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Estimates how long one step of a search will still take, from its speed so far. */
record TimeLeft(Instant start, int doneAtStart) {
  private static final Duration FIRST_ESTIMATE = Duration.ofSeconds(3);

  /** Returns words such as {@code about 2 min 50 s left}, after the first three seconds. */
  Optional<String> at(Instant now, int done, int total) {
    Duration spent = Duration.between(start, now);
    if (spent.compareTo(FIRST_ESTIMATE) < 0 || done <= doneAtStart || done == total) {
      return Optional.empty();
    }
    Duration left = spent.multipliedBy((long) total - done).dividedBy((long) done - doneAtStart);
    long seconds = (left.toSeconds() / 5 + 1) * 5;
    String minutes = seconds < 60 ? "" : seconds / 60 + " min ";
    return Optional.of("about " + minutes + seconds % 60 + " s left");
  }
}
