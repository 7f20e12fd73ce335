package io.github.modsys.modsystems.check;

import io.github.modsys.modsystems.Probe;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds out whether a device needs more time than the bus gives it, to answer or between two
 * requests.
 */
final class ReplyTiming {
  /** How much longer than the bus's timeout a reply is awaited. */
  static final Duration EXTRA_WAIT = Duration.ofSeconds(3);

  private static final Duration LONG_PAUSE = Duration.ofMillis(250);
  private static final int TIMINGS = 6;
  private static final List<Integer> GAPS = List.of(0, 10, 20, 50, 100, 250);

  private final Examination check;
  private final Prober prober;
  private final Duration timeout;

  ReplyTiming(Examination check, Prober prober, Duration timeout) {
    this.check = check;
    this.prober = prober;
    this.timeout = timeout;
  }

  /** Reports its findings, and tells whether the bus's timeout and gap are long enough. */
  boolean fitsBusSettings() {
    Duration needed = timeoutNeeded();
    return needsNoLongerGap(needed) && needed.equals(timeout);
  }

  private Duration timeoutNeeded() {
    List<Duration> delays = new ArrayList<>();
    for (int i = 0; i < TIMINGS; i++) {
      prober.ask(LONG_PAUSE, EXTRA_WAIT.plus(timeout)).map(Probe::delay).ifPresent(delays::add);
    }
    String assumption = "it answers within the timeout of " + timeout.toMillis() + " ms";
    if (delays.size() < 2) {
      check.notTried(assumption, "too few of " + TIMINGS + " requests were answered");
      return timeout;
    }
    delays.sort(Comparator.reverseOrder());
    long slowest = delays.get(0).toMillis();
    String seen =
        "it took %s to %s ms".formatted(delays.get(delays.size() - 1).toMillis(), slowest);
    // The slowest reply is left out, since this computer may have delayed it.
    if (delays.get(1).multipliedBy(5).compareTo(timeout.multipliedBy(4)) < 0) {
      check.held(assumption, seen);
      return timeout;
    }
    check.differs(assumption, seen + ", which leaves no margin");
    Duration twice = Duration.ofMillis(Math.min(60_000, (slowest / 50 + 1) * 100));
    check.portNeeds("timeout", twice);
    return twice;
  }

  private boolean needsNoLongerGap(Duration longTimeout) {
    String assumption = "it hears a request that follows a reply at once";
    for (int millis : GAPS) {
      if (hearsAfter(Duration.ofMillis(millis), longTimeout)) {
        if (millis == 0) {
          check.held(assumption, "it did");
        } else {
          check.differs(assumption, "it did only after " + millis + " ms");
          check.portNeeds("gap", Duration.ofMillis(2L * millis));
        }
        return millis == 0;
      }
    }
    check.notTried(assumption, "too few requests were answered");
    return true;
  }

  private boolean hearsAfter(Duration gap, Duration longTimeout) {
    for (int i = 0; i < TIMINGS; i++) {
      if (prober.ask(LONG_PAUSE, longTimeout).isPresent()
          && prober.ask(gap, longTimeout).isPresent()) {
        return true;
      }
    }
    return false;
  }
}
