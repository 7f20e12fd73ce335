package io.github.modsys.server.history;

import io.github.modsys.Reading;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes what happens to one device, in order. No method waits for the disk. Thread-safe. */
public final class DeviceHistory {
  /** While the disk fails, only so many of a device's latest commands and outages are kept. */
  private static final int MOST_EVENTS = 200;

  private static final int LONGEST_TEXT = 1_000;

  private final String name;
  private final List<CounterHistory> counters;
  private final Shifts shifts;
  private final InstantSource clock;
  private final Consumer<Ended> listener;
  private final Queue<Entry> events = new ArrayDeque<>(2);

  private @Nullable Boolean online;
  private @Nullable Instant clockShows;

  DeviceHistory(
      String name,
      List<CounterHistory> counters,
      Shifts shifts,
      InstantSource clock,
      Consumer<Ended> listener) {
    this.name = name;
    this.counters = counters;
    this.shifts = shifts;
    this.clock = clock;
    this.listener = listener;
  }

  /** Takes a reading, good or failed, and returns it with a warning if a count is distrusted. */
  public Reading reading(Reading reading) {
    List<Ended> ended = new ArrayList<>();
    Reading marked = reading;
    synchronized (this) {
      noteOnline(reading);
      clockShows = reading.time();
      for (CounterHistory counter : counters) {
        marked = counter.take(reading).map(marked::with).orElse(marked);
        ended.addAll(counter.takeEnded());
      }
    }
    ended.forEach(listener);
    return marked;
  }

  /** Makes a call that may reset or set the counts, and returns its result. */
  public <T> T reset(Supplier<T> call) {
    Supplier<T> announced = call;
    for (CounterHistory counter : counters) {
      Supplier<T> inner = announced;
      announced = () -> counter.reset(inner);
    }
    return announced.get();
  }

  /** Takes a command that has ended, or was refused. */
  public void command(String text, String sender, String outcome, String detail) {
    String time = shifts.text(clock.instant());
    List<String> fields = List.of(time, name, cut(text), cut(sender), outcome, cut(detail));
    synchronized (this) {
      note(tables -> tables.addCommand(fields));
    }
  }

  /** Returns the running shift's row for each of its counters that has ever been read. */
  public synchronized List<Map<String, @Nullable Object>> runningShift() {
    return counters.stream().flatMap(counter -> counter.runningShift().stream()).toList();
  }

  /** Returns the totals of each of its counters. */
  public synchronized List<Totals> totals() {
    return counters.stream().map(CounterHistory::totals).toList();
  }

  /** Returns the time that the history has reached, if the last reading's clock was behind it. */
  synchronized Optional<Instant> aheadOfClock() {
    Instant shown = clockShows;
    return shown == null
        ? Optional.empty()
        : counters.stream().map(each -> each.aheadOf(shown)).filter(Objects::nonNull).findAny();
  }

  synchronized Unsaved unsaved() {
    return counters.stream()
        .map(CounterHistory::unsaved)
        .reduce(events.isEmpty() ? Unsaved.NOTHING : Unsaved.URGENT, Unsaved::max);
  }

  synchronized void drainTo(List<Entry> batch) {
    batch.addAll(events);
    events.clear();
    counters.forEach(counter -> counter.drainTo(batch));
  }

  private void noteOnline(Reading reading) {
    boolean answered = reading.failure().isEmpty();
    if (online == null || online != answered) {
      online = answered;
      Instant at = answered ? reading.time() : reading.taken().start();
      String time = shifts.text(at);
      String cause = cut(reading.failure().map(Throwable::getMessage).orElse(""));
      note(
          answered
              ? tables -> tables.endOffline(name, time)
              : tables -> tables.beginOffline(name, time, cause));
    }
  }

  private void note(Entry event) {
    if (events.size() == MOST_EVENTS) {
      events.remove();
    }
    events.add(event);
  }

  private static String cut(String text) {
    return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT);
  }
}
