package io.github.modsys.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.server.text.Csv;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A heading, and a line for each row. */
final class CsvWriter implements RowWriter {
  private final OutputStream out;
  private final List<Column> columns;
  private final Wording wording;
  private final Csv csv;

  /** The last row's values and their texts. Making each text anew takes much of a report's time. */
  private final @Nullable Object[] values;

  private final String[] texts;
  private final Map<@Nullable Object, String> names = new HashMap<>();

  CsvWriter(OutputStream out, List<Column> columns, Wording wording, boolean decimalComma) {
    this.out = out;
    this.columns = columns;
    this.wording = wording;
    this.csv = decimalComma ? Csv.DECIMAL_COMMA : Csv.DECIMAL_POINT;
    this.values = new Object[columns.size()];
    this.texts = new String[columns.size()];
    Arrays.fill(texts, "");
  }

  @Override
  public void begin() throws IOException {
    // This form is for spreadsheets, and Excel needs the mark to read accents as UTF-8.
    String mark = csv == Csv.DECIMAL_COMMA ? "\uFEFF" : "";
    out.write(
        (mark + csv.row(columns.stream().map(each -> wording.translate(each.key)).toList()))
            .getBytes(UTF_8));
  }

  @Override
  public void write(ReportRow row) throws IOException {
    for (int i = 0; i < texts.length; i++) {
      Object value = row.flatCell(columns.get(i), wording);
      if (!Objects.equals(value, values[i])) {
        values[i] = value;
        boolean isName = columns.get(i) == Column.NAME;
        texts[i] = isName ? names.computeIfAbsent(value, this::text) : text(value);
      }
    }
    out.write(csv.row(Arrays.asList(texts)).getBytes(UTF_8));
  }

  private String text(@Nullable Object value) {
    if (value instanceof String words) {
      return Csv.text(words);
    }
    if (value instanceof OffsetDateTime time) {
      return wording.time(time);
    }
    return value instanceof BigDecimal number ? csv.number(number) : Objects.toString(value, "");
  }
}
