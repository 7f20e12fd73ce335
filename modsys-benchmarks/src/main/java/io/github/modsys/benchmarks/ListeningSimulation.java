package io.github.modsys.benchmarks;

import static java.time.Duration.ofMillis;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Exchange;
import io.github.modsys.Interval;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.Traffic;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.OtherMaster;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.Part;
import io.github.modsys.emulators.Transcript;
import io.github.modsys.emulators.VirtualLine;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ScheduledExecutorService;

/**
 * One seeded run of a bus that listens to a PLC and two P211s. Before each request the counters get
 * values that name their point and their moment, so any value in the wrong place or time shows.
 */
final class ListeningSimulation {
  /**
   * What one or more runs came to.
   *
   * @param answered the exchanges that the listener accepted, in runs that count them
   */
  record Result(long exchanges, long answered, long values) {
    Result plus(Result other) {
      return new Result(
          exchanges + other.exchanges, answered + other.answered, values + other.values);
    }
  }

  private static final int EXCHANGES = 2_000;
  private static final List<String> POINTS = List.of("count", "preset1", "preset2");
  private static final int[][] READS = {
    {0x7E4, 2}, {0xBB8, 2}, {0xBBC, 2}, {0xBB8, 4}, {0x7D0, 13}
  };

  private final long seed;
  private final SplittableRandom random;
  private final boolean presetsChange;
  private final Bench bench = new Bench();
  private final List<P211Emulator> counters = List.of(new P211Emulator(1), new P211Emulator(2));
  private final VirtualLine line = bench.line(counters.get(0), counters.get(1));

  /** When each request began. Value number n holds from request n to request n + 1. */
  private final List<Long> starts = new ArrayList<>();

  private final Map<String, Interval> lastGiven = new HashMap<>();
  private final List<String> mistakes = new ArrayList<>();
  private long answered;
  private long values;

  private ListeningSimulation(long seed) {
    this.seed = seed;
    this.random = new SplittableRandom(seed);
    this.presetsChange = random.nextBoolean();
  }

  /**
   * Runs seeds from 0 until the other master has made so many exchanges.
   *
   * @param polled takes the values from a poller, and not from each exchange
   * @throws AssertionError at the first run with a wrong value, or a clean one with a missed reply
   */
  static Result run(long exchanges, boolean faulty, boolean polled) {
    Result total = new Result(0, 0, 0);
    for (long seed = 0; total.exchanges < exchanges; seed++) {
      total = total.plus(new ListeningSimulation(seed).run(faulty, polled));
    }
    return total;
  }

  private Result run(boolean faulty, boolean polled) {
    if (faulty) {
      injectFaults();
    }
    line.inject(Fault.batchedBytes(ofMillis(1 + random.nextInt(32))));
    Link link = faulty ? new PoorAdapter(line, random.split()) : line;
    try (Bus bus = Bus.builder(link).listenOnly().open();
        Poller poller = new Poller()) {
      List<Device> devices = List.of(Device.on(bus, "p211@1"), Device.on(bus, "p211@2"));
      Traffic traffic = Traffic.on(bus).speeds(9600).parity(LineFormat.Parity.ODD);
      Timer timer = bench.add(new Timer());
      // A clean run begins in silence, and a faulty one in the middle of the traffic.
      timer.after(
          faulty ? 0 : 2_100, () -> startMaster(() -> timer.after(11_000, traffic::cancel)));
      bench.advance(ofMillis(faulty ? random.nextInt(2_000) : 0));
      if (faulty) {
        // Replies to requests from before the listening are assumed to come within 2 s.
        line.inject(
            Fault.lateReply(Duration.ofSeconds(2), Duration.ofSeconds(9)).atRate(0.003, seed));
      }
      if (polled) {
        poller.addListener(this::judge);
        devices.forEach(device -> poller.poll(device, ofMillis(random.nextInt(3) * 250L)));
        while (starts.size() < EXCHANGES) {
          bench.advance(Duration.ofSeconds(1));
        }
      } else {
        traffic.follow(
            Duration.ofDays(1),
            exchange -> {
              answered += exchange.outcome() == Exchange.Outcome.ANSWERED ? 1 : 0;
              devices.forEach(device -> judge(device.readingOf(exchange)));
            });
      }
    }
    if (!line.transcript().requests().isEmpty()) {
      mistakes.add("the bus has sent");
    }
    if (!faulty && !polled && answered != EXCHANGES) {
      mistakes.add("only " + answered + " exchanges were heard");
    }
    if (!mistakes.isEmpty()) {
      throw new AssertionError("seed " + seed + ": " + mistakes.get(0));
    }
    return new Result(starts.size(), answered, values);
  }

