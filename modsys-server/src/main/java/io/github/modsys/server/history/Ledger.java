package io.github.modsys.server.history;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Books one counter's steps into hours, shifts and days, and gathers what must be written. It takes
 * times as they are given, in order. Its device's monitor guards it.
 */
final class Ledger {
  /** The ledger as it was at some point, and what has been added since. */
  private record Mark(
      @Nullable Instant until,
      Map<Period, Figures> shiftFigures,
      List<Spell> shiftSpells,
      Map<Period, Figures> added,
      List<Entry> removals) {}

  private final Counter counter;
  private final Shifts shifts;

  /** The figures and the ended spells of the shift at {@link #until}, and of any later one. */
  private final Map<Period, Figures> shiftFigures = new HashMap<>();

  private final List<Spell> shiftSpells = new ArrayList<>();
  private final List<Period> closedShifts = new ArrayList<>();
  private final List<Ended> ended = new ArrayList<>();
  private final Map<Period, Figures> unsaved = new LinkedHashMap<>();
  private final List<Entry> entries = new ArrayList<>();

  /** The shift, the day and the hour at {@link #until}, in this order. */
  private List<Period> periods = List.of();

  /** Whether a step has made the rows of those periods. With new shifts, they may be missing. */
  private boolean hasRows;

  /** Exact figures of those periods. They are stored in the checkpoint, and not yet in the rows. */
  private Figures inCheckpoint = Figures.NONE;

  /** The time of the last good reading that is booked. */
  private @Nullable Instant until;

  /** The hour and the shift of the last reading, good or failed. */
  private @Nullable Period latestHour;

  private @Nullable Period latestShift;
  private @Nullable Mark mark;

  Ledger(Counter counter, Shifts shifts) {
    this.counter = counter;
    this.shifts = shifts;
  }

  /** Goes on from the time at which an earlier server stopped. */
  void resume(Tables tables, Instant stopped) throws SQLException {
    Period shift = shifts.at(Period.Kind.shift, stopped);
    shiftFigures.put(shift, tables.figures(counter, shift));
    shiftSpells.addAll(tables.spells(counter, shift));
    returnTo(stopped);
  }

  @Nullable Instant until() {
    return until;
  }

  Optional<Period> runningShift() {
    return Optional.ofNullable(latestShift);
  }

  /**
   * Returns the runs, stops and shifts that have ended since the last call. It must be called
   * before the next step, which forgets the figures of those shifts.
   */
  List<Ended> takeEnded(Function<Period, Map<String, @Nullable Object>> rowOfShift) {
    List<Ended> all = new ArrayList<>(ended);
    closedShifts.forEach(shift -> all.add(new Ended(Ended.Kind.shift, rowOfShift.apply(shift))));
    ended.clear();
    closedShifts.clear();
    return all;
  }

  Figures figuresOf(Period shift) {
    return shiftFigures.getOrDefault(shift, Figures.NONE);
  }

  Spell.Sums spellsIn(Period shift) {
    Spell.Sums sums = Spell.Sums.NONE;
    for (Spell spell : shiftSpells) {
      sums = sums.plus(spell, shift);
    }
    return sums;
  }

  /** Begins the rows of a counter that has none, and says in each since when it is counted. */
  void begin(Instant first) {
    returnTo(first);
    for (Period period : periods) {
      Instant start = period.start().toInstant();
      boolean late = start.plus(Checkpoint.PATIENCE).isBefore(first);
      Figures.Gap before = new Figures.Gap(start, first, Reason.COUNTED_SINCE);
      add(period, late ? Figures.NONE.with(before) : Figures.NONE);
    }
  }

  /** Books a step. The hourly figures are the most that the counter can make in an hour. */
  void book(Step step, Supplier<Figures> hourly) {
    if (until != null && closedShifts.isEmpty() && shiftFigures.size() > 1) {
      Instant booked = until;
      Instant start = periods.get(0).start().toInstant();
      shiftFigures.keySet().removeIf(shift -> !shift.end().toInstant().isAfter(booked));
      shiftSpells.removeIf(spell -> spell.end().isBefore(start));
    }
    boolean samePeriods = periods.stream().allMatch(period -> period.contains(step.end()));
    Figures made = step.made();
    if (!samePeriods) {
      moveOutOfCheckpoint();
      periods = periodsAt(step.end());
    }
    if (samePeriods && hasRows && made.isExact() && made.gaps().isEmpty()) {
      inCheckpoint = inCheckpoint.plus(made);
      periods.forEach(period -> remember(period, made));
    } else if (step.interruption() != null && step.isOutage()) {
      Figures.Gap gap = new Figures.Gap(step.start(), step.end(), step.interruption());
      spread(new Outage(gap, made, hourly.get()));
    } else {
      periods.forEach(period -> add(period, made));
    }
    hasRows = true;
    until = step.end();
    advanceTo(step.end());
  }

  /**
   * Books what was made in a time that the clock has shown twice. The periods of that time may have
   * ended, so it gets rows of its own.
   */
  void bookRepeated(Instant start, Instant end, Figures made) {
    Figures told = made.withGaps(List.of(new Figures.Gap(start, end, Reason.CLOCK_SET_BACK)));
    for (Period.Kind kind : Period.Kind.values()) {
      add(shifts.unplaced(kind, start, end), told);
    }
  }

