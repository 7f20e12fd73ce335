package io.github.modsys.emulators.wire;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a fault does, and when it happens.
 *
 * @param least the lower bound of its time in nanoseconds, or an exception's code
 * @param most the upper bound
 * @param skips how many of the times at which it could happen are skipped first
 */
public record FaultRule(
    FaultKind kind,
    long least,
    long most,
    long skips,
    long times,
    double rate,
    long seed,
    @Nullable WiredDevice device,
    @Nullable Predicate<byte[]> requests) {
  private static final long ALWAYS = Long.MAX_VALUE;

  /** Returns a rule for a fault that happens every time that it can. */
  public static FaultRule always(FaultKind kind, long least, long most) {
    return new FaultRule(kind, least, most, 0, ALWAYS, 1, 0, null, null);
  }

  /** Returns this rule with a limit to how often the fault happens. */
  public FaultRule atMost(long count) {
    return new FaultRule(kind, least, most, skips, count, rate, seed, device, requests);
  }

  /** Returns this rule, skipping the first times at which the fault could happen. */
  public FaultRule after(long chances) {
    return new FaultRule(kind, least, most, chances, times, rate, seed, device, requests);
  }

  /** Returns this rule, for a fault that happens at random. */
  public FaultRule atRate(double probability, long newSeed) {
    return new FaultRule(kind, least, most, skips, times, probability, newSeed, device, requests);
  }

  /** Returns this rule for one device. */
  public FaultRule on(WiredDevice only) {
    return new FaultRule(kind, least, most, skips, times, rate, seed, only, requests);
  }

  /** Returns this rule with one more test of the request. */
  public FaultRule when(Predicate<byte[]> test) {
    Predicate<byte[]> all = requests == null ? test : requests.and(test);
    return new FaultRule(kind, least, most, skips, times, rate, seed, device, all);
  }

  @Override
  public String toString() {
    return kind.label()
        + (device == null ? "" : " on " + device.name())
        + (requests == null ? "" : ", for some requests")
        + (skips == 0 ? "" : ", after " + skips + " chances")
        + (rate == 1 ? "" : ", at rate " + rate + " with seed " + seed)
        + (times == ALWAYS ? "" : times == 1 ? ", once" : ", " + times + " times");
  }

  /**
   * Returns how often the fault may happen. A peer vanishes once by default, or reopening would
   * never help.
   */
  long mostStrikes() {
    return kind == FaultKind.VANISHED_PEER && times == ALWAYS && rate == 1 ? 1 : times;
  }

  boolean isNarrowed() {
    return skips > 0 || times != ALWAYS || rate < 1 || device != null || requests != null;
  }
}
