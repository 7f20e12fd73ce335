package io.github.modsys.production;

import io.github.modsys.Interval;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells running from stopped and unknown time. Time is settled once its activity is known. All
 * fields that end in {@code Nanos} are readings of the steady clock.
 */
final class ActivityLog {
  /** What a poll has settled. */
  record Settled(List<Span> spans, @Nullable Interval endedStop) {}

  /**
   * What is saved. The three ages are in nanoseconds before the last poll, which was at {@code
   * time}.
   */
  record State(
      Activity activity,
      Instant since,
      Instant time,
      long sinceAge,
      long settledAge,
      long bookedAge,
      Times times) {
    static State unknownSince(Instant time) {
      return new State(Activity.UNKNOWN, time, time, 0, 0, 0, Times.NONE);
    }

    static State read(Fields fields) {
      return new State(
          Activity.valueOf(fields.text()),
          fields.instant(),
          fields.instant(),
          fields.nanos(),
          fields.nanos(),
          fields.nanos(),
          Times.read(fields));
    }

    @Override
    public String toString() {
      return Fields.join(activity, since, time, sinceAge, settledAge, bookedAge, times);
    }
  }

  private final long stoppedAfter;
  private final long trembling;
  private final List<Span> spans = new ArrayList<>();
  private @Nullable Interval endedStop;

  private Activity activity;
  private Instant since;
  private long sinceNanos;
  private Instant polled;
  private long polledNanos;
  private long settledNanos;

  /** {@link #times} holds all time until here. Closing a period moves this past what is settled. */
  private long bookedNanos;

  private Times times;
  private boolean lastPollWasRead;
  private long lastWait = Long.MAX_VALUE;
  private long pulsesSinceMoving;

  /** Continues from a state whose last poll was at {@code nanos}. */
  ActivityLog(State state, long nanos, Machine machine) {
    stoppedAfter = machine.stoppedAfter().toNanos();
    trembling = machine.trembling();
    activity = state.activity();
    since = state.since();
    sinceNanos = nanos - state.sinceAge();
    polled = state.time();
    polledNanos = nanos;
    settledNanos = nanos - state.settledAge();
    bookedNanos = nanos - state.bookedAge();
    times = state.times();
  }

  State state() {
    return new State(
        activity,
        since,
        polled,
        polledNanos - sinceNanos,
        polledNanos - settledNanos,
        polledNanos - bookedNanos,
        times);
  }

  Activity activity() {
    return activity;
  }

  Instant since() {
    return since;
  }

  /** Returns all the time until the last poll. What is not settled has the present activity. */
  Times times() {
    return times.plus(activity, polledNanos - bookedNanos);
  }

  /**
   * Fixes {@link #times}, so that a stop that is found later takes nothing from a closed period.
   */
  void book() {
    times = times();
    bookedNanos = polledNanos;
  }

  /** Takes a poll that gave no count. */
  Settled unread(Interval taken) {
    endWatch(taken);
    lastPollWasRead = false;
    return finishPoll(taken);
  }

  /** Takes a poll that gave a count, and what it added to the total. */
  Settled read(Interval taken, Made made) {
    long wait = taken.endNanos() - polledNanos;
    boolean overdue = wait > Wait.LONG.toNanos() && wait / 2 > Math.min(lastWait, stoppedAfter);
    pulsesSinceMoving += made.pulses();
    if (!lastPollWasRead || overdue) {
      endWatch(taken);
    } else if (!made.isExact() || Math.abs(pulsesSinceMoving) > trembling) {
      settle(Activity.RUNNING, taken.endNanos(), taken);
      pulsesSinceMoving = 0;
    } else if (activity == Activity.STOPPED || taken.endNanos() - settledNanos >= stoppedAfter) {
      settle(Activity.STOPPED, taken.endNanos(), taken);
    }
    lastWait = lastPollWasRead ? wait : lastWait;
    lastPollWasRead = true;
    return finishPoll(taken);
  }

  /** Settles a standstill that was too short for a stop, and then the time that was not read. */
  private void endWatch(Interval taken) {
    settle(activity, polledNanos, taken);
    settle(Activity.UNKNOWN, taken.endNanos(), taken);
    pulsesSinceMoving = 0;
  }

  private void settle(Activity next, long untilNanos, Interval taken) {
    if (next != activity) {
      if (activity == Activity.STOPPED) {
        endedStop =
            Interval.endingAt(since.plusNanos(settledNanos - sinceNanos), sinceNanos, settledNanos);
      }
      activity = next;
      since = timeAt(settledNanos, taken);
      sinceNanos = settledNanos;
    }
    if (untilNanos != settledNanos) {
      spans.add(
          new Span(next, Interval.endingAt(timeAt(untilNanos, taken), settledNanos, untilNanos)));
    }
    times = times.plus(next, untilNanos - bookedNanos);
    settledNanos = untilNanos;
    bookedNanos = untilNanos;
  }

  private static Instant timeAt(long nanos, Interval taken) {
    return taken.end().minusNanos(taken.endNanos() - nanos);
  }

  private Settled finishPoll(Interval taken) {
    polled = taken.end();
    polledNanos = taken.endNanos();
    Settled settled = new Settled(List.copyOf(spans), endedStop);
    spans.clear();
    endedStop = null;
    return settled;
  }
}
