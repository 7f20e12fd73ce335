package io.github.modsys.production;

import io.github.modsys.production.Gap.Cause;
import java.util.OptionalLong;

/**
 * What happened between two readings.
 *
 * @param cause why {@code made} is in doubt. It has no meaning if that is exact
 * @param stage where that leaves the piece in hand
 * @param sinceReset if the count started again, the pulses of {@code made} that came afterwards
 * @param suspect whether a wrong reading would look the same, so that a later one must confirm it
 */
record Verdict(Made made, Cause cause, Stage stage, OptionalLong sinceReset, boolean suspect) {
  static Verdict exactly(long pulses) {
    return between(pulses, pulses, Cause.TOO_LONG);
  }

  static Verdict between(long least, long most, Cause cause) {
    Made made = new Made(0, 0, least, Math.max(0, most - least));
    return new Verdict(made, cause, Stage.UNDER_WAY, OptionalLong.empty(), false);
  }

  Verdict plusPieces(long least, long most) {
    Made pieces = new Made(least, most - least, 0, 0);
    return new Verdict(made.plus(pieces), cause, stage, sinceReset, suspect);
  }

  Verdict because(Cause why) {
    return new Verdict(made, why, stage, sinceReset, suspect);
  }

  Verdict at(Stage next) {
    return new Verdict(made, cause, next, sinceReset, suspect);
  }

  Verdict afterReset(long pulses) {
    return new Verdict(made, cause, stage, OptionalLong.of(pulses), suspect);
  }

  Verdict suspectIf(boolean condition) {
    return new Verdict(made, cause, stage, sinceReset, condition);
  }

  /** Returns a verdict that holds if either this one does, or the two others in turn. */
  Verdict or(Verdict first, Verdict second) {
    return new Verdict(
        made.or(first.made.plus(second.made)),
        first.isExact() ? Cause.RESET : first.cause,
        stage == second.stage ? stage : Stage.UNSURE,
        sinceReset,
        false);
  }

  boolean isExact() {
    return made.isExact();
  }

  /** Tells whether the count simply went on or stood still, or a piece ended. */
  boolean isPlain() {
    return isExact() && !suspect;
  }
}
