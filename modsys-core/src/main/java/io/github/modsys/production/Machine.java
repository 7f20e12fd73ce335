package io.github.modsys.production;

import io.github.modsys.Interval;
import io.github.modsys.Point;
import io.github.modsys.production.Gap.Cause;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The settings of a counter, in the display's digits. It chooses the rules that explain a move.
 *
 * @param topSpeed in digits a second
 */
record Machine(
    Point point,
    Gauge gauge,
    double topSpeed,
    long tare,
    boolean makesPieces,
    boolean stopsAtPreset,
    boolean idleWhenSilent,
    Duration stoppedAfter) {
  private static final int PLAY_DIGITS = 3;
  private static final double CLOCK_ERROR = 1.001;
  private static final int PIECES_AFTER_AN_OVERRUN = 20;

  // Each of these is a distance: what the machine makes in so many seconds at its top speed.
  private static final double SLIP_SECONDS = 0.1;
  private static final double OLDER_COUNT_SECONDS = 0.5;
  private static final double COAST_SECONDS = 2;
  private static final double UNSAVED_SECONDS = 60;

  /** More pulses than any machine makes, but so few that sums do not overflow. */
  private static final long FAR = 1L << 56;

  /** Returns what is kept of the first reading. */
  Sample first(Observation seen) {
    long preset = seen.preset();
    PieceRules pieces = pieceRules(List.of(preset), Stage.UNDER_WAY, false);
    Stage stage = makesPieces ? pieces.firstStage(position(seen.count(), preset)) : Stage.UNDER_WAY;
    Instant start = seen.taken().start();
    long nanos = seen.taken().startNanos();
    return new Sample(
        start, nanos, seen.count(), preset, preset, stage, 0, 0, Sample.LONGEST_NANOS);
  }

  /** Returns what is kept of a later reading, once the move to it is explained. */
  Sample next(Sample last, Observation seen, Wait wait, Verdict verdict) {
    int overruns =
        verdict.stage() == Stage.OVERRUN
            ? PIECES_AFTER_AN_OVERRUN
            : (int) Math.max(0, last.overruns() - verdict.made().pieces());
    boolean timed = verdict.isExact() && !wait.has(Wait.Event.RESTART);
    long late = timed ? lateBy(last, seen.taken(), verdict.made()) : 0;
    long waited = wait.isLong() ? Sample.LONGEST_NANOS : wait.length().toNanos();
    boolean same = seen.count() == last.count();
    // A reset at rest leaves the count at rest. Retries make a reading longer, but not a rest.
    boolean still = verdict.isExact() && verdict.made().pulses() == 0;
    long stood = last.stillNanos() + Math.max(0, waited - seen.taken().length().toNanos());
    boolean oldPresetReached = verdict.stage() == Stage.AT_OLD_PRESET;
    return new Sample(
        seen.taken().start().plusNanos(late),
        seen.taken().startNanos() + late,
        seen.count(),
        seen.preset(),
        oldPresetReached ? Math.min(last.presetBefore(), last.preset()) : last.preset(),
        verdict.stage(),
        overruns,
        still ? Math.min(stood, Sample.LONGEST_NANOS) : 0,
        Math.min(waited + (same ? last.changedNanos() : 0), Sample.LONGEST_NANOS));
  }

  /**
   * Returns how far into its reading a count was taken at the earliest, since the machine needed
   * time to get there. After retries that narrows the next reach a good deal.
   */
  private long lateBy(Sample last, Interval taken, Made made) {
    double digits =
        (made.pulses() - reach(Duration.ZERO)) * (double) gauge.digits() / gauge.pulses();
    long needed = (long) (Math.max(0, digits) / (topSpeed * CLOCK_ERROR) * 1e9);
    long late = last.nanos() + needed - taken.startNanos();
    return Math.max(0, Math.min(late, taken.endNanos() - taken.startNanos()));
  }

  /** Explains the move from a trusted reading to a later one. */
  Verdict explain(Sample last, Observation seen, Wait wait) {
    List<Long> presets = List.of(last.presetBefore(), last.preset(), seen.preset());
    PieceRules pieces = pieceRules(presets, last.stage(), last.overruns() > 0);
    long play = play(makesPieces ? pieces.shortest() / 10 : FAR);
    boolean unread = wait.wasUnread() || wait.isLong();
    Move move =
        new Move(
            position(last.count(), last.preset()),
            position(seen.count(), seen.preset()),
            reach(wait.length()),
            play,
            Math.max(play, travel(unread ? OLDER_COUNT_SECONDS : SLIP_SECONDS)),
            pieces.starts(),
            last.isAtRest(),
            wait);
    LapRules laps = lapRules(Math.max(last.count(), seen.count()));
    if (isRisingOnly()) {
      return allowForSteps(laps.explainRising(move, travel(UNSAVED_SECONDS)), move, last);
    }
    boolean shortPress = !seen.keyHeld() && wait.isShort() && isStillAtRest(move);
    if (wait.has(Wait.Event.KEY_DOWN) && !shortPress) {
      return makesPieces ? pieces.inDoubt(move, Cause.KEY_HELD) : move.bound(Cause.KEY_HELD);
    }
    if (wait.has(Wait.Event.RESET_EXPECTED) && point.isWritable() && !isStillAtRest(move)) {
      Verdict set = move.boundAfterSetting();
      return makesPieces ? pieces.withPiecesInDoubt(move, set) : set;
    }
    return makesPieces ? pieces.explain(move) : allowForSteps(laps.explain(move), move, last);
  }

  private static boolean isStillAtRest(Move move) {
    return move.atRest() && move.between().isWatched() && (move.rise() == 0 || move.endsAtStart());
  }

  /**
   * A meter that updates its total now and then shows at once all that came since the last time.
   */
  private Verdict allowForSteps(Verdict verdict, Move move, Sample last) {
    boolean step =
        verdict.cause() == Cause.JUMP
            && move.rise() > 0
            && move.rise() <= reach(move.between().length().plusNanos(last.changedNanos()));
    return step ? Verdict.exactly(move.rise()).suspectIf(true) : verdict;
  }

  /** Returns how far the count trembles while the machine stands. */
  long trembling() {
    return isRisingOnly() ? 0 : play(FAR);
  }

  Made mostIn(Sample last, Duration time) {
    PieceRules pieces =
        pieceRules(List.of(last.presetBefore(), last.preset()), last.stage(), false);
    return new Made(0, makesPieces ? 1 + reach(time) / pieces.shortest() : 0, 0, reach(time));
  }

  Tally tally(Made made) {
    return tally(made, Times.NONE);
  }

  Tally tally(Made made, Times times) {
    // The doubt is rounded apart, so that it never shrinks and a period's bounds cannot cross.
    BigDecimal amount = new BigDecimal(gauge.inDigits(made.pulses(), false), point.decimals());
    BigDecimal more = new BigDecimal(gauge.inDigits(made.morePulses(), true), point.decimals());
    long piecesAtMost = made.pieces() + made.morePieces();
    return new Tally(made.pieces(), piecesAtMost, amount, amount.add(more), times);
  }

  private boolean isRisingOnly() {
    return point.risingLap().isPresent();
  }

  private long play(long limit) {
    return gauge.hidden() + Math.min(Math.max(PLAY_DIGITS, pulses(PLAY_DIGITS)), limit);
  }

  private long reach(Duration time) {
    double seconds = time.getSeconds() + time.getNano() / 1e9;
    return travel(seconds * CLOCK_ERROR) + 1 + 2 * gauge.hidden();
  }

  private long travel(double seconds) {
    return pulses(topSpeed * seconds);
  }

  private PieceRules pieceRules(List<Long> presets, Stage stage, boolean overruns) {
    List<Long> starts = new ArrayList<>();
    List<Long> ends = new ArrayList<>();
    for (long preset : presets) {
      starts.add(start(preset));
      ends.add(gauge.direction() > 0 ? gauge.reaching(preset) : 0);
    }
    return new PieceRules(starts, ends, stage, overruns, stopsAtPreset, travel(COAST_SECONDS));
  }

  private LapRules lapRules(long highest) {
    long declared = point.risingLap().orElse(Long.MIN_VALUE);
    BigDecimal digits =
        highest < declared
            ? BigDecimal.valueOf(declared)
            : point
                .max()
                .subtract(point.min())
                .movePointRight(point.decimals())
                .add(BigDecimal.ONE);
    return new LapRules(pulses(digits.doubleValue()));
  }

  private long start(long preset) {
    return gauge.loaded(makesPieces && gauge.direction() < 0 ? preset : tare);
  }

  /** Where several pulses show alike, a count that shows the start is taken to be at it. */
  private long position(long count, long preset) {
    long start = start(preset);
    return gauge.shown(start) == count ? start : gauge.position(count);
  }

  private long pulses(double digits) {
    return Math.min(FAR, (long) Math.ceil(digits * gauge.pulses() / gauge.digits()));
  }
}
