package io.github.modsys.benchmarks.plantlife;

import io.github.modsys.benchmarks.plantlife.Window.Seen;
import java.util.EnumSet;
import java.util.Set;

/**
 * How far the truth may be outside the bounds, because events have broken a documented assumption.
 * It goes by what really happened, and never asks the library.
 */
final class Allowance {
  private static final int TREMBLING = 3;
  private static final long OUTAGE = 10_000;

  final Set<Assumption> broken = EnumSet.noneOf(Assumption.class);
  long amount;
  long pieces;

  private final Plant plant;

  /** The window that is being judged. */
  private Window window = new Window();

  private Seen before = new Seen(0, 0, 0, 0);
  private long shortest;
  private int presetsBefore;
  private int secretBefore;

  /** What was broken since the piece in hand began, and may show only when that ends. */
  private final Set<Assumption> inThisPiece = EnumSet.noneOf(Assumption.class);

  /** When a reading last followed a reset or an older count. */
  private long lastUpset = Integer.MIN_VALUE;

  Allowance(Plant plant) {
    this.plant = plant;
  }

  void beginScene() {
    broken.clear();
    amount = 0;
    pieces = 0;
    if (plant.kind.makesPieces()) {
      Set.copyOf(inThisPiece).forEach(assumption -> allow(assumption, 0, 1));
    }
  }

  /**
   * Judges the window between two true readings.
   *
   * @param presetBefore that of the reading before the first
   * @param stood whether the first showed the count at rest, or at its preset
   */
  void judge(Window happened, long presetBefore, Seen first, Seen second, boolean stood) {
    window = happened;
    if (window.resets + window.pieces > 0 && window.wrongReadings.isEmpty()) {
      inThisPiece.clear();
    }
    before = first;
    shortest = Math.min(presetBefore, Math.min(first.preset(), second.preset()));
    long reach = reach(first, second);
    lastUpset = window.resets > 0 || window.lost > 0 ? second.end() : lastUpset;
    boolean outage = window.unread && second.end() - first.start() - window.idle > OUTAGE + 1_000;
    boolean looksUsual = looksUsual(second) && !outage;

    int secret = window.secretResets - (window.keyShown ? 1 : 0);
    // A reset by hand may be taken for the one that the program makes at the same moment.
    boolean mixedUp = secretBefore > 0 && window.resets > secret;
    secretBefore = secret;
    if ((secret > 0 || mixedUp) && looksUsual && !isPlainCut(second)) {
      allow(Assumption.HIDDEN_RESET, reach, Math.max(1, window.pieces));
    }
    boolean startedAgain = window.resets + window.pieces > 0;
    boolean wentRound =
        startedAgain && window.forward > 0 && Math.abs(second.count() - first.count()) <= TREMBLING;
    boolean underKey =
        window.uncounted > 0 && (!window.keyShown || second.end() - first.start() < 2_500);
    boolean restarted =
        (window.movedBeforeReset || underKey || (window.pieces > 0 && second.count() == 0))
            && !outage;
    if (stood && (restarted || wentRound)) {
      allow(Assumption.MOVED_UNSEEN, reach, Math.max(1, window.pieces));
    }
    long step = plant.kind == Kind.METER ? plant.topSpeed * 10L : 0;
    for (Seen wrong : window.wrongReadings) {
      boolean withinReach = Math.abs(wrong.count() - first.count()) <= reach(first, wrong) + step;
      boolean lateReset =
          wrong.end() - first.start() > 2_000 && wrong.count() <= reach(first, wrong);
      boolean alone =
          wrong.start() - lastUpset > 3_000 && wrong.count() == window.wrongReadings.get(0).count();
      if (withinReach || cutFits(wrong) || lateReset || !alone) {
        long error = Math.abs(wrong.count() - first.count());
        allow(
            Assumption.BELIEVABLE_READING,
            error + reach + (plant.kind.makesPieces() ? first.preset() : step),
            1);
      }
    }
    long fall = window.lost + window.backward;
    boolean shows =
        second.count() < first.count() - TREMBLING && 2 * second.count() > first.count();
    if (fall > 0
        && (startedAgain
            || (window.lost > 0 && !shows && !isKnownCardLoss(second))
            || passesForReset(second))) {
      allow(
          Assumption.HIDDEN_FALL,
          fall + reach + Math.max(first.count(), cutFits(second) ? first.preset() : 0),
          1);
    }
    // A count that reached its preset and fell back unseen has its piece counted later.
    if (fall > 0 && window.pieces > 0 && window.resets == 0 && plant.kind.waitsAtPreset()) {
      if (second.count() < second.preset()) {
        inThisPiece.add(Assumption.HIDDEN_FALL);
      }
    }
    int newPresets = window.presets + presetsBefore;
    presetsBefore = window.presets;
    if (newPresets > 1 || isRaisedAtTheEnd(presetBefore, second)) {
      allow(Assumption.UNSEEN_PRESET, reach, Math.max(1, window.pieces));
    }
  }

  private void allow(Assumption assumption, long moreAmount, long morePieces) {
    broken.add(assumption);
    if (assumption == Assumption.UNSEEN_PRESET || assumption == Assumption.BELIEVABLE_READING) {
      inThisPiece.add(assumption);
    }
    amount += moreAmount;
    pieces += plant.kind.makesPieces() ? morePieces : 0;
  }

  private long reach(Seen from, Seen to) {
    return plant.topSpeed * (to.end() - from.start()) * 1_002 / 1_000_000 + 2;
  }

  /** Tells whether counting, or the end of a piece, could have led to a reading. */
  private boolean looksUsual(Seen seen) {
    long rise = seen.count() - before.count();
    return (rise >= -TREMBLING && rise <= reach(before, seen)) || cutFits(seen);
  }

  private boolean cutFits(Seen seen) {
    return plant.kind.makesPieces()
        && seen.count() < before.count()
        && Math.max(0, shortest - before.count()) + seen.count() <= reach(before, seen);
  }

  /** Tells whether the one reset came at the preset, and so was the end of a piece. */
  private boolean isPlainCut(Seen seen) {
    return window.resets == 1
        && window.onlyResetAtPreset
        && (plant.kind != Kind.WINDER || before.count() >= before.preset())
        && seen.count() < before.count() - TREMBLING;
  }

  /** A card that restarts with its computer is doubted, unless its count is just what it was. */
  private boolean isKnownCardLoss(Seen seen) {
    return plant.kind == Kind.CARD && window.rebooted && seen.count() != before.count();
  }

  private boolean passesForReset(Seen seen) {
    boolean fell = seen.count() < before.count() - TREMBLING && seen.count() >= -TREMBLING;
    return plant.kind.hasPanel() && fell && (2 * seen.count() <= before.count() || cutFits(seen));
  }

  private boolean isRaisedAtTheEnd(long presetBefore, Seen seen) {
    long old = Math.min(presetBefore, before.preset());
    return seen.preset() > old && before.count() < old && seen.count() >= old && window.pieces == 0;
  }
}
