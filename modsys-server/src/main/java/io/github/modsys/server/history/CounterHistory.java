package io.github.modsys.server.history;

import io.github.modsys.Reading;
import io.github.modsys.Warning;
import io.github.modsys.production.Activity;
import io.github.modsys.production.Gap;
import io.github.modsys.production.Production;
import io.github.modsys.production.Tally;
import io.github.modsys.production.Update;
import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows one counter. Each reading goes to the production, which tells what was made. That goes
 * through the timeline to the ledger. The monitor of its {@link DeviceHistory} guards it.
 */
final class CounterHistory {
  private final Counter counter;
  private final Production production;
  private final Shifts shifts;
  private final Ledger ledger;
  private final Timeline timeline;
  private final SpellsAndRuns spellsAndRuns;

  /** What an earlier server left. It stays the checkpoint until a reading has been trusted. */
  private @Nullable Checkpoint stored;

  /** The last trusted reading: the total at it, its time on the timeline, and its steady time. */
  private Tally total;

  private @Nullable Instant lastStep;
  private long lastNanos;
  private long lastWait = Long.MAX_VALUE;

  /** What has happened since that reading. */
  private boolean offline;

  private Gap.@Nullable Cause doubt;

  /** The time of day of the last reading, good or failed, that was believed. */
  private Instant latest = Instant.MIN;

  private Unsaved unsaved = Unsaved.NOTHING;
  private Totals totals;
  private Figures sinceStart = Figures.NONE;

  /**
   * Goes on from where an earlier server stopped, if one did.
   *
   * @param another makes a second production with the same settings
   * @param earliest no right clock shows an earlier time than this
   */
  CounterHistory(
      Counter counter,
      Production production,
      Supplier<Production> another,
      Shifts shifts,
      Tables tables,
      Instant earliest)
      throws SQLException {
    this.counter = counter;
    this.production = production;
    this.shifts = shifts;
    ledger = new Ledger(counter, shifts);
    Checkpoint found = restore(tables, counter, production);
    stored = found;
    boolean afresh = found != null && found.saved().isEmpty();
    if (found != null) {
      ledger.resume(tables, found.until());
      latest = found.until();
    }
    Journal start = new Journal(found, afresh ? Reason.SETTINGS_CHANGED : Reason.SERVER_STOPPED);
    timeline = new Timeline(ledger, new BreakJudge(production, another), start, earliest);
    spellsAndRuns = new SpellsAndRuns(timeline);
    if (found != null && found.run() != null && production.run().isPresent()) {
      spellsAndRuns.resume(found.run(), production.run().get());
    }
    total = production.total();
    totals = Totals.none(counter);
  }

  /** Takes a reading, and returns a warning if the production distrusts it. */
  Optional<Warning> take(Reading reading) {
    boolean answered = reading.failure().isEmpty();
    boolean good = answered && hasPoints(reading);
    if (answered && !good && reading.device().bus().listensOnly()) {
      return Optional.empty(); // The other master has asked for other points this time.
    }
    if (good && lastStep != null && timeline.isJump(reading.taken())) {
      takeJump(reading, lastStep);
    }
    Instant now = good ? timeline.take(reading) : timeline.timeOf(reading.taken());
    Update update = production.update(reading);
    boolean partial = !good && reading.failure().isEmpty();
    if (partial && reading.device().bus().listensOnly() && update.warning().isEmpty()) {
      return Optional.empty(); // The other master has read other points this time: no outage.
    }
    update.gap().ifPresent(gap -> doubt = gap.cause());
    spellsAndRuns.take(update, production.run(), reading.taken(), now, good);
    unsaved = unsaved.max(Unsaved.ONLY_TIME);
    if (!good) {
      fail(reading);
    } else if (!update.isPending()) {
      step(reading, now);
    }
    return update.warning();
  }

  /** Makes a call that may reset or set the count. Only this method needs no monitor. */
  <T> T reset(Supplier<T> call) {
    return production.reset(call);
  }

  /** Returns what the last reading has ended. While the clock is behind, nothing ends. */
  List<Ended> takeEnded() {
    List<Ended> ended = ledger.takeEnded(this::rowOf);
    return timeline.isHolding() ? List.of() : ended;
  }

  /** Returns the running shift's row with the machine's activity, once it has ever been read. */
  Optional<Map<String, @Nullable Object>> runningShift() {
    Optional<Map<String, @Nullable Object>> row = ledger.runningShift().map(this::rowOf);
    Instant until = ledger.until();
    if (row.isPresent() && until != null) {
      Instant since = lastStep == null ? until : Times.earlier(spellsAndRuns.since(), until);
      row.get().put("activity", activity().name().toLowerCase(Locale.ROOT));
      row.get().put("activity_since", shifts.text(since));
    }
    return row;
  }

  Totals totals() {
    totals = totals.raisedTo(counter, sinceStart, activity());
    return totals;
  }

  /** Returns the time that the history has reached, if the clock is behind it. */
  @Nullable Instant aheadOf(Instant clock) {
    return timeline.aheadOf(clock);
  }

  Unsaved unsaved() {
    return ledger.hasEntries() ? Unsaved.URGENT : unsaved;
  }

