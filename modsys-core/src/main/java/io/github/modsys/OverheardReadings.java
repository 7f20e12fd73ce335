package io.github.modsys;

import static java.util.Comparator.comparingLong;

import io.github.modsys.listening.Overheard;
import io.github.modsys.listening.ValueWait;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a device's readings out of the exchanges of another master. */
final class OverheardReadings {
  private final Device device;
  private final List<Point> wanted;
  private final ValueWait<String> wait;

  /** False after a failure of the port, so that only polls try to open it again. */
  private boolean portWorks;

  /** With no names, a reading has those points that the other master asks for. */
  OverheardReadings(Device device, String... names) {
    this.device = device;
    this.wanted = device.select(names);
    ValueWait.Source<String> source =
        new ValueWait.Source<>(
            device.id(),
            device.address().orElseThrow(),
            device.listeningFormat().orElseThrow(),
            heard -> device.decode(exchange(heard)),
            this::describe);
    List<String> keys = wanted.stream().map(Point::wholeName).distinct().toList();
    this.wait = new ValueWait<>(device.bus().line(), source, keys, names.length > 0);
  }

  /** Waits for the next reading. */
  Reading await() {
    return reading(wait.await());
  }

  /** Returns a new reading, a failed one, or null while the other master may still give one. */
  @Nullable Reading poll() {
    long start = device.nanoTime();
    portWorks = true;
    try {
      Map<String, ValueWait.Value> values = wait.poll();
      return values == null ? null : reading(values);
    } catch (ModSysException e) {
      portWorks = !(e instanceof PortException);
      return Reading.failed(device, device.since(start), e.initDevice(device.id()));
    }
  }

  /** Goes on listening between two polls. If the port fails, the next poll reports it. */
  void keepUp() {
    try {
      if (portWorks) {
        wait.keepUp();
      }
    } catch (ModSysException e) {
      portWorks = false;
    }
  }

  private Reading reading(Map<String, ValueWait.Value> heard) {
    Map<String, Object> all = new HashMap<>();
    heard.forEach((name, value) -> all.put(name, value.value()));
    Map<String, Interval> times = new LinkedHashMap<>();
    for (Point point : wanted) {
      ValueWait.Value value = heard.get(point.wholeName());
      if (value != null) {
        times.put(point.wholeName(), exchange(value.exchange()).taken());
      }
    }
    long now = device.nanoTime(); // Only differences between readings of a steady clock count.
    Interval first =
        Collections.min(times.values(), comparingLong(each -> each.startNanos() - now));
    Interval last = Collections.max(times.values(), comparingLong(each -> each.endNanos() - now));
    return device.toReading(wanted, all, first.through(last), times);
  }

  private String describe(Overheard heard) {
    Exchange exchange = exchange(heard);
    String points = String.join(", ", device.readingOf(exchange).values().keySet());
    return exchange.describeRequest() + (points.isEmpty() ? "" : " (" + points + ")");
  }

  private Exchange exchange(Overheard heard) {
    return new Exchange(heard, device.bus().line().link());
  }
}
