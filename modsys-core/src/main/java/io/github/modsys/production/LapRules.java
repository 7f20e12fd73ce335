package io.github.modsys.production;

import io.github.modsys.production.Gap.Cause;
import java.util.Collections;

/**
 * Explains the moves of a count that makes no pieces, and starts again only where its digits end.
 *
 * @param lap after how many pulses that is
 */
record LapRules(long lap) {
  /** After a long wait, a fall is a lap only if the reach is below this share of one. */
  private static final int SMALL_SHARE = 10;

  /** Explains the move of a count that can be reset, and can run backwards. */
  Verdict explain(Move move) {
    if (move.stayedAmong(move.from() - Collections.max(move.starts()))) {
      return Verdict.exactly(move.rise());
    }
    if (move.reach() + move.play() >= lap) {
      return move.bound(Cause.TOO_LONG);
    }
    long forward = Math.floorMod(move.rise(), lap);
    if (move.rise() < 0 && forward <= move.reach()) {
      boolean doubtful =
          move.between().announcesReset()
              || (move.between().isLong() && move.reach() > lap / SMALL_SHARE);
      return doubtful ? move.bound(Cause.RESET) : Verdict.exactly(forward);
    }
    boolean backOverTheEnd = move.rise() > move.reach() && lap - forward <= move.play();
    Move real = backOverTheEnd ? move.rising(forward - lap) : move;
    return real.between().isLong() && real.resetFits() ? real.bound(Cause.RESET) : real.explain();
  }

  /**
   * Explains the move of a count that only rises, unless it is erased or loses its power.
   *
   * @param unsaved the most pulses that it loses with its power
   */
  Verdict explainRising(Move move, long unsaved) {
    Wait between = move.between();
    long least = Math.max(0, move.rise());
    if (between.announcesReset() && move.resetFits()) {
      return erased(move);
    }
    if (move.atRest() && move.rise() == 0) {
      return Verdict.exactly(0);
    }
    if (move.reach() + move.play() >= lap) {
      return Verdict.between(least, move.reach(), Cause.TOO_LONG);
    }
    long forward = Math.floorMod(move.rise(), lap);
    if (forward <= move.reach()) {
      // What ended the program in mid-work, or its computer, may have been a power cut of the whole
      // cabinet. The counter may then have caught up with its old value since.
      boolean mayHaveCaughtUp =
          between.has(Wait.Event.REBOOT)
              || (between.has(Wait.Event.RESTART) && between.isLong() && !move.atRest());
      long most = Math.min(move.reach(), mayHaveCaughtUp ? forward + unsaved : forward);
      return Verdict.between(forward, most, Cause.ROLLED_BACK);
    }
    boolean lostPower =
        between.mayHidePowerCut() && lap - forward <= unsaved && !looksMisread(move.to());
    if (move.rise() > 0 && !lostPower) {
      return Verdict.between(0, move.reach(), Cause.JUMP).suspectIf(true);
    }
    Verdict fall = Verdict.between(0, move.reach(), Cause.ROLLED_BACK).suspectIf(!lostPower);
    return !lostPower && move.resetFits() ? fall.afterReset(0) : fall;
  }

  /**
   * A count that is read as zero or too low at a carry ends in 00. A stuck one begins with FFFF.
   */
  private static boolean looksMisread(long count) {
    return (count & 0xFF) == 0 || count >>> 16 == 0xFFFF;
  }

  private static Verdict erased(Move move) {
    if (move.atRest() && move.between().isWatched() && (move.rise() <= 0 || move.from() == 0)) {
      return move.rise() < 0 ? move.cleanReset() : Verdict.exactly(move.rise());
    }
    Verdict verdict = Verdict.between(Math.max(0, move.rise()), move.reach(), Cause.RESET);
    return move.rise() < 0 ? verdict.afterReset(0) : verdict;
  }
}
