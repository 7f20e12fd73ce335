package io.github.modsys;

import io.github.modsys.common.Listeners;
import io.github.modsys.drivers.Drivers;
import io.github.modsys.modsystems.Conversation;
import io.github.modsys.modsystems.Profile;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.Turn;
import io.github.modsys.text.CallersForm;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ModSystems devices on a line by asking each address for its identity, once in each
 * parity. It also reads each device that answers, which reveals two devices of one model at one
 * address. A scan changes nothing in the devices, and other calls can use the bus in between. Never
 * scan the port of a CE2AR00 in one-character mode, which takes address 65 for a reset. If the line
 * may have another master, call {@link Traffic#requireNoOtherMaster} first.
 *
 * <pre>{@code
 * List<Scan.Found> devices = Scan.on(bus).run();
 * }</pre>
 */
public final class Scan {
  /** Is told the progress, on the scanning thread. An exception from it is logged and ignored. */
  @FunctionalInterface
  public interface Listener {
    /** Called after each of {@code total} steps, one for each address and format. */
    void onProgress(int done, int total);

    /** Called for each device, as soon as it has answered. */
    default void onFound(Found found) {}

    /** Called in {@link #runFor} with each device's name, as soon as it has answered. */
    default void onNamed(String spec) {}

    /**
     * Called when something answered, but not with a ModSystems identity: noise, two devices at one
     * address, or another maker's device.
     */
    default void onUnreadable(int address, ModSysException failure) {}
  }

  /** A device that answered. */
  public static final class Found {
    private final int address;
    private final LineFormat format;
    private final Identity identity;
    private final boolean parityMatters;
    private final @Nullable String spec;

    private Found(
        int address,
        LineFormat format,
        Identity identity,
        boolean parityMatters,
        @Nullable String spec) {
      this.parityMatters = parityMatters;
      this.spec = spec;
      this.address = address;
      this.format = format;
      this.identity = identity;
    }

    /** Returns its address. */
    public int address() {
      return address;
    }

    /**
     * Returns the first format in which it answered. A pseudo-terminal or a serial server ignores
     * formats.
     */
    public LineFormat format() {
      return format;
    }

    /** Returns its parity, unless the link or the device ignores the parity. */
    public Optional<LineFormat.Parity> parity() {
      return parityMatters ? Optional.of(format.parity()) : Optional.empty();
    }

    /**
     * Returns its name for {@link Device#on}, such as {@code p211@5,baud=1200}, if its model has a
     * driver that can read it.
     */
    public Optional<String> spec() {
      return Optional.ofNullable(spec);
    }

    /** Returns the identity that it gave. */
    public Identity identity() {
      return identity;
    }

    @Override
    public String toString() {
      return "address " + address + (parityMatters ? ", " + format : "") + ": " + identity;
    }
  }

  private static final Duration DEFAULT_TIMEOUT = Duration.ofMillis(75);

  private final Bus bus;
  private final Listeners<Listener> listeners = new Listeners<>();
  private int first;
  private int last = 255;
  private List<Integer> speeds = List.of(9600);
  private @Nullable Duration timeout;
  private volatile boolean cancelled;

  private Scan(Bus bus) {
    this.bus = bus;
  }

  /** Begins a scan of all addresses at 9600 baud, which takes about 40 s. */
  public static Scan on(Bus bus) {
    return new Scan(Objects.requireNonNull(bus, "bus"));
  }

  /**
   * Limits the scan to these addresses and those between, within 0 to 255. No ModSystems device has
   * address 0.
   */
  public Scan addresses(int first, int last) {
    this.first = Ranges.check("the first address", first, 0, 255);
    this.last = Ranges.check("the last address", last, first, 255);
    return this;
  }

  /**
   * Sets the speeds to try, in this order. A P211 can be set to 1200, 2400, 4800 or 9600. Where the
   * far end of the link sets the format, each address is asked only once.
   */
  public Scan speeds(int... bauds) {
    Ranges.check("the number of speeds", bauds.length, 1, 32);
    this.speeds =
        Arrays.stream(bauds)
            .mapToObj(baud -> LineFormat.of(baud, LineFormat.Parity.ODD).baud())
            .distinct()
            .toList();
    return this;
  }

  /**
   * Sets how long each address may take, by default 75 ms. Lengthen it for a slow network. Behind a
   * Modbus TCP gateway the default is the bus's, since requests would queue up there.
   */
  public Scan timeout(Duration timeout) {
    this.timeout =
        Ranges.check("the timeout", timeout, Duration.ofMillis(1), Duration.ofMinutes(1));
    return this;
  }

  /** Adds a listener for the progress. */
  public Scan addListener(Listener listener) {
    listeners.add(listener);
    return this;
  }

  /** From any thread: makes {@link #run} return what it has found, after the current address. */
  public void cancel() {
    cancelled = true;
  }

  /**
   * Scans, and returns each device once, by address.
   *
   * @throws PortException if the port fails
   * @throws CallInterruptedException if the thread is interrupted
   */
  public List<Found> run() {
    List<LineFormat> formats = new ArrayList<>();
    for (int baud : speeds) {
      formats.add(LineFormat.of(baud, LineFormat.Parity.ODD));
      formats.add(LineFormat.of(baud, LineFormat.Parity.EVEN));
    }
    int lowest = Math.max(1, first);
    int addresses = last - lowest + 1;
    int total = addresses * (setsFormat() ? formats.size() : 1);
    Map<Integer, Found> found = new TreeMap<>();
    for (int step = 0; step < total && !cancelled; step++) {
      int address = lowest + step % addresses;
      if (!found.containsKey(address)) {
        probe(address, formats.get(step / addresses), found);
      }
      int done = step + 1;
      listeners.tell(listener -> listener.onProgress(done, total));
    }
    return List.copyOf(found.values());
  }

  /**
   * Scans for one model in its own protocol, and returns the names of those that answer. This is
   * for devices that give no ModSystems identity. The name states the speed.
   *
   * @param model a name without an address, such as {@code 24ed,framing=high-xor-data}
   * @throws IllegalArgumentException if the model or an option is wrong, or it has no addresses
   * @throws PortException if the port fails
   * @throws CallInterruptedException if the thread is interrupted
   */
  public List<String> runFor(String model) {
    DeviceSpec kind = DeviceSpec.parse(model);
    DriverProvider driver = Drivers.of(kind.model());
    if (kind.address().isPresent()) {
      throw new IllegalArgumentException(
          "a scan finds the addresses, so give the model without one");
    }
    IntFunction<DeviceSpec> at =
        address -> DeviceSpec.parse(kind.toString().replaceFirst("(?=,)|$", "@" + address));
    driver.create(bus, at.apply(1));
    List<String> names = new ArrayList<>();
    for (int step = 0; step <= last - first && !cancelled; step++) {
      int address = first + step;
      try {
        Optional<String> name = driver.find(bus, at.apply(address), timeout());
        name.ifPresent(names::add);
        name.ifPresent(spec -> listeners.tell(listener -> listener.onNamed(spec)));
      } catch (BadReplyException | DeviceRefusedException | WrongDeviceException e) {
        listeners.tell(listener -> listener.onUnreadable(address, e));
      }
      int done = step + 1;
      listeners.tell(listener -> listener.onProgress(done, last - first + 1));
    }
    return List.copyOf(names);
  }

  @Override
  public String toString() {
    return "scan of addresses " + first + " to " + last + " on " + bus.name();
  }

  private Duration timeout() {
    if (timeout != null || bus.carries() != Link.Carries.MODBUS_FRAMES) {
      return Objects.requireNonNullElse(timeout, DEFAULT_TIMEOUT);
    }
    return bus.timeout();
  }

  private boolean setsFormat() {
    return bus.carries() == Link.Carries.BYTES_AND_FORMAT;
  }

  private void probe(int address, LineFormat format, Map<Integer, Found> found) {
    try {
      Identity identity = identify(address, format);
      String spec = nameOf(identity, address, format);
      Found device = new Found(address, format, identity, parityMatters(address, format), spec);
      found.put(address, device);
      listeners.tell(listener -> listener.onFound(device));
    } catch (NoReplyException e) {
      return; // Most addresses are empty.
    } catch (BadReplyException | DeviceRefusedException | WrongDeviceException e) {
      listeners.tell(listener -> listener.onUnreadable(address, e));
    }
  }

  private Identity identify(int address, LineFormat format) {
    Profile profile = Profile.unknown("scan", address, format);
    Duration allowed = timeout();
    Function<Turn, Identity> ask =
        turn -> new Identity(Conversation.probe(turn, profile, allowed).identity());
    // A scan gives devices' names as text, so its errors give options as text too.
    return CallersForm.during(
        true, () -> bus.turn(profile.name(), format, "identify address " + address, ask));
  }

  /** Lets the model's driver read the device, and name it. */
  private @Nullable String nameOf(Identity identity, int address, LineFormat format) {
    String model = identity.model().toLowerCase(Locale.ROOT);
    DriverProvider driver = Drivers.all().get(model);
    if (driver == null) {
      return null;
    }
    boolean usual = format.baud() == 9600 || !setsFormat();
    DeviceSpec spec =
        DeviceSpec.parse(model + "@" + address + (usual ? "" : ",baud=" + format.baud()));
    try {
      driver.create(bus, spec);
    } catch (IllegalArgumentException notAtThisSpeed) {
      return null;
    }
    return driver.find(bus, spec, timeout()).orElse(spec.toString());
  }

  /**
   * A pseudo-terminal ignores the parity, and so may a device. Odd is tried first, so an answer in
   * even parity shows that it matters.
   */
  private boolean parityMatters(int address, LineFormat answered) {
    if (!setsFormat() || answered.parity() == LineFormat.Parity.EVEN) {
      return setsFormat();
    }
    try {
      identify(address, LineFormat.of(answered.baud(), LineFormat.Parity.EVEN));
      return false;
    } catch (NoReplyException | BadReplyException | DeviceRefusedException e) {
      return true;
    }
  }
}
