package io.github.modsys.modsystems.check;

import io.github.modsys.modsystems.Probe;
import io.github.modsys.spi.Examination;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds out whether a device needs more time than the bus gives it, to answer or to recover. */
final class ReplyTiming {
  /** How much longer than the bus's timeout a reply is awaited. */
  static final Duration PATIENCE = Duration.ofSeconds(3);

  private static final Duration REST = Duration.ofMillis(250);
  private static final int TIMINGS = 6;
  private static final List<Integer> GAPS = List.of(0, 10, 20, 50, 100, 250);

  private final Examination examination;
  private final Prober prober;
  private final Duration timeout;

  ReplyTiming(Examination examination, Prober prober, Duration timeout) {
    this.examination = examination;
    this.prober = prober;
    this.timeout = timeout;
  }

  /** Reports, and tells whether the bus's settings will do. */
  boolean suitsTheBus() {
    Duration needed = timeoutNeeded();
    return recoversInTime(needed) && needed.equals(timeout);
  }

  private Duration timeoutNeeded() {
    List<Duration> delays = new ArrayList<>();
    for (int i = 0; i < TIMINGS; i++) {
      prober.ask(REST, PATIENCE.plus(timeout)).map(Probe::delay).ifPresent(delays::add);
    }
    String assumption = "it answers within the timeout of " + timeout.toMillis() + " ms";
    if (delays.size() < 2) {
      examination.notTried(assumption, "too few of " + TIMINGS + " requests were answered");
      return timeout;
    }
    delays.sort(Comparator.reverseOrder());
    long slowest = delays.get(0).toMillis();
    String seen =
        "it took %s to %s ms".formatted(delays.get(delays.size() - 1).toMillis(), slowest);
    // One slow reply may be this computer's doing.
    if (delays.get(1).multipliedBy(5).compareTo(timeout.multipliedBy(4)) < 0) {
      examination.held(assumption, seen);
      return timeout;
    }
    examination.differs(assumption, seen + ", which leaves no margin");
    Duration twice = Duration.ofMillis(Math.min(60_000, (slowest / 50 + 1) * 100));
    examination.portNeeds("timeout", twice);
    return twice;
  }

  private boolean recoversInTime(Duration patience) {
    String assumption = "it hears a request that follows a reply at once";
    for (int millis : GAPS) {
      if (hearsAfter(Duration.ofMillis(millis), patience)) {
        if (millis == 0) {
          examination.held(assumption, "it did");
        } else {
          examination.differs(assumption, "it did only after " + millis + " ms");
          examination.portNeeds("gap", Duration.ofMillis(2L * millis));
        }
        return millis == 0;
      }
    }
    examination.notTried(assumption, "too few requests were answered");
    return true;
  }

  private boolean hearsAfter(Duration gap, Duration patience) {
    for (int i = 0; i < TIMINGS; i++) {
      if (prober.ask(REST, patience).isPresent() && prober.ask(gap, patience).isPresent()) {
        return true;
      }
    }
    return false;
  }
}
