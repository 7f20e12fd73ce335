package io.github.modsys.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.server.text.Csv;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Columns for people. An upper bound shows only where it differs, and gaps under their row. */
final class TableWriter implements RowWriter {
  /** The lengths of the longest names. */
  record Widths(int name, int shift) {}

  private final OutputStream out;
  private final List<Column> columns;
  private final Wording wording;
  private final Widths longest;
  private final Csv numbers;

  TableWriter(OutputStream out, List<Column> columns, Wording wording, Widths longest) {
    this.out = out;
    this.columns = columns.stream().filter(column -> column != Column.GAPS).toList();
    this.wording = wording;
    this.longest = longest;
    this.numbers = wording.language().hasDecimalComma() ? Csv.DECIMAL_COMMA : Csv.DECIMAL_POINT;
  }

  @Override
  public void begin() throws IOException {
    cells(column -> wording.translate(column.heading));
  }

  @Override
  public void write(ReportRow row) throws IOException {
    cells(column -> text(row, column));
    for (Figures.Gap gap : row.gaps()) {
      line("  " + wording.translate("gap") + " " + wording.describe(gap));
    }
  }

  private String text(ReportRow row, Column column) {
    Object value = row.flatCell(column, wording);
    if (value == null
        || (column == Column.PIECES_AT_MOST && value.equals(row.cell(Column.PIECES)))
        || (column == Column.AMOUNT_AT_MOST && value.equals(row.cell(Column.AMOUNT)))) {
      return "";
    }
    if (value instanceof OffsetDateTime time) {
      return wording.local(time).substring(0, column.width);
    }
    if (value instanceof Long seconds && column.key.endsWith("seconds")) {
      return seconds / 3600 + ":" + twoDigits(seconds / 60 % 60) + ":" + twoDigits(seconds % 60);
    }
    return value instanceof BigDecimal number ? numbers.number(number) : Objects.toString(value);
  }

  private static String twoDigits(long number) {
    return (number < 10 ? "0" : "") + number;
  }

  private int width(Column column) {
    int width =
        switch (column) {
          case NAME -> longest.name();
          case SHIFT -> Math.max(wording.translate(Column.UNPLACED).length(), longest.shift());
          default -> column.width;
        };
    return Math.max(width, wording.translate(column.heading).length());
  }

  private void cells(Function<Column, String> texts) throws IOException {
    StringBuilder line = new StringBuilder();
    for (Column column : columns) {
      String text = texts.apply(column);
      String padding = " ".repeat(Math.max(0, width(column) - text.length()));
      boolean left = column.compareTo(Column.END) <= 0;
      line.append(left ? text : padding).append(left ? padding : text).append("  ");
    }
    line(line.toString());
  }

  private void line(String text) throws IOException {
    out.write((text.stripTrailing() + System.lineSeparator()).getBytes(UTF_8));
  }
}
