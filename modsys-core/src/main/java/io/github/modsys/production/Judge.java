package io.github.modsys.production;

import io.github.modsys.production.Gap.Cause;
import io.github.modsys.production.Wait.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges each reading by its neighbours. One that the top speed cannot explain is a suspect, and
 * adds nothing yet. If later readings continue from the one before it, it never happened. If they
 * continue from it, it was a real event. If both fit, the bounds hold both.
 */
final class Judge {

  /**
   * What a reading has led to.
   *
   * @param steps those that it made certain, in order
   */
  record Result(List<Step> steps, boolean pending, boolean distrusted) {}

  /** The step to a suspect reading, and that reading as a baseline. */
  private record Suspect(Step step, Baseline baseline, boolean repeated) {}

  private final Machine machine;
  private final ResetNotice notice;
  private Baseline trusted;
  private @Nullable Suspect suspect;

  Judge(Machine machine, ResetNotice notice, Sample first) {
    this.machine = machine;
    this.notice = notice;
    this.trusted = new Baseline(machine, first);
  }

  Baseline trusted() {
    return trusted;
  }

  /** Tells whether the count may have been reset since the trusted reading. */
  boolean mayHaveBeenReset() {
    return suspect != null || trusted.mayHaveBeenReset();
  }

  /** Tells each baseline of something that has happened since the last reading. */
  void tell(Consumer<Baseline> note) {
    note.accept(trusted);
    if (suspect != null) {
      note.accept(suspect.baseline());
    }
  }

  Result take(Observation seen) {
    if (notice.isOpen()) {
      tell(baseline -> baseline.note(Event.RESET_EXPECTED));
    }
    List<Step> steps = new ArrayList<>();
    if (seen.keyHeld()) {
      tell(baseline -> baseline.note(Event.KEY_DOWN));
      if (trusted.elapsed(seen.taken()).compareTo(Wait.SHORT) <= 0) {
        return new Result(steps, true, false);
      }
    }
    Step direct = trusted.stepTo(seen);
    boolean skipped = false;
    if (suspect == null) {
      acceptOrSuspect(direct, steps);
    } else {
      skipped = !decide(suspect, direct, seen, steps);
    }
    if (seen.keyHeld()) {
      tell(baseline -> baseline.note(Event.KEY_DOWN));
    }
    // A reset at rest happens every day, so it waits for the next reading without a warning.
    boolean distrusted = skipped || (suspect != null && !suspect.step().verdict().isExact());
    return new Result(steps, suspect != null, distrusted);
  }

  /** Judges a suspect by a later reading. Returns false if that reading fits nothing either. */
  private boolean decide(Suspect held, Step direct, Observation seen, List<Step> steps) {
    Step onward = held.baseline().stepTo(seen);
    Verdict first = held.step().verdict();
    Verdict ifReal = onward.verdict();
    Verdict ifWrong = direct.verdict();
    long age = seen.taken().endNanos() - held.step().interval().endNanos();
    boolean lasted = age >= Wait.SHORT.toNanos();
    if (seen.count() == held.step().sample().count()) {
      if (lasted || isMeterStep(first) || !ifReal.made().equals(Made.NOTHING)) {
        confirm(held, onward, steps);
      } else {
        Step again = new Step(held.step().interval(), first, onward.sample());
        suspect = new Suspect(again, new Baseline(machine, onward.sample()), true);
      }
      return true;
    }
    // A reset follows from any count, so it does not show that a jump was real.
    boolean provesNothing =
        first.cause() == Cause.JUMP && ifReal.sinceReset().isPresent() && !isGap(ifWrong);
    boolean fitsSuspect = fits(ifReal) && !provesNothing;
    if (fitsSuspect ? wasCut(held, ifWrong) : fits(ifWrong)) {
      acceptOrSuspect(direct, steps);
    } else if (fitsSuspect
        && (ifWrong.suspect() || (ifReal.isExact() && isBackedUp(held, ifWrong)))) {
      confirm(held, onward, steps);
    } else if (fitsSuspect || lasted) {
      accept(trusted.stepTo(seen, ifWrong.or(first, ifReal)), steps);
    } else if (isMeterStep(first) && ifReal.sinceReset().isPresent()) {
      // A step is usual, so the reset that follows it is the suspect.
      confirm(held, onward, steps);
    } else {
      if (ifReal.sinceReset().isPresent()) {
        held.baseline().note(Event.RESET_EXPECTED);
      }
      return false;
    }
    return true;
  }

  private static boolean fits(Verdict verdict) {
    return !verdict.suspect() || verdict.isExact();
  }

  private static boolean isGap(Verdict verdict) {
    return !verdict.suspect() && !verdict.isExact();
  }

  /**
   * A count that fell to its start from near the preset shows an ended piece or a reset by hand. It
   * was a piece if the machine went on at once.
   */
  private static boolean wasCut(Suspect held, Verdict direct) {
    Verdict first = held.step().verdict();
    boolean cutOrReset = first.cause() == Cause.RESET && first.made().morePieces() > 0;
    return cutOrReset && !held.repeated() && direct.isPlain() && direct.made().pieces() > 0;
  }

  /**
   * Tells whether a suspect is believed although the readings can be explained without it. That is
   * so if it was read twice. It is also so for a reset at rest, if the other explanation is a wrong
   * reading just as the count ran past its preset and was reset.
   */
  private static boolean isBackedUp(Suspect held, Verdict ifWrong) {
    Verdict first = held.step().verdict();
    boolean resetEitherWay =
        first.isExact()
            && first.sinceReset().isPresent()
            && ifWrong.sinceReset().isPresent()
            && ifWrong.cause() == Cause.PAST_PRESET;
    return !ifWrong.isPlain() && (held.repeated() || resetEitherWay);
  }

  private static boolean isMeterStep(Verdict verdict) {
    return verdict.isExact() && verdict.sinceReset().isEmpty();
  }

  private void confirm(Suspect held, Step onward, List<Step> steps) {
    accept(held.step(), steps);
    trusted = held.baseline();
    acceptOrSuspect(onward, steps);
  }

  private void acceptOrSuspect(Step step, List<Step> steps) {
    if (step.verdict().suspect()) {
      suspect = new Suspect(step, new Baseline(machine, step.sample()), false);
    } else {
      if (notice.isOpen()) {
        notice.judged(trusted.sample(), step);
      }
      accept(step, steps);
    }
  }

  private void accept(Step step, List<Step> steps) {
    steps.add(step);
    trusted = new Baseline(machine, step.sample());
    suspect = null;
  }
}
