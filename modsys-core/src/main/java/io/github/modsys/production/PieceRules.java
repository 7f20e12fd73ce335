package io.github.modsys.production;

import io.github.modsys.production.Gap.Cause;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Explains the moves of a count that starts again with each piece. A cut is the end of a piece
 * together with the reset that follows it.
 *
 * @param starts where a new piece may have begun, by each preset that may have been in force
 * @param ends where a piece may have ended, by the same presets, oldest first
 * @param stage how far the piece in hand had come before the move
 * @param overruns whether this counter has lately been seen to count past its preset
 * @param stopsAtPreset whether only the program starts the next piece
 * @param coast the furthest that the machine runs on after its preset has stopped it
 */
record PieceRules(
    List<Long> starts,
    List<Long> ends,
    Stage stage,
    boolean overruns,
    boolean stopsAtPreset,
    long coast) {
  /** Returns the length of the shortest piece, in pulses. */
  long shortest() {
    return Math.max(1, nearestEnd() - Collections.max(starts));
  }

  /** Tries the explanations in order, from those that leave no doubt to those that leave most. */
  Verdict explain(Move move) {
    if (stage == Stage.AT_OLD_PRESET) {
      return afterOldPreset(move);
    }
    if (stayed(move) || (stopsAtPreset && wentOn(move))) {
      return onward(move, Verdict.exactly(move.rise()));
    }
    boolean pieceFits = move.reach() + move.play() >= shortest();
    if (stage.isCounted() && wasReset(move) && (stopsAtPreset || !pieceFits)) {
      return resetAfterPiece(move);
    }
    if (pieceFits) {
      return onlyFit(move).orElseGet(() -> inDoubt(move, Cause.TOO_LONG));
    }
    if (!stage.isCounted() && move.fell() && move.sinceReset() <= move.reach() - toEnd(move)) {
      return cutOrReset(move);
    }
    Verdict verdict = move.explain();
    if (!verdict.isExact()) {
      return withPiecesInDoubt(move, verdict);
    }
    return verdict.sinceReset().isPresent() ? verdict : onward(move, verdict);
  }

  /** Bounds the move, if anything that the top speed and the settings allow may have happened. */
  Verdict inDoubt(Move move, Cause cause) {
    long restOfPiece = Math.max(0, furthestEnd() - move.from()) + coast;
    long nextPiece = Math.max(0, move.to() - Collections.min(starts));
    Move limited =
        stopsAtPreset && cause != Cause.KEY_HELD ? move.within(restOfPiece + nextPiece) : move;
    return withPiecesInDoubt(limited, limited.bound(cause));
  }

  /** Adds the bounds of the pieces to those of the amount. */
  Verdict withPiecesInDoubt(Move move, Verdict amount) {
    boolean pastEnd = move.to() >= nearestEnd();
    long first = stage.isCounted() ? shortest() : toEnd(move);
    long sinceCut = pastEnd ? 0 : Math.max(0, move.to() - Collections.max(starts));
    // A count that has jumped or fallen back does not show how far the machine has come.
    boolean jumped = amount.cause() == Cause.JUMP;
    long room = move.reach() - first - (jumped || amount.cause() == Cause.FELL_BACK ? 0 : sinceCut);
    long most = Math.max(room < 0 ? 0 : 1 + room / shortest(), jumped ? 1 : 0);
    boolean reached =
        stage == Stage.UNDER_WAY && !jumped && toEnd(move) > 0 && move.to() >= furthestEnd();
    return amount.plusPieces(reached ? 1 : 0, most).at(stageAfterDoubt(move, amount));
  }

  /** Returns the stage of the piece that the first reading shows. */
  Stage firstStage(long position) {
    return position == latestEnd() ? Stage.FINISHED : Stage.UNDER_WAY;
  }

  private Stage stageAfterDoubt(Move move, Verdict amount) {
    if (move.to() >= latestEnd()) {
      boolean reachedNow = move.from() < latestEnd() && latestEnd() == furthestEnd();
      if (amount.cause() == Cause.JUMP || !(reachedNow || stage.isCounted())) {
        return Stage.UNSURE;
      }
      return move.to() == latestEnd() ? Stage.FINISHED : Stage.OVERRUN;
    }
    boolean mayBeSamePiece = stage != Stage.UNDER_WAY && amount.sinceReset().isEmpty();
    return mayBeSamePiece ? Stage.UNSURE : Stage.UNDER_WAY;
  }

  /** Tells whether the count stands where it stood, and chance can hardly have put it there. */
  private boolean stayed(Move move) {
    Wait between = move.between();
    if (between.has(Wait.Event.SWITCHED_OFF) && between.isWatched() && move.rise() == 0) {
      return !between.announcesReset();
    }
    boolean midPiece =
        move.from() - Collections.max(starts) > move.play() && toEnd(move) > move.play();
    return stage == Stage.UNDER_WAY && midPiece && move.stayedAmong(shortest());
  }

  private static boolean wentOn(Move move) {
    return !move.fell() && move.rise() <= move.reach() && !move.between().announcesReset();
  }

  private boolean wasReset(Move move) {
    return move.fell() && move.resetFits() && !move.mayHaveFallenBack() && move.to() < nearestEnd();
  }

  /** Explains the reset of a counter whose piece had ended and been counted. */
  private Verdict resetAfterPiece(Move move) {
    // One failed poll hides no more than a slow poll does.
    boolean stoodStill =
        move.atRest() && (stopsAtPreset || move.between().isWatched() || move.between().isShort());
    if (stoodStill || (stage == Stage.FINISHED && !overruns)) {
      // A program may ask for its total as soon as a short piece ends. So only a count that is
      // exactly at its start, as a wrong reading of zero would be, waits to be confirmed.
      Verdict reset = move.cleanReset();
      return reset.suspectIf(reset.suspect() && move.endsAtStart());
    }
    long most = stopsAtPreset ? move.within(move.sinceReset() + coast).reach() : move.reach();
    return Verdict.between(move.sinceReset(), most, Cause.PAST_PRESET)
        .afterReset(move.sinceReset());
  }

  /** Where the reach passes a piece, a steady cycle may still fit a short wait in only one way. */
  private Optional<Verdict> onlyFit(Move move) {
    boolean steady =
        stage == Stage.UNDER_WAY
            && !overruns
            && !move.between().isLong()
            && !move.between().announcesReset()
            && shortest() == furthestEnd() - Collections.min(starts)
            && Math.max(move.from(), move.to()) < nearestEnd()
            && move.sinceReset() < shortest();
    boolean cut = move.rise() < -move.slip();
    long made = move.rise() + (cut ? shortest() : 0);
    if (!steady
        || made < -move.play()
        || made > move.reach()
        || made + shortest() <= move.reach()) {
      return Optional.empty();
    }
    Verdict verdict = Verdict.exactly(made);
    return Optional.of(cut ? verdict.plusPieces(1, 1).afterReset(move.sinceReset()) : verdict);
  }

  /** Explains a fall from so near the end that the piece may have ended. */
  private Verdict cutOrReset(Move move) {
    long since = move.sinceReset();
    boolean announced = move.between().announcesReset();
    boolean belowCount = nearestEnd() <= move.from();
    long toKnownEnd = Collections.min(ends.subList(0, ends.size() - 1)) - move.from();
    boolean onlyByNewPreset = toKnownEnd + since > move.reach();
    boolean forNewOrder = belowCount || onlyByNewPreset;
    // A counter that waits at its preset does not start again by itself.
    boolean needsReset = announced || overruns || stopsAtPreset;
    if (move.isResetAtRest()
        && (move.endsAtStart() ? needsReset || forNewOrder : announced && forNewOrder)) {
      return move.cleanReset();
    }
    boolean mayBeOlder = move.between().wasUnread() && move.rise() >= -move.slip();
    boolean mayBeByHand = move.isResetAtRest() && move.endsAtStart() && toEnd(move) > move.play();
    if (announced
        || move.between().isOutage()
        || mayBeOlder
        || mayBeByHand
        || stage == Stage.UNSURE) {
      return inDoubt(move, Cause.RESET);
    }
    Verdict verdict;
    if (belowCount) {
      // A preset below the count ends the piece at the next pulse, either way, unless a reset
      // comes first.
      verdict = Verdict.between(since - 1, move.reach(), Cause.PAST_PRESET).plusPieces(0, 1);
    } else if (onlyByNewPreset) {
      // A new order often comes with a reset.
      verdict = Verdict.between(since, move.reach(), Cause.NEW_PRESET).plusPieces(0, 1);
    } else if (overruns) {
      verdict =
          Verdict.between(toEnd(move) + since, move.reach(), Cause.PAST_PRESET).plusPieces(1, 1);
    } else {
      verdict =
          Verdict.between(toEnd(move) + since, mostWithCut(move), Cause.NEW_PRESET)
              .plusPieces(1, 1);
    }
    return verdict.afterReset(since);
  }

  private long mostWithCut(Move move) {
    long most = Long.MIN_VALUE;
    for (int i = 0; i < ends.size(); i++) {
      // A preset that is lowered may catch the count anywhere below the old one.
      boolean lowered = Collections.min(ends.subList(i, ends.size())) < ends.get(i);
      for (long start : starts) {
        long whole = ends.get(i) - move.from() + move.to() - start;
        if (move.to() - start >= -move.play() && (lowered || whole <= move.reach())) {
          most = Math.max(most, Math.min(whole, move.reach()));
        }
      }
    }
    return most;
  }

  /** Counts the piece of a counter that stays at its end, or runs on, until it is reset. */
  private Verdict onward(Move move, Verdict counted) {
    if (stage.isCounted()) {
      // A machine that moves on below its preset may not have finished its piece after all.
      if (move.to() < nearestEnd()
          && (move.fell() || (move.atRest() && move.rise() > move.play()))) {
        return counted.at(Stage.UNSURE);
      }
      boolean ranOn = move.rise() > (move.to() > nearestEnd() ? 0 : move.play());
      return counted.at(ranOn ? Stage.OVERRUN : stage);
    }
    if (move.rise() == 0 || Math.max(move.from(), move.to()) < nearestEnd()) {
      return counted.at(stage);
    }
    if (move.rise() > 0 && move.to() >= furthestEnd()) {
      boolean certain = stage == Stage.UNDER_WAY && move.from() < furthestEnd();
      return counted
          .because(Cause.PAST_PRESET)
          .plusPieces(certain ? 1 : 0, 1)
          .at(move.to() > furthestEnd() ? Stage.OVERRUN : Stage.FINISHED);
    }
    return stage == Stage.UNDER_WAY && move.from() < nearestEnd() && move.to() < latestEnd()
        ? counted.at(Stage.AT_OLD_PRESET)
        : counted.because(Cause.NEW_PRESET).plusPieces(0, 1).at(Stage.UNSURE);
  }

  /** The old preset has ended the piece if the machine stops there, or within its coast. */
  private Verdict afterOldPreset(Move move) {
    long oldEnd = ends.get(0);
    if (move.atRest() || (move.from() == oldEnd && move.rise() <= 0)) {
      Stage ended = move.from() == oldEnd ? Stage.FINISHED : Stage.OVERRUN;
      return with(ends, ended).explain(move).plusPieces(1, 1);
    }
    Verdict verdict = with(ends.subList(1, ends.size()), Stage.UNDER_WAY).explain(move);
    if (verdict.isPlain() && verdict.sinceReset().isEmpty()) {
      if (verdict.stage().isCounted()) {
        return verdict;
      }
      if (verdict.stage() == Stage.UNDER_WAY && move.to() <= oldEnd + coast) {
        return verdict.at(Stage.AT_OLD_PRESET);
      }
    }
    return (verdict.isExact() ? verdict.because(Cause.NEW_PRESET) : verdict).plusPieces(0, 1);
  }

  private PieceRules with(List<Long> otherEnds, Stage otherStage) {
    return new PieceRules(starts, otherEnds, otherStage, overruns, stopsAtPreset, coast);
  }

  /** Returns the least that the piece in hand still lacked. */
  private long toEnd(Move move) {
    return Math.max(0, nearestEnd() - move.from());
  }

  private long nearestEnd() {
    return Collections.min(ends);
  }

  private long furthestEnd() {
    return Collections.max(ends);
  }

  private long latestEnd() {
    return ends.get(ends.size() - 1);
  }
}
