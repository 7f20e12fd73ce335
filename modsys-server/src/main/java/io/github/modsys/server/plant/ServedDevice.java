package io.github.modsys.server.plant;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.Statistics;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PollTiming;
import io.github.modsys.server.history.DeviceHistory;
import io.github.modsys.server.history.History;
import io.github.modsys.server.history.Totals;
import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One device of a running plant, with its latest state and its counters. Thread-safe. */
public final class ServedDevice {
  private final PlannedDevice planned;
  private final Device device;
  private final ServerClock clock;
  private final List<BiConsumer<String, Reading>> listeners;
  private final Optional<History> history;
  private final Optional<DeviceHistory> deviceHistory;
  private final OrderedEvents events = new OrderedEvents();
  private final DeviceLog log;
  private final Trend trend;
  private final RetryShare retryShare = new RetryShare();
  private final Map<CommandResult.Outcome, Long> writes =
      new EnumMap<>(CommandResult.Outcome.class);
  private DeviceState state;
  private Optional<Statistics> statistics = Optional.empty();
  private long polls;
  private long failedPolls;

  /** Whether the latest reading followed a command. An older poll may then still be on its way. */
  private boolean lastWasAfterCommand;

  ServedDevice(
      PlannedDevice planned,
      Device device,
      ServerClock clock,
      List<BiConsumer<String, Reading>> listeners,
      Optional<History> history) {
    this.planned = planned;
    this.device = device;
    this.clock = clock;
    this.listeners = listeners;
    this.history = history;
    this.deviceHistory =
        history.map(all -> all.track(planned.name(), () -> planned.counters().apply(device)));
    this.log = new DeviceLog(planned.name(), device);
    this.trend = new Trend(planned.points().chosen());
    this.state = DeviceState.waiting(device);
  }

  public String name() {
    return planned.name();
  }

  public Device device() {
    return device;
  }

  public PlannedDevice planned() {
    return planned;
  }

  public PollTiming timing() {
    return planned.timing();
  }

  /** Stores a reading, which is either a poll or the reading that follows a command. */
  void record(Reading reading, boolean polled) {
    long now = clock.millis();
    boolean failed = reading.failure().isPresent();
    Optional<Statistics> latestStatistics =
        Optional.ofNullable(device.bus().statistics().get(device.id()));
    synchronized (this) {
      if (polled && lastWasAfterCommand && reading.time().isBefore(state.time())) {
        lastWasAfterCommand = false;
        return;
      }
      lastWasAfterCommand = !polled;
      boolean answering =
          !failed && state.status() != DeviceState.Status.OFFLINE && state.last().isPresent();
      latestStatistics.ifPresent(total -> retryShare.add(total, answering));
      statistics = latestStatistics;
      // The history is updated under this lock, so that a state and its production agree.
      Reading withWarnings = deviceHistory.map(stored -> stored.reading(reading)).orElse(reading);
      DeviceState after = state.after(withWarnings, now, retryShare.percent());
      state = after;
      events.add(() -> log.logChanges(after));
      listeners.forEach(listener -> events.add(() -> listener.accept(name(), withWarnings)));
      polls++;
      if (failed) {
        failedPolls++;
      }
      trend.add(reading, now);
    }
    events.deliver();
  }

  /** Returns the bus's statistics for this device, as they were at its latest reading. */
  public synchronized Optional<Statistics> statistics() {
    return statistics;
  }

  void logMissedPeriod(Duration achieved) {
    ServerLog.LOG.log(
        Level.WARNING,
        "%s is read every %s ms: its line is too slow for %s ms"
            .formatted(name(), achieved.toMillis(), timing().every().toMillis()));
  }

  /** Returns the present state. It is stale if the last reading is older than stale_after. */
  public DeviceState state() {
    DeviceState seen;
    synchronized (this) {
      seen = state;
    }
    if (seen.current().isEmpty() || millisLeft(seen.current().get()) > 0) {
      return seen;
    }
    // This reads the link's clock, which may have its own lock, so it runs outside of ours.
    DeviceState stale =
        seen.stale(
            "%s has not been read for over %s ms (stale_after), because its line is busy or stuck"
                .formatted(device, timing().staleAfter().toMillis()));
    synchronized (this) {
      if (state.equals(seen)) {
        state = stale;
      }
      return state;
    }
  }

  /** Returns for how much longer a reading counts as current. */
  public long millisLeft(DeviceState.GoodReading seen) {
    return seen.at() + timing().staleAfter().toMillis() - clock.millis();
  }

  public List<List<@Nullable Number>> trend() {
    long now = clock.millis();
    synchronized (this) {
      return trend.samples(now);
    }
  }

  void recordCommand(String command, String sender, CommandResult result) {
    synchronized (this) {
      writes.merge(result.outcome(), 1L, Long::sum);
    }
    deviceHistory.ifPresent(
        stored -> stored.command(command, sender, result.outcome().word(), result.text()));
  }

  /** Sends a command that may reset or set the count, so that production does not misread it. */
  <T> T sendAsReset(Supplier<T> command) {
    return deviceHistory.map(stored -> stored.reset(command)).orElseGet(command);
  }

  /** Returns the device's state as the JSON object that HTTP and MQTT give. */
  public Map<String, Object> toMap(DeviceState shown) {
    Map<String, Object> fields = shown.toMap(name());
    List<Map<String, @Nullable Object>> rows = runningShift();
    if (!rows.isEmpty()) {
      fields.put("production", rows.size() == 1 ? rows.get(0) : rows);
    }
    fields.putAll(historyWarnings());
    return fields;
  }

  /** Returns the running shift's row for each of its counters. */
  public List<Map<String, @Nullable Object>> runningShift() {
    return deviceHistory.map(DeviceHistory::runningShift).orElse(List.of());
  }

  public List<Totals> totals() {
    return deviceHistory.map(DeviceHistory::totals).orElse(List.of());
  }

  /**
   * Returns the fields of its state that warn of a wrong clock, or of a problem with the history's
   * file.
   */
  public Map<String, String> historyWarnings() {
    return history.map(History::warnings).orElse(Map.of());
  }

  public synchronized long writes(CommandResult.Outcome outcome) {
    return writes.getOrDefault(outcome, 0L);
  }

  public synchronized long polls() {
    return polls;
  }

  public synchronized long failedPolls() {
    return failedPolls;
  }
}
