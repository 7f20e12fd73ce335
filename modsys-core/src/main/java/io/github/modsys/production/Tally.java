package io.github.modsys.production;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What was made: the truth lies between what is certain and the most that it can be. Amounts have
 * the count's decimals. Without a cycle there are no pieces, and both their figures are 0. Two
 * tallies are equal if their pieces and amounts are. Immutable.
 */
public final class Tally {
  private final long pieces;
  private final long piecesAtMost;
  private final BigDecimal amount;
  private final BigDecimal amountAtMost;
  private final Times times;

  Tally(long pieces, long piecesAtMost, BigDecimal amount, BigDecimal amountAtMost, Times times) {
    this.pieces = pieces;
    this.piecesAtMost = piecesAtMost;
    this.amount = amount;
    this.amountAtMost = amountAtMost;
    this.times = times;
  }

  /** Returns the whole pieces that are certain. */
  public long pieces() {
    return pieces;
  }

  /** Returns the most pieces that can have been made. */
  public long piecesAtMost() {
    return piecesAtMost;
  }

  /** Returns the amount that is certain, unfinished pieces included, less what ran backwards. */
  public BigDecimal amount() {
    return amount;
  }

  /** Returns the greatest amount that can have been made. */
  public BigDecimal amountAtMost() {
    return amountAtMost;
  }

  /**
   * Returns the time with this activity, in a total or a period. The three times add up to its
   * length. A standstill counts as running until it has lasted long enough to be a stop. In a gap's
   * or a run's tally, all three are zero.
   */
  public Duration time(Activity activity) {
    return times.of(activity);
  }

  /** Tells whether nothing is in doubt. */
  public boolean isExact() {
    return pieces == piecesAtMost && amount.compareTo(amountAtMost) == 0;
  }

  /** Returns what was made since an earlier {@link Production#total} of the same production. */
  public Tally since(Tally earlier) {
    BigDecimal certain = amount.subtract(earlier.amount);
    return new Tally(
        pieces - earlier.pieces,
        piecesAtMost - earlier.piecesAtMost,
        certain,
        amountAtMost.subtract(earlier.amountAtMost),
        times.minus(earlier.times));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tally that
        && pieces == that.pieces
        && piecesAtMost == that.piecesAtMost
        && amount.equals(that.amount)
        && amountAtMost.equals(that.amountAtMost);
  }

  @Override
  public int hashCode() {
    return Objects.hash(pieces, piecesAtMost, amount, amountAtMost);
  }

  @Override
  public String toString() {
    return (piecesAtMost == 0 ? "" : "pieces " + range(pieces, piecesAtMost) + ", ")
        + "amount "
        + range(amount.toPlainString(), amountAtMost.toPlainString());
  }

  private static String range(Object least, Object most) {
    return least.equals(most) ? least.toString() : least + " to " + most;
  }
}
