package io.github.modsys.server.history;

import java.time.Duration;
import java.time.Instant;

/** A time in which a machine was seen to run, or to stand. A spell of standing is a stop. */
record Spell(Instant start, Instant end, boolean running) {
  /** How long a machine ran and stood within some time, in milliseconds. */
  record Sums(long running, long stopped) {
    static final Sums NONE = new Sums(0, 0);

    Sums plus(Sums more) {
      return new Sums(running + more.running, stopped + more.stopped);
    }
  }

  Sums within(Period period) {
    Instant from = Times.later(start, period.start().toInstant());
    Instant to = Times.earlier(end, period.end().toInstant());
    long millis = Math.max(0, Duration.between(from, to).toMillis());
    return running ? new Sums(millis, 0) : new Sums(0, millis);
  }
}
