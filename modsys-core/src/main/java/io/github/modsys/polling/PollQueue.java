package io.github.modsys.polling;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.common.Instants;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The order of one bus's polls. The device that has been due longest is read next. But after a
 * failed try, the devices with a shorter period go first, once each. Otherwise they would wait for
 * a timeout of every device that lost power together with the failed one.
 */
final class PollQueue {
  /** Offline devices take at most 5 % of the time that the others need: 1 part in 20. */
  private static final int PROBE_BACKOFF_FACTOR = 19;

  private final List<PollTask> tasks = new ArrayList<>();
  private long noProbeBefore;

  void add(PollTask task, long now) {
    noProbeBefore = tasks.isEmpty() ? now : noProbeBefore;
    removeSameObject(task.device);
    task.startAt(now);
    tasks.add(task);
  }

  boolean remove(Device device) {
    return removeSameObject(device) || tasks.removeIf(task -> task.device.equals(device));
  }

  @SuppressWarnings("ReferenceEquality") // Equal views may be polled side by side.
  private boolean removeSameObject(Device device) {
    return tasks.removeIf(task -> task.device == device);
  }

  void remove(PollTask task) {
    tasks.remove(task);
  }

  List<Reading> latest() {
    return tasks.stream().map(task -> task.latest).filter(Objects::nonNull).toList();
  }

  /** Returns the newest reading of this very view, or if it is not polled, of an equal one. */
  @SuppressWarnings("ReferenceEquality") // Equal views may be polled for different points.
  Optional<Reading> latest(Device device) {
    boolean isPolled = tasks.stream().anyMatch(task -> task.device == device);
    return latest().stream()
        .filter(each -> isPolled ? each.device() == device : each.device().equals(device))
        .max(Comparator.comparing(Reading::time));
  }

  void makeAllDue(long now) {
    noProbeBefore = now;
    tasks.forEach(task -> task.startAt(now));
  }

  void clear() {
    tasks.clear();
  }

  boolean contains(PollTask task) {
    return tasks.contains(task);
  }

  boolean isEmpty() {
    return tasks.isEmpty();
  }

  int size() {
    return tasks.size();
  }

  /** Returns the next of the polls that may run, and are not under way. */
  @Nullable PollTask next(Predicate<PollTask> mayRun) {
    PollTask first = null;
    for (PollTask task : tasks) {
      if (task.underWay || !mayRun.test(task)) {
        continue;
      }
      if (first == null || goesBefore(task, first)) {
        first = task;
      }
    }
    return first;
  }

  void letFasterGoFirst(PollTask failed, long now) {
    for (PollTask task : tasks) {
      if (task.state() != PollTask.State.OFFLINE && !task.underWay && now - task.due() >= 0) {
        task.goesFirst |= task.isFasterThan(failed);
      }
    }
  }

  long dueAt(PollTask task) {
    return task.seemsDead() ? Instants.later(task.due(), noProbeBefore) : task.due();
  }

  void failed(PollTask task, long start, long end) {
    if (task.seemsDead()) {
      noProbeBefore = end + PROBE_BACKOFF_FACTOR * delayToOnlineDevices(start, end);
    }
    task.failed(end);
  }

  @Override
  public String toString() {
    return tasks.stream().map(task -> task.device.id()).toList().toString();
  }

  private boolean goesBefore(PollTask one, PollTask other) {
    if (one.goesFirst != other.goesFirst) {
      return one.goesFirst;
    }
    // Probes can be held back to the same instant. The one that has waited longest then goes first.
    long lead = dueAt(other) - dueAt(one);
    return lead > 0 || (lead == 0 && other.due() - one.due() > 0);
  }

  private long delayToOnlineDevices(long start, long end) {
    long taken = 0;
    for (PollTask task : tasks) {
      if (task.state() == PollTask.State.ONLINE) {
        taken = Math.max(taken, end - Instants.later(start, task.due()));
      }
    }
    return taken;
  }
}
