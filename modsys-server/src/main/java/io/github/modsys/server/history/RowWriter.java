package io.github.modsys.server.history;

import java.io.IOException;

/** Writes a report in one format. */
interface RowWriter {
  default void begin() throws IOException {}

  void write(ReportRow row) throws IOException;

  default void end() throws IOException {}
}