  /** Lets time pass, so that each period has a row and shifts end while the device is offline. */
  void advanceTo(Instant time) {
    if (latestHour == null || latestShift == null || time.isBefore(latestHour.end().toInstant())) {
      return;
    }
    List<Period> now = periodsAt(time);
    now.forEach(period -> add(period, Figures.NONE));
    if (!latestShift.contains(time)) {
      closedShifts.add(latestShift);
    }
    setLatest(now);
  }

  void add(Spell spell) {
    shiftSpells.add(spell);
    if (!spell.running()) {
      ReportRow row = ListRows.timeRow(counter, shifts, spell.start(), spell.end(), true, "");
      ended.add(new Ended(Ended.Kind.stop, row.toMap(Column.OF_STOPS, shifts)));
    }
    add(tables -> tables.addSpell(counter, spell), tables -> tables.removeSpell(counter, spell));
  }

  void add(RunRecord run) {
    ReportRow row = ListRows.runRow(counter, shifts, run);
    ended.add(new Ended(Ended.Kind.run, row.toMap(Column.OF_RUNS, shifts)));
    add(tables -> tables.addRun(counter, run), tables -> tables.removeRun(counter, run));
  }

  /** From here on, all that is booked can be taken back. */
  void setMark() {
    mark =
        new Mark(
            until,
            Map.copyOf(shiftFigures),
            List.copyOf(shiftSpells),
            new HashMap<>(),
            new ArrayList<>());
  }

  boolean hasEntries() {
    return !entries.isEmpty();
  }

  void dropMark() {
    mark = null;
  }

  /** Takes back all that was booked since the mark, which stays. */
  void takeBack() {
    Mark before = mark;
    if (before == null) {
      return;
    }
    moveOutOfCheckpoint();
    queueUnsaved();
    Instant after = before.until() == null ? Instant.EPOCH : before.until();
    if (!before.added().isEmpty()) {
      entries.add(tables -> tables.takeBack(counter, before.added(), after));
    }
    entries.addAll(before.removals());
    shiftFigures.clear();
    shiftFigures.putAll(before.shiftFigures());
    shiftSpells.clear();
    shiftSpells.addAll(before.shiftSpells());
    closedShifts.clear();
    ended.clear();
    returnTo(before.until());
    setMark();
  }

  /**
   * Hands over all that is not yet stored, with the checkpoint that it leads to, if there is one.
   */
  void drainTo(List<Entry> batch, @Nullable Checkpoint checkpoint) {
    queueUnsaved();
    batch.addAll(entries);
    entries.clear();
    List<Period> running = periods;
    Figures more = inCheckpoint;
    batch.add(
        checkpoint == null
            ? tables -> tables.removeCheckpoint(counter)
            : tables -> tables.save(counter, checkpoint, running, more));
  }

  private void spread(Outage outage) {
    for (Period.Kind kind : Period.Kind.values()) {
      List<Period> touched = outage.periods(shifts, kind);
      touched.forEach(period -> add(period, outage.partIn(period)));
      if (touched.size() > 1 && outage.made().hasCertainPart()) {
        Figures made = outage.made().withGaps(List.of(outage.gap()));
        add(shifts.unplaced(kind, outage.gap().start(), outage.gap().end()), made);
      }
      if (touched.size() > 1 && kind == Period.Kind.day) {
        touched.forEach(day -> entries.add(tables -> tables.addShare(counter, day, outage)));
      }
    }
  }

  private void add(Period period, Figures made) {
    unsaved.merge(period, made, Figures::plus);
    remember(period, made);
  }

  private void add(Entry entry, Entry removal) {
    entries.add(entry);
    if (mark != null) {
      mark.removals().add(removal);
    }
  }

  private void remember(Period period, Figures made) {
    if (period.kind() == Period.Kind.shift && !period.unplaced()) {
      shiftFigures.merge(period, made, Figures::plus);
    }
    if (mark != null) {
      mark.added().merge(period, made, Figures::plus);
    }
  }

  private void moveOutOfCheckpoint() {
    if (inCheckpoint.hasCertainPart()) {
      periods.forEach(period -> unsaved.merge(period, inCheckpoint, Figures::plus));
    }
    inCheckpoint = Figures.NONE;
  }

  private void queueUnsaved() {
    unsaved.forEach((period, made) -> entries.add(tables -> tables.add(counter, period, made)));
    unsaved.clear();
  }

  private void returnTo(@Nullable Instant time) {
    until = time;
    hasRows = false;
    periods = time == null ? List.of() : periodsAt(time);
    setLatest(periods);
  }

  private void setLatest(List<Period> latest) {
    latestShift = latest.isEmpty() ? null : latest.get(0);
    latestHour = latest.isEmpty() ? null : latest.get(2);
  }

  private List<Period> periodsAt(Instant time) {
    return Arrays.stream(Period.Kind.values()).map(kind -> shifts.at(kind, time)).toList();
  }
}
