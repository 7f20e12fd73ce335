package io.github.modsys.spi;

import io.github.modsys.Device;
import io.github.modsys.Exchange;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import io.github.modsys.Register;
import io.github.modsys.RegisterValues;
import io.github.modsys.Warning;
import io.github.modsys.WritableRegister;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Builds the {@link Device} view of a ModSystems driver whose points are its registers. */
public final class RegisterView {
  /**
   * A point and its register.
   *
   * @param inherited whether the point was there before {@link #extend}
   */
  private record Entry(Point point, Register<?, ?> register, boolean inherited) {
    boolean isFlag() {
      return point.type() == Point.Type.FLAG;
    }
  }

  private final ModSystemsDevice device;
  private final String model;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Map<String, Supplier<Receipt>> actions = new LinkedHashMap<>();
  private final Map<String, String> effects = new HashMap<>();
  private final Map<Register<?, Boolean>, Warning> warnings = new LinkedHashMap<>();

  /**
   * Begins a view with the action {@code restart}, which every ModSystems device has. The model
   * names it in messages and statistics too.
   */
  public RegisterView(ModSystemsDevice device, String model) {
    this.device = device.withModel(model);
    this.model = model;
    effect("restart", "Restarts the device as a power cut does. It does nothing for a second.");
  }

  private RegisterView(RegisterView base) {
    this.device = base.device;
    this.model = base.model;
    entries.putAll(base.entries);
    actions.putAll(base.actions);
    effects.putAll(base.effects);
    warnings.putAll(base.warnings);
  }

  /**
   * Begins a view with a driver's points and actions, so that more points can be added. The added
   * points are read in exchanges of their own, after the driver's.
   *
   * @param driver the view of a ModSystems device, such as a P211's {@code asDevice()}
   * @throws IllegalArgumentException if it is the view of another kind of device
   */
  public static RegisterView extend(Device driver) {
    if (!(driver instanceof View view)) {
      throw new IllegalArgumentException(driver.id() + " is not a ModSystems device");
    }
    RegisterView extended = new RegisterView(view.declared);
    extended.entries.replaceAll((name, entry) -> new Entry(entry.point, entry.register, true));
    return extended;
  }

  /** Adds a read-only number. */
  public RegisterView number(Point point, Register<?, ? extends Number> register) {
    return add(point.withAccess(Point.Access.READ), register);
  }

  /**
   * Adds a number or a flag that is read and written. Numbers that are neighbours in memory are
   * written in one exchange.
   *
   * @throws IllegalArgumentException if it overlaps key R or a setting of a view that is being
   *     extended, or if a writable flag would lie in a writable number
   */
  public RegisterView setting(Point point, WritableRegister<?, ?> register) {
    boolean isFlag = point.type() == Point.Type.FLAG;
    for (Entry other : entries.values()) {
      if (other.inherited) {
        warnings.keySet().forEach(key -> refuseOverlap(register, key));
      }
      // One write could undo the other, or get round the range that the other enforces.
      if (other.point.isWritable() && (other.inherited || other.isFlag() != isFlag)) {
        refuseOverlap(register, other.register);
      }
    }
    return add(point.withAccess(Point.Access.READ_WRITE), register);
  }

  private static void refuseOverlap(Register<?, ?> added, Register<?, ?> other) {
    if (added.address() < other.address() + other.bytes()
        && other.address() < added.address() + added.bytes()) {
      throw new IllegalArgumentException(
          added.name() + " cannot be writable, because it overlaps " + other);
    }
  }

  /** Adds a read-only flag, named as its register. */
  public RegisterView flag(Point.Role role, Register<?, Boolean> register) {
    return add(Point.flag(register.name(), role), register);
  }

  /** Adds an action. */
  public RegisterView action(String name, Supplier<Receipt> action) {
    actions.put(name, action);
    return this;
  }

  /** Says what an action does and erases: see {@link Device#effectOf}. */
  public RegisterView effect(String action, String sentence) {
    effects.put(action, sentence);
    return this;
  }

  /** Reads a bit along with the main point, and warns while it is set. */
  public RegisterView warning(Register<?, Boolean> bit, Warning warning) {
    warnings.put(bit, warning);
    return this;
  }

  /** Returns the view. */
  public Device build() {
    Map<String, Supplier<Receipt>> all = new LinkedHashMap<>(actions);
    all.put(
        "restart",
        () -> {
          device.restart();
          return Receipt.sent("restart");
        });
    return new View(new RegisterView(this), all);
  }

  private RegisterView add(Point point, Register<?, ?> register) {
    if (entries.keySet().stream().anyMatch(point.name()::equalsIgnoreCase)) {
      throw new IllegalArgumentException(model + " already has a point named " + point.name());
    }
    entries.put(point.name(), new Entry(point, register, false));
    return this;
  }

