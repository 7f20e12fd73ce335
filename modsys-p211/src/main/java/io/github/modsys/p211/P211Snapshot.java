package io.github.modsys.p211;

import java.util.function.Function;

/**
 * All that a P211 tells about its state. The count, the relays and the inputs are from one instant.
 * The presets are read one exchange later.
 *
 * @param status the count, the relays and the inputs
 * @param presets both presets
 * @param <N> {@code Integer} for the display's digits, or {@code BigDecimal} with decimals stated
 */
public record P211Snapshot<N>(P211Status<N> status, P211Presets<N> presets) {
  @Override
  public String toString() {
    return status + ", " + presets;
  }

  <R> P211Snapshot<R> map(Function<N, R> conversion) {
    return new P211Snapshot<>(status.map(conversion), presets.map(conversion));
  }
}
