package io.github.modsys.server.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A stretch of time in which a machine ran, or stood still. The latter is a stop. */
record Spell(Instant start, Instant end, boolean running) {
  /** How long a machine ran and stood within some time, in milliseconds. */
  record Sums(long running, long stopped) {
    static final Sums NONE = new Sums(0, 0);

    /** Adds the part of a spell that lies in a period, if there is a spell. */
    Sums plus(@Nullable Spell spell, Period period) {
      long millis = spell == null ? 0 : spell.millisIn(period);
      return spell != null && spell.running
          ? new Sums(running + millis, stopped)
          : new Sums(running, stopped + millis);
    }
  }

  long millisIn(Period period) {
    Instant from = Times.later(start, period.start().toInstant());
    Instant to = Times.earlier(end, period.end().toInstant());
    return Math.max(0, to.toEpochMilli() - from.toEpochMilli());
  }
}
