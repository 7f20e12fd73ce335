package io.github.modsys.p211;

import java.util.function.Function;

/**
 * Both presets of a P211, from one exchange.
 *
 * @param preset1 preset 1
 * @param preset2 preset 2
 * @param <N> {@code Integer} for the display's digits, or {@code BigDecimal} with decimals stated
 */
public record P211Presets<N>(N preset1, N preset2) {
  @Override
  public String toString() {
    return "preset1=" + preset1 + ", preset2=" + preset2;
  }

  <R> P211Presets<R> map(Function<N, R> conversion) {
    return new P211Presets<>(conversion.apply(preset1), conversion.apply(preset2));
  }
}