  /** Hands over all that is not yet stored, with the checkpoint that it leads to. */
  void drainTo(List<Entry> batch) {
    Instant until = ledger.until();
    if (unsaved != Unsaved.NOTHING && (until != null || lastStep != null)) {
      ledger.drainTo(batch, until == null ? null : checkpoint(until));
    }
    unsaved = Unsaved.NOTHING;
  }

  private static @Nullable Checkpoint restore(Tables tables, Counter counter, Production production)
      throws SQLException {
    Checkpoint found = tables.checkpoint(counter);
    if (found == null) {
      return null;
    }
    try {
      production.restore(found.saved());
      return found;
    } catch (IllegalArgumentException e) {
      String why = found.saved().isEmpty() ? "the plant has run without it" : e.getMessage();
      ServerLog.LOG.log(Level.INFO, counter.name() + " starts afresh: " + why);
      tables.forget(counter.name());
      return tables.checkpoint(counter);
    }
  }

  /** A register map leaves out a point that has no value. An element may be read with its list. */
  private boolean hasPoints(Reading reading) {
    for (String name : production.points()) {
      int index = name.indexOf('[');
      if (!reading.values().containsKey(name)
          && !(index > 0 && reading.values().containsKey(name.substring(0, index)))) {
        return false;
      }
    }
    return true;
  }

  /** A jump of the clock begins a journal, unless it may correct the times of the present one. */
  private void takeJump(Reading reading, Instant lastTrusted) {
    lastStep = timeline.wasRightBefore(reading) ? believeClock(lastTrusted) : lastTrusted;
    if (!timeline.hasJournal()) {
      spellsAndRuns.beginBreak(lastStep);
      timeline.beginJournal(checkpoint(lastStep));
    }
  }

  /** Drops the timeline's journal, and returns the time of day for one of its times. */
  private Instant believeClock(Instant time) {
    spellsAndRuns.convertToTimesOfDay();
    Instant placed = timeline.toTimeOfDay(time);
    timeline.dropJournal();
    return placed;
  }

  private void fail(Reading reading) {
    offline = true;
    if (lastStep != null) {
      spellsAndRuns.endSpell(lastStep);
    }
    Instant now = timeline.fail(reading.taken());
    latest = now == null ? latest : now;
  }

  private void step(Reading reading, Instant now) {
    Tally before = total;
    total = production.total();
    Figures made = Figures.of(total.since(before));
    Instant start = lastStep == null ? now : lastStep;
    Reason interruption = interruption(reading.taken().endNanos());
    if (doubt != null && interruption != null) {
      made = made.with(new Figures.Gap(start, now, interruption));
    }
    // A count that trembles while the machine stands is no reason to write.
    boolean moved = made.hasCertainPart() && production.activity() != Activity.STOPPED;
    if (lastStep == null || moved || !made.gaps().isEmpty()) {
      unsaved = Unsaved.URGENT;
    }
    Figures added = timeline.add(new Step(start, now, made, interruption), reading.time());
    sinceStart = sinceStart.plus(added.withGaps(List.of()));
    latest = ledger.until() == null ? latest : ledger.until();
    lastStep = now;
    stored = null;
    offline = false;
    doubt = null;
    if (timeline.isTrialOver()) {
      lastStep = believeClock(now);
    }
  }

  /** Returns why the step that ends now was interrupted or is in doubt, or null if it was not. */
  private @Nullable Reason interruption(long nanos) {
    long wait = lastStep == null ? Long.MAX_VALUE : nanos - lastNanos;
    // No polling period explains such a wait. The computer may have been paused.
    boolean overdue = wait / 2 > lastWait;
    lastNanos = nanos;
    lastWait = wait;
    if (offline && (doubt == null || doubt == Gap.Cause.TOO_LONG)) {
      return Reason.DEVICE_OFFLINE;
    }
    return doubt != null ? Reason.of(doubt) : overdue ? Reason.NOT_READ : null;
  }

  private Activity activity() {
    return lastStep == null || offline ? Activity.UNKNOWN : production.activity();
  }

  private @Nullable Spell openSpell() {
    return lastStep == null ? null : spellsAndRuns.openSpell(lastStep);
  }

  private Map<String, @Nullable Object> rowOf(Period shift) {
    Figures figures = ledger.figuresOf(shift);
    Instant until = ledger.until();
    if (offline && until != null) {
      figures = checkpoint(until).widen(shift, figures, latest);
    }
    Spell.Sums times = ledger.spellsIn(shift).plus(openSpell(), shift);
    return new Row(counter, shift, figures, times, latest).toMap(Column.OF_PERIODS, shifts);
  }

  private Checkpoint checkpoint(Instant until) {
    if (stored != null) {
      return new Checkpoint(
          stored.saved(), until, offline, stored.hourly(), stored.held(), null, stored.run());
    }
    Figures hourly =
        production.isSwitchedOff()
            ? Figures.NONE
            : Figures.of(production.unreadFor(Duration.ofHours(1)));
    return new Checkpoint(
        production.save(),
        until,
        offline,
        hourly,
        timeline.held(),
        openSpell(),
        spellsAndRuns.openRun());
  }
}
