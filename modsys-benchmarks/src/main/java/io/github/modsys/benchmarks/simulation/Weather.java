package io.github.modsys.benchmarks.simulation;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The faults of one spell of calls. Each protocol gets what its page promises to withstand, and no
 * more; the factories say where that ends.
 */
final class Weather {
  /** What the pieces, the batches and the wire may add to a reply's delay, at 4800 baud or more. */
  private static final int OTHER_DELAYS_MILLIS = 120;

  private final Plant plant;
  private final double severity;
  private final List<Struck> injected = new ArrayList<>();
  private @Nullable Injection kill;

  private record Struck(String name, Injection injection) {}

  /** Starts a spell with the faults that every protocol withstands. */
  private Weather(Plant plant) {
    this.plant = plant;
    severity = plant.oneIn(4) ? 0.12 : 0.02;
    add(Fault.lostReply(), 1);
    add(Fault.lostRequest(), 1);
    add(Fault.unplugged(), 0.1);
    add(Fault.vanishedPeer(), 0.03);
    add(Fault.interruptedCall(), 0.15);
  }

  /** A device with a fence withstands any delay, but not every late reply to an earlier bus. */
  static Weather fenced(Plant plant, boolean batches) {
    Weather weather = modbus(plant, batches);
    if (plant.oneIn(3)) {
      return weather.late(300).kills();
    }
    weather.add(Fault.lateReply(ofSeconds(1), ofSeconds(60)), 0.03);
    return weather.late(1_500);
  }

  /** A gateway batches no bytes, and makes exceptions of its own. */
  static Weather behindGateway(Plant plant) {
    Weather weather = fenced(plant, false);
    plant.gatewayExceptionRate = 3 * weather.severity * plant.random.nextDouble();
    return weather;
  }

  /** A bridged device withstands a delay of the timeout and the quiet time. */
  static Weather bridged(Plant plant) {
    return modbus(plant, true).late(1_300).kills();
  }

  /** Several 24EDs withstand a delay of two timeouts. One alone withstands any, on one bus. */
  static Weather cards(Plant plant, boolean alone) {
    Weather weather = weaklyChecked(plant, true);
    if (alone) {
      return weather.late(5_000);
    }
    if (plant.oneIn(4)) {
      // A reply outlives a port error only if three faults meet, which the usual rates make rare.
      weather.add(Fault.unplugged(), 3);
      weather.add(Fault.lostReply(), 3);
      weather.add(Fault.lateReply(ofMillis(1), ofMillis(200)), 5);
    }
    return weather.late(600).kills();
  }

  /** A CE2AR00 withstands noise too, and a delay of two timeouts, or one in its stream. */
  static Weather metreCounter(Plant plant, boolean streams) {
    if (plant.oneIn(5)) {
      Weather weather = new Weather(plant);
      weather.add(Fault.doubledReply(), 3);
      return weather.kills();
    }
    return weaklyChecked(plant, false).noise().late(streams ? 300 : 600).kills();
  }

  /** Tells whether the process has been killed. */
  boolean hasKilled() {
    return kill != null && kill.strikes() > 0;
  }

  /** Lets a new process start, which may be killed in its turn. */
  void revive() {
    Objects.requireNonNull(kill).heal();
    kills();
  }

  /** Heals every fault, and counts the strikes. */
  void end(Tally tally) {
    for (Struck fault : injected) {
      tally.countFault(fault.name, fault.injection.strikes());
      fault.injection.heal();
    }
    if (plant.gatewayExceptionRate > 0) {
      tally.countFault("a gateway's own exception", plant.gatewayExceptions);
    }
    plant.gatewayExceptionRate = 0;
    plant.gatewayExceptions = 0;
    kill = null;
  }

  /** A CRC withstands any mix of damage. A copy that a batch holds back needs a long gap. */
  private static Weather modbus(Plant plant, boolean batches) {
    Weather weather = new Weather(plant).noise();
    damages().forEach(fault -> weather.add(fault, 1));
    weather.add(Fault.replyInPieces(ofMillis(40)), 1);
    weather.add(Fault.foreignFrameFirst(), 1);
    weather.add(Fault.junkBefore(), 1);
    weather.add(Fault.wrongLength(), 1);
    weather.add(Fault.exceptionReply(4), 1);
    weather.add(Fault.deafAfterReply(ofMillis(10)), 0.3);
    boolean batched = batches && plant.oneIn(2);
    if (batched) {
      weather.batches();
    }
    if (!batched || plant.keepsLongGap) {
      weather.add(Fault.doubledReply(), 1);
    }
    return weather;
  }

  /** One check byte withstands one kind of damage at a time, and pauses of up to 60 ms. */
  private static Weather weaklyChecked(Plant plant, boolean doubles) {
    Weather weather = new Weather(plant);
    weather.add(doubles && plant.oneIn(5) ? Fault.doubledReply() : plant.anyOf(damages()), 3);
    weather.add(Fault.replyInPieces(ofMillis(20)), 1);
    if (plant.oneIn(2)) {
      weather.batches();
    }
    return weather;
  }

  private static List<Fault> damages() {
    return List.of(
        Fault.strayZeroBefore(), Fault.strayFfAfter(), Fault.flippedBit(), Fault.cutReply());
  }

  private void batches() {
    Fault fault = Fault.batchedBytes(ofMillis(16));
    injected.add(new Struck(fault.toString(), plant.line.inject(fault)));
  }

  private Weather noise() {
    add(Fault.noise(ofMillis(plant.random.nextInt(1, 1_000))), 0.1);
    return this;
  }

  private Weather late(int millisInAll) {
    add(Fault.lateReply(ofMillis(1), ofMillis(millisInAll - OTHER_DELAYS_MILLIS)), 1);
    return this;
  }

  private Weather kills() {
    kill = add(Fault.killedProcess(), 0.1);
    return this;
  }

  private Injection add(Fault fault, double share) {
    double rate = severity * share * plant.random.nextDouble();
    Injection injection = plant.line.inject(fault.atRate(rate, plant.random.nextLong()));
    injected.add(new Struck(fault.toString(), injection));
    return injection;
  }
}
