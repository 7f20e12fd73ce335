package io.github.modsys.ce2ar00;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Ce2ar00Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.math.BigDecimal;
import java.util.function.Supplier;

/** An emulated counter and its driver, with the same setting 4. */
final class Rig implements AutoCloseable {
  final Bench bench;
  final Ce2ar00Emulator fake;
  final VirtualLine line;
  final Bus bus;
  final Ce2ar00 counter;

  Rig(String setting4) {
    this(setting4, false);
  }

  Rig(String setting4, boolean pty) {
    bench = pty ? Bench.realTime(1) : new Bench();
    fake = new Ce2ar00Emulator(setting4);
    line = bench.line(fake);
    bus = pty ? Bus.builder(line.servePty().port()).timeout(ofSeconds(20)).open() : Bus.over(line);
    counter = Ce2ar00.on(bus, setting4);
  }

  static BigDecimal m(String metres) {
    return new BigDecimal(metres);
  }

  /** Lets time pass until a value is as expected. */
  void await(Supplier<BigDecimal> value, String expected) {
    for (int i = 0; i < 3_000 && value.get().compareTo(m(expected)) != 0; i++) {
      bench.advance(ofMillis(10));
    }
    assertThat(value.get()).isEqualByComparingTo(expected);
  }

  /** Returns all that the driver has sent, as one run of bytes. */
  String sent() {
    return String.join(" ", line.transcript().requests());
  }

  @Override
  public void close() {
    bus.close();
    bench.close();
  }
}
