package io.github.modsys;

import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the readings of a counter that operators and automatic resets keep setting back.
 *
 * <p>Whatever is counted between a reading and the next reset is never seen. So the true production
 * lies between {@link #total} and that plus {@link #mostMissed}, and polling more often narrows the
 * gap. All numbers are the display's digits. Thread-safe.
 *
 * <p>It assumes that a reset always loads the same value, and that a time stamp is at most 5 s
 * late.
 *
 * @deprecated Use {@link io.github.modsys.production.Production}. It knows the preset and when a
 *     count was taken, and so is exact where this class can only give bounds. This class keeps
 *     working, and its saved lines can still be restored.
 */
@Deprecated(since = "0.3.0")
public final class ProductionTotal {
  /** What one reading showed. */
  public enum Step {
    /** The first reading, which only sets the starting point. */
    FIRST,
    /** The count went on or stood still. */
    COUNTED,
    /** The count went back, as after a reset. */
    RESET,
    /**
     * A reset may hide between the readings, or the count moved as neither counting nor a reset
     * explains. Only what is certain was added.
     */
    UNSURE
  }

  /** A reading is stamped when its exchange ends, a little after the device took the count. */
  private static final double STAMP_SECONDS = 0.1;

  /** The latest that a stamp is taken to be, after retries. */
  private static final double LATEST_STAMP_SECONDS = 5;

  /** A count that fell by no more than so many seconds' travel may have run backwards. */
  private static final double SLIP_SECONDS = 0.1;

  private static final int LEAST_SLIP = 3;

  private static final Pattern SAVED =
      Pattern.compile(
          "modsys-total 1 (up|down) start=(\\S+) speed=(\\S+) total=(\\S+) missed=(\\S+)"
              + " resets=(\\S+) doubts=(\\S+)(?: last=(\\S+) at=(\\S+))? end");

  private final int direction;
  private final long start;
  private final long topSpeed;

  private long total;
  private long mostMissed;
  private long resets;
  private long doubts;
  private long last;
  private @Nullable Instant lastTime;
  private double lastSeconds;

  private ProductionTotal(int direction, int start, long topSpeed) {
    this.direction = direction;
    this.start = start;
    this.topSpeed = Ranges.check("the top speed", topSpeed, 1, 10_000_000);
  }

  /**
   * Tracks a counter that counts up.
   *
   * @param start what a reset loads: 0, or the P211's {@code tArA}
   * @param topSpeed the most that the count can move in a second
   */
  public static ProductionTotal countingUpFrom(int start, int topSpeed) {
    return new ProductionTotal(1, start, topSpeed);
  }

  /**
   * Tracks a counter that counts down.
   *
   * @param start what a reset loads: the P211's preset 1
   * @param topSpeed the most that the count can move in a second
   */
  public static ProductionTotal countingDownFrom(int start, int topSpeed) {
    return new ProductionTotal(-1, start, topSpeed);
  }

  /**
   * Continues from the text of {@link #save}. The time in between counts as a gap between readings.
   *
   * @throws IllegalArgumentException if the text is damaged, cut short or of a later format
   */
  public static ProductionTotal restore(String saved) {
    Matcher parts = SAVED.matcher(saved.replace("\uFEFF", "").strip());
    String refusal = "this is not a whole production total of format 1: " + saved.strip();
    if (!parts.matches()) {
      throw new IllegalArgumentException(refusal);
    }
    try {
      ProductionTotal restored =
          new ProductionTotal(
              parts.group(1).equals("up") ? 1 : -1,
              Integer.parseInt(parts.group(2)),
              Long.parseLong(parts.group(3)));
      restored.total = Long.parseLong(parts.group(4));
      restored.mostMissed = Long.parseLong(parts.group(5));
      restored.resets = Long.parseLong(parts.group(6));
      restored.doubts = Long.parseLong(parts.group(7));
      if (parts.group(8) != null) {
        restored.last = Integer.parseInt(parts.group(8));
        restored.lastTime = Instant.parse(parts.group(9));
      }
      return restored;
    } catch (NumberFormatException | DateTimeParseException e) {
      throw new IllegalArgumentException(refusal, e);
    }
  }

  /** Takes the next count, with the time at which it was read. Leave failed readings out. */
  public synchronized Step add(int count, Instant time) {
    Step step = lastTime == null ? Step.FIRST : follow(count, Duration.between(lastTime, time));
    last = count;
    lastTime = time;
    resets += step == Step.RESET ? 1 : 0;
    doubts += step == Step.UNSURE ? 1 : 0;
    return step;
  }

  private Step follow(long count, Duration elapsed) {
    long reach = (long) Math.ceil(topSpeed * longestSeconds(elapsed));
    long rise = direction * (count - last);
    long sinceStart = direction * (count - start);
    long slip = Math.max(LEAST_SLIP, (long) (topSpeed * SLIP_SECONDS));
    boolean resetFits = sinceStart >= 0 && sinceStart <= reach;
    if (rise < -slip && resetFits) {
      credit(sinceStart, reach);
      return elapsed.isNegative() ? Step.UNSURE : Step.RESET;
    }
    if (Math.abs(rise) > reach) {
      credit(0, Math.max(rise, reach));
      return Step.UNSURE;
    }
    // Backward counts are subtracted, or a vibrating encoder would add up without end.
    credit(rise, resetFits ? reach : rise);
    return rise < 0 || resetFits || elapsed.isNegative() ? Step.UNSURE : Step.COUNTED;
  }

  /** Returns the longest that can have passed between the last two counts. */
  private double longestSeconds(Duration elapsed) {
    // A late time stamp made the previous step look longer, and this one shorter by as much.
    double before = Math.min(lastSeconds, LATEST_STAMP_SECONDS);
    lastSeconds = elapsed.toMillis() / 1000.0;
    return STAMP_SECONDS
        + (elapsed.isNegative() ? LATEST_STAMP_SECONDS : Math.max(lastSeconds, before));
  }

  private void credit(long seen, long possible) {
    total += seen;
    mostMissed += possible - seen;
  }

  /** Returns what was seen to be counted since the first reading. */
  public synchronized long total() {
    return total;
  }

  /** Returns the most that can have been counted unseen, given the top speed. */
  public synchronized long mostMissed() {
    return mostMissed;
  }

  /** Returns how many readings were a {@link Step#RESET}. */
  public synchronized long resets() {
    return resets;
  }

  /** Returns how many readings were {@link Step#UNSURE}. */
  public synchronized long doubts() {
    return doubts;
  }

  /** Returns the whole state as one line of text, which every later release can restore. */
  public synchronized String save() {
    return "modsys-total 1 %s start=%s speed=%s total=%s missed=%s resets=%s doubts=%s%s end"
        .formatted(
            direction > 0 ? "up" : "down",
            start,
            topSpeed,
            total,
            mostMissed,
            resets,
            doubts,
            lastTime == null ? "" : " last=" + last + " at=" + lastTime);
  }

  @Override
  public synchronized String toString() {
    return "%s counted, at most %s more missed (%s resets, %s doubts)"
        .formatted(total, mostMissed, resets, doubts);
  }
}
