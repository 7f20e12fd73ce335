package io.github.modsys.emulators;

import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@link Fault} at work on one line. */
public final class Injection {
  final Fault fault;
  final SplittableRandom random;
  private final Consumer<Injection> healer;
  private volatile long strikes;

  Injection(Fault fault, long ordinal, Consumer<Injection> healer) {
    this.fault = fault;
    this.healer = healer;
    random = new SplittableRandom(new SplittableRandom(fault.seed).nextLong() + ordinal).split();
  }

  /** Returns how often the fault has struck, so that a test can tell that it did. */
  public long strikes() {
    return strikes;
  }

  /** Ends this fault. Bytes that are on their way, late replies among them, still arrive. */
  public void heal() {
    healer.accept(this);
  }

  @Override
  public String toString() {
    return fault + " (strikes: " + strikes + ")";
  }

  /**
   * Decides whether to take a chance to strike.
   *
   * @param sender the device that is sending, or null if the master is
   * @param request what the master is sending, or what the sender answers, if anything
   */
  boolean takesChance(@Nullable Emulator sender, byte @Nullable [] request) {
    Emulator only = fault.device;
    if (only != null
        && (sender == null ? request == null || !only.accepts(request) : sender != only)) {
      return false;
    }
    if (fault.requests != null && (request == null || !fault.requests.test(request.clone()))) {
      return false;
    }
    return fault.rate == 1 || random.nextDouble() < fault.rate;
  }

  /** Counts a strike, and tells whether it was the last. */
  boolean strike() {
    long count = strikes + 1;
    strikes = count;
    return count >= fault.mostStrikes();
  }

  /** Returns the fault's time or code, drawn anew if it has a range. */
  long amount() {
    Fault.Effect effect = fault.effect;
    return effect.least() == effect.most()
        ? effect.least()
        : random.nextLong(effect.least(), effect.most() + 1);
  }
}
