package io.github.modsys.check;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a check found out about one device. Immutable. */
public final class CheckedDevice {
  private final String id;
  private final @Nullable String spec;
  private final Map<String, Duration> portSettings;
  private final Optional<Duration> allowedTimeout;
  private final List<Finding> findings;
  private final List<String> advice;

  CheckedDevice(
      String id,
      @Nullable String spec,
      Map<String, Duration> portSettings,
      Optional<Duration> allowedTimeout,
      List<Finding> findings,
      List<String> advice) {
    this.id = id;
    this.spec = spec;
    this.portSettings = Collections.unmodifiableMap(new TreeMap<>(portSettings));
    this.allowedTimeout = allowedTimeout;
    this.findings = List.copyOf(findings);
    this.advice = List.copyOf(advice);
  }

  /** Returns the model with any address, such as {@code p211@5}. */
  public String id() {
    return id;
  }

  /**
   * Returns the name for {@link io.github.modsys.Device#on}, with every option that this device
   * needs, such as {@code p211@5,baud=1200}. It is absent unless the check has read the device with
   * this name.
   */
  public Optional<String> spec() {
    return Optional.ofNullable(spec);
  }

  /**
   * Returns the settings that this device needs and the bus lacked, by the names {@code timeout}
   * and {@code gap}. If there are any, check it again on a bus that has them.
   */
  public Map<String, Duration> portSettings() {
    return portSettings;
  }

  /**
   * Returns the shortest timeout that the measured replies allow, with a margin: twice the slowest
   * of them, and at least 100 ms. Only reads are measured. It is absent if too few replies came, if
   * a reply missed the present timeout, and behind a Modbus TCP gateway, whose own timeout sets the
   * limit.
   */
  public Optional<Duration> allowedTimeout() {
    return allowedTimeout;
  }

  /** Returns the findings, in the order in which they were made. */
  public List<Finding> findings() {
    return findings;
  }

  /** Returns what to repair or be careful of, in plain words. */
  public List<String> advice() {
    return advice;
  }

  @Override
  public String toString() {
    return spec().orElse(id + " (no name)") + ": " + findings + " " + advice;
  }
}
