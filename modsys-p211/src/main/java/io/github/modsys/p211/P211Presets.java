package io.github.modsys.p211;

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
}
