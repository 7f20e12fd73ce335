package io.github.modsys.cli.options;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.DirectionControl;
import io.github.modsys.Traffic;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.DeviceChecks;
import io.github.modsys.spi.Durations;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings of a bus, for every command that opens one. */
public class LineOptions {
  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      order = 20,
      description = "How long a device may take to answer (300ms; in a scan 75ms).")
  private @Nullable String timeout;

  @Option(
      names = "--retries",
      paramLabel = "N",
      order = 21,
      description = "How often a request is repeated where that is safe (2).")
  private @Nullable String retries;

  @Option(
      names = "--gap",
      paramLabel = "TIME",
      order = 22,
      description = "The silence before each request (3.5 characters).")
  private @Nullable String gap;

  @Option(
      names = "--connect-delay",
      paramLabel = "TIME",
      order = 23,
      description = "A wait between opening the port and the first request.")
  private @Nullable String connectDelay;

  @Option(
      names = "--rts",
      paramLabel = "high|low",
      order = 24,
      description = "Makes Linux hold RTS at this level while sending, to switch an RS-485 driver.")
  private @Nullable String rts;

  @Option(
      names = "--rts-before",
      paramLabel = "TIME",
      order = 25,
      description = "The delay between RTS and the first byte.")
  private @Nullable String rtsBefore;

  @Option(
      names = "--rts-after",
      paramLabel = "TIME",
      order = 26,
      description = "The delay between the last byte and the end of RTS.")
  private @Nullable String rtsAfter;

  @Option(names = "--trace", order = 27, description = "Prints every frame on standard error.")
  private boolean trace;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      order = 28,
      description = "Records the line, up to 20 MB. The port replay:FILE plays it back.")
  private @Nullable String record;

  @Option(
      names = "--look-first",
      order = 29,
      description = "Listens for 2 s, and sends nothing if it hears another master.")
  private boolean looksFirst;

  public final Optional<Duration> timeout() {
    return duration("--timeout", timeout);
  }

  public boolean listensOnly() {
    return false;
  }

  public final boolean traces() {
    return trace;
  }

  public final Optional<Path> recording(Host host) {
    return Optional.ofNullable(record).map(host::file);
  }

  /** Checks the options, and applies all of them except --record. It opens nothing. */
  public final Bus.Builder applyTo(Bus.Builder builder) {
    if (listensOnly()) {
      builder.listenOnly();
    }
    timeout().ifPresent(builder::timeout);
    duration("--gap", gap).ifPresent(builder::gap);
    duration("--connect-delay", connectDelay).ifPresent(builder::connectDelay);
    if (retries != null) {
      builder.retries(WholeNumbers.parse("--retries", retries, 0, 100));
    }
    if (rts != null) {
      builder.directionControl(
          new DirectionControl(
              isHigh(rts),
              duration("--rts-before", rtsBefore).orElse(Duration.ZERO),
              duration("--rts-after", rtsAfter).orElse(Duration.ZERO)));
    } else if (rtsBefore != null || rtsAfter != null) {
      throw new IllegalArgumentException("--rts-before and --rts-after need --rts high or low");
    }
    return builder;
  }

  /** Opens a bus, and neither traces it nor listens for another master. */
  public final Bus openUnprepared(Host host, Bus.Builder builder) {
    recording(host).ifPresent(builder::record);
    return applyTo(builder).open();
  }

  public final Bus open(Host host, Bus.Builder builder) {
    Bus bus = openUnprepared(host, builder);
    try {
      prepare(host, bus);
    } catch (RuntimeException e) {
      bus.close();
      throw e;
    }
    return bus;
  }

  /**
   * Checks the options and the devices without opening the port. The devices returned are on a
   * closed bus: they can check values and tell their points, but send nothing.
   */
  final List<Device> check(Host host, String port, List<String> specs) {
    try (Bus unopened = applyTo(host.bus(port)).openLazily()) {
      List<Device> devices = specs.stream().map(spec -> Device.on(unopened, spec)).toList();
      DeviceChecks.requireOwnAddresses(devices.stream().map(Device::id).toList());
      return devices;
    }
  }

  /** Does what the options ask for before a new bus's first request. */
  final void prepare(Host host, Bus bus) {
    traceIfAsked(host, bus);
    if (looksFirst && !bus.listensOnly()) {
      Traffic.on(bus).requireNoOtherMaster();
    }
  }

  public final void traceIfAsked(Host host, Bus bus) {
    if (trace) {
      bus.addListener(host.err()::println);
    }
  }

  private static Optional<Duration> duration(String option, @Nullable String text) {
    return Optional.ofNullable(text).map(given -> Durations.parse(option, given));
  }

  private static boolean isHigh(String level) {
    return switch (level.toLowerCase(Locale.ROOT)) {
      case "high" -> true;
      case "low" -> false;
      default ->
          throw new IllegalArgumentException("--rts must be high or low, not \"" + level + "\"");
    };
  }
}
