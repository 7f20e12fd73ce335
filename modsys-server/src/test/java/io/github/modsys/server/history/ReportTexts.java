package io.github.modsys.server.history;

import io.github.modsys.production.Gap;
import java.lang.reflect.Field;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Lists the English texts that a report can hold, for the test of the languages. */
public final class ReportTexts {
  private ReportTexts() {}

  public static List<String> all() throws IllegalAccessException {
    List<String> texts =
        new ArrayList<>(List.of(Column.UNPLACED, Wording.DATE, Wording.FROM_TO, "Production"));
    for (Column column : Column.values()) {
      texts.addAll(List.of(column.key, column.heading));
    }
    for (Gap.Cause cause : Gap.Cause.values()) {
      texts.add(cause.text());
    }
    for (Field field : Reason.class.getDeclaredFields()) {
      if (field.getType() == Reason.class) {
        texts.add(((Reason) field.get(null)).words());
      }
    }
    for (String list : List.of("runs", "stops", "activity")) {
      texts.add(ReportQuery.parse(Map.of("list", list), LocalDate.EPOCH).title());
    }
    return texts;
  }
}
