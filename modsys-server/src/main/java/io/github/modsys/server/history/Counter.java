package io.github.modsys.server.history;

import io.github.modsys.production.Production;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * What a row's figures are of. With other decimals or a new cycle it is another counter of the same
 * name, so that earlier rows keep their meaning.
 */
public record Counter(String device, String name, int decimals, boolean makesPieces) {
  public static Counter of(String device, String name, Production production) {
    return new Counter(device, name, production.point().decimals(), production.makesPieces());
  }

  /** Returns the cell of a column that holds one of the four figures, and null for any other. */
  @Nullable Object cell(Column column, Figures made) {
    return switch (column) {
      case PIECES -> makesPieces ? made.pieces() : null;
      case PIECES_AT_MOST -> makesPieces ? made.piecesAtMost() : null;
      case AMOUNT -> amount(made.amount());
      case AMOUNT_AT_MOST -> amount(made.amountAtMost());
      default -> null;
    };
  }

  BigDecimal amount(long digits) {
    return BigDecimal.valueOf(digits, decimals);
  }
}
