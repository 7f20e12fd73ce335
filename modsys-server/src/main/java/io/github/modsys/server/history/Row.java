package io.github.modsys.server.history;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one counter made in one period.
 *
 * @param reportedUntil the time up to which its seconds are counted, if the period lasts longer
 */
record Row(Counter counter, Period period, Figures figures, Spell.Sums times, Instant reportedUntil)
    implements ReportRow {
  /** Returns a row without figures, which tells why it has none. */
  static ReportRow unread(Counter counter, Period period, Reason reason, Instant now) {
    Instant start = period.start().toInstant();
    Instant end = Times.later(start, Times.earlier(now, period.end().toInstant()));
    Row empty = new Row(counter, period, Figures.NONE, Spell.Sums.NONE, now);
    return new ReportRow() {
      @Override
      public @Nullable Object cell(Column column) {
        return counter.cell(column, Figures.NONE) == null ? empty.cell(column) : null;
      }

      @Override
      public List<Figures.Gap> gaps() {
        return List.of(new Figures.Gap(start, end, reason));
      }
    };
  }

  @Override
  public @Nullable Object cell(Column column) {
    return switch (column) {
      case NAME -> counter.name();
      case SHIFT -> period.shift().isEmpty() ? null : period.shift();
      case START -> period.start();
      case END -> period.end();
      case RUNNING_SECONDS -> seconds(0, times.running());
      case STOPPED_SECONDS -> seconds(times.running(), times.running() + times.stopped());
      case UNKNOWN_SECONDS -> seconds(times.running() + times.stopped(), millisSoFar());
      default -> counter.cell(column, figures);
    };
  }

  @Override
  public List<Figures.Gap> gaps() {
    return figures.gaps();
  }

  @Override
  public boolean isUnplaced() {
    return period.unplaced();
  }

  @Override
  public boolean isInProgress() {
    return !period.unplaced() && period.contains(reportedUntil);
  }

  private long millisSoFar() {
    long end = Math.min(reportedUntil.toEpochMilli(), period.end().toEpochSecond() * 1000);
    return Math.max(0, end - period.start().toEpochSecond() * 1000);
  }

  /** Rounds both ends and not their distance, so that the three parts add up to the whole. */
  private @Nullable Long seconds(long fromMillis, long toMillis) {
    long whole = millisSoFar();
    return period.unplaced()
        ? null
        : (Math.min(toMillis, whole) + 500) / 1000 - (Math.min(fromMillis, whole) + 500) / 1000;
  }
}
