package io.github.modsys.server.history;

import io.github.modsys.server.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** One object on each line, bare or as the elements of an array. */
final class JsonWriter implements RowWriter {
  private final OutputStream out;
  private final List<Column> columns;
  private final Wording wording;
  private final boolean array;
  private boolean first = true;

  JsonWriter(OutputStream out, List<Column> columns, Wording wording, boolean array) {
    this.out = out;
    this.columns = columns;
    this.wording = wording;
    this.array = array;
  }

  @Override
  public void begin() throws IOException {
    if (array) {
      out.write('[');
    }
  }

  @Override
  public void write(ReportRow row) throws IOException {
    if (array && !first) {
      out.write(',');
    }
    first = false;
    out.write(Json.line(row.toMap(columns, wording)));
  }

  @Override
  public void end() throws IOException {
    if (array) {
      out.write(new byte[] {']', '\n'});
    }
  }
}
