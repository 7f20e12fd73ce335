package io.github.modsys.server;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** One device of a running plant, with its latest state and its counters. Thread-safe. */
final class Station {
  private static final System.Logger LOG = System.getLogger(PlantServer.class.getName());

  private final String name;
  private final Device device;
  private final Plant.Pace pace;
  private final Trend trend;
  private final Map<Answer.Outcome, Long> writes = new EnumMap<>(Answer.Outcome.class);
  private State state;
  private long polls;
  private long failedPolls;

  Station(String name, Device device, Plant.Pace pace) {
    this.name = name;
    this.device = device;
    this.pace = pace;
    this.trend = new Trend(device);
    this.state = State.waiting(name, device);
  }

  String name() {
    return name;
  }

  Device device() {
    return device;
  }

  Plant.Pace pace() {
    return pace;
  }

  void record(Reading reading) {
    boolean failed = reading.failure().isPresent();
    boolean wasOffline;
    State after;
    synchronized (this) {
      long now = Uptime.millis();
      wasOffline = state.status() == State.Status.OFFLINE;
      after = state.after(reading, now);
      state = after;
      polls++;
      if (failed) {
        failedPolls++;
      } else {
        trend.add(reading, now);
      }
    }
    if (failed != wasOffline) {
      LOG.log(Level.INFO, name + (failed ? " is offline: " + after.error() : " is online again"));
    }
  }

  void reportPeriod(Duration achieved) {
    LOG.log(
        Level.WARNING,
        "%s is read every %s ms: its line is too slow for %s ms"
            .formatted(name, achieved.toMillis(), pace.every().toMillis()));
  }

  /** Returns the state now. A reading that no other has followed in time has turned stale. */
  State state() {
    State seen;
    synchronized (this) {
      seen = state;
    }
    if (seen.current().isEmpty() || millisLeft(seen.current().get()) > 0) {
      return seen;
    }
    // Made outside the monitor, because it reads the link's clock, which may have a lock.
    State stale =
        seen.stale(
            "%s has not been read for over %s ms (stale_after), because its line is busy or stuck"
                .formatted(device, pace.staleAfter().toMillis()));
    synchronized (this) {
      if (state.equals(seen)) {
        state = stale;
      }
      return state;
    }
  }

  /** Returns for how much longer a reading counts as current. */
  long millisLeft(State.Seen seen) {
    return seen.at() + pace.staleAfter().toMillis() - Uptime.millis();
  }

  synchronized List<List<Number>> trend() {
    return trend.samples(Uptime.millis());
  }

  synchronized void count(Answer.Outcome outcome) {
    writes.merge(outcome, 1L, Long::sum);
  }

  synchronized long writes(Answer.Outcome outcome) {
    return writes.getOrDefault(outcome, 0L);
  }

  synchronized long polls() {
    return polls;
  }

  synchronized long failedPolls() {
    return failedPolls;
  }
}