  private void startMaster(Runnable whenDone) {
    OtherMaster plc =
        line.otherMaster(ofMillis(new int[] {0, 0, 100, 500, 1_000}[random.nextInt(5)]))
            .timeout(ofMillis(random.nextInt(100, random.nextBoolean() ? 500 : 3_000)));
    // Half of the masters ask only for values of one length, which are the hardest to tell apart.
    int kinds = random.nextBoolean() ? 3 : READS.length;
    int devices = random.nextInt(1, 3);
    for (int i = random.nextInt(2, 7); i > 0; i--) {
      int[] read = READS[random.nextInt(kinds)];
      plc.read(1 + random.nextInt(devices), read[0], read[1]);
    }
    line.listen(
        entry -> {
          if (entry.kind() == Transcript.Kind.REQUEST) {
            starts.add(entry.start().toNanos());
            setValues(starts.size() - 1);
            if (starts.size() == EXCHANGES) {
              plc.stop();
              whenDone.run();
            }
          }
        });
  }

  private void setValues(int number) {
    for (int device = 1; device <= counters.size(); device++) {
      P211Emulator counter = counters.get(device - 1);
      counter.setCount(valueOf(number, device, 0));
      if (presetsChange || number == 0) {
        counter.setPreset1(valueOf(number, device, 1));
        counter.setPreset2(valueOf(number, device, 2));
      }
    }
  }

  /** The presets lie above every count, so that no relay acts. */
  private static int valueOf(int number, int device, int point) {
    return 100_000 * point + 10 * number + device;
  }

  private void judge(Reading reading) {
    int device = reading.device().address().orElseThrow();
    for (String point : POINTS.stream().filter(reading.values()::containsKey).toList()) {
      values++;
      int value = reading.number(point).intValueExact();
      int number = value % 100_000 / 10;
      Interval taken = reading.taken(point);
      boolean stillHolds = number + 1 >= starts.size() || !(presetsChange || point.equals("count"));
      boolean held =
          value == valueOf(number, device, POINTS.indexOf(point))
              && starts.get(number) <= taken.endNanos()
              && (stillHolds || starts.get(number + 1) >= taken.startNanos());
      Interval before = lastGiven.put(device + point, taken);
      if (!held || (before != null && before.endNanos() > taken.endNanos())) {
        mistakes.add(reading + ", taken " + taken);
      }
    }
  }

  private void injectFaults() {
    for (Fault fault :
        List.of(
            Fault.lateReply(ofMillis(50), ofMillis(1_900)),
            Fault.lateReply(ofMillis(100), ofMillis(1_000)),
            Fault.lostReply(),
            Fault.lostRequest(),
            Fault.flippedBit(),
            Fault.cutReply(),
            Fault.wrongLength(),
            Fault.doubledReply(),
            Fault.junkBefore(),
            Fault.strayZeroBefore(),
            Fault.strayFfAfter(),
            Fault.foreignFrameFirst(),
            Fault.exceptionReply(6),
            Fault.replyInPieces(ofMillis(40)))) {
      if (random.nextBoolean()) {
        line.inject(fault.atRate(random.nextDouble(0.04), random.nextLong()));
      }
    }
  }

  private static final class Timer extends Part {
    void after(long millis, Runnable event) {
      timeline().run(() -> timeline().at(timeline().now() + millis * 1_000_000, event));
    }
  }

  /** Damages or drops bytes that the devices hear whole, so that requests are missed too. */
  private record PoorAdapter(VirtualLine line, SplittableRandom random) implements Link {
    @Override
    public int read(byte[] into, long deadline) throws InterruptedException {
      int count = line.read(into, deadline);
      if (count > 0 && random.nextInt(100) == 0) {
        int at = random.nextInt(count);
        if (random.nextBoolean()) {
          into[at] ^= (byte) (1 << random.nextInt(8));
        } else {
          System.arraycopy(into, at + 1, into, at, --count - at);
        }
      }
      return count;
    }

    @Override
    public String name() {
      return line.name();
    }

    @Override
    public void open() {
      line.open();
    }

    @Override
    public void setFormat(LineFormat format) {
      line.setFormat(format);
    }

    @Override
    public void write(byte[] bytes) {
      line.write(bytes);
    }

    @Override
    public void close() {
      line.close();
    }

    @Override
    public long nanoTime() {
      return line.nanoTime();
    }

    @Override
    public Instant now() {
      return line.now();
    }

    @Override
    public void sleepUntil(long deadline) throws InterruptedException {
      line.sleepUntil(deadline);
    }

    @Override
    public Optional<ScheduledExecutorService> scheduler() {
      return line.scheduler();
    }
  }
}
