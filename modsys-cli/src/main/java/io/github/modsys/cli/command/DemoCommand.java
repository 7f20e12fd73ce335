package io.github.modsys.cli.command;

import io.github.modsys.Bus;
import io.github.modsys.c113.C113;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Status;
import java.io.PrintStream;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Cuts one piece on emulators. */
@Command(
    description = {
      "Cuts one piece to length on emulated devices, and ends by itself.",
      "A counter and a tachometer share a line, which is opened as a real serial port where the"
          + " system has pseudo-terminals."
    },
    customSynopsis = "modsys demo [--trace]",
    footer = {"Example:", "  modsys demo --trace"})
public final class DemoCommand implements Subcommand {
  private static final int PRESET = 500;
  private static final double PULSES_A_SECOND = 200;
  private static final Duration PAUSE = Duration.ofMillis(300);

  /** The count reaches the preset after about eight readings. */
  private static final int MOST_READINGS = 25;

  @Option(names = "--trace", description = "Prints every frame on standard error.")
  private boolean trace;

  @Override
  public int run(Host host) {
    return run(host, ServedLine.systemHasPtys());
  }

  public int run(Host host, boolean onPty) {
    P211Emulator counter = new P211Emulator(240);
    C113Emulator tachometer = new C113Emulator(7);
    tachometer.setScale(60 / 10.0); // Revolutions a minute, of a wheel that gives ten pulses.
    try (Bench bench = Bench.realTime(1);
        Bus bus = open(bench.line(counter, tachometer), onPty)) {
      if (trace) {
        bus.addListener(host.err()::println);
      }
      host.out().println("An emulated P211 counter and C113 tachometer share " + bus.name() + ".");
      Runnable startMachine =
          () -> {
            counter.inputA().run(PULSES_A_SECOND);
            tachometer.inputA().run(PULSES_A_SECOND);
          };
      counter.relay1().onActivate(counter.inputA()::stop);
      return cutOnePiece(host, bench, bus, startMachine);
    }
  }

  private static Bus open(VirtualLine line, boolean onPty) {
    // A busy computer can delay the emulators for longer than a real device ever takes.
    Duration timeout = Duration.ofSeconds(2);
    Bus.Builder builder = onPty ? Bus.builder(line.servePty().port()) : Bus.builder(line);
    return builder.timeout(timeout).open();
  }

  private static int cutOnePiece(Host host, Bench bench, Bus bus, Runnable startMachine) {
    PrintStream out = host.out();
    P211 counter = P211.on(bus, 240);
    C113 tachometer = C113.on(bus, 7);

    step(out, "1. Identify both");
    out.println("   address 240: " + counter.identity());
    out.println("   address   7: " + tachometer.identity());

    step(out, "2. Set the length to cut, and read it back");
    counter.setPreset1(PRESET);
    out.println("   preset1 " + counter.preset1());

    step(out, "3. Start the machine, whose feed relay 1 will stop");
    P211Status<Integer> status = readAndPrint(out, counter, tachometer);
    startMachine.run();
    for (int readings = 0; readings < MOST_READINGS && !status.relay1(); readings++) {
      bench.advance(PAUSE);
      status = readAndPrint(out, counter, tachometer);
    }
    if (!status.relay1()) {
      host.err().println("Relay 1 did not close, at a count of " + status.count() + ".");
      return Exit.FAILED;
    }

    step(out, "4. Reset for the next piece");
    out.println("   " + counter.reset());
    readAndPrint(out, counter, tachometer);

    step(out, "Next: `modsys shell` to try the library, `modsys serve --demo` for the panel,");
    out.println("or `modsys scan --port PORT` to find your own devices.");
    return Exit.DONE;
  }

  private static P211Status<Integer> readAndPrint(PrintStream out, P211 counter, C113 tachometer) {
    P211Status<Integer> status = counter.status();
    out.println(
        "   count %3s   relay1 %-6s   speed %4s rpm"
            .formatted(status.count(), status.relay1() ? "closed" : "open", tachometer.value()));
    return status;
  }

  private static void step(PrintStream out, String title) {
    out.println();
    out.println(title);
  }
}
