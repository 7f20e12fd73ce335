package io.github.modsys.server.history;

import io.github.modsys.production.Activity;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What a counter has made since this server started, and what its machine does now. No figure ever
 * falls, since Prometheus would take that for a new start and count the whole again.
 *
 * @param pieces null without a cycle, as is {@code piecesInDoubt}
 */
public record Totals(
    String name,
    @Nullable Long pieces,
    BigDecimal amount,
    @Nullable Long piecesInDoubt,
    BigDecimal amountInDoubt,
    Activity activity) {
  static Totals none(Counter counter) {
    Long pieces = counter.makesPieces() ? 0L : null;
    BigDecimal zero = counter.amount(0);
    return new Totals(counter.name(), pieces, zero, pieces, zero, Activity.UNKNOWN);
  }

  Totals raisedTo(Counter counter, Figures made, Activity now) {
    return new Totals(
        name,
        pieces == null ? null : Math.max(pieces, made.pieces()),
        amount.max(counter.amount(made.amount())),
        piecesInDoubt == null ? null : Math.max(piecesInDoubt, made.piecesAtMost() - made.pieces()),
        amountInDoubt.max(counter.amount(made.amountAtMost() - made.amount())),
        now);
  }
}
