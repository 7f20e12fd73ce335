package io.github.modsys.ce2ar00;

import static io.github.modsys.ce2ar00.protocol.Frames.RANGE;

import io.github.modsys.ce2ar00.protocol.Sample;
import java.math.BigDecimal;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Follows a roll past the end of the five digits that a CE2AR00 sends. It gives a length only while
 * the top speed and the time between readings allow exactly one. Otherwise it reports a gap, until
 * a reset or a count sent on this bus shows in a reading, or until {@link #resumeNear}.
 *
 * <p>The first reading is taken as the whole length. So start on a count that five digits can hold,
 * or with {@link #resumeNear}. Thread-safe.
 */
public final class RollTracker {

  private final Ce2ar00 counter;
  private final int decimals;
  private final double digitsPerNano;

  private @Nullable Sample last;
  private @Nullable Long length;
  private String gap = "";

  RollTracker(Ce2ar00 counter, double topSpeed) {
    this.counter = counter;
    this.decimals = counter.setting().decoded.decimals();
    this.digitsPerNano = topSpeed * Math.pow(10, decimals) / 1e9;
  }

  /** Reads the counter. A call that fails changes nothing, and the next one catches up. */
  public RollLength update() {
    return advance(counter.sample(false));
  }

  /**
   * Reads the counter, and goes on from the length that fits the reading and is nearest to one that
   * you know, such as the display's.
   *
   * @param metres 0 to 1,000,000, and right to within 499 m, or 4,999 m with {@code dddd.d}
   */
  public RollLength resumeNear(BigDecimal metres) {
    if (metres.signum() < 0 || metres.compareTo(BigDecimal.valueOf(1_000_000)) > 0) {
      throw new IllegalArgumentException("the length must be from 0 to 1000000 m, not " + metres);
    }
    return restart(counter.sample(false), metres.doubleValue() * Math.pow(10, decimals));
  }

  @Override
  public synchronized String toString() {
    return "roll at " + counter + ": " + (last == null ? "not read yet" : result(last));
  }

  private synchronized RollLength restart(Sample now, double near) {
    long wraps = now.digits() < 0 ? 0 : Math.max(0, Math.round((near - now.digits()) / RANGE));
    last = now;
    length = now.digits() + wraps * RANGE;
    return result(now);
  }

  private synchronized RollLength advance(Sample now) {
    Sample before = last;
    if (before == null) {
      return restart(now, 0);
    }
    if (now.notAfter() - before.notAfter() < 0) {
      return result(before); // Another thread has already added a newer sample.
    }
    SortedSet<Long> ifUnchanged =
        length == null ? new TreeSet<>() : reachable(length, before.notBefore(), now);
    SortedSet<Long> possible = new TreeSet<>(ifUnchanged);
    Sample.CountChange change = now.lastChange();
    long changes = sequence(change) - sequence(before.lastChange());
    if (change != null && changes > 0) {
      // No command is acknowledged, so the count may or may not have been changed.
      SortedSet<Long> ifChanged = reachable(change.digits(), change.sentAt(), now);
      possible.addAll(ifChanged);
      boolean earlierChangeMayApply = changes > 1 && ifChanged.isEmpty();
      boolean unknownLengthMayContinue =
          length == null && !reachable(before.digits() + RANGE, before.notBefore(), now).isEmpty();
      if (earlierChangeMayApply || unknownLengthMayContinue) {
        possible.clear();
      }
    }
    if (possible.size() != 1 && length != null) {
      gap = explain(length, now, possible.isEmpty());
    }
    length = possible.size() == 1 ? possible.first() : null;
    last = now;
    return result(now);
  }

  /** Returns the lengths that fit a reading and lie within reach of an older one: at most two. */
  private SortedSet<Long> reachable(long from, long since, Sample now) {
    long reach = (long) ((now.notAfter() - since) * digitsPerNano) + 2;
    long lowest = now.digits() < 0 ? now.digits() : Math.max(0, from - reach);
    long first = lowest + Math.floorMod(now.digits() - lowest, RANGE);
    long highest = now.digits() < 0 ? first : first + RANGE;
    SortedSet<Long> lengths = new TreeSet<>();
    for (long candidate = first; candidate <= highest; candidate += RANGE) {
      if (Math.abs(candidate - from) <= reach) {
        lengths.add(candidate);
      }
    }
    return lengths;
  }

  private String explain(long from, Sample now, boolean outOfReach) {
    return "the length was %s m and the next reading is %s, which %s"
        .formatted(
            metres(from),
            metres(now.digits()),
            outOfReach
                ? "the top speed cannot explain: the count may have been reset, set or added to"
                : "fits more than one length");
  }

  private RollLength result(Sample sample) {
    return new RollLength(metres(sample.digits()), length == null ? null : metres(length), gap);
  }

  private BigDecimal metres(long digits) {
    return BigDecimal.valueOf(digits, decimals);
  }

  private static long sequence(Sample.@Nullable CountChange change) {
    return change == null ? 0 : change.sequence();
  }
}
