package io.github.modsys.server.history;

import io.github.modsys.server.text.Language;
import java.time.LocalDate;
import java.time.OffsetDateTime;

/** How a report writes its times and gaps: in the plant's zone and in one language. */
record Wording(Shifts shifts, Language language) {
  static final String DATE = "yyyy-MM-dd";
  static final String FROM_TO = "{0} to {1}";

  String translate(String english) {
    return language.translate(english);
  }

  /** Returns ISO 8601 in English, and otherwise the local time as a spreadsheet there reads it. */
  String time(OffsetDateTime time) {
    return language.isEnglish() ? Period.text(time) : local(time);
  }

  /** Returns a date and a time of day with its seconds, such as 05/01/2026 06:00:00. */
  String local(OffsetDateTime time) {
    return date(time.toLocalDate()) + " " + Period.text(time).substring(11, 19);
  }

  String date(LocalDate date) {
    String iso = date.toString();
    return translate(DATE)
        .replace("yyyy", iso.substring(0, 4))
        .replace("MM", iso.substring(5, 7))
        .replace("dd", iso.substring(8, 10));
  }

  String reason(Figures.Gap gap) {
    String words = translate(gap.reason().words());
    return gap.reason().equals(Reason.COUNTED_SINCE)
        ? "%s %tR".formatted(words, shifts.local(gap.end()))
        : words;
  }

  String describe(Figures.Gap gap) {
    return translate(FROM_TO)
            .replace("{0}", time(shifts.local(gap.start())))
            .replace("{1}", time(shifts.local(gap.end())))
        + ": "
        + reason(gap);
  }
}
