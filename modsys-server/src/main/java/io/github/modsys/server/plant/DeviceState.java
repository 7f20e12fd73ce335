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
 * What is known of a device at one moment. Each reading makes a new state, so a publisher finds a
 * change by comparing the state with the last one that it sent.
 *
 * @param error why there are no current values; empty while the device is online
 * @param cause the kind of failure, while the device is offline
 * @param last the last successful reading, however old
 * @param retries the percentage of recent exchanges that were retries, while the line is poor
 */
public record DeviceState(
    Device device,
    Status status,
    Instant time,
    String error,
    Optional<FailureCause> cause,
    Optional<GoodReading> last,
    OptionalInt retries) {

  /** Only an online device has current values. */
  public enum Status {
    WAITING,
    ONLINE,
    STALE,
    OFFLINE
  }

  /** A successful reading, and the {@link ServerClock#millis} at which it arrived. */
  public record GoodReading(Reading reading, long at) {}

  static DeviceState waiting(Device device) {
    return new DeviceState(
        device,
        Status.WAITING,
        device.bus().now(),
        device + " has not been read yet",
        Optional.empty(),
        Optional.empty(),
        OptionalInt.empty());
  }

  DeviceState after(Reading reading, long now, OptionalInt retries) {
    boolean failed = reading.failure().isPresent();
    return new DeviceState(
        device,
        failed ? Status.OFFLINE : Status.ONLINE,
        reading.time(),
        reading.failure().map(failure -> String.valueOf(failure.getMessage())).orElse(""),
        reading.failure().map(FailureCause::of),
        failed ? last : Optional.of(new GoodReading(reading, now)),
        retries);
  }

  public DeviceState stale(String why) {
    return new DeviceState(device, Status.STALE, device.bus().now(), why, cause, last, retries);
  }

  /** Returns the reading, if it may be shown as the device's present state. */
  public Optional<GoodReading> current() {
    return status == Status.ONLINE ? last : Optional.empty();
  }

  /** Returns the JSON object, which has either the current points or an error. */
  Map<String, Object> toMap(String name) {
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
