package io.github.modsys.production;

import io.github.modsys.production.Gap.Cause;
import java.util.Collections;
import java.util.List;

/**
 * The move of a count between two readings, in {@link Gauge} positions, and what explains it if no
 * piece ended.
 *
 * @param reach the furthest that the top speed can have taken it
 * @param play the furthest that it trembles: so small a fall is never a reset
 * @param slip the furthest that it may fall back where an ended piece would explain the fall too
 * @param starts where a reset may have put it
 * @param atRest whether it stood still before the move
 */
record Move(
    long from,
    long to,
    long reach,
    long play,
    long slip,
    List<Long> starts,
    boolean atRest,
    Wait between) {
  /** What chance would do less than once in so many times is not taken for chance. */
  private static final int ODDS = 100;

  long rise() {
    return to - from;
  }

  boolean fell() {
    return rise() < -play;
  }

  boolean endsAtStart() {
    return starts.contains(to);
  }

  /** Returns this move, as that of a count which did not wrap on its way. */
  Move rising(long rise) {
    return new Move(to - rise, to, reach, play, slip, starts, atRest, between);
  }

  /** Returns this move, of a machine that cannot have gone further than a limit. */
  Move within(long limit) {
    return new Move(from, to, Math.min(reach, limit), play, slip, starts, atRest, between);
  }

  /** Returns the least that was counted since a reset, or more than the reach if none fits. */
  long sinceReset() {
    long least = Long.MAX_VALUE;
    for (long start : starts) {
      least = to - start >= -play ? Math.min(least, to - start) : least;
    }
    return least;
  }

  boolean resetFits() {
    return sinceReset() <= reach;
  }

  /**
   * Tells whether running backwards, or an older count, explains a fall as well as a reset does.
   */
  boolean mayHaveFallenBack() {
    boolean nearerThanStart = -rise() < to - Collections.min(starts);
    return rise() >= -reach && (rise() >= -slip || nearerThanStart);
  }

  /** Tells whether a count that stood still is found in the same place, of so many possible. */
  boolean stayedAmong(long places) {
    long distance = Math.abs(rise());
    return atRest
        && !between.announcesReset()
        && distance <= play
        && places >= ODDS * (2 * distance + 1);
  }

  /** Tells whether the count stood still and was then reset, so that nothing was lost with it. */
  boolean isResetAtRest() {
    boolean wasReset =
        fell()
            ? endsAtStart() || !mayHaveFallenBack() || between.announcesReset()
            : rise() < 0 && endsAtStart() && between.announcesReset();
    return atRest && between.isWatched() && resetFits() && wasReset;
  }

  /** Returns the verdict on a reset before which nothing was counted. */
  Verdict cleanReset() {
    return Verdict.exactly(sinceReset()).afterReset(sinceReset()).suspectIf(needsConfirming(true));
  }

  /** Explains the move by counting, by falling back, by a reset, or else as a jump. */
  Verdict explain() {
    if (isResetAtRest()) {
      return cleanReset();
    }
    if (resetFits() && (fell() || rise() > reach || mayHideReset())) {
      return doubtfulReset();
    }
    if (Math.abs(rise()) > reach) {
      return Verdict.between(0, reach, Cause.JUMP).suspectIf(true);
    }
    return fell() && between.mayHidePowerCut()
        ? Verdict.between(rise(), reach, Cause.FELL_BACK)
        : Verdict.exactly(rise());
  }

  /** Bounds the move, if anything that the top speed allows may have happened. */
  Verdict bound(Cause cause) {
    if (resetFits()) {
      return doubtfulReset().because(cause);
    }
    return Math.abs(rise()) > reach ? explain() : Verdict.between(rise(), reach, cause);
  }

  /** Bounds the move of a count that may have been set to any value. */
  Verdict boundAfterSetting() {
    Verdict reset = bound(Cause.RESET);
    Verdict verdict = Verdict.between(Math.min(0, reset.made().pulses()), reach, Cause.RESET);
    return reset.sinceReset().isPresent() ? verdict.afterReset(0) : verdict;
  }

  /** Tells whether to allow for a reset even though plain counting explains the move. */
  private boolean mayHideReset() {
    boolean losesNothing = atRest && between.isWatched() && (rise() == 0 || starts.contains(from));
    return between.isOutage() || (between.announcesReset() && !losesNothing);
  }

  private Verdict doubtfulReset() {
    boolean onlyReset = !mayHaveFallenBack() || rise() > reach;
    long least = onlyReset ? sinceReset() : Math.min(rise(), sinceReset());
    Verdict verdict =
        Verdict.between(least, reach, Cause.RESET).suspectIf(needsConfirming(onlyReset));
    return onlyReset || (fell() && endsAtStart()) ? verdict.afterReset(sinceReset()) : verdict;
  }

  /**
   * Tells whether what looks like a reset may be a wrong reading. After an outage it is believed,
   * since the gap is wide anyway.
   */
  private boolean needsConfirming(boolean countsFromStart) {
    boolean sudden = Math.abs(rise()) > reach || (countsFromStart && between.isShort());
    return sudden && !between.announcesReset();
  }
}
