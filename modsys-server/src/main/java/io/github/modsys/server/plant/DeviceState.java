package io.github.modsys.server.plant;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What is known of a device at one moment. Each change makes a new one, so that whoever remembers
 * the last that it passed on can tell whether there is news.
 */
public final class DeviceState {
  /** Only an online device has current values. */
  public enum Status {
    WAITING,
    ONLINE,
    STALE,
    OFFLINE
  }

  /** A successful reading, and the {@link ServerClock#millis} at which it arrived. */
  public record Seen(Reading reading, long at) {}

  private final String name;
  private final Device device;
  private final Status status;
  private final Instant time;
  private final String error;
  private final Optional<FailureCause> cause;
  private final Optional<Seen> last;
  private final OptionalInt retries;

  private DeviceState(
      String name,
      Device device,
      Status status,
      Instant time,
      String error,
      Optional<FailureCause> cause,
      Optional<Seen> last,
      OptionalInt retries) {
    this.name = name;
    this.device = device;
    this.status = status;
    this.time = time;
    this.error = error;
    this.cause = cause;
    this.last = last;
    this.retries = retries;
  }

  static DeviceState waiting(String name, Device device) {
    String error = device + " has not been read yet";
    return new DeviceState(
        name,
        device,
        Status.WAITING,
        device.bus().now(),
        error,
        Optional.empty(),
        Optional.empty(),
        OptionalInt.empty());
  }

  DeviceState after(Reading reading, long now, OptionalInt retries) {
    if (reading.failure().isPresent()) {
      String why = String.valueOf(reading.failure().get().getMessage());
      Optional<FailureCause> kind = reading.failure().map(FailureCause::of);
      return new DeviceState(
          name, device, Status.OFFLINE, reading.time(), why, kind, last, retries);
    }
    Optional<Seen> seen = Optional.of(new Seen(reading, now));
    return new DeviceState(
        name, device, Status.ONLINE, reading.time(), "", Optional.empty(), seen, retries);
  }

  public DeviceState stale(String why) {
    return new DeviceState(
        name, device, Status.STALE, device.bus().now(), why, cause, last, retries);
  }

  public Status status() {
    return status;
  }

  public Instant time() {
    return time;
  }

  public String error() {
    return error;
  }

  /** Returns the kind of failure, while the device is offline. */
  public Optional<FailureCause> cause() {
    return cause;
  }

  /** Returns the percentage of recent exchanges that were retries, while it matters. */
  public OptionalInt retries() {
    return retries;
  }

  /** Returns the last successful reading, however old. */
  public Optional<Seen> last() {
    return last;
  }

  /** Returns the reading, if it may be shown as the device's present state. */
  public Optional<Seen> current() {
    return status == Status.ONLINE ? last : Optional.empty();
  }

  /** Returns the current points, or else an error and none. */
  Map<String, Object> toMap() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    if (current().isPresent()) {
      Reading reading = current().get().reading();
      fields.putAll(reading.toMap());
      if (!reading.warnings().isEmpty()) {
        fields.put(
            "warning_cures",
            reading.warnings().stream().map(each -> each.cure().orElse("")).toList());
      }
      retries.ifPresent(percent -> fields.put("retry_percent", percent));
      return fields;
    }
    fields.put("device", device.id());
    fields.put("time", stamp(time));
    fields.put("error", error);
    last.ifPresent(seen -> fields.put("last_seen", stamp(seen.reading().time())));
    return fields;
  }

  public static String stamp(Instant time) {
    return time.truncatedTo(ChronoUnit.MILLIS).toString();
  }
}
