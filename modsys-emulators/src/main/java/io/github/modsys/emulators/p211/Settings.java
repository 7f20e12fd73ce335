package io.github.modsys.emulators.p211;

import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Parameter;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** A configuration in the whole numbers that the device works with. */
final class Settings {
  /** The values of {@code Func}, in order. */
  enum Function {
    ONE_PRESET,
    TWO_PRESETS,
    EXCLUSIVE,
    COMPARISON,
    DIFFERENCE,
    NO_PRESETS
  }

  /** The values of {@code cont}, in order. */
  enum Counting {
    ONE_WAY(25_000),
    QUADRATURE(15_000),
    ADD_AND_SUBTRACT(240);

    /** In hertz. */
    final int topSpeed;

    Counting(int topSpeed) {
      this.topSpeed = topSpeed;
    }
  }

  static final long MILLISECOND = 1_000_000;
  static final long SECOND = 1_000 * MILLISECOND;

  final P211Config config;
  final Function function;
  final Counting counting;
  final Prescaler prescaler;
  private final Map<P211Parameter, Integer> values = new EnumMap<>(P211Parameter.class);

  Settings(P211Config config) {
    this.config = config;
    for (P211Parameter parameter : P211Parameter.values()) {
      values.put(parameter, config.get(parameter).unscaledValue().intValueExact());
    }
    function = Function.values()[get(P211Parameter.FUNCTION)];
    counting = Counting.values()[get(P211Parameter.COUNTING_MODE)];
    prescaler =
        is(P211Parameter.USE_DIVIDER)
            ? new Prescaler(1, get(P211Parameter.DIVIDER))
            : new Prescaler(get(P211Parameter.SCALE), 100_000);
  }

  /** Returns a parameter's digits without their decimal point. */
  int get(P211Parameter parameter) {
    return Objects.requireNonNull(values.get(parameter));
  }

  boolean is(P211Parameter parameter) {
    return get(parameter) == 1;
  }

  int presets() {
    return switch (function) {
      case NO_PRESETS -> 0;
      case ONE_PRESET -> 1;
      default -> 2;
    };
  }

  /** Returns the display's least number, which is also the tare's. */
  int lowest() {
    return config.min(P211Parameter.TARE).intValue();
  }

  int highest() {
    return config.max(P211Parameter.TARE).intValue();
  }

  /** Tells whether the configuration mode shows a parameter, given the others. */
  boolean shows(P211Parameter parameter) {
    return switch (parameter) {
      case SCALE -> !is(P211Parameter.USE_DIVIDER);
      case DIVIDER -> is(P211Parameter.USE_DIVIDER);
      case QUADRATURE_FACTOR -> counting == Counting.QUADRATURE;
      case COUNT_FILTER -> counting != Counting.QUADRATURE;
      case RELAY_TIME -> presets() > 0 && function != Function.COMPARISON;
      case STOP_WHILE_ON, RESET_WHEN_ON, RESET_WHEN_OFF -> presets() > 0;
      case LOCK_PRESET_2 -> presets() == 2;
      case LOCKED_PRESET_2 -> presets() == 2 && is(P211Parameter.LOCK_PRESET_2);
      case TARE -> is(P211Parameter.COUNT_UP);
      case TOTALISER_DIVIDER -> !is(P211Parameter.TOTALISE_CYCLES);
      default -> true;
    };
  }
}
