package io.github.modsys.server;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.FrameListener;
import io.github.modsys.PollListener;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A plant at work: its stations, the buses that the server owns, and the polling of them. */
final class Floor implements AutoCloseable {
  private final Map<Port, Bus> buses = new HashMap<>();
  private final Map<String, Station> byName = new HashMap<>();
  private final List<Station> stations;
  private final Poller poller = new Poller();
  private final List<FrameListener> listeners;

  /** Makes the drivers. No port is opened before {@link #start}. */
  Floor(Plant plant, List<FrameListener> listeners) {
    this.listeners = List.copyOf(listeners);
    stations = plant.entries().stream().map(this::station).toList();
    Map<Device, Station> byDevice = new HashMap<>();
    for (Station station : stations) {
      byName.put(station.name(), station);
      byDevice.put(station.device(), station);
    }
    poller.addListener(
        new PollListener() {
          @Override
          public void onReading(Reading reading) {
            Objects.requireNonNull(byDevice.get(reading.device())).record(reading);
          }

          @Override
          public void onPeriodMissed(Device device, Duration asked, Duration achieved) {
            Objects.requireNonNull(byDevice.get(device)).reportPeriod(achieved);
          }
        });
  }

  void start() {
    allBuses().forEach(bus -> listeners.forEach(bus::addListener));
    stations.forEach(this::resume);
  }

  List<Station> stations() {
    return stations;
  }

  Optional<Station> named(String name) {
    return Optional.ofNullable(byName.get(Names.composed(name)));
  }

  /** Stops polling a station, and discards a poll that is under way. */
  void pause(Station station) {
    poller.remove(station.device());
  }

  /** Polls a station at once, and from then on. */
  void resume(Station station) {
    poller.poll(station.device(), station.pace().every());
  }

  @Override
  public void close() {
    poller.close();
    buses.values().forEach(Bus::close);
    allBuses().forEach(bus -> listeners.forEach(bus::removeListener));
  }

  /** Returns the server's own buses and those that it was lent. */
  List<Bus> allBuses() {
    return stations.stream().map(station -> station.device().bus()).distinct().toList();
  }

  private Station station(Plant.Entry entry) {
    Device device = entry.maker().apply(port -> buses.computeIfAbsent(port, Port::openLazily));
    return new Station(entry.name(), device, entry.pace());
  }
}
