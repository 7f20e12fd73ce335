package io.github.modsys.server.history;

import io.github.modsys.server.text.Language;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One row of any report. */
@FunctionalInterface
interface ReportRow {
  /** Returns a String, a Long, a BigDecimal or an OffsetDateTime, or null for an empty cell. */
  @Nullable Object cell(Column column);

  /** Returns what belongs in the column {@link Column#GAPS}. */
  default List<Figures.Gap> gaps() {
    return List.of();
  }

  /** Tells whether this row is an outage that crosses periods. */
  default boolean isUnplaced() {
    return false;
  }

  /** Tells whether this row is of a period that has not ended. */
  default boolean isInProgress() {
    return false;
  }

  /** As {@link #cell}, for the formats that have only text for gaps and for an unplaced row. */
  default @Nullable Object flatCell(Column column, Wording wording) {
    return switch (column) {
      case GAPS ->
          gaps().isEmpty()
              ? null
              : String.join(" | ", gaps().stream().map(wording::describe).toList());
      case SHIFT -> isUnplaced() ? wording.translate(Column.UNPLACED) : cell(column);
      case ACTIVITY -> wording.translate(String.valueOf(cell(column)));
      default -> cell(column);
    };
  }

  /** Returns the fields of its JSON object. */
  default Map<String, @Nullable Object> toMap(List<Column> columns, Shifts shifts) {
    return toMap(columns, new Wording(shifts, Language.ENGLISH));
  }

  /** Returns the fields of its JSON object, in which only the reasons are translated. */
  default Map<String, @Nullable Object> toMap(List<Column> columns, Wording wording) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (Column column : columns) {
      Object value =
          column == Column.GAPS
              ? gaps().stream().map(gap -> toMap(gap, wording)).toList()
              : cell(column);
      fields.put(column.key, value instanceof OffsetDateTime time ? Period.text(time) : value);
    }
    if (isUnplaced()) {
      fields.put("unplaced", true);
    }
    if (isInProgress()) {
      fields.put("in_progress", true);
    }
    return fields;
  }

  private static Map<String, String> toMap(Figures.Gap gap, Wording wording) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("start", wording.shifts().text(gap.start()));
    fields.put("end", wording.shifts().text(gap.end()));
    fields.put("reason", wording.reason(gap));
    fields.put("cause", gap.reason().cause());
    return fields;
  }
}
