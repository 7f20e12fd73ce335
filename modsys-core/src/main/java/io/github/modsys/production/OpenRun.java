package io.github.modsys.production;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The run that has not ended yet, in pulses and the display's digits. */
record OpenRun(Instant start, long preset, Made made) {
  static OpenRun read(Fields fields) {
    return new OpenRun(fields.instant(), fields.signed(), Made.read(fields));
  }

  boolean endsWith(Step step, Machine machine) {
    Verdict verdict = step.verdict();
    boolean reset = verdict.sinceReset().isPresent();
    if (!machine.makesPieces()) {
      return reset;
    }
    // A piece that has reached this run's preset is part of it. That may show one reading after the
    // new preset does, because the preset is read after the count.
    boolean pieceIsOurs =
        step.sample().presetBefore() == preset
            || verdict.stage().isCounted()
            || verdict.stage() == Stage.AT_OLD_PRESET;
    return step.sample().preset() != preset && (reset || !pieceIsOurs || mayHoldBothRuns(verdict));
  }

  OpenRun plus(Made more) {
    return new OpenRun(start, preset, made.plus(more));
  }

  /** Returns this run with its share of the step that ends it. */
  OpenRun endedBy(Step step) {
    Verdict verdict = step.verdict();
    return plus(
        mayHoldBothRuns(verdict)
            ? verdict.made().or(Made.NOTHING)
            : verdict.made().plusPulses(-verdict.sinceReset().orElse(0)));
  }

  /** Returns the run that begins in a step, with its share of that step. */
  static OpenRun begunBy(Step step) {
    Verdict verdict = step.verdict();
    Made share =
        mayHoldBothRuns(verdict)
            ? verdict.made().or(Made.NOTHING)
            : Made.NOTHING.plusPulses(verdict.sinceReset().orElse(0));
    return new OpenRun(step.interval().end(), step.sample().preset(), share);
  }

  private static boolean mayHoldBothRuns(Verdict verdict) {
    return verdict.made().morePieces() > 0 && verdict.cause() == Gap.Cause.TOO_LONG;
  }

  /** Tells whether nothing at all was made in it. */
  boolean isEmpty() {
    return made.equals(Made.NOTHING);
  }

  Run toRun(@Nullable Instant end, Machine machine) {
    BigDecimal length = machine.makesPieces() ? machine.point().fromDigits(preset) : null;
    return new Run(start, end, length, machine.tally(made));
  }

  @Override
  public String toString() {
    return Fields.join(start, preset, made);
  }
}
