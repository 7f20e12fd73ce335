package io.github.modsys.server.plant;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.Statistics;
import io.github.modsys.server.config.Pace;
import io.github.modsys.server.config.PlannedDevice;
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
  private final Optional<DeviceHistory> past;
  private final OrderedSink sink = new OrderedSink();
  private final DeviceLog log;
  private final Trend trend;
  private final RetryShare retryShare = new RetryShare();
  private final Map<CommandResult.Outcome, Long> writes =
      new EnumMap<>(CommandResult.Outcome.class);
  private DeviceState state;
  private Optional<Statistics> line = Optional.empty();
  private long polls;
  private long failedPolls;

  /** Whether the latest reading was taken after a command, and so may have overtaken a poll. */
  private boolean readBack;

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
    this.past =
        history.map(all -> all.track(planned.name(), () -> planned.counters().apply(device)));
    this.log = new DeviceLog(planned.name(), device);
    this.trend = new Trend(planned.points().chosen());
    this.state = DeviceState.waiting(planned.name(), device);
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

  public Pace pace() {
    return planned.pace();
  }

  /** Takes a reading: a poll, or else the one that follows a command. */
  void record(Reading reading, boolean polled) {
    long now = clock.millis();
    boolean failed = reading.failure().isPresent();
    Optional<Statistics> counted = Optional.ofNullable(device.bus().statistics().get(device.id()));
    synchronized (this) {
      if (polled && readBack && reading.time().isBefore(state.time())) {
        readBack = false;
        return;
      }
      readBack = !polled;
      boolean answering =
          !failed && state.status() != DeviceState.Status.OFFLINE && state.last().isPresent();
      counted.ifPresent(total -> retryShare.add(total, answering));
      line = counted;
      // Here and not in the sink, so that whoever sees the state sees its production too.
      Reading marked = past.map(kept -> kept.reading(reading)).orElse(reading);
      DeviceState after = state.after(marked, now, retryShare.percent());
      state = after;
      sink.add(() -> log.tell(after));
      listeners.forEach(listener -> sink.add(() -> listener.accept(name(), marked)));
      polls++;
      if (failed) {
        failedPolls++;
      }
      trend.add(reading, now);
    }
    sink.deliver();
  }

  /** Returns the line's counters for this device, as they were at its latest reading. */
  public synchronized Optional<Statistics> line() {
    return line;
  }

  void reportPeriod(Duration achieved) {
    ServerLog.LOG.log(
        Level.WARNING,
        "%s is read every %s ms: its line is too slow for %s ms"
            .formatted(name(), achieved.toMillis(), pace().every().toMillis()));
  }

  /** Returns the state now. A reading that no other has followed in time has turned stale. */
  public DeviceState state() {
    DeviceState seen;
    synchronized (this) {
      seen = state;
    }
    if (seen.current().isEmpty() || millisLeft(seen.current().get()) > 0) {
      return seen;
    }
    // Made outside the monitor, because it reads the link's clock, which may have a lock.
    DeviceState stale =
        seen.stale(
            "%s has not been read for over %s ms (stale_after), because its line is busy or stuck"
                .formatted(device, pace().staleAfter().toMillis()));
    synchronized (this) {
      if (state.equals(seen)) {
        state = stale;
      }
      return state;
    }
  }

  /** Returns for how much longer a reading counts as current. */
  public long millisLeft(DeviceState.Seen seen) {
    return seen.at() + pace().staleAfter().toMillis() - clock.millis();
  }

  public List<List<@Nullable Number>> trend() {
    long now = clock.millis();
    synchronized (this) {
      return trend.samples(now);
    }
  }

  void record(String command, String sender, CommandResult result) {
    synchronized (this) {
      writes.merge(result.outcome(), 1L, Long::sum);
    }
    past.ifPresent(kept -> kept.command(command, sender, result.outcome().word(), result.text()));
  }

  /** Sends a command that may reset or set the count, so that production does not misread it. */
  <T> T reset(Supplier<T> command) {
    return past.map(kept -> kept.reset(command)).orElseGet(command);
  }

  /** Returns the object of the HTTP API and MQTT. */
  public Map<String, Object> toMap(DeviceState shown) {
    Map<String, Object> fields = shown.toMap();
    production().ifPresent(rows -> fields.put("production", rows));
    fields.putAll(historyWarnings());
    return fields;
  }

  /** Returns the running shift's row, or the list of them if the device has several counters. */
  public Optional<Object> production() {
    List<Map<String, @Nullable Object>> rows = runningShift();
    return rows.isEmpty() ? Optional.empty() : Optional.of(rows.size() == 1 ? rows.get(0) : rows);
  }

  public List<Map<String, @Nullable Object>> runningShift() {
    return past.map(DeviceHistory::runningShift).orElse(List.of());
  }

  public List<Totals> totals() {
    return past.map(DeviceHistory::totals).orElse(List.of());
  }

  public Optional<String> historyTrouble() {
    return history.flatMap(History::trouble);
  }

  /** Returns the fields of its state that tell of a wrong clock, or of trouble with the file. */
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
