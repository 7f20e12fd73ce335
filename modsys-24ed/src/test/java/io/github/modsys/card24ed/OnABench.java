package io.github.modsys.card24ed;

import io.github.modsys.Bus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.VirtualLine;
import java.util.function.Predicate;

/** A card at address 3 in the weakest framing, on a virtual line. */
abstract class OnABench {
  static final Framing WEAKEST = Framing.named("high-xor-data");

  final Bench bench = new Bench();
  final Card24edEmulator fake = new Card24edEmulator(3);
  final VirtualLine line = bench.line(fake);
  final Bus bus = Bus.over(line);
  final Card24ed card = Card24ed.on(bus, 3, WEAKEST);

  static Predicate<byte[]> command(int code) {
    return request -> request[1] == code;
  }

  long timesSent(String code) {
    return line.transcript().requests().stream().filter(hex -> hex.startsWith(code, 3)).count();
  }
}
