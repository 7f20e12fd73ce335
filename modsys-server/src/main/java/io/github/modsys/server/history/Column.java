package io.github.modsys.server.history;

import java.util.List;
import java.util.Locale;

/** Every column that a report can have. Its key in CSV, JSON and workbooks is its own name. */
enum Column {
  NAME("name", 24),
  SHIFT("shift", 14),
  START("start", 16),
  END("end", 16),
  PRESET("preset", 10),
  PIECES("pieces", 8),
  PIECES_AT_MOST("at most", 8),
  AMOUNT("amount", 12),
  AMOUNT_AT_MOST("at most", 12),
  GAPS("gaps", 60),
  RUNNING_SECONDS("running", 9),
  STOPPED_SECONDS("stopped", 9),
  UNKNOWN_SECONDS("unknown", 9),
  SECONDS("length", 9),
  ACTIVITY("activity", 8);

  static final List<Column> OF_PERIODS =
      List.of(
          NAME,
          SHIFT,
          START,
          END,
          PIECES,
          PIECES_AT_MOST,
          AMOUNT,
          AMOUNT_AT_MOST,
          GAPS,
          RUNNING_SECONDS,
          STOPPED_SECONDS,
          UNKNOWN_SECONDS);
  static final List<Column> OF_RUNS =
      List.of(NAME, START, END, PRESET, PIECES, PIECES_AT_MOST, AMOUNT, AMOUNT_AT_MOST);
  static final List<Column> OF_STOPS = List.of(NAME, START, END, SECONDS);
  static final List<Column> OF_ACTIVITY = List.of(NAME, START, END, SECONDS, ACTIVITY);

  /** What people read in place of the shift of an outage that crosses periods. */
  static final String UNPLACED = "(unplaced)";

  final String key = name().toLowerCase(Locale.ROOT);

  /** The heading in a table for people. */
  final String heading;

  /** The usual width in characters. */
  final int width;

  Column(String heading, int width) {
    this.heading = heading;
    this.width = width;
  }
}
