package io.github.modsys.production;

import io.github.modsys.Interval;
import io.github.modsys.Warning;
import io.github.modsys.production.Wait.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds up the readings that the {@link Judge} accepts, into totals, runs and activity. */
final class ProductionState {
  private final Machine machine;
  private final ResetNotice notice;

  private Made total = Made.NOTHING;
  private Made closed = Made.NOTHING;
  private Times closedTimes = Times.NONE;

  // These three are null until the first good reading, or for the activity the first poll.
  private @Nullable Judge judge;
  private @Nullable OpenRun run;
  private @Nullable ActivityLog activity;

  /** Not null from a restore to the first poll after it. */
  private @Nullable Restart restart;

  /** The last poll, if it met silence and the machine is then taken to be switched off. */
  private @Nullable Interval silentPoll;

  ProductionState(Machine machine, ResetNotice notice) {
    this.machine = machine;
    this.notice = notice;
  }

  /** Takes a poll that gave a count. */
  Update read(Observation seen) {
    Interval taken = seen.taken();
    ActivityLog log = logAt(taken);
    silentPoll = null;
    Judge.Result result = judge == null ? begin(seen) : judge.take(seen);
    Made before = total;
    Made added = Made.NOTHING;
    Run ended = null;
    for (Step step : result.steps()) {
      added = added.plus(step.verdict().made());
      ended = addToRun(step, ended);
    }
    total = total.plus(added);
    Gap gap = gapOf(result.steps(), before);
    // While the key is held for long, the count tells nothing of the machine.
    boolean blind = gap != null && gap.cause() == Gap.Cause.KEY_HELD;
    ActivityLog.Settled settled = blind ? log.unread(taken) : log.read(taken, added);
    Warning warning = result.distrusted() ? distrust() : null;
    return new Update(gap, warning, ended, settled.endedStop(), settled.spans(), result.pending());
  }

  /** Takes a poll that gave none. If {@code silent}, the port worked and nothing answered. */
  Update unread(Interval taken, boolean silent) {
    ActivityLog.Settled settled = logAt(taken).unread(taken);
    Interval before = silentPoll;
    silentPoll = silent && machine.idleWhenSilent() ? taken : null;
    if (judge != null) {
      judge.tell(baseline -> baseline.note(Event.FAILED_POLL));
      if (before != null && silentPoll != null) {
        // This leaves out the last poll's own time, in which the power may have come back.
        long off = taken.startNanos() - before.startNanos();
        judge.tell(baseline -> baseline.noteSwitchedOff(off));
      }
    }
    return new Update(null, null, null, settled.endedStop(), settled.spans(), false);
  }

  Tally total() {
    return machine.tally(total, times());
  }

  Tally period() {
    return total().since(machine.tally(closed, closedTimes));
  }

  Tally closePeriod() {
    Tally period = period();
    if (activity != null) {
      activity.book();
    }
    closed = total;
    closedTimes = times();
    return period;
  }

  Optional<Tally> mostIn(Duration time) {
    return Optional.ofNullable(judge)
        .map(each -> machine.tally(machine.mostIn(each.trusted().sample(), time)));
  }

  Optional<Run> run() {
    return Optional.ofNullable(run).map(open -> open.toRun(null, machine));
  }

  Activity activity() {
    return activity == null || restart != null ? Activity.UNKNOWN : activity.activity();
  }

  Optional<Instant> activitySince() {
    boolean newlyUnknown = restart != null && restart.activity().activity() != Activity.UNKNOWN;
    return Optional.ofNullable(activity)
        .map(log -> newlyUnknown ? log.state().time() : log.since());
  }

  boolean isSwitchedOff() {
    return silentPoll != null;
  }

  Saved save(String settings) {
    return new Saved(
        settings,
        total,
        closed,
        notice.isOpen() || (judge != null && judge.mayHaveBeenReset()),
        judge == null ? null : judge.trusted().sample(),
        judge == null ? 0 : judge.trusted().offNanos(),
        run,
        activity == null ? null : activity.state(),
        closedTimes);
  }

  /** Continues from a saved state. To be called on a new state. */
  void restore(Saved saved, @Nullable Duration down) {
    total = saved.total();
    closed = saved.closed();
    closedTimes = saved.closedTimes();
    run = saved.run();
    if (saved.activity() != null) {
      restart = new Restart(saved.activity(), down);
      activity = new ActivityLog(saved.activity(), 0, machine);
    }
    if (saved.last() != null) {
      judge = new Judge(machine, notice, saved.last());
      if (saved.disturbed()) {
        judge.trusted().note(Event.RESET_EXPECTED);
      }
      if (saved.offNanos() > 0 && machine.idleWhenSilent()) {
        judge.trusted().noteSwitchedOff(saved.offNanos());
      }
    }
  }

  private Judge.Result begin(Observation first) {
    judge = new Judge(machine, notice, machine.first(first));
    run = new OpenRun(first.taken().end(), first.preset(), Made.NOTHING);
    if (first.keyHeld()) {
      judge.trusted().note(Event.KEY_DOWN);
    }
    notice.firstReading(judge.trusted().sample());
    return new Judge.Result(List.of(), false, false);
  }

  /** Returns the log of the activity. At the first poll, it sets all times by that poll's clock. */
  private ActivityLog logAt(Interval taken) {
    if (activity != null && restart == null) {
      return activity;
    }
    ActivityLog.State state =
        activity == null ? ActivityLog.State.unknownSince(taken.end()) : activity.state();
    long nanos = taken.endNanos() - (restart == null ? 0 : restart.nanosUnknown(taken));
    if (restart != null && judge != null) {
      Baseline last = judge.trusted();
      if (Restart.mayBeReboot(last.sample(), taken)) {
        last.note(Event.REBOOT);
      }
      last.restartedAt(taken.endNanos() - restart.nanosSince(last.sample(), taken));
    }
    restart = null;
    activity = new ActivityLog(state, nanos, machine);
    return activity;
  }

  /** Adds a step to the open run, and returns the run that this reading has ended, if any. */
  private @Nullable Run addToRun(Step step, @Nullable Run ended) {
    OpenRun open = Objects.requireNonNull(run);
    if (ended != null || !open.endsWith(step, machine)) {
      run = open.plus(step.verdict().made());
      return ended;
    }
    OpenRun whole = open.endedBy(step);
    run = OpenRun.begunBy(step);
    return whole.isEmpty() ? null : whole.toRun(step.interval().end(), machine);
  }

  private @Nullable Gap gapOf(List<Step> steps, Made before) {
    for (Step step : steps) {
      if (!step.verdict().isExact()) {
        Interval all = steps.get(0).interval().through(steps.get(steps.size() - 1).interval());
        return new Gap(
            all, step.verdict().cause(), machine.tally(total).since(machine.tally(before)));
      }
    }
    return null;
  }

  private Times times() {
    return activity == null ? Times.NONE : activity.times();
  }

  private Warning distrust() {
    return Warning.of(
        "The value of %s has jumped, and is not trusted until later readings confirm it."
            .formatted(machine.point().name()));
  }
}
