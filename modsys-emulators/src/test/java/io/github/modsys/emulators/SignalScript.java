package io.github.modsys.emulators;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Random signals for four inputs, both as the calls that a user makes and as single edges. The
 * edges are worked out here, in unbounded integers, with none of the emulators' arithmetic.
 */
final class SignalScript {
  static final int RESET = 0;
  static final int OTHER = 1;
  static final int A = 2;
  static final int B = 3;

  /** A phase is nanoseconds times hundredths of a hertz. */
  private static final long PERIOD = 100_000_000_000L;

  /** What a script works. */
  record Rig(List<Input> inputs, Encoder encoder) {}

  /** At one instant the trains' edges come first, in the order of their inputs, and then calls. */
  record Step(long time, int rank, Consumer<Rig> action) {}

  final long end;
  final boolean usesEncoder;
  private final List<Step> calls = new ArrayList<>();
  private final List<Step> edges = new ArrayList<>();
  private final Random random;
  private final double usualHertz;

  SignalScript(Random random, double usualHertz, boolean usesEncoder) {
    this.random = random;
    this.usualHertz = usualHertz;
    this.usesEncoder = usesEncoder;
    end = (long) (300e9 / usualHertz);
    levels(RESET);
    levels(OTHER);
    if (usesEncoder) {
      encoder();
    } else {
      trains(A);
      if (random.nextBoolean()) {
        trains(B);
      } else {
        levels(B);
      }
    }
  }

  List<Step> steps(boolean singleEdges) {
    List<Step> steps = new ArrayList<>(singleEdges ? edges : calls);
    steps.sort(Comparator.comparingLong(Step::time).thenComparingInt(Step::rank));
    return steps;
  }

  /** Adds something that happens in the same way in both forms. */
  void always(long time, Consumer<Rig> action) {
    calls.add(new Step(time, 9, action));
    edges.add(new Step(time, 9, action));
  }

  /** Returns instants in order, and last the end. Some are round, so that edges coincide. */
  private long[] instants(int most) {
    long[] times = new long[2 + random.nextInt(most)];
    for (int i = 1; i < times.length - 1; i++) {
      times[i] = random.nextBoolean() ? random.nextLong(end) : end / 10 * random.nextInt(10);
    }
    times[times.length - 1] = end;
    return Arrays.stream(times).sorted().distinct().toArray();
  }

  private long centihertz() {
    double factor = random.nextBoolean() ? 1 : 0.3 + 2 * random.nextDouble();
    return Math.round(100 * usualHertz * factor);
  }

  private void edge(long time, int input, boolean level) {
    edges.add(new Step(time, input, rig -> rig.inputs.get(input).set(level)));
  }

  private void call(long time, Consumer<Rig> action) {
    calls.add(new Step(time, 9, action));
  }

  private void levels(int input) {
    for (int i = random.nextInt(3); i > 0; i--) {
      long time = random.nextLong(end);
      always(time, rig -> rig.inputs.get(input).set(true));
      always(Math.min(end, time + random.nextLong(end / 4)), r -> r.inputs.get(input).set(false));
    }
  }

  private void trains(int input) {
    long[] times = instants(7);
    long phase = -1;
    for (int i = 0; i + 1 < times.length; i++) {
      long from = times[i];
      long to = times[i + 1];
      int kind = random.nextInt(6);
      if (kind > 2 || phase < 0) {
        always(from, rig -> rig.inputs.get(input).set(false));
        phase = 0;
      }
      long rate = kind == 0 && random.nextBoolean() ? 0 : centihertz();
      long count = 1 + random.nextInt(200);
      if (kind <= 2) {
        call(from, rig -> rig.inputs.get(input).run(rate / 100.0));
        square(input, from, to, phase, rate, Long.MAX_VALUE);
        phase += (to - from) * rate;
        continue;
      }
      phase = -1;
      long rest = 1 + random.nextLong(PERIOD / rate);
      long width = 1 + random.nextLong(PERIOD / rate);
      if (kind == 3) {
        call(from, rig -> rig.inputs.get(input).pulse(count, rate / 100.0));
        square(input, from, to, 0, rate, 2 * count);
      } else if (kind == 4) {
        call(from, rig -> rig.inputs.get(input).pulse(count, nanos(rest), nanos(width)));
        timed(input, from, to, rest, width, 2 * count, true);
      } else {
        call(
            from, rig -> rig.inputs.get(input).bounce(true, (int) count % 5, nanos(width / 8 + 1)));
        edges.add(new Step(from, 9, rig -> rig.inputs.get(input).set(true)));
        timed(input, from, to, width / 8 + 1, width / 8 + 1, 2 * (count % 5), false);
      }
    }
  }

  private static Duration nanos(long nanos) {
    return Duration.ofNanos(nanos);
  }

  private void square(int input, long from, long to, long phase, long rate, long last) {
    for (long k = phase / (PERIOD / 2) + 1; rate > 0 && k <= last; k++) {
      long time = from + nanosFor(k * (PERIOD / 2) - phase, rate);
      if (time > to) {
        return;
      }
      edge(time, input, k % 2 == 1);
    }
  }

  private void timed(int input, long from, long to, long a, long b, long count, boolean first) {
    long time = from + a;
    for (long k = 1; k <= count && time <= to; k++) {
      edge(time, input, (k % 2 == 1) == first);
      time += k % 2 == 1 ? b : a;
    }
  }

  private static long nanosFor(long phase, long rate) {
    BigInteger[] split = BigInteger.valueOf(phase).divideAndRemainder(BigInteger.valueOf(rate));
    return Math.max(1, split[0].longValueExact() + split[1].signum());
  }

  private void encoder() {
    long quarter = PERIOD / 4;
    long[] times = instants(8);
    long phase = quarter / 2;
    long step = 0;
    for (int i = 0; i + 1 < times.length; i++) {
      long from = times[i];
      long rate = centihertz();
      int way = random.nextInt(3) == 0 ? -1 : 1;
      long pulses = random.nextBoolean() ? 1 + random.nextInt(100) : 1_000_000;
      if (pulses < 1_000_000) {
        call(from, rig -> rig.encoder.move(way * pulses, rate / 100.0));
      } else {
        call(from, rig -> rig.encoder.run(way * rate / 100.0));
      }
      long made = 0;
      for (; made < 4 * pulses; made++) {
        long border = (way > 0 ? step + 1 : step) * quarter;
        long time = from + nanosFor(Math.abs(border - phase), rate);
        if (time > times[i + 1]) {
          break;
        }
        int input = Math.floorMod(way > 0 ? step : step - 1, 2) == 0 ? A : B;
        step += way;
        int place = Math.floorMod(step, 4);
        edge(time, input, input == A ? place == 1 || place == 2 : place >= 2);
      }
      phase += way * (made == 4 * pulses ? pulses * PERIOD : (times[i + 1] - from) * rate);
    }
  }
}
