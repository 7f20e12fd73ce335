package io.github.modsys.server.commandline;

import io.github.modsys.server.text.Csv;
import io.github.modsys.server.text.Json;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Map;

/** JSON and CSV, by the same rules as the server writes them. */
public final class TextFormats {
  private TextFormats() {}

  /** Returns one line of JSON in ASCII, without a line end. */
  public static String json(Map<String, ?> fields) {
    return Json.ascii(fields);
  }

  /** Returns a row with its line end. A spreadsheet takes none of its cells for a formula. */
  public static String csvRow(Collection<?> cells, boolean decimalComma) {
    Csv csv = decimalComma ? Csv.DECIMAL_COMMA : Csv.DECIMAL_POINT;
    return csv.row(
        cells.stream()
            .map(
                cell ->
                    cell instanceof BigDecimal number
                        ? csv.number(number)
                        : Csv.text(cell.toString()))
            .toList());
  }
}
