package io.github.modsys;

import io.github.modsys.line.FrameFeed;
import io.github.modsys.line.SharedLine;
import io.github.modsys.link.ModbusTcpLink;
import io.github.modsys.link.RawServerLink;
import io.github.modsys.link.Rfc2217Link;
import io.github.modsys.link.SerialLink;
import io.github.modsys.link.TcpLink;
import io.github.modsys.recording.RecordingFile;
import io.github.modsys.recording.RecordingLink;
import io.github.modsys.recording.ReplayLink;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.Turn;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One serial line, shared by any number of drivers and threads. Calls run one at a time, in the
 * order of their arrival, on the caller's thread. A port that is lost is opened again by the next
 * call. The logger {@code io.github.modsys.Bus} tells when the port is lost and back, and when a
 * second master shows. At debug level it tells of each retry.
 *
 * <pre>{@code
 * try (Bus bus = Bus.open("/dev/ttyUSB0")) {
 *   int count = P211.on(bus, 240).count();
 * }
 * }</pre>
 */
public final class Bus implements AutoCloseable {
  private final SharedLine line;

  private Bus(SharedLine line) {
    this.line = line;
  }

  /**
   * Opens a port with the default settings.
   *
   * @param port such as {@code /dev/ttyUSB0}, {@code COM3} or {@code tcp://host:4001}; {@link
   *     PortName.Kind} lists the forms
   * @throws PortException if it cannot be opened
   */
  public static Bus open(String port) {
    return builder(port).open();
  }

  /** Opens a link with the default settings. Closing the bus closes the link. */
  public static Bus over(Link link) {
    return builder(link).open();
  }

  /** Begins a bus on a port, named as in {@link #open}. */
  public static Builder builder(String port) {
    return new Builder(port.strip(), null);
  }

  /** Begins a bus on a link. */
  public static Builder builder(Link link) {
    return new Builder(link.name(), link);
  }

  /** Lists this computer's serial ports by name. Pseudo-terminals are not among them. */
  public static List<PortInfo> ports() {
    List<PortInfo> ports = new ArrayList<>();
    SerialLink.list().forEach((name, description) -> ports.add(new PortInfo(name, description)));
    return List.copyOf(ports);
  }

  /** Returns the name of the port or link. */
  public String name() {
    return line.link().name();
  }

  /**
   * Tells what the link carries. A Telnet server shows only on connecting whether it takes a
   * format.
   */
  public Link.Carries carries() {
    return line.link().carries();
  }

  /** Returns the time of day by the link's clock, which is virtual on a virtual line. */
  public Instant now() {
    return line.link().now();
  }

  /** Tells whether this bus never sends: see {@link Builder#listenOnly}. */
  public boolean listensOnly() {
    return line.settings().listenOnly();
  }

  /** Returns how long a device may take over one reply. This does not wait for the line. */
  public Duration timeout() {
    return line.settings().timeout();
  }

  /** Returns how often a request that is safe to repeat is repeated. */
  public int retries() {
    return line.settings().retries();
  }

  /**
   * Gives all calls that {@code work} makes on this bus, on this thread, one deadline. It covers
   * waiting for the line, every try and every pause. Nothing is sent after it, except the release
   * of a pressed key. That release keeps all its tries. Opening the port is not cut short, and a
   * call that has let another thread use the line between its tries waits for that thread's call.
   *
   * <pre>{@code
   * int count = bus.within(Duration.ofMillis(500), counter::count);
   * }</pre>
   *
   * @param limit from now, by the link's clock: up to a day
   * @throws DeadlinePassedException if the time ran out in a call that had changed nothing
   * @throws OutcomeUnknownException if it ran out in a call that had sent a change
   */
  public <T> T within(Duration limit, Supplier<T> work) {
    Ranges.check("the deadline", limit, Duration.ZERO, Duration.ofDays(1));
    return line.during(line.call().until(line.link().nanoTime() + limit.toNanos()), work);
  }

  /** As {@link #within(Duration, Supplier)}, for work that has no result. */
  public void within(Duration limit, Runnable work) {
    within(
        limit,
        () -> {
          work.run();
          return true;
        });
  }

  /** Shows every frame from now on to the listener. */
  public void addListener(FrameListener listener) {
    line.frames().listeners().add(listener);
  }

  /** Stops showing frames to the listener. */
  public void removeListener(FrameListener listener) {
    line.frames().listeners().remove(listener);
  }

  /** Returns a snapshot of the counters of each device, sorted by names such as p211@240. */
  public Map<String, Statistics> statistics() {
    return line.statistics(Statistics::new);
  }

  /**
   * For authors of drivers: waits for the line, sets its format, and lends it to {@code work}.
   * Drivers keep their state in the turn's care, and hold no lock of their own around this call.
   *
   * @param device the name for messages and statistics, such as {@code p211@240}
   * @param operation the words for messages, such as {@code read count}
   * @throws IllegalStateException if this thread is already in a turn of this bus
   */
  public <T> T turn(String device, LineFormat format, String operation, Function<Turn, T> work) {
    return line.turn(device, format, operation, work);
  }

  /**
   * For authors of drivers: makes one call of a change that takes several turns. Once one turn has
   * sent a change, a failure in a later one is an {@link OutcomeUnknownException}. Inside another
   * such change, the work becomes part of that one.
   *
   * @param progress gives a sentence on what has been done so far, for that exception's message
   */
  public void inSteps(Runnable work, Supplier<String> progress) {
    line.during(
        line.call().inSteps(progress),
        () -> {
          work.run();
          return true;
        });
  }

  /**
   * Ends waiting calls with a {@link PortException}, tries to release any key R that may still be
   * held, and closes the port. Closing again does nothing.
   */
  @Override
  public void close() {
    line.close();
  }

