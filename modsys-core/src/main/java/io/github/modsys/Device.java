package io.github.modsys;

import io.github.modsys.drivers.Drivers;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.text.CallersForm;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The same interface for any driver: named points to read and write, and named actions. Reading
 * never has a side effect. Names are matched in any letter case. Views with the same bus, model,
 * address, points and actions are equal. Thread-safe.
 */
public abstract class Device {
  private static final Pattern ELEMENT = Pattern.compile("(\\w+)\\[([0-9]{1,9})]");

  private final Bus bus;
  private final String model;
  private final OptionalInt address;
  private final List<Point> points;
  private final List<Point> readable;
  private final List<String> actions;
  private volatile boolean namedByText;

  /**
   * For drivers.
   *
   * @param address empty for a device that has none, and so needs a port to itself
   * @param actions such as {@code reset} and {@code restart}
   */
  protected Device(
      Bus bus, String model, OptionalInt address, List<Point> points, List<String> actions) {
    this.bus = bus;
    this.model = model;
    this.address = address;
    this.points = List.copyOf(points);
    this.readable = points.stream().filter(Point::isReadable).toList();
    this.actions = List.copyOf(actions);
  }

  /**
   * Returns the device that a text such as {@code p211@240,decimals=2} names, using whichever
   * drivers are on the class or module path. Sends nothing.
   *
   * @throws IllegalArgumentException if the model, the address or an option is wrong
   */
  public static Device on(Bus bus, String device) {
    DeviceSpec spec = DeviceSpec.parse(device);
    Device created = Drivers.of(spec.model()).create(bus, spec);
    created.namedByText = true;
    return created;
  }

  /** Returns a line of help for each model that {@link #on} knows, sorted by model. */
  public static Map<String, String> models() {
    Map<String, String> usages = new TreeMap<>();
    Drivers.all().forEach((model, provider) -> usages.put(model, provider.usage()));
    return Collections.unmodifiableMap(usages);
  }

  /** Returns the bus. */
  public final Bus bus() {
    return bus;
  }

  /** Returns the model in lower case, such as {@code p211}. */
  public final String model() {
    return model;
  }

  /** Returns the address on the line. A device without one needs a port to itself. */
  public final OptionalInt address() {
    return address;
  }

  /** Returns the model with any address, such as {@code p211@240}. */
  public final String id() {
    return address.isPresent() ? model + "@" + address.getAsInt() : model;
  }

  /** Returns all points. */
  public final List<Point> points() {
    return points;
  }

  /**
   * Returns the point of this name, or one element of a list, such as {@code counters[5]}.
   *
   * @throws IllegalArgumentException listing the known points, if there is none
   */
  public final Point point(String name) {
    for (Point point : points) {
      if (point.name().equalsIgnoreCase(name.strip())) {
        return point;
      }
    }
    Matcher element = ELEMENT.matcher(name.strip());
    if (element.matches()) {
      return point(element.group(1)).element(Integer.parseInt(element.group(2)));
    }
    throw new IllegalArgumentException(
        "%s has no point \"%s\"; its points are: %s"
            .formatted(id(), name, listed(points.stream().map(Point::name).toList())));
  }

  /** Returns the names of the actions. */
  public final List<String> actions() {
    return actions;
  }

  /**
   * Reads the named points in the least time on the wire, or all readable ones if none is named.
   *
   * <p>A bus that {@link Bus#listensOnly} waits until the other master has read them. With no
   * names, the reading then has only the points that this master asks for.
   *
   * @throws ModSysException if the device or the line fails
   */
  public final Reading read(String... names) {
    return isOverheard() ? call(new OverheardReadings(this, names)::await) : read(select(names));
  }

  /** As {@link #read}, but a failure of the device or the line is returned in the reading. */
  public final Reading tryRead(String... names) {
    long start = nanoTime();
    try {
      return read(names);
    } catch (ModSysException e) {
      return Reading.failed(this, since(start), e);
    }
  }

