package io.github.modsys.benchmarks;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.github.modsys.Bus;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Statistics;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Random calls to four devices whose values keep changing, with every fault mixed in, in virtual
 * time. Each result is checked against what the emulator really held during the call.
 */
public final class SimulationBenchmark {
  private static final int EXCHANGES_PER_BUS = 5_000;
  private static final int MOST_EXCHANGES_TO_RECOVER = 4;

  /** A promise of the bus was broken. */
  static final class Violation extends RuntimeException {
    private static final long serialVersionUID = 1;

    Violation(String message) {
      super(message);
    }
  }

  private final SplittableRandom random;
  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line();
  private final Bus bus;
  private final List<SimulatedDevice> devices = new ArrayList<>();
  private final Map<String, Long> tally;
  private int serial;

  private SimulationBenchmark(long seed, UnaryOperator<Link> adapter, Map<String, Long> tally) {
    this.random = new SplittableRandom(seed);
    this.tally = tally;
    this.bus = Bus.over(adapter.apply(line));
    // These addresses look like function codes and like a stray FF.
    for (int address : new int[] {3, 240, 255}) {
      P211Emulator fake = line.connect(new P211Emulator(address));
      fake.setResetBit(
          random.nextBoolean()
              ? P211Emulator.ResetBit.STAYS_SET
              : P211Emulator.ResetBit.CLEARS_ITSELF);
      devices.add(new SimulatedDevice.Counter(fake, bus, address, this::fresh));
    }
    devices.add(
        new SimulatedDevice.Tachometer(line.connect(new C113Emulator(17)), bus, 17, this::fresh));
    if (seed % 2 == 0) {
      line.inject(Fault.echo());
    }
    line.listen(entry -> betweenFrames());
  }

  /** Runs ten million exchanges, or as many as the first argument says, and prints the tally. */
  public static void main(String[] args) {
    Map<String, Long> tally =
        run(args.length > 0 ? Long.parseLong(args[0]) : 10_000_000, link -> link);
    System.out.println("| Fault simulation, no promise broken | times |\n| --- | --- |");
    tally.forEach((what, times) -> System.out.println("| " + what + " | " + times + " |"));
  }

  /** Returns how often each thing happened, or throws a {@link Violation}. */
  static Map<String, Long> run(long exchanges, UnaryOperator<Link> adapter) {
    Map<String, Long> tally = new TreeMap<>();
    for (long seed = 0; tally.getOrDefault("exchanges", 0L) < exchanges; seed++) {
      SimulationBenchmark simulation = new SimulationBenchmark(seed, adapter, tally);
      try {
        simulation.runOneBus();
      } catch (Violation e) {
        throw new Violation(
            e.getMessage() + " (seed " + seed + ")\n" + simulation.line.transcript());
      }
    }
    return tally;
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new Violation(otherwise);
    }
  }

  private void runOneBus() {
    while (exchanges() < EXCHANGES_PER_BUS) {
      Map<String, Injection> faults = injectFaults();
      for (int calls = 1 + random.nextInt(200); calls > 0; calls--) {
        SimulatedDevice device = devices.get(random.nextInt(devices.size()));
        if (random.nextInt(150) == 0) {
          device.power(false);
        } else if (random.nextInt(10) == 0) {
          device.power(true);
        } else if (random.nextInt(20) == 0) {
          bench.advance(ofMillis(random.nextInt(2_000)));
        }
        count("calls that " + call(device, random.nextInt(100)), 1);
      }
      if (random.nextBoolean()) {
        loseTheLineDuringAReset();
      }
      faults.forEach((name, fault) -> count("fault: " + name, fault.strikes()));
      faults.values().forEach(Injection::heal);
      checkRecovery();
    }
    count("exchanges", exchanges());
  }

  private Map<String, Injection> injectFaults() {
    Map<String, Injection> injected = new TreeMap<>();
    double weather = random.nextInt(4) == 0 ? 0.12 : 0.02;
    Map<Fault, Double> shares = new LinkedHashMap<>();
    for (Fault common :
        List.of(
            Fault.strayZeroBefore(),
            Fault.strayFfAfter(),
            Fault.replyInPieces(ofMillis(40)),
            Fault.foreignFrameFirst(),
            Fault.flippedBit(),
            Fault.cutReply(),
            Fault.lostReply(),
            Fault.lostRequest(),
            Fault.wrongLength(),
            Fault.doubledReply(),
            Fault.exceptionReply(4),
            Fault.lateReply(ofMillis(1), ofMillis(1_500)))) {
      shares.put(common, 1.0);
    }
    shares.put(Fault.lateReply(ofSeconds(1), ofSeconds(60)), 0.03);
    shares.put(Fault.noise(ofMillis(random.nextInt(1, 1_000))), 0.1);
    shares.put(Fault.unplugged(), 0.1);
    shares.put(Fault.vanishedPeer(), 0.03);
    shares.put(Fault.deafAfterReply(ofMillis(10)), 0.3);
    shares.forEach(
        (fault, share) -> {
          String name =
              fault
                  + (share < 0.1 && injected.containsKey(fault.toString())
                      ? ", up to a minute"
                      : "");
          double rate = weather * share * random.nextDouble();
          injected.put(name, line.inject(fault.atRate(rate, random.nextLong())));
        });
    return injected;
  }

  private void loseTheLineDuringAReset() {
    Injection cut =
        line.inject(Fault.lostRequest().when(frame -> frame[1] == 0x16 && frame[7] == 0));
    count("calls that " + call(devices.get(random.nextInt(3)), 99), 1);
    cut.heal();
  }

  private String call(SimulatedDevice device, int choice) {
    device.forgetThePast();
    long resetsBefore = resets();
    String outcome;
    try {
      device.call(choice);
      outcome = "succeeded";
    } catch (OutcomeUnknownException e) {
      outcome = "ended with an unknown outcome";
    } catch (ModSysException e) {
      outcome = "failed";
      require(resets() == resetsBefore, "a reset happened in a call that said nothing had: " + e);
    }
    require(resets() - resetsBefore <= device.resetsAllowed(choice), "one reset too many");
    return outcome;
  }

  private void checkRecovery() {
    devices.forEach(device -> device.power(true));
    bench.advance(Duration.ofHours(1));
    line.close(); // A peer that has vanished heals by losing its connection.
    for (SimulatedDevice device : devices) {
      count("keys still held when the line healed", device.isKeyHeld() ? 1 : 0);
      long before = exchanges();
      require(call(device, 0).equals("succeeded"), "the first call on a healed line failed");
      require(exchanges() - before <= MOST_EXCHANGES_TO_RECOVER, "recovery took too long");
      require(!device.isKeyHeld(), "key R is still held after a call on a healed line");
    }
  }

  private void betweenFrames() {
    SimulatedDevice working = devices.get(random.nextInt(devices.size()));
    devices.forEach(device -> device.truths().forEach(SimulatedDevice.Truth::sample));
    working.work();
    working.truths().forEach(SimulatedDevice.Truth::sample);
  }

  private int fresh() {
    serial = (serial + 7_919) % 999_983;
    return 1 + serial;
  }

  private long resets() {
    return devices.stream().mapToLong(SimulatedDevice::resets).sum();
  }

  private long exchanges() {
    return bus.statistics().values().stream().mapToLong(Statistics::exchanges).sum();
  }

  private void count(String what, long times) {
    tally.merge(what, times, Long::sum);
  }
}