  @Override
  public String toString() {
    return "bus on " + name() + (line.isClosed() ? " (closed)" : "");
  }

  SharedLine line() {
    return line;
  }

  static void refuseGateway(Link link) {
    if (link.carries() == Link.Carries.MODBUS_FRAMES) {
      throw new IllegalArgumentException(
          link.name()
              + " is a Modbus TCP gateway, which does not pass on another master's frames. To"
              + " listen, use an adapter, or a serial server in raw or RFC 2217 mode.");
    }
  }

  /** The settings of a bus. */
  public static final class Builder {
    private static final Duration LONGEST = Duration.ofMinutes(1);
    private static final Duration USUAL_TIMEOUT = Duration.ofMillis(300);
    private static final int USUAL_RETRIES = 2;

    private final String port;
    private final @Nullable Link given;
    private @Nullable Duration timeout;
    private @Nullable Integer retries;
    private Duration gap = Duration.ZERO;
    private Duration connectDelay = Duration.ZERO;
    private @Nullable DirectionControl directionControl;
    private @Nullable Path recordTo;
    private long recordCap;
    private boolean listenOnly;

    private Builder(String port, @Nullable Link given) {
      this.port = port;
      this.given = given;
    }

    /** Sets how long a device may take, not counting time on the wire: 1 ms to 60 s, or 300 ms. */
    public Builder timeout(Duration timeout) {
      this.timeout = Ranges.check("the timeout", timeout, Duration.ofMillis(1), LONGEST);
      return this;
    }

    /** Sets how often a request that is safe to repeat is repeated: 0 to 100, by default 2. */
    public Builder retries(int retries) {
      this.retries = Ranges.check("retries", retries, 0, 100);
      return this;
    }

    /**
     * Lengthens the silence before each request, up to 60 s. On a wire it is at least 3.5
     * characters.
     */
    public Builder gap(Duration gap) {
      this.gap = Ranges.check("the gap", gap, Duration.ZERO, LONGEST);
      return this;
    }

    /** Sets a wait between each opening of the port and the first request, up to 60 s. */
    public Builder connectDelay(Duration delay) {
      this.connectDelay = Ranges.check("the delay after connecting", delay, Duration.ZERO, LONGEST);
      return this;
    }

    /** Switches on RTS direction control. Without it, the port's RS-485 mode is left as it is. */
    public Builder directionControl(DirectionControl control) {
      this.directionControl = Objects.requireNonNull(control, "control");
      return this;
    }

    /**
     * Makes a bus for a line that has another master. It never sends, and takes its values from
     * that master's exchanges, in the speed and parity of the first device that is read. A read
     * waits for them for 5 s, or for the {@link #timeout} if that is longer. Whatever would need a
     * request is a {@link DeviceRefusedException}. RTS is held at the level for receiving: low,
     * unless the {@link #directionControl} says otherwise.
     */
    public Builder listenOnly() {
      this.listenOnly = true;
      return this;
    }

    /** As {@link #record(Path, long)}, with a cap of 20 MB. */
    public Builder record(Path file) {
      return record(file, 20_000_000);
    }

    /**
     * Records the line's bytes, times and formats, for the port {@code replay:FILE}. The file is
     * made when the port is first opened, which fails if it cannot be, or if it would replace
     * anything but an earlier recording.
     *
     * @param maxBytes the size at which the recording ends, while the bus goes on: 1000 to 100 MB
     */
    public Builder record(Path file, long maxBytes) {
      this.recordCap = RecordingFile.checkCap(maxBytes);
      this.recordTo = Objects.requireNonNull(file, "file");
      return this;
    }

    /**
     * Opens the port now.
     *
     * @throws PortException if it cannot be opened
     */
    public Bus open() {
      Bus bus = openLazily();
      bus.line.connect();
      return bus;
    }

    /** Returns a bus that opens its port on first use, so a service can start without it. */
    public Bus openLazily() {
      AtomicBoolean closing = new AtomicBoolean();
      Link link = link(closing::get);
      Optional<ReplayLink> replay =
          link instanceof ReplayLink played ? Optional.of(played) : Optional.empty();
      SharedLine.Settings settings =
          new SharedLine.Settings(
              timeout != null ? timeout : replay.flatMap(ReplayLink::timeout).orElse(USUAL_TIMEOUT),
              retries != null ? retries : replay.flatMap(ReplayLink::retries).orElse(USUAL_RETRIES),
              gap,
              connectDelay,
              listenOnly);
      if (listenOnly) {
        refuseGateway(link);
      }
      Path file = recordTo;
      if (file != null) {
        replay.ifPresent(played -> played.refuseToBeReplacedBy(file));
        RecordingFile recording = new RecordingFile(file, recordCap);
        link = new RecordingLink(link, recording, settings.timeout(), settings.retries());
      }
      return new Bus(new SharedLine(link, settings, closing, new FrameFeed(Frame::new)));
    }

    Link link(BooleanSupplier closing) {
      if (directionControl != null
          && (given != null || PortName.parse(port).kind() != PortName.Kind.SERIAL)) {
        throw new IllegalArgumentException(
            "direction control needs a serial port of this computer, and " + port + " is not one");
      }
      if (given != null) {
        return given;
      }
      PortName name = PortName.parse(port);
      return switch (name.kind()) {
        case SERIAL -> new SerialLink(port, directionControl, listenOnly);
        case RAW_TCP -> new RawServerLink(new TcpLink(port, closing));
        case RFC_2217 -> new Rfc2217Link(new TcpLink(port, closing));
        case MODBUS_TCP -> new ModbusTcpLink(new TcpLink(port, closing));
        case REPLAY -> new ReplayLink(port, name.file().orElseThrow());
      };
    }
  }
}
