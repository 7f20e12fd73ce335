package io.github.modsys.benchmarks.simulation;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Gateway;
import io.github.modsys.emulators.VirtualLine;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** What the devices of one run share: the line, its time and the dice. */
final class Plant {
  final Bench bench = new Bench();
  final VirtualLine line = bench.line();
  final SplittableRandom random;

  /** Whether its buses keep a gap that is longer than an adapter's batches. */
  final boolean keepsLongGap;

  /** The share of the requests that a gateway answers by itself, and how many it has. */
  double gatewayExceptionRate;

  int gatewayExceptions;

  private final boolean gatewayKeepsReplies;
  private int serial;

  Plant(long seed) {
    random = new SplittableRandom(seed);
    keepsLongGap = seed % 5 == 4;
    gatewayKeepsReplies = seed % 2 == 1;
  }

  Gateway gateway() {
    return Gateway.standard()
        .keepingReplies(Duration.ofMillis(gatewayKeepsReplies ? 200 : 0))
        .withOwnExceptions(place -> nextGatewayException());
  }

  long now() {
    return bench.elapsed().toNanos();
  }

  /** Returns a number from 1 to 999,983 that has not been used lately. */
  int fresh() {
    serial = (serial + 7_919) % 999_983;
    return 1 + serial;
  }

  boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private int nextGatewayException() {
    if (random.nextDouble() >= gatewayExceptionRate) {
      return 0;
    }
    gatewayExceptions++;
    return oneIn(2) ? 4 : 6;
  }
}