  private static final class View extends Device {
    /** A copy of the builder, which nothing changes. */
    private final RegisterView declared;

    private final Map<String, Supplier<Receipt>> actions;

    View(RegisterView declared, Map<String, Supplier<Receipt>> actions) {
      super(
          declared.device.bus(),
          declared.model,
          OptionalInt.of(declared.device.address()),
          declared.entries.values().stream().map(Entry::point).toList(),
          List.copyOf(actions.keySet()));
      this.declared = declared;
      this.actions = actions;
    }

    @Override
    public Optional<String> effectOf(String name) {
      return Optional.ofNullable(declared.effects.get(name));
    }

    @Override
    protected Map<String, Object> readPoints(List<Point> wanted) {
      Map<String, Object> values = new HashMap<>();
      String operation = describeRead(wanted);
      // One exchange for both groups would read the memory between them, which no manual describes.
      for (boolean inherited : List.of(true, false)) {
        List<Entry> group =
            wanted.stream()
                .map(point -> entry(point.name()))
                .filter(entry -> entry.inherited == inherited)
                .toList();
        if (!group.isEmpty()) {
          List<Register<?, ?>> registers = registersOf(group);
          RegisterValues read = declared.device.read(registers, operation);
          collect(
              group, register -> registers.contains(register) ? read.get(register) : null, values);
        }
      }
      return values;
    }

    @Override
    public Optional<LineFormat> listeningFormat() {
      return Optional.of(declared.device.format());
    }

    @Override
    protected Map<String, Object> pointsIn(Exchange exchange) {
      Map<String, Object> values = new HashMap<>();
      List<Entry> all = List.copyOf(declared.entries.values());
      collect(all, declared.device.valuesIn(exchange, registersOf(all))::get, values);
      return values;
    }

    /** The bits that cause warnings are read along with the main point. */
    private List<Register<?, ?>> registersOf(List<Entry> group) {
      List<Register<?, ?>> registers = new ArrayList<>();
      group.forEach(entry -> registers.add(entry.register));
      if (group.stream().anyMatch(entry -> entry.point.role() == Point.Role.MAIN)) {
        registers.addAll(declared.warnings.keySet());
      }
      return registers;
    }

    /** Adds the values of these points and of the warning bits, where they have been read. */
    private void collect(
        List<Entry> group,
        Function<Register<?, ?>, @Nullable Object> read,
        Map<String, Object> values) {
      for (Entry entry : group) {
        Object value = read.apply(entry.register);
        if (value != null) {
          values.put(
              entry.point.name(),
              value instanceof Number digits ? entry.point.fromDigits(digits.longValue()) : value);
        }
      }
      for (Register<?, Boolean> bit : declared.warnings.keySet()) {
        values.computeIfAbsent(bit.toString(), name -> read.apply(bit));
      }
    }

    @Override
    protected List<Warning> warningsIn(Map<String, Object> read) {
      return declared.warnings.entrySet().stream()
          .filter(each -> Objects.equals(read.get(each.getKey().toString()), true))
          .map(Map.Entry::getValue)
          .toList();
    }

    @Override
    protected Receipt writePoints(Map<String, Object> values) {
      List<WritableRegister.Assignment> written = new ArrayList<>();
      bus()
          .inSteps(
              () -> {
                for (List<WritableRegister.Assignment> run : adjacentRuns(values)) {
                  declared.device.write(run);
                  written.addAll(run);
                }
              },
              () -> "Only " + written + " is known to be written.");
      return Receipt.confirmed(describe(values));
    }

    private List<List<WritableRegister.Assignment>> adjacentRuns(Map<String, Object> values) {
      List<Entry> sorted = new ArrayList<>(values.keySet().stream().map(this::entry).toList());
      sorted.sort(Comparator.comparingInt(entry -> entry.register.address()));
      List<List<WritableRegister.Assignment>> runs = new ArrayList<>();
      int end = -1;
      for (Entry entry : sorted) {
        // A flag is always written alone.
        if (entry.isFlag() || entry.register.address() != end) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1).add(assign(entry, known(values, entry.point.name())));
        end = entry.isFlag() ? -1 : entry.register.address() + entry.register.bytes();
      }
      return runs;
    }

    @SuppressWarnings("unchecked") // A register of any type takes a Boolean or any whole number.
    private static WritableRegister.Assignment assign(Entry entry, Object value) {
      return ((WritableRegister<?, Object>) entry.register)
          .to(value instanceof BigDecimal number ? entry.point.toDigits(number) : value)
          .shownWithDecimals(entry.point.decimals());
    }

    @Override
    protected Receipt performAction(String action) {
      return known(actions, action).get();
    }

    private Entry entry(String name) {
      return known(declared.entries, name);
    }

    private static <T> T known(Map<String, T> map, String name) {
      return Objects.requireNonNull(map.get(name), name);
    }
  }
}
