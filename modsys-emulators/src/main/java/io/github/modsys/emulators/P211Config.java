package io.github.modsys.emulators;

import io.github.modsys.spi.Ranges;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The configuration of an emulated P211: its 25 parameters and the size of its display. It is
 * immutable and always valid.
 *
 * <pre>{@code
 * P211Config config = P211Config.factory().with(SCALE, 0.25).with(RELAY_TIME, 0.5);
 * }</pre>
 */
public final class P211Config {
  private static final P211Config FACTORY = new P211Config(6, Map.of());

  private final int digits;
  private final Map<P211Parameter, BigDecimal> changed = new EnumMap<>(P211Parameter.class);

  private P211Config(int digits, Map<P211Parameter, BigDecimal> values) {
    this.digits = digits;
    values.forEach(
        (parameter, value) -> {
          check(parameter, value);
          if (value.compareTo(parameter.factory) != 0) {
            changed.put(parameter, value.setScale(parameter.factory.scale()));
          }
        });
  }

  /** Returns the factory's settings, on a display of six digits. */
  public static P211Config factory() {
    return FACTORY;
  }

  /**
   * Returns this configuration with one parameter changed.
   *
   * @param value as the panel shows it, such as 0.5 for half a second
   * @throws IllegalArgumentException if the panel would not take it; nothing is rounded
   */
  public P211Config with(P211Parameter parameter, double value) {
    if (!Double.isFinite(value)) {
      throw refusal(parameter, value);
    }
    return with(parameter, new BigDecimal(Ranges.text(value)));
  }

  /** Does as {@link #with(P211Parameter, double)} does. */
  public P211Config with(P211Parameter parameter, BigDecimal value) {
    Map<P211Parameter, BigDecimal> values = new EnumMap<>(P211Parameter.class);
    values.putAll(changed);
    values.put(parameter, value);
    return new P211Config(digits, values);
  }

  /**
   * Returns this configuration on a display of 4 or 6 digits.
   *
   * @throws IllegalArgumentException also if the tare or the locked preset does not fit it
   */
  public P211Config withDigits(int digits) {
    if (digits != 4 && digits != 6) {
      throw new IllegalArgumentException("a P211 has 4 or 6 digits, not " + digits);
    }
    return new P211Config(digits, changed);
  }

  /** Returns a parameter with as many decimals as the panel shows. */
  public BigDecimal get(P211Parameter parameter) {
    return changed.getOrDefault(parameter, parameter.factory);
  }

  /** Returns the display's number of digits. */
  public int digits() {
    return digits;
  }

  /** Returns a parameter's least value on this display. */
  public BigDecimal min(P211Parameter parameter) {
    return digits == 4 && parameter.min.signum() < 0 ? BigDecimal.valueOf(-999) : parameter.min;
  }

  /** Returns a parameter's greatest value on this display. */
  public BigDecimal max(P211Parameter parameter) {
    return digits == 4 && parameter.min.signum() < 0 ? BigDecimal.valueOf(9999) : parameter.max;
  }

  /** Returns the decimals that can be seen: four digits have no place for 4 or 5. */
  int shownDecimals() {
    int decimals = get(P211Parameter.DECIMALS).intValue();
    return decimals < digits ? decimals : 0;
  }

  private void check(P211Parameter parameter, BigDecimal value) {
    if (value.compareTo(min(parameter)) < 0
        || value.compareTo(max(parameter)) > 0
        || value.stripTrailingZeros().scale() > parameter.factory.scale()
        || isUnlistedChoice(parameter, value.intValue())) {
      throw refusal(parameter, value);
    }
  }

  private static boolean isUnlistedChoice(P211Parameter parameter, int value) {
    return switch (parameter) {
      case QUADRATURE_FACTOR -> value != 1 && value != 4;
      case COUNT_FILTER -> value > 0 && value < 4;
      case BAUD -> value != 1200 && value != 2400 && value != 4800 && value != 9600;
      default -> false;
    };
  }

  private IllegalArgumentException refusal(P211Parameter parameter, Object value) {
    return new IllegalArgumentException(
        "parameter %d of a P211, %s, must be %s, not %s"
            .formatted(parameter.number(), parameter.mnemonic(), range(parameter), value));
  }

  String range(P211Parameter parameter) {
    String span = "from " + min(parameter) + " to " + max(parameter);
    return switch (parameter) {
      case QUADRATURE_FACTOR -> "1 or 4";
      case COUNT_FILTER -> "0 or from 4 to 255";
      case BAUD -> "1200, 2400, 4800 or 9600";
      case SCALE, RELAY_TIME -> span + " with at most " + parameter.factory.scale() + " decimals";
      default -> parameter.max.intValue() == 1 ? "0 or 1" : "a whole number " + span;
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof P211Config that
        && digits == that.digits
        && changed.equals(that.changed);
  }

  @Override
  public int hashCode() {
    return Objects.hash(digits, changed);
  }

  /** Lists what differs from the factory's settings. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ").setEmptyValue("factory settings");
    if (digits != 6) {
      text.add("digits=" + digits);
    }
    changed.forEach((parameter, value) -> text.add(parameter.mnemonic() + "=" + value));
    return text.toString();
  }
}
