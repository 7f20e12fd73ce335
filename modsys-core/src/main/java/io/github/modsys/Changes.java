package io.github.modsys;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Turns the readings of any number of devices into changes. Add it to a {@link Poller}, or hand it
 * each device's readings in order. A first reading is no change, and a value that changes and
 * changes back between two readings is not seen. Thread-safe.
 */
public final class Changes implements PollListener {
  /**
   * Each point is tracked separately, because a reading may hold only some of a device's points.
   */
  private record Polled(Device device, String point) {}

  private record Seen(Reading reading, long failuresBefore) {
    Interval through(Reading later) {
      return reading.taken().through(later.taken());
    }
  }

  private final Duration longest;
  private final ChangeListener listener;
  private final Map<Polled, Seen> latest = new ConcurrentHashMap<>();
  private final Map<Device, Long> failures = new ConcurrentHashMap<>();

  /** Tells the listener of changes, and of a gap wherever a reading failed. */
  public Changes(ChangeListener listener) {
    this(Duration.ofNanos(Long.MAX_VALUE), listener);
  }

  /**
   * Also tells of a gap wherever two values may have been taken more than {@code longest} apart, as
   * after retries. Give it the length of the shortest pulse that must not be missed.
   */
  public Changes(Duration longest, ChangeListener listener) {
    this.longest = longest;
    this.listener = listener;
  }

  @Override
  public void onReading(Reading reading) {
    Device device = reading.device();
    if (reading.failure().isPresent()) {
      failures.merge(device, 1L, Long::sum);
      return;
    }
    Seen now = new Seen(reading, failures.getOrDefault(device, 0L));
    Map<String, Seen> earlier = new LinkedHashMap<>();
    for (String name : reading.values().keySet()) {
      Seen last = latest.put(new Polled(device, name), now);
      if (last != null) {
        earlier.put(name, last);
      }
    }
    earlier.values().stream()
        .filter(
            last ->
                last.failuresBefore() != now.failuresBefore()
                    || last.through(reading).length().compareTo(longest) > 0)
        .map(last -> last.through(reading))
        .max(Comparator.comparing(Interval::length))
        .ifPresent(gap -> listener.onGap(device, gap));
    earlier.forEach(
        (name, last) ->
            compare(
                device,
                name,
                last.reading().value(name),
                reading.value(name),
                last.through(reading)));
  }

  private void compare(Device device, String name, Object before, Object after, Interval between) {
    if (before.equals(after)) {
      return;
    }
    if (before instanceof List<?> earlier && after instanceof List<?> later) {
      for (int i = 0; i < later.size(); i++) {
        compare(device, name + "[" + i + "]", earlier.get(i), later.get(i), between);
      }
    } else {
      listener.onChange(new Change(device, device.point(name), before, after, between));
    }
  }
}
