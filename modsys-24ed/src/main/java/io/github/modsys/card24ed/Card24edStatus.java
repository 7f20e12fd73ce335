package io.github.modsys.card24ed;

import io.github.modsys.Reading;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;

/** All that one poll reads from a 24ED. The values are read one after the other. Immutable. */
public final class Card24edStatus {
  private final Inputs inputs;
  private final List<Long> counters;
  private final List<Duration> timers;

  Card24edStatus(Reading reading) {
    List<Boolean> active = reading.flags("inputs");
    long bits = 0;
    for (int input = 0; input < active.size(); input++) {
      bits |= active.get(input) ? 1L << input : 0;
    }
    this.inputs = new Inputs(bits);
    this.counters = reading.numbers("counters").stream().map(BigDecimal::longValueExact).toList();
    this.timers =
        reading.numbers("timers").stream()
            .map(seconds -> Duration.ofMillis(seconds.movePointRight(3).longValueExact()))
            .toList();
  }

  /** Returns which inputs were active. */
  public Inputs inputs() {
    return inputs;
  }

  /** Returns the counter of each input. */
  public List<Long> counters() {
    return counters;
  }

  /** Returns how long the latest activation of each input has lasted. */
  public List<Duration> timers() {
    return timers;
  }

  /** For JSON libraries: returns the numbers of the {@link #inputs} that were active. */
  public List<Integer> getActiveInputs() {
    return inputs.active();
  }

  /** As {@link #counters}, for JSON libraries. */
  public List<Long> getCounters() {
    return counters;
  }

  /** For JSON libraries: returns the {@link #timers} in milliseconds. */
  public List<Long> getTimerMillis() {
    return timers.stream().map(Duration::toMillis).toList();
  }

  @Override
  public String toString() {
    return inputs + ", counters=" + counters + ", timers=" + timers;
  }
}
