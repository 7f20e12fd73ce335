package io.github.modsys.server.plant;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.FrameListener;
import io.github.modsys.PollListener;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.config.PlantPort;
import io.github.modsys.server.history.Ended;
import io.github.modsys.server.history.History;
import io.github.modsys.server.history.HistoryException;
import io.github.modsys.server.text.Names;
import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;

/** A running plant: its devices, the buses that the server owns, and their polling. */
public final class RunningPlant implements AutoCloseable {
  private final Map<PlantPort, Bus> buses = new HashMap<>();
  private final Map<String, ServedDevice> byName = new HashMap<>();
  private final List<ServedDevice> devices;
  private final Poller poller = new Poller();
  private final List<FrameListener> frameListeners;
  private final List<BiConsumer<String, Reading>> listeners = new CopyOnWriteArrayList<>();
  private final ServerClock clock;
  private final Optional<History> history;
  private final Map<String, ServedDevice> byRow = new HashMap<>();
  private volatile BiConsumer<ServedDevice, Ended> endListener = (served, ended) -> {};
  private final Map<PlantPort, Path> recordings;

  /**
   * Makes the drivers and opens the history. No port is opened before {@link #start}.
   *
   * @throws HistoryException if the history cannot be used
   */
  public RunningPlant(
      PlantPlan plan,
      ServerClock clock,
      List<FrameListener> frameListeners,
      Map<PlantPort, Path> recordings) {
    this.recordings = recordings;
    this.clock = clock;
    this.frameListeners = List.copyOf(frameListeners);
    history =
        plan.history().map(settings -> History.open(settings, clock.timeOfDay(), this::ended));
    try {
      devices = plan.devices().stream().map(this::served).toList();
    } catch (RuntimeException e) {
      history.ifPresent(History::close);
      throw e;
    }
    Map<Device, ServedDevice> byDevice = new HashMap<>();
    for (ServedDevice served : devices) {
      byName.put(served.name(), served);
      served.totals().forEach(counter -> byRow.put(counter.name(), served));
      byDevice.put(served.device(), served);
    }
    poller.addListener(
        new PollListener() {
          @Override
          public void onReading(Reading reading) {
            Objects.requireNonNull(byDevice.get(reading.device())).record(reading, true);
          }

          @Override
          public void onPeriodMissed(Device device, Duration asked, Duration achieved) {
            Objects.requireNonNull(byDevice.get(device)).logMissedPeriod(achieved);
          }

          @Override
          public void onPeriodMet(Device device, Duration asked) {
            String name = Objects.requireNonNull(byDevice.get(device)).name();
            ServerLog.LOG.log(
                Level.INFO, "%s is read every %s ms again".formatted(name, asked.toMillis()));
          }
        });
  }

  /** Adds a listener. It gets every reading if it is added before {@link #start}. */
  public void addListener(BiConsumer<String, Reading> listener) {
    listeners.add(listener);
  }

  /** Sets the listener that gets each shift, run and stop as it ends. It must not block. */
  public void onEnded(BiConsumer<ServedDevice, Ended> listener) {
    endListener = listener;
  }

  public Optional<History> history() {
    return history;
  }

  public ServerClock clock() {
    return clock;
  }

  public void start() {
    allBuses().forEach(bus -> frameListeners.forEach(bus::addListener));
    devices.forEach(this::resume);
  }

  public List<ServedDevice> devices() {
    return devices;
  }

  public Optional<ServedDevice> named(String name) {
    return Optional.ofNullable(byName.get(Names.composed(name)));
  }

  /** Stops polling a device, and discards a poll that is under way. */
  void pause(ServedDevice served) {
    poller.remove(served.device());
  }

  /** Starts polling a device, with the first poll at once. */
  void resume(ServedDevice served) {
    poller.poll(served.device(), served.timing().every(), served.planned().points().polled());
  }

  @Override
  public void close() {
    poller.close();
    history.ifPresent(History::close);
    buses.values().forEach(Bus::close);
    allBuses().forEach(bus -> frameListeners.forEach(bus::removeListener));
  }

  /** Returns the server's own buses and those that the application supplied. */
  List<Bus> allBuses() {
    return devices.stream().map(served -> served.device().bus()).distinct().toList();
  }

  private void ended(Ended ended) {
    String row = String.valueOf(ended.row().get("name"));
    endListener.accept(Objects.requireNonNull(byRow.get(row)), ended);
  }

  private Bus bus(PlantPort port) {
    Bus.Builder builder = port.configure(Bus.builder(port.name().toString()));
    Path file = recordings.get(port);
    if (file != null) {
      builder.record(file);
      ServerLog.LOG.log(Level.INFO, "Recording " + port.name() + " in " + file);
    }
    return builder.openLazily();
  }

  private ServedDevice served(PlannedDevice planned) {
    Device device = planned.source().make(port -> buses.computeIfAbsent(port, this::bus));
    return new ServedDevice(planned, device, clock, listeners, history);
  }
}
