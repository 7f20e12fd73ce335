package io.github.modsys.server.history;

import io.github.modsys.server.text.Names;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A plant's calendar. Each shift lasts until the next begins by the local clock, and a day runs
 * from its first shift to the next day's.
 */
public final class Shifts {
  private final ZoneId zone;
  private final NavigableMap<LocalTime, String> names;

  private Shifts(ZoneId zone, NavigableMap<LocalTime, String> names) {
    this.zone = zone;
    this.names = names;
  }

  /**
   * Returns the calendar of these shifts, or of one named {@code day} from midnight if none.
   *
   * @throws IllegalArgumentException if a name is unfit, or two shifts start together
   */
  public static Shifts of(ZoneId zone, Map<String, LocalTime> starts) {
    NavigableMap<LocalTime, String> names = new TreeMap<>();
    starts.forEach(
        (name, start) -> {
          String other = names.put(start, Names.check(name));
          if (other != null) {
            throw new IllegalArgumentException(
                "the shifts %s and %s both start at %s".formatted(other, name, start));
          }
        });
    if (names.isEmpty()) {
      names.put(LocalTime.MIDNIGHT, "day");
    }
    return new Shifts(zone, names);
  }

  @Override
  public String toString() {
    return names.entrySet().stream().map(each -> each.getValue() + " " + each.getKey()).toList()
        + " in "
        + zone;
  }

  OffsetDateTime local(Instant time) {
    return OffsetDateTime.ofInstant(Instant.ofEpochMilli(time.toEpochMilli()), zone);
  }

  /** Returns a time as the plant's clocks show it, in ISO 8601. */
  String text(Instant time) {
    return Period.text(local(time));
  }

  /** Returns the day to which the shift at this time belongs. */
  public LocalDate dayAt(Instant time) {
    return shiftAt(time).day();
  }

  /** Returns the time from the start of one day to the end of another. */
  Period days(LocalDate first, LocalDate last) {
    OffsetDateTime start = local(instant(first, names.firstKey()));
    OffsetDateTime end = local(instant(last.plusDays(1), names.firstKey()));
    return new Period(Period.Kind.day, first, "", start, end, false);
  }

  Period at(Period.Kind kind, Instant time) {
    Period shift = shiftAt(time);
    return switch (kind) {
      case shift -> shift;
      case hour -> hourOf(shift, time);
      case day -> days(shift.day(), shift.day());
    };
  }

  Period unplaced(Period.Kind kind, Instant start, Instant end) {
    return new Period(kind, shiftAt(start).day(), "", local(start), local(end), true);
  }

  private Period shiftAt(Instant time) {
    for (LocalDate day = LocalDate.ofInstant(time, zone).minusDays(1); ; day = day.plusDays(1)) {
      for (Map.Entry<LocalTime, String> shift : names.entrySet()) {
        LocalTime next = names.higherKey(shift.getKey());
        Instant end =
            next == null ? instant(day.plusDays(1), names.firstKey()) : instant(day, next);
        if (time.isBefore(end)) {
          OffsetDateTime start = local(instant(day, shift.getKey()));
          return new Period(Period.Kind.shift, day, shift.getValue(), start, local(end), false);
        }
      }
    }
  }

  /** An hour is split where a shift begins, and where the clocks change by less than one. */
  private Period hourOf(Period shift, Instant time) {
    Instant full = local(time).truncatedTo(ChronoUnit.HOURS).toInstant();
    Instant start = Times.later(full, shift.start().toInstant());
    Instant end = Times.earlier(full.plus(1, ChronoUnit.HOURS), shift.end().toInstant());
    ZoneOffsetTransition change = zone.getRules().nextTransition(start);
    if (change != null && time.isBefore(change.getInstant())) {
      end = Times.earlier(end, change.getInstant());
    } else if (change != null) {
      start = change.getInstant();
    }
    return new Period(
        Period.Kind.hour, shift.day(), shift.shift(), local(start), local(end), false);
  }

  /** A time that the clocks skip comes as they change, and one that they repeat the first time. */
  private Instant instant(LocalDate day, LocalTime time) {
    LocalDateTime local = day.atTime(time);
    ZoneOffsetTransition change = zone.getRules().getTransition(local);
    return change != null && change.isGap() ? change.getInstant() : local.atZone(zone).toInstant();
  }
}