  /**
   * Returns the points that lie completely within another master's exchange, which may be none. The
   * reading is a failed one if the exchange shows another model, or a value that cannot be right.
   */
  public final Reading readingOf(Exchange exchange) {
    try {
      return toReading(readable, decode(exchange), exchange.taken(), Map.of());
    } catch (ModSysException e) {
      return Reading.failed(this, exchange.taken(), e);
    }
  }

  /**
   * Returns the format in which the device speaks Modbus RTU, if its driver can take values from
   * another master's exchanges. Such a driver also overrides {@link #pointsIn}.
   */
  public Optional<LineFormat> listeningFormat() {
    return Optional.empty();
  }

  /**
   * Checks every value as {@link Point#check} does, without sending anything.
   *
   * @return the values as they would be written, by the points' own names
   * @throws IllegalArgumentException naming the first that is wrong
   */
  public final Map<String, Object> check(Map<String, ?> values) {
    Map<String, Object> checked = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          Point point = point(name);
          if (value == null) {
            throw new IllegalArgumentException(point.name() + " has no value");
          }
          if (checked.put(point.name(), point.check(value)) != null) {
            throw new IllegalArgumentException(point.name() + " is given twice");
          }
        });
    if (checked.isEmpty()) {
      throw new IllegalArgumentException("there is nothing to write to " + id());
    }
    return Collections.unmodifiableMap(checked);
  }

  /** Checks every value as {@link #check} does, and only then writes them. */
  public final Receipt write(Map<String, ?> values) {
    return call(
        () -> {
          Map<String, Object> checked = check(values);
          refuseIfListening("write " + describe(checked));
          return writePoints(checked);
        });
  }

  /**
   * Performs an action.
   *
   * @throws IllegalArgumentException listing the known actions, if there is none of this name
   */
  public final Receipt perform(String action) {
    for (String known : actions) {
      if (known.equalsIgnoreCase(action.strip())) {
        refuseIfListening(known);
        return call(() -> performAction(known));
      }
    }
    throw new IllegalArgumentException(
        "%s has no action \"%s\"; its actions are: %s".formatted(id(), action, listed(actions)));
  }

  /** Returns what the driver has found out and a person should know, such as a detected framing. */
  public List<String> notes() {
    return List.of();
  }

  /**
   * Returns a sentence for the operator on what an action, or a write to a point, does and erases,
   * where its name leaves that open.
   *
   * @param name exactly as in {@link #actions} or {@link #points}
   */
  public Optional<String> effectOf(String name) {
    return Optional.empty();
  }

  /**
   * For drivers: reads at least these readable points, and returns them as {@link Point} says. A
   * point for which the device has no value is left out, and {@link #warningsIn} must then say so.
   */
  protected abstract Map<String, Object> readPoints(List<Point> wanted);

  /**
   * For drivers: as {@link #readPoints}, for all points that lie completely within an exchange that
   * another master had with this address, and that was answered. A point that is there but has no
   * value gets an empty {@link Optional}.
   */
  protected Map<String, Object> pointsIn(Exchange exchange) {
    return Map.of();
  }

  /**
   * For drivers: reads one element of a list, where that is quicker than reading the list.
   *
   * @return empty to have it taken from what {@link #readPoints} gives
   */
  protected Optional<Object> readElement(Point list, int index) {
    return Optional.empty();
  }

  /**
   * For drivers: returns the warnings for what {@link #readPoints} has just returned, which may
   * hold more than points for this purpose.
   */
  protected List<Warning> warningsIn(Map<String, Object> read) {
    return List.of();
  }

  /** For drivers: writes values that have passed {@link #check}. */
  protected abstract Receipt writePoints(Map<String, Object> values);

  /** For drivers: performs one of {@link #actions}. */
  protected abstract Receipt performAction(String action);

  /** For drivers: names a read in error messages, such as {@code read count, relay1}. */
  protected String describeRead(List<Point> wanted) {
    return wanted.size() > 1 && wanted.size() == readable.size()
        ? "read all points"
        : wanted.stream().map(Point::name).collect(Collectors.joining(", ", "read ", ""));
  }

  /** For drivers: puts values into words for a receipt, such as {@code preset1=5, preset2=4}. */
  protected static String describe(Map<String, Object> values) {
    return values.entrySet().stream().map(String::valueOf).collect(Collectors.joining(", "));
  }

  @Override
  @SuppressWarnings("EqualsGetClass") // Views by different drivers are never the same.
  public boolean equals(@Nullable Object other) {
    return other instanceof Device that
        && getClass() == that.getClass()
        && bus.equals(that.bus)
        && model.equals(that.model)
        && address.equals(that.address)
        && points.equals(that.points)
        && actions.equals(that.actions);
  }

  @Override
  public int hashCode() {
    return Objects.hash(bus, model, address);
  }

  @Override
  public String toString() {
    return id() + " on " + bus.name();
  }

  final List<Point> select(String... names) {
    if (names.length == 0) {
      return readable;
    }
    List<Point> named = List.of(names).stream().map(this::point).toList();
    for (Point point : named) {
      if (!point.isReadable()) {
        throw new IllegalArgumentException(point.name() + " of " + id() + " can only be written");
      }
    }
    return named.stream()
        .distinct()
        .sorted(
            Comparator.comparingInt((Point point) -> points.indexOf(point(point.wholeName())))
                .thenComparingInt(point -> point.index().orElse(-1)))
        .toList();
  }

  final Reading tryRead(List<Point> wanted) {
    long start = nanoTime();
    try {
      return read(wanted);
    } catch (ModSysException e) {
      return Reading.failed(this, since(start), e);
    }
  }

  /** Tells whether its readings come from another master's exchanges. */
  final boolean isOverheard() {
    return bus.listensOnly() && listeningFormat().isPresent();
  }

  final Map<String, Object> decode(Exchange exchange) {
    return exchange.outcome() == Exchange.Outcome.ANSWERED
            && address.equals(OptionalInt.of(exchange.address()))
        ? call(() -> pointsIn(exchange))
        : Map.of();
  }

  /** Returns a reading of those wanted points for which the driver has given a value. */
  final Reading toReading(
      List<Point> wanted,
      Map<String, Object> read,
      Interval taken,
      Map<String, Interval> takenByPoint) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Point point : wanted) {
      Object value = Reading.find(point, read);
      if (value != null && !(value instanceof Optional)) {
        values.put(point.name(), value instanceof List<?> list ? List.copyOf(list) : value);
      }
    }
    return new Reading(this, taken, takenByPoint, values, warningsIn(read), null);
  }

  private Reading read(List<Point> wanted) {
    long start = nanoTime();
    Map<String, Object> read = call(() -> fetch(wanted));
    Reading reading = toReading(wanted, read, since(start), Map.of());
    if (reading.values().size() < wanted.size() && reading.warnings().isEmpty()) {
      throw new IllegalStateException(id() + " left out a point, and gave no warning: " + reading);
    }
    return reading;
  }

  private void refuseIfListening(String operation) {
    if (bus.listensOnly()) {
      throw new DeviceRefusedException(
              "%s could not \"%s\": this bus only listens, and sends nothing."
                  .formatted(this, operation))
          .initDevice(id());
    }
  }

  private Map<String, Object> fetch(List<Point> wanted) {
    Map<String, Object> read = new HashMap<>();
    List<Point> wholes = new ArrayList<>();
    for (Point point : wanted) {
      Point whole = point(point.wholeName());
      if (!wholes.contains(whole)) {
        OptionalInt index = point.index();
        (index.isPresent() ? readElement(whole, index.getAsInt()) : Optional.empty())
            .ifPresentOrElse(value -> read.put(point.name(), value), () -> wholes.add(whole));
      }
    }
    if (!wholes.isEmpty()) {
      read.putAll(readPoints(wholes));
    }
    return read;
  }

  /** Runs a driver's code. Its errors then name this device, and spell options as the user did. */
  private <T> T call(Supplier<T> work) {
    try {
      return CallersForm.during(namedByText, work);
    } catch (ModSysException e) {
      throw e.initDevice(id());
    }
  }

  final Interval since(long start) {
    return Interval.endingAt(bus.now(), start, nanoTime());
  }

  final long nanoTime() {
    return bus.line().link().nanoTime();
  }

  private static String listed(Collection<String> names) {
    return names.isEmpty() ? "none" : String.join(", ", names);
  }
}
