package io.github.modsys.card24ed;

import io.github.modsys.card24ed.protocol.CardInputs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pulses at each input since the first {@link #update}, past the wrap of the card's counters.
 * If the top speed does not explain a change in exactly one way, it adds nothing and is reported as
 * a {@link Gap}. So a total can be too low, but it never includes guessed pulses. Thread-safe.
 */
public final class PulseTotals {
  /** A counter's value, read between two instants, and how many resets it had been sent. */
  record Sample(long value, long notBefore, long notAfter, int resets) {}

  private static final long RANGE_24_BITS = 1L << 24;
  private static final long RANGE_32_BITS = 1L << 32;

  /** A power cut takes a counter back to its last save, which is at most this old. */
  private static final long SAVE_NANOS = 60_000_000_000L;

  private final Card24ed card;
  private final double topHertz;
  private final @Nullable Sample[] last = new Sample[CardInputs.INPUTS];
  private final long[] totals = new long[CardInputs.INPUTS];
  private final long[] gaps = new long[CardInputs.INPUTS];

  PulseTotals(Card24ed card, double topHertz) {
    this.card = card;
    this.topHertz = topHertz;
  }

  /**
   * Reads all counters and adds what they gained. The first call sets the starting point. A call
   * that fails changes nothing, and the next one catches up.
   *
   * @return the gaps that this call found, usually none
   */
  public List<Gap> update() {
    List<Sample> samples = new ArrayList<>();
    for (int input = 0; input < CardInputs.INPUTS; input++) {
      samples.add(card.sample(input));
    }
    return addAll(samples);
  }

  /** Returns the pulses that an input, 0 to 23, has had outside its gaps. Sends nothing. */
  public synchronized long total(int input) {
    return totals[CardInputs.checkInput(input)];
  }

  /** Returns how many gaps the total of an input, 0 to 23, has. Sends nothing. */
  public synchronized long gaps(int input) {
    return gaps[CardInputs.checkInput(input)];
  }

  @Override
  public synchronized String toString() {
    return "totals of %s: %s, with %s gaps"
        .formatted(card, Arrays.toString(totals), Arrays.stream(gaps).sum());
  }

  private synchronized List<Gap> addAll(List<Sample> samples) {
    List<Gap> found = new ArrayList<>();
    for (int input = 0; input < CardInputs.INPUTS; input++) {
      Sample before = last[input];
      Sample now = samples.get(input);
      if (before != null && now.notAfter() - before.notAfter() < 0) {
        continue; // Another thread has already added a newer sample.
      }
      last[input] = now;
      String gapReason = before == null ? null : add(input, before, now);
      if (before != null && gapReason != null) {
        gaps[input]++;
        found.add(new Gap(input, before.value(), now.value(), gapReason));
      }
    }
    return List.copyOf(found);
  }

  /** Adds a step to its total, or returns why it cannot be trusted. */
  private @Nullable String add(int input, Sample before, Sample now) {
    if (now.resets() != before.resets()) {
      return "the counter was sent a reset";
    }
    long range =
        Math.max(before.value(), now.value()) < RANGE_24_BITS ? RANGE_24_BITS : RANGE_32_BITS;
    long most = CardInputs.mostPulses(now.notAfter() - before.notBefore(), topHertz);
    if (most >= range - CardInputs.mostPulses(SAVE_NANOS, topHertz)) {
      return "so much time passed that the counter may have wrapped around";
    }
    long step = Math.floorMod(now.value() - before.value(), range);
    if (step > most) {
      return "the top speed cannot explain it; a power cut or a reset can";
    }
    totals[input] += step;
    return null;
  }

  /** Two readings of a counter between which its pulses are unknown. Immutable. */
  public static final class Gap {
    private final int input;
    private final long before;
    private final long after;
    private final String reason;

    private Gap(int input, long before, long after, String reason) {
      this.input = input;
      this.before = before;
      this.after = after;
      this.reason = reason;
    }

    /** Returns the input. */
    public int input() {
      return input;
    }

    /** Returns the counter before the gap. */
    public long before() {
      return before;
    }

    /** Returns the counter after the gap. */
    public long after() {
      return after;
    }

    @Override
    public String toString() {
      return "input %s went from %s to %s: %s".formatted(input, before, after, reason);
    }
  }
}
