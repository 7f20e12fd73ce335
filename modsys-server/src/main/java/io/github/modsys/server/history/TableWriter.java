package io.github.modsys.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.server.text.Csv;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Columns for people. An upper bound shows only where it differs, and gaps under their row. */
final class TableWriter implements RowWriter {
  private final OutputStream out;
  private final List<Column> columns;
  private final int[] widths;
  private final Wording wording;
  private final Csv numbers;

  /** Writing each date anew would take much of a report's time. */
  private final Map<LocalDate, String> dates = new HashMap<>();

  TableWriter(
      OutputStream out, List<Column> columns, Wording wording, int longestName, int longestShift) {
    this.out = out;
    this.columns = columns.stream().filter(column -> column != Column.GAPS).toList();
    this.wording = wording;
    this.widths =
        this.columns.stream().mapToInt(each -> width(each, longestName, longestShift)).toArray();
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
      String date = dates.computeIfAbsent(time.toLocalDate(), wording::date);
      return date + " " + twoDigits(time.getHour()) + ":" + twoDigits(time.getMinute());
    }
    if (value instanceof Long seconds && column.key.endsWith("seconds")) {
      return seconds / 3600 + ":" + twoDigits(seconds / 60 % 60) + ":" + twoDigits(seconds % 60);
    }
    return value instanceof BigDecimal number ? numbers.number(number) : Objects.toString(value);
  }

  private static String twoDigits(long number) {
    return number < 10 ? "0" + number : Long.toString(number);
  }

  private int width(Column column, int longestName, int longestShift) {
    int width =
        switch (column) {
          case NAME -> longestName;
          case SHIFT -> Math.max(wording.translate(Column.UNPLACED).length(), longestShift);
          default -> column.width;
        };
    return Math.max(width, wording.translate(column.heading).length());
  }

  private void cells(Function<Column, String> texts) throws IOException {
    StringBuilder line = new StringBuilder(160);
    for (int i = 0; i < widths.length; i++) {
      Column column = columns.get(i);
      String text = texts.apply(column);
      String padding = " ".repeat(Math.max(0, widths[i] - text.length()));
      boolean left = column.compareTo(Column.END) <= 0;
      line.append(left ? text : padding).append(left ? padding : text).append("  ");
    }
    line(line.toString());
  }

  private void line(String text) throws IOException {
    out.write((text.stripTrailing() + System.lineSeparator()).getBytes(UTF_8));
  }
}
