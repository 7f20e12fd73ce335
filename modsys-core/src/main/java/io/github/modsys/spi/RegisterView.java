package io.github.modsys.spi;

import static java.util.function.Predicate.not;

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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Builds the {@link Device} view of a ModSystems driver whose points are its registers. */
public final class RegisterView {
  private final ModSystemsDevice device;
  private final String model;
  private final List<Point> points = new ArrayList<>();
  private final Map<String, Register<?, ?>> registers = new HashMap<>();
  private final Map<String, Function<Object, WritableRegister.Assignment>> writers =
      new HashMap<>();
  private final Map<String, Supplier<Receipt>> actions = new LinkedHashMap<>();
  private final Map<String, String> effects = new HashMap<>();
  private final Map<Register<?, Boolean>, Warning> warnings = new LinkedHashMap<>();

  /** The points that were there before {@link #extend}. */
  private final Set<Point> driversPoints = new HashSet<>();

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
    points.addAll(base.points);
    registers.putAll(base.registers);
    writers.putAll(base.writers);
    actions.putAll(base.actions);
    effects.putAll(base.effects);
    warnings.putAll(base.warnings);
    driversPoints.addAll(base.driversPoints);
  }

  /**
   * Begins a view that has all that a driver's view has, so that points can be added to it. The
   * added points are read in exchanges of their own, after the driver's.
   *
   * @param driver the view of a ModSystems device, such as a P211's {@code asDevice()}
   * @throws IllegalArgumentException if it is the view of another kind of device
   */
  public static RegisterView extend(Device driver) {
    if (!(driver instanceof View view)) {
      throw new IllegalArgumentException(driver.id() + " is not a ModSystems device");
    }
    RegisterView extended = new RegisterView(view.plan);
    extended.driversPoints.addAll(driver.points());
    return extended;
  }

  /** Adds a read-only number. */
  public RegisterView number(Point point, Register<?, ? extends Number> register) {
    return add(point, register);
  }

  /**
   * Adds a number or a flag that is read and written. Numbers that are neighbours in memory are
   * written in one exchange.
   *
   * @throws IllegalArgumentException if it is added to a driver's view, and overlaps key R
   */
  public RegisterView setting(Point point, WritableRegister<?, ?> register) {
    for (Register<?, Boolean> key : warnings.keySet()) {
      int offset = key.address() - register.address();
      if (!driversPoints.isEmpty() && offset >= 0 && offset < register.bytes()) {
        throw new IllegalArgumentException(
            point.name() + " cannot be writable, because it overlaps " + key);
      }
    }
    writers.put(
        point.name(),
        value ->
            register
                .toDigits(
                    value instanceof Boolean on ? (on ? 1 : 0) : point.toDigits((BigDecimal) value))
                .shownWithDecimals(point.decimals()));
    return add(point.withAccess(Point.Access.READ_WRITE), register);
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
    if (points.stream().anyMatch(other -> other.name().equalsIgnoreCase(point.name()))) {
      throw new IllegalArgumentException(model + " already has a point named " + point.name());
    }
    points.add(point);
    registers.put(point.name(), register);
    return this;
  }

  private static final class View extends Device {
    /** A copy of the builder, which nothing changes. */
    private final RegisterView plan;

    private final Map<String, Supplier<Receipt>> actions;

    View(RegisterView plan, Map<String, Supplier<Receipt>> actions) {
      super(
          plan.device.bus(),
          plan.model,
          OptionalInt.of(plan.device.address()),
          plan.points,
          List.copyOf(actions.keySet()));
      this.plan = plan;
      this.actions = actions;
    }

    @Override
    public Optional<String> effectOf(String name) {
      return Optional.ofNullable(plan.effects.get(name));
    }

    @Override
    protected Map<String, Object> readPoints(List<Point> wanted) {
      Map<String, Object> values = new HashMap<>();
      String operation = describeRead(wanted);
      // One exchange for both would read the memory between them, for which no manual vouches.
      readInto(values, wanted.stream().filter(plan.driversPoints::contains).toList(), operation);
      readInto(
          values, wanted.stream().filter(not(plan.driversPoints::contains)).toList(), operation);
      return values;
    }

    private void readInto(Map<String, Object> values, List<Point> wanted, String operation) {
      if (wanted.isEmpty()) {
        return;
      }
      List<Register<?, ?>> needed = new ArrayList<>();
      wanted.forEach(point -> needed.add(registerOf(point.name())));
      boolean main = wanted.stream().anyMatch(point -> point.role() == Point.Role.MAIN);
      if (main) {
        needed.addAll(plan.warnings.keySet());
      }
      RegisterValues read = plan.device.read(needed, operation);
      if (main) {
        plan.warnings.keySet().forEach(bit -> values.put(bit.toString(), read.get(bit)));
      }
      for (Point point : wanted) {
        values.put(point.name(), shown(point, read.get(registerOf(point.name()))));
      }
    }

    @Override
    public Optional<LineFormat> listeningFormat() {
      return Optional.of(plan.device.format());
    }

    @Override
    protected Map<String, Object> pointsIn(Exchange exchange) {
      Map<String, Object> values = new HashMap<>();
      Map<Register<?, ?>, Object> read = plan.device.valuesIn(exchange, plan.registers.values());
      for (Point point : points()) {
        Object value = read.get(registerOf(point.name()));
        if (value != null) {
          values.put(point.name(), shown(point, value));
        }
      }
      plan.device
          .valuesIn(exchange, plan.warnings.keySet())
          .forEach((bit, value) -> values.put(bit.toString(), value));
      return values;
    }

    private static Object shown(Point point, Object value) {
      return value instanceof Number digits ? point.fromDigits(digits.longValue()) : value;
    }

    @Override
    protected List<Warning> warningsIn(Map<String, Object> read) {
      return plan.warnings.entrySet().stream()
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
                  plan.device.write(run);
                  written.addAll(run);
                }
              },
              () -> "Only " + written + " is known to be written.");
      return Receipt.confirmed(describe(values));
    }

    private List<List<WritableRegister.Assignment>> adjacentRuns(Map<String, Object> values) {
      List<String> names = new ArrayList<>(values.keySet());
      names.sort(Comparator.comparingInt(name -> registerOf(name).address()));
      List<List<WritableRegister.Assignment>> runs = new ArrayList<>();
      int end = -1;
      for (String name : names) {
        Register<?, ?> register = registerOf(name);
        boolean isBit = values.get(name) instanceof Boolean; // A bit is always written alone.
        if (isBit || register.address() != end) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1).add(known(plan.writers, name).apply(known(values, name)));
        end = isBit ? -1 : register.address() + register.bytes();
      }
      return runs;
    }

    @Override
    protected Receipt performAction(String action) {
      return known(actions, action).get();
    }

    private Register<?, ?> registerOf(String name) {
      return known(plan.registers, name);
    }

    private static <T> T known(Map<String, T> map, String name) {
      return Objects.requireNonNull(map.get(name), name);
    }
  }
}
