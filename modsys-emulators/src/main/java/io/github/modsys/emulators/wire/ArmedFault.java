package io.github.modsys.emulators.wire;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One injected fault, with its random numbers and the count of how often it has happened. */
public final class ArmedFault {
  final FaultRule rule;
  final SplittableRandom random;
  private long chances;
  private volatile long strikes;

  ArmedFault(FaultRule rule, long ordinal) {
    this.rule = rule;
    random = new SplittableRandom(new SplittableRandom(rule.seed()).nextLong() + ordinal).split();
  }

  /** Returns how often it has happened. Needs no lock. */
  public long strikes() {
    return strikes;
  }

  @Override
  public String toString() {
    return rule + " (strikes: " + strikes + ")";
  }

  /**
   * Decides whether the fault happens at a moment at which it could.
   *
   * @param sender the device that is sending, or null if the master is
   * @param request what the master is sending, or what the sender answers, if anything
   */
  boolean happensNow(@Nullable WiredDevice sender, byte @Nullable [] request) {
    WiredDevice only = rule.device();
    if (only != null
        && (sender == null ? request == null || !only.accepts(request) : sender != only)) {
      return false;
    }
    if (rule.requests() != null && (request == null || !rule.requests().test(request.clone()))) {
      return false;
    }
    return chances++ >= rule.skips() && (rule.rate() == 1 || random.nextDouble() < rule.rate());
  }

  /** Counts that the fault has happened, and tells whether that was its last time. */
  boolean strike() {
    long count = strikes + 1;
    strikes = count;
    return count >= rule.mostStrikes();
  }

  /** Returns the fault's time or code, chosen at random each time if it has a range. */
  long amount() {
    return rule.least() == rule.most()
        ? rule.least()
        : random.nextLong(rule.least(), rule.most() + 1);
  }
}
