package com.example.cutter;

import static io.github.modsys.emulators.P211Parameter.DECIMALS;
import static io.github.modsys.emulators.P211Parameter.FUNCTION;

import io.github.modsys.Bus;
import io.github.modsys.Link;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.CuttingMachine;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** An emulated counter, wired to an emulated machine as docs/library/cut-to-length.md says. */
final class Workshop {
  final Bench bench;
  final P211Emulator fake;
  final CuttingMachine machine;
  final VirtualLine line;
  final List<String> log = new ArrayList<>();

  Workshop(Bench bench) {
    this.bench = bench;
    fake = new P211Emulator(P211Config.factory().with(FUNCTION, 3).with(DECIMALS, 2));
    line = bench.line(fake);
    fake.panel().enterPreset2(-99_999); // Or the feed would start as soon as it is wired.
    machine = bench.add(new CuttingMachine(100, 1.0, 0.03)); // 100 pulses/m, 1 m/s, 3 cm of coast
    machine.wheelA().drives(fake.inputA());
    fake.relay2().drives(machine.motor());
    fake.relay1().drives(machine.knife());
  }

  /** Starts the program, with a bus of its own as a new process has. */
  Run start(Link link, Order order, Journal journal) {
    Bus bus = Bus.builder(link).openLazily();
    Cutter cutter = new Cutter(P211.on(bus, 240).withDecimals(2), order, journal, log::add);
    return new Run(bus, journal, cutter.start(bench.scheduler()));
  }

  void pass(double seconds) {
    bench.advance(Duration.ofMillis(Math.round(seconds * 1_000)));
  }

  /** One run of the program. */
  record Run(Bus bus, Journal journal, CompletableFuture<Void> done) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      done.cancel(false);
      bus.close();
      journal.close();
    }
  }
}
