package io.github.modsys.spi;

import io.github.modsys.Device;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import io.github.modsys.Register;
import io.github.modsys.RegisterValues;
import io.github.modsys.WritableRegister;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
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

  /** Begins a view with the action {@code restart}, which every ModSystems device has. */
  public RegisterView(ModSystemsDevice device, String model) {
    this.device = device;
    this.model = model;
  }

  /** Adds a read-only number. */
  public RegisterView number(Point point, Register<?, ? extends Number> register) {
    return add(point, register);
  }

  /** Adds a number that is read and written. Those written together must be adjacent. */
  public RegisterView setting(Point point, WritableRegister<?, Integer> register) {
    writers.put(
        point.name(), value -> register.to(Math.toIntExact(point.toDigits((BigDecimal) value))));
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

  /** Returns the view. */
  public Device build() {
    Map<String, Supplier<Receipt>> all = new LinkedHashMap<>(actions);
    all.put(
        "restart",
        () -> {
          device.restart();
          return Receipt.sent("restart");
        });
    return new View(this, all);
  }

  private RegisterView add(Point point, Register<?, ?> register) {
    points.add(point);
    registers.put(point.name(), register);
    return this;
  }

  private static final class View extends Device {
    private final ModSystemsDevice device;
    private final Map<String, Register<?, ?>> registers;
    private final Map<String, Function<Object, WritableRegister.Assignment>> writers;
    private final Map<String, Supplier<Receipt>> actions;

    View(RegisterView plan, Map<String, Supplier<Receipt>> actions) {
      super(
          plan.device.bus(),
          plan.model,
          OptionalInt.of(plan.device.address()),
          plan.points,
          List.copyOf(actions.keySet()));
      this.device = plan.device;
      this.registers = Map.copyOf(plan.registers);
      this.writers = Map.copyOf(plan.writers);
      this.actions = actions;
    }

    @Override
    protected Map<String, Object> readPoints(List<Point> wanted) {
      List<Register<?, ?>> needed = new ArrayList<>();
      wanted.forEach(point -> needed.add(known(registers, point.name())));
      RegisterValues read = device.read(needed);
      Map<String, Object> values = new HashMap<>();
      for (Point point : wanted) {
        Register<?, ?> register = known(registers, point.name());
        Object value = read.get(register);
        values.put(
            point.name(), value instanceof Number n ? point.fromDigits(n.longValue()) : value);
      }
      return values;
    }

    @Override
    protected Receipt writePoints(Map<String, Object> values) {
      List<WritableRegister.Assignment> assignments = new ArrayList<>();
      values.forEach((name, value) -> assignments.add(known(writers, name).apply(value)));
      device.write(assignments);
      return Receipt.confirmed(describe(values));
    }

    @Override
    protected Receipt performAction(String action) {
      return known(actions, action).get();
    }

    private static <T> T known(Map<String, T> map, String name) {
      return Objects.requireNonNull(map.get(name), name);
    }
  }
}
