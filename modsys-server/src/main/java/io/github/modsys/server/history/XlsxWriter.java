package io.github.modsys.server.history;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/**
 * A workbook of real numbers and local dates. A report too long for a sheet goes on in the next.
 */
final class XlsxWriter implements RowWriter {
  private static final int ROWS_HELD = 500;

  /** A reader would decode _x0041_ as the letter A, unless its underscore is encoded so itself. */
  private static final Pattern ESCAPE = Pattern.compile("_(?=x\\p{XDigit}{4}_)");

  private final Workbook book;
  private final List<Column> columns;
  private final Wording wording;
  private final String title;
  private Worksheet sheet;
  private int sheets;
  private int line;
  private int formattedLines;
  private int decimals;

  XlsxWriter(OutputStream out, List<Column> columns, Wording wording, String title) {
    this.book = new Workbook(out, "ModSys", null);
    this.book.setCompressionLevel(Deflater.BEST_SPEED);
    this.columns = columns;
    this.wording = wording;
    this.title = wording.translate(title);
    this.sheet = newSheet();
  }

  @Override
  public void write(ReportRow row) throws IOException {
    if (row.cell(Column.AMOUNT) instanceof BigDecimal amount && amount.scale() != decimals) {
      format();
      decimals = amount.scale();
    }
    if (line + 1 == Worksheet.MAX_ROWS) {
      format();
      sheet.finish();
      sheet = newSheet();
      line = 0;
      formattedLines = 0;
    }
    line++;
    for (int i = 0; i < columns.size(); i++) {
      Object value = row.flatCell(columns.get(i), wording);
      if (value instanceof String words) {
        // Inline, since a workbook holds its shared strings in memory to the end.
        sheet.inlineString(line, i, ESCAPE.matcher(words).replaceAll("_x005F_"));
      } else if (value instanceof OffsetDateTime time) {
        sheet.value(line, i, time.toLocalDateTime());
      } else if (value instanceof Number number) {
        sheet.value(line, i, number);
      }
    }
    if (line % ROWS_HELD == 0) {
      format();
      sheet.flush();
    }
  }

  @Override
  public void end() throws IOException {
    format();
    book.finish();
  }

  /** Formats the lines written since the last call. One by one, that takes far longer. */
  private void format() {
    if (formattedLines < line) {
      String amount = decimals == 0 ? "0" : "0." + "0".repeat(decimals);
      format(
          Column.START, Column.END, wording.translate(Wording.DATE).replace("MM", "mm") + " hh:mm");
      format(Column.PRESET, Column.PRESET, amount);
      format(Column.AMOUNT, Column.AMOUNT_AT_MOST, amount);
      formattedLines = line;
    }
  }

  private void format(Column first, Column last, String format) {
    if (columns.contains(first)) {
      sheet
          .range(formattedLines + 1, columns.indexOf(first), line, columns.indexOf(last))
          .style()
          .format(format)
          .set();
    }
  }

  private Worksheet newSheet() {
    Worksheet next = book.newWorksheet(++sheets == 1 ? title : title + " " + sheets);
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      String heading = wording.translate(column.key);
      next.value(0, i, heading);
      next.style(0, i).bold().set();
      next.width(i, Math.max(column.width, heading.length()) + 2);
    }
    next.freezePane(0, 1);
    return next;
  }
}
