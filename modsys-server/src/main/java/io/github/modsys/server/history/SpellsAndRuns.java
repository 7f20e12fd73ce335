package io.github.modsys.server.history;

import io.github.modsys.Interval;
import io.github.modsys.production.Activity;
import io.github.modsys.production.Run;
import io.github.modsys.production.Span;
import io.github.modsys.production.Update;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a production tells of activity and runs into spells and runs on a {@link Timeline}.
 * The production's own times of day are not used, because the clock may have been wrong.
 */
final class SpellsAndRuns {
  private final Timeline timeline;

  /** The time of the first good reading since the last break. Nothing new begins before it. */
  private @Nullable Instant firstTime;

  private Activity activity = Activity.UNKNOWN;
  private Instant since = Instant.MIN;

  private @Nullable Run run;
  private Instant runStart = Instant.MIN;

  /** What the history's figures for that run have beyond the production's. */
  private Figures runCorrection = Figures.NONE;

  SpellsAndRuns(Timeline timeline) {
    this.timeline = timeline;
  }

  /** Goes on with the run that an earlier server left, which the production has restored too. */
  void resume(RunRecord stored, Run restored) {
    run = restored;
    adopt(stored);
  }

  /** Takes what a reading has settled. Its time on the timeline is {@code now}. */
  void take(Update update, Optional<Run> openRun, Interval taken, Instant now, boolean good) {
    if (firstTime == null && good) {
      firstTime = now;
      since = now;
    }
    Instant first = firstTime;
    if (first == null) {
      return;
    }
    for (Span span : update.spans()) {
      if (now.plusNanos(span.interval().endNanos() - taken.endNanos()).isAfter(first)) {
        Instant start = now.plusNanos(span.interval().startNanos() - taken.endNanos());
        change(span.activity(), Times.later(first, start));
      }
    }
    Duration toTimeline = Duration.between(taken.end(), now);
    update
        .endedRun()
        .ifPresent(
            ended -> {
              follow(ended, toTimeline, first, now);
              Instant end = ended.end().orElseThrow().plus(toTimeline);
              timeline.add(record(ended, between(Times.later(first, runStart), end, now)));
              run = null;
            });
    openRun.ifPresent(open -> follow(open, toTimeline, first, now));
  }

  /** Ends the spell, because what follows this time is not known. */
  void endSpell(Instant time) {
    change(Activity.UNKNOWN, time);
  }

  /** Ends the spell at a jump of the clock. */
  void beginBreak(Instant time) {
    endSpell(time);
    firstTime = null;
  }

  /** Puts the lasting spell and run into times of day, before the timeline drops its journal. */
  void convertToTimesOfDay() {
    RunRecord open = openRun();
    if (open != null) {
      adopt(open);
    } else if (run != null) {
      runStart = timeline.toTimeOfDay(runStart);
    }
    firstTime = firstTime == null ? null : timeline.toTimeOfDay(firstTime);
    since = timeline.toTimeOfDay(since);
  }

  /** Returns the time of day at which the present activity began, once there has been a reading. */
  Instant since() {
    return timeline.toTimeOfDay(since);
  }

  /** Returns the spell that lasts, in times of day and up to a time of the timeline. */
  @Nullable Spell openSpell(Instant until) {
    return activity == Activity.UNKNOWN
        ? null
        : timeline.toTimeOfDay(new Spell(since, until, activity == Activity.RUNNING));
  }

  /** Returns the run that lasts, in times of day, once it may have made something. */
  @Nullable RunRecord openRun() {
    RunRecord open = run == null ? null : timeline.toTimeOfDay(record(run, null));
    return open == null || open.made().equals(Figures.NONE) ? null : open;
  }

  private void adopt(RunRecord stored) {
    runStart = stored.start();
    if (run != null) {
      runCorrection = stored.made().minus(Figures.of(run.made()));
    }
  }

  private void follow(Run latest, Duration toTimeline, Instant first, Instant now) {
    if (run == null || !run.start().equals(latest.start())) {
      runStart = between(first, latest.start().plus(toTimeline), now);
      runCorrection = Figures.NONE;
    }
    run = latest;
  }

  private RunRecord record(Run of, @Nullable Instant end) {
    Long preset = of.preset().map(length -> length.unscaledValue().longValueExact()).orElse(null);
    return new RunRecord(runStart, end, preset, Figures.of(of.made()).plus(runCorrection));
  }

  private void change(Activity next, Instant time) {
    if (next == activity) {
      return;
    }
    if (activity != Activity.UNKNOWN && time.isAfter(since)) {
      timeline.add(new Spell(since, time, activity == Activity.RUNNING));
    }
    activity = next;
    since = Times.later(since, time);
  }

  private static Instant between(Instant first, Instant time, Instant last) {
    return Times.earlier(Times.later(first, time), last);
  }
}
