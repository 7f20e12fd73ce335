package io.github.modsys.server.history;

import io.github.modsys.server.text.Language;
import io.github.modsys.server.text.Names;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which rows a report has, and in which format. */
public final class ReportQuery {
  private static final List<String> KEYS =
      List.of("from", "to", "by", "list", "name", "format", "decimal_comma", "language");

  /** In lower case, since that is how users name them. */
  enum Format {
    table("text/plain; charset=utf-8", "txt"),
    csv("text/csv; charset=utf-8", "csv"),
    json("application/json", "json"),
    jsonl("application/x-ndjson", "jsonl"),
    xlsx("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "xlsx");

    private final String type;
    private final String ending;

    Format(String type, String ending) {
      this.type = type;
      this.ending = ending;
    }
  }

  /** What the rows are of. In lower case, since that is how users name them. */
  enum Rows {
    shift,
    day,
    hour,
    total,
    runs,
    stops,
    activity
  }

  /** The first and the last day. Null stands for the first, or the last, that is stored. */
  final @Nullable LocalDate from;

  final @Nullable LocalDate to;
  final Rows rows;

  /** Of a device or a row; empty for all. */
  final String name;

  final Format format;
  final Language language;
  final boolean decimalComma;

  private ReportQuery(Map<String, String> given, LocalDate today) {
    from = date("from", given.get("from"), today);
    to = date("to", given.get("to"), today);
    if (given.containsKey("list") && given.containsKey("by")) {
      throw new IllegalArgumentException("give either by or list, not both");
    }
    rows =
        given.containsKey("list")
            ? oneOf("list", given.get("list"), Rows.runs, Rows.stops, Rows.activity)
            : oneOf(
                "by",
                given.getOrDefault("by", "shift"),
                Rows.shift,
                Rows.day,
                Rows.hour,
                Rows.total);
    name = Names.composed(given.getOrDefault("name", ""));
    format = oneOf("format", given.getOrDefault("format", "json"), Format.values());
    language = Language.named(given.getOrDefault("language", "en"));
    boolean usualComma = format == Format.csv && language.hasDecimalComma();
    decimalComma =
        oneOf(
            "decimal_comma",
            given.getOrDefault("decimal_comma", String.valueOf(usualComma)),
            true,
            false);
    if (from != null && to != null && from.isAfter(to)) {
      throw new IllegalArgumentException("from (" + from + ") is after to (" + to + ")");
    }
    if (decimalComma && format != Format.csv) {
      throw new IllegalArgumentException("decimal commas are for the format csv, not " + format);
    }
  }

  /**
   * Reads the parameters of a request. Without any, it is all that is stored, by shift, as JSON.
   *
   * @param today the day of the running shift
   * @throws IllegalArgumentException naming one that is unknown or wrong
   */
  public static ReportQuery parse(Map<String, String> parameters, LocalDate today) {
    parameters.keySet().forEach(key -> oneOf("a parameter", key, KEYS.toArray()));
    return new ReportQuery(parameters, today);
  }

  public String contentType() {
    return format.type;
  }

  public String fileName() {
    return (isList() ? "production-" : "production-by-") + rows + "." + format.ending;
  }

  boolean isList() {
    return rows.compareTo(Rows.total) > 0;
  }

  List<Column> columns() {
    return switch (rows) {
      case runs -> Column.OF_RUNS;
      case stops -> Column.OF_STOPS;
      case activity -> Column.OF_ACTIVITY;
      default -> Column.OF_PERIODS;
    };
  }

  /** Returns the name of a workbook's sheet. */
  String title() {
    return switch (rows) {
      case runs -> "Runs";
      case stops -> "Stops";
      case activity -> "Activity";
      default -> "Production";
    };
  }

  boolean includes(Counter counter) {
    return name.isEmpty() || name.equals(counter.device()) || name.equals(counter.name());
  }

  private static @Nullable LocalDate date(String key, @Nullable String text, LocalDate today) {
    if (text == null) {
      return null;
    }
    if (text.equals("today") || text.equals("yesterday")) {
      return text.equals("today") ? today : today.minusDays(1);
    }
    String refusal =
        "%s must be a date such as 2026-03-29, today or yesterday, not \"%s\"".formatted(key, text);
    if (!text.matches("[0-9]{4}-[0-9]{2}-[0-9]{2}")) {
      throw new IllegalArgumentException(refusal);
    }
    try {
      return LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(refusal, e);
    }
  }

  @SafeVarargs
  @SuppressWarnings("varargs") // The array is only read.
  private static <T> T oneOf(String key, String text, T... choices) {
    for (T choice : choices) {
      if (choice.toString().equals(text)) {
        return choice;
      }
    }
    throw new IllegalArgumentException(
        "%s must be one of %s, not \"%s\"".formatted(key, Arrays.toString(choices), text));
  }
}
