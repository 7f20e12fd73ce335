package io.github.modsys.benchmarks.simulation;

import static io.github.modsys.benchmarks.simulation.Violation.require;
import static java.time.Duration.ofMillis;

import com.ghgande.j2mod.modbus.ModbusException;
import io.github.modsys.Bus;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Statistics;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.link.ForwardingLink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Random calls to devices whose values keep changing, with faults mixed in, in virtual time. Each
 * result is checked against what the emulator really held during the call.
 */
public final class Simulation {
  private static final int EXCHANGES_PER_SEED = 2_000;

  private final Scenario scenario;
  private final Sabotage sabotage;
  private final Tally tally;
  private final Plant plant;
  private final List<SimulatedDevice> devices;
  private Link link;
  private Bus bus;
  private int unrepeatableSent;
  private @Nullable Exception lastFailure;

  private Simulation(Scenario scenario, long seed, Sabotage sabotage, Tally tally) {
    this.scenario = scenario;
    this.sabotage = sabotage;
    this.tally = tally;
    plant = new Plant(seed);
    devices = scenario.devices(plant);
    link = scenario.link(plant);
    bus = openBus();
    devices.forEach(device -> device.attach(bus, sabotage));
    scenario.echo(seed).ifPresent(plant.line::inject);
    plant.line.listen(entry -> betweenFrames());
  }

  /**
   * Runs one seed after another, until there have been this many exchanges.
   *
   * @throws AssertionError if a promise is broken, with the seed and the line's transcript
   */
  public static Tally run(Scenario scenario, long firstSeed, long exchanges) {
    return run(scenario, firstSeed, exchanges, Sabotage.NONE);
  }

  static Tally run(Scenario scenario, long firstSeed, long exchanges, Sabotage sabotage) {
    Tally tally = new Tally();
    for (long seed = firstSeed; tally.exchanges() < exchanges; seed++) {
      Simulation simulation = new Simulation(scenario, seed, sabotage, tally);
      try {
        simulation.runOneSeed();
      } catch (Violation | RuntimeException e) {
        throw new AssertionError(
            "%s (%s, seed %d)%nThe last call that failed: %s%n%s"
                .formatted(
                    e, scenario, seed, simulation.lastFailure, simulation.plant.line.transcript()),
            e);
      }
    }
    return tally;
  }

  private void runOneSeed() {
    long enough = tally.exchanges() + EXCHANGES_PER_SEED;
    while (tally.exchanges() + exchanges() < enough) {
      Weather weather = scenario.weather(plant);
      for (int calls = 1 + plant.random.nextInt(200); calls > 0; calls--) {
        SimulatedDevice device = plant.anyOf(devices);
        if (plant.oneIn(150)) {
          device.power(false);
        } else if (plant.oneIn(10)) {
          device.power(true);
        } else if (plant.oneIn(20)) {
          plant.bench.advance(ofMillis(plant.random.nextInt(2_000)));
        }
        call(device, plant.random.nextInt(100), weather);
      }
      if (plant.anyOf(devices) instanceof SimulatedP211 counter) {
        Injection cut = plant.line.inject(Fault.lostRequest().when(SimulatedP211::isRelease));
        call(counter, SimulatedP211.RESET, weather);
        cut.heal();
      }
      weather.end(tally);
      checkRecovery(weather);
    }
    endProcess();
  }

  private Outcome call(SimulatedDevice device, int choice, Weather weather) {
    device.beginCall();
    unrepeatableSent = 0;
    Outcome outcome = attempt(device, choice);
    Thread.interrupted();
    if (weather.hasKilled()) {
      outcome = Outcome.UNKNOWN;
      endProcess();
      weather.revive();
      plant.bench.advance(scenario.restartTime());
      startProcess(weather);
    }
    require(unrepeatableSent <= 1, "a request was repeated that must not be");
    device.endCall(outcome);
    devices.forEach(SimulatedDevice::audit);
    tally.countCall(outcome);
    return outcome;
  }

  private Outcome attempt(SimulatedDevice device, int choice) {
    try {
      device.call(choice);
      return Outcome.SUCCEEDED;
    } catch (ModSysException | ModbusException e) {
      lastFailure = e;
      boolean unknown =
          (e instanceof ModbusException ? e.getCause() : e) instanceof OutcomeUnknownException;
      return unknown ? Outcome.UNKNOWN : Outcome.FAILED;
    }
  }

  private void endProcess() {
    tally.countExchanges(exchanges());
    bus.close();
  }

  /** The new process may itself be killed or interrupted while it opens the port. */
  private void startProcess(Weather weather) {
    Bus next = null;
    while (next == null) {
      try {
        link = scenario.link(plant);
        next = openBus();
      } catch (ModSysException e) {
        plant.line.close();
        weather.revive();
      }
      Thread.interrupted();
    }
    bus = next;
    devices.forEach(device -> device.attach(bus, sabotage));
  }

  private Bus openBus() {
    Link counting =
        new ForwardingLink(sabotage.link(link)) {
          @Override
          public void write(byte[] request) {
            inner.write(request);
            if (devices.stream().anyMatch(device -> device.isUnrepeatable(request))) {
              unrepeatableSent++;
            }
          }
        };
    return Bus.builder(counting).gap(ofMillis(plant.keepsLongGap ? 20 : 0)).open();
  }

  private void checkRecovery(Weather over) {
    devices.forEach(device -> device.power(true));
    try {
      // On the link, so that a gateway can finish what it was given.
      link.sleepUntil(link.nanoTime() + scenario.calm().toNanos());
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    plant.line.close(); // A peer that has vanished heals only by a new connection.
    plant.line.open();
    for (SimulatedDevice device : devices) {
      long before = exchanges();
      require(
          call(device, SimulatedDevice.READ, over) == Outcome.SUCCEEDED,
          "the first call on a healed line failed");
      require(exchanges() - before <= device.exchangesToRecover(), "recovery took too long");
      device.checkRecovered();
    }
  }

  private void betweenFrames() {
    devices.forEach(SimulatedDevice::sample);
    SimulatedDevice working = plant.anyOf(devices);
    working.work();
    working.sample();
  }

  private long exchanges() {
    return bus.statistics().values().stream().mapToLong(Statistics::exchanges).sum();
  }
}
