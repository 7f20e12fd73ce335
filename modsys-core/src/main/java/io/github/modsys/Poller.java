package io.github.modsys;

import io.github.modsys.common.Listeners;
import io.github.modsys.polling.BusPoller;
import io.github.modsys.polling.PollTask;
import io.github.modsys.polling.ReadingSubscription;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;

/**
 * Reads devices again and again, each at its own period, on any number of buses. Each poll is one
 * fair turn, so direct calls get theirs in between. Thread-safe.
 *
 * <p>Each bus gets one thread, which keeps the JVM alive until the poller or that bus is closed. On
 * a virtual line the bench's scheduler runs the polls instead, inside {@code advance}.
 *
 * <p>A poll that must try again, or wait for a quiet time, lets the others that are due go first. A
 * device that fails a poll is offline. It is then probed with single tries, up to 3 s apart, and
 * more rarely where probes would take more than a twentieth of the others' time.
 *
 * <p>On a bus that {@link Bus#listensOnly}, a poll takes what the other master has read since the
 * last one. If there is nothing new it waits, and the others go on meanwhile.
 *
 * <p>Whatever a driver or a listener throws is logged, and the polling goes on.
 */
public final class Poller implements AutoCloseable {
  private final Listeners<PollListener> listeners = new Listeners<>();
  private final Map<Bus, BusPoller> buses = new ConcurrentHashMap<>();
  private final List<ReadingSubscription> subscriptions = new ArrayList<>();
  private boolean closed;

  /** Creates a poller with nothing to poll yet. Add listeners first, so that they miss nothing. */
  public Poller() {}

  /** Tells the listener of everything from now on. */
  public void addListener(PollListener listener) {
    listeners.add(listener);
  }

  /** Stops telling the listener. */
  public void removeListener(PollListener listener) {
    listeners.remove(listener);
  }

  /**
   * Starts polling a device, at once. Given the same object again, it replaces its period and
   * points; another view of the same device is polled beside it.
   *
   * @param period from start to start, up to a day; zero is as often as the wire allows
   * @param points the names of what to read; none means all
   */
  public void poll(Device device, Duration period, String... points) {
    start(device, period, points);
  }

  /**
   * As {@link #poll(Device, Duration, String...)} for all points, and also gives each good reading,
   * with the driver's own status in it, to a listener for this device alone. Failures go only to
   * the {@link PollListener}s.
   *
   * <p>Each call adds a poll, also for a driver that is polled already. To end one of them or to
   * change its period, begin it with {@link #start(Pollable, Duration, BiConsumer)}.
   */
  public <S> void poll(Pollable<S> driver, Duration period, BiConsumer<S, Reading> listener) {
    start(driver, period, listener);
  }

  /** As {@link #poll(Device, Duration, String...)}, and returns a handle for this poll. */
  public PollHandle start(Device device, Duration period, String... points) {
    return add(device, task(device, period, points));
  }

  /** As {@link #poll(Pollable, Duration, BiConsumer)}, and returns a handle for this poll. */
  public <S> PollHandle start(
      Pollable<S> driver, Duration period, BiConsumer<S, Reading> listener) {
    Device device = driver.asDevice();
    PollTask task = task(device, period);
    task.listeners()
        .add(
            reading -> {
              if (reading.failure().isEmpty()) {
                listener.accept(driver.statusIn(reading), reading);
              }
            });
    return add(device, task);
  }

  /** Returns the latest reading, good or failed, of each poll that has had one. */
  public List<Reading> latest() {
    return buses.values().stream().flatMap(each -> each.latest().stream()).toList();
  }

  /**
   * Returns a device's latest reading, which may be a failed one. It is empty before the first
   * poll, and once the polling has ended. The reading's time tells how old it is.
   *
   * @param device what was given to {@link #poll}, or else a view that equals it
   */
  public Optional<Reading> latest(Device device) {
    BusPoller bus = buses.get(device.bus());
    return bus == null ? Optional.empty() : bus.latest(device);
  }

  /** Tells whether a device is being polled, and its {@link #latest(Device)} reading was good. */
  public boolean isOnline(Device device) {
    return latest(device).filter(reading -> reading.failure().isEmpty()).isPresent();
  }

  /**
   * Stops polling a device. A poll that is under way is not reported.
   *
   * @param device what was given to {@link #poll}, or else a view that equals those to be stopped
   * @return whether it was being polled
   */
  public boolean remove(Device device) {
    BusPoller bus = buses.get(device.bus());
    return bus != null && bus.remove(device);
  }

  /** As {@link #readings(Executor)}, delivered on daemon threads that end when idle. */
  public Flow.Publisher<Reading> readings() {
    return readings(ReadingSubscription.DAEMONS);
  }

  /**
   * Publishes the readings, failed ones too, until the poller is closed. A subscriber that falls
   * behind gets only the latest reading of each device, so it neither stalls a line nor grows
   * memory.
   */
  public Flow.Publisher<Reading> readings(Executor executor) {
    return subscriber -> {
      ReadingSubscription subscription =
          new ReadingSubscription(subscriber, executor, this::forget);
      boolean late;
      synchronized (this) {
        late = closed;
        subscriptions.add(subscription);
        listeners.add(subscription);
      }
      subscription.start(late);
    };
  }

  /**
   * Ends polling and completes the subscribers. A listener that is running finishes, for which this
   * waits up to 5 s. The buses stay open.
   */
  @Override
  public void close() {
    List<BusPoller> stopping;
    List<ReadingSubscription> ending;
    synchronized (this) {
      closed = true;
      stopping = List.copyOf(buses.values());
      ending = List.copyOf(subscriptions);
    }
    stopping.forEach(BusPoller::stop);
    stopping.forEach(BusPoller::awaitStop);
    ending.forEach(ReadingSubscription::complete);
  }

  @Override
  public synchronized String toString() {
    return closed ? "poller (closed)" : "poller of " + buses.values();
  }

  static Duration checkPeriod(Duration period) {
    return Ranges.check("the period", period, Duration.ZERO, Duration.ofDays(1));
  }

  private static PollTask task(Device device, Duration period, String... names) {
    if (device.isOverheard()) {
      OverheardReadings heard = new OverheardReadings(device, names);
      return new PollTask(device, checkPeriod(period), heard::poll, heard::keepUp);
    }
    List<Point> points = device.select(names);
    return new PollTask(device, checkPeriod(period), () -> device.tryRead(points), null);
  }

  private PollHandle add(Device device, PollTask task) {
    BusPoller poller;
    synchronized (this) {
      if (closed) {
        throw new IllegalStateException("the poller is closed");
      }
      poller =
          buses.computeIfAbsent(
              device.bus(), bus -> new BusPoller(bus.line(), listeners, () -> buses.remove(bus)));
    }
    poller.add(task);
    return new PollHandle(poller, task);
  }

  private synchronized void forget(ReadingSubscription subscription) {
    subscriptions.remove(subscription);
    listeners.remove(subscription);
  }
}
