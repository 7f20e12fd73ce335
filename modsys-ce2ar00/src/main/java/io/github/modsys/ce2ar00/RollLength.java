package io.github.modsys.ce2ar00;

import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link RollTracker}'s result for one reading: a length or a gap, never both. Immutable. */
public final class RollLength {
  private final BigDecimal reading;
  private final @Nullable BigDecimal metres;
  private final String gap;

  RollLength(BigDecimal reading, @Nullable BigDecimal metres, String gap) {
    this.reading = reading;
    this.metres = metres;
    this.gap = gap;
  }

  /** Returns the whole length, if it is known. */
  public Optional<BigDecimal> metres() {
    return Optional.ofNullable(metres);
  }

  /** Returns why the length is unknown, if it is. */
  public Optional<String> gap() {
    return metres == null ? Optional.of(gap) : Optional.empty();
  }

  /** Returns the five digits that the device sent, in metres. */
  public BigDecimal reading() {
    return reading;
  }

  @Override
  public String toString() {
    return metres != null ? metres + " m" : "unknown length (reading " + reading + "): " + gap;
  }
}
