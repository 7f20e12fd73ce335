package io.github.modsys.production;

import java.time.format.DateTimeParseException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The state of a production, as one line of text. Format 1 lacks the parts from {@code off} on.
 *
 * @param of the device and the settings that give the numbers their meaning
 * @param closed the total when the last period was closed
 * @param disturbed whether the count may have been reset since {@code last}
 * @param offNanos for how long the machine has been switched off since {@code last}
 * @param closedTimes the times of the activities when the last period was closed
 */
record Saved(
    String of,
    Made total,
    Made closed,
    boolean disturbed,
    @Nullable Sample last,
    long offNanos,
    @Nullable OpenRun run,
    ActivityLog.@Nullable State activity,
    Times closedTimes) {
  private static final String NONE = "none";
  private static final Pattern FORMAT =
      Pattern.compile(
          "modsys-production (?<format>[12]) of=(?<of>.+) total=(?<total>\\S+)"
              + " closed=(?<closed>\\S+) disturbed=(?<disturbed>true|false) last=(?<last>\\S+)"
              + "(?: off=(?<off>\\S+) run=(?<run>\\S+) activity=(?<activity>\\S+)"
              + " closed-times=(?<times>\\S+))? end");

  static Saved parse(String text) {
    String line = text.replace("\uFEFF", "").strip();
    Matcher parts = FORMAT.matcher(line);
    try {
      if (!parts.matches() || parts.group("format").equals("1") != (parts.group("off") == null)) {
        throw new IllegalArgumentException("it has another form");
      }
      return read(parts, Integer.parseInt(parts.group("format")));
    } catch (IllegalArgumentException | DateTimeParseException e) {
      throw new IllegalArgumentException(
          "this is not a whole production of format 1 or 2: " + line, e);
    }
  }

  private static Saved read(Matcher parts, int format) {
    String of = parts.group("of");
    Made total = Fields.read(parts.group("total"), Made::read);
    Made closed = Fields.read(parts.group("closed"), Made::read);
    boolean disturbed = Boolean.parseBoolean(parts.group("disturbed"));
    Sample last = optional(parts.group("last"), fields -> Sample.read(fields, format));
    if (format == 1) {
      OpenRun run = last == null ? null : new OpenRun(last.time(), last.preset(), Made.NOTHING);
      ActivityLog.State activity =
          last == null ? null : ActivityLog.State.unknownSince(last.time());
      return new Saved(of, total, closed, disturbed, last, 0, run, activity, Times.NONE);
    }
    OpenRun run = optional(parts.group("run"), OpenRun::read);
    ActivityLog.State activity = optional(parts.group("activity"), ActivityLog.State::read);
    if (last != null && (run == null || activity == null)) {
      throw new IllegalArgumentException("a reading has no run or no activity");
    }
    long off = Fields.read(parts.group("off"), Fields::nanos);
    Times closedTimes = Fields.read(parts.group("times"), Times::read);
    return new Saved(of, total, closed, disturbed, last, off, run, activity, closedTimes);
  }

  /** Tells whether its count and presets are small enough for a gauge to convert. */
  boolean fits(Gauge gauge) {
    return last == null
        || LongStream.of(last.count(), last.preset(), last.presetBefore()).allMatch(gauge::canShow);
  }

  private static <T> @Nullable T optional(String text, Function<Fields, T> reader) {
    return text.equals(NONE) ? null : Fields.read(text, reader);
  }

  @Override
  public String toString() {
    return "modsys-production 2 of=%s total=%s closed=%s disturbed=%s last=%s"
            .formatted(of, total, closed, disturbed, last == null ? NONE : last)
        + " off=%s run=%s activity=%s closed-times=%s end"
            .formatted(
                offNanos,
                run == null ? NONE : run,
                activity == null ? NONE : activity,
                closedTimes);
  }
}
