package io.github.modsys.emulators;

import io.github.modsys.emulators.signal.Train;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Ranges;
import java.math.BigDecimal;
import java.util.Optional;

/** Reads the options of a device's text that may have decimals. */
final class SpecNumbers {
  private final DeviceSpec spec;

  SpecNumbers(DeviceSpec spec) {
    this.spec = spec;
  }

  Optional<BigDecimal> exact(String name) {
    return spec.option(name)
        .map(
            text -> {
              if (!text.matches("[-+]?[0-9]{1,15}(\\.[0-9]{1,15})?")) {
                throw new IllegalArgumentException(
                    what(name) + " must be a number such as 12 or 0.5, not \"" + text + "\"");
              }
              return new BigDecimal(text);
            });
  }

  Optional<Double> within(String name, double min, double max) {
    return exact(name).map(value -> Ranges.check(what(name), value.doubleValue(), min, max));
  }

  /**
   * Returns option {@code rate}, and refuses a rate that the input would refuse once it is on a
   * bench.
   */
  Optional<Double> rate(double min, double max) {
    Optional<Double> rate = within("rate", min, max);
    rate.filter(hertz -> hertz != 0).ifPresent(hertz -> Train.speedOf(Math.abs(hertz)));
    return rate;
  }

  /** Reads a number that is typed with the display's decimals, and returns it without its point. */
  Optional<Integer> digits(String name, int decimals, int min, int max) {
    BigDecimal least = BigDecimal.valueOf(min, decimals);
    BigDecimal most = BigDecimal.valueOf(max, decimals);
    return exact(name)
        .map(
            value -> {
              if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
                throw Ranges.outside(what(name), value.toPlainString(), least, most);
              }
              if (value.stripTrailingZeros().scale() > decimals) {
                throw new IllegalArgumentException(
                    "%s is %s, but the display has %d decimals (option decimals)"
                        .formatted(what(name), value.toPlainString(), decimals));
              }
              return value.movePointRight(decimals).intValueExact();
            });
  }

  private String what(String name) {
    return "option " + name + " of " + spec.model();
  }
}
