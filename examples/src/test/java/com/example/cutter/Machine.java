package com.example.cutter;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** The cutting machine: a feed with a measuring wheel, and a knife, both worked by relay 1. */
final class Machine {
  private static final double CENTIMETRES_PER_SECOND = 100;

  /** The counter may miss pulses while key R is held, so the feed must start later than that. */
  private static final long KNIFE_RISES_MILLIS = 1_000;

  final P211Emulator counter = new P211Emulator(240);
  final VirtualLine line;

  /** The pieces in centimetres, by the wheel's own pulses and not by the counter's word. */
  final List<Integer> pieces = new CopyOnWriteArrayList<>();

  private int fed;

  /** Builds a machine that stands as its last order left it, with the knife down. */
  Machine(Bench bench) {
    line = bench.line(counter);
    counter.setCount(counter.preset1());
    counter.inputA().onRelease(() -> fed++);
    counter.relay1().onActivate(this::cut);
    Runnable feed = () -> counter.inputA().run(CENTIMETRES_PER_SECOND);
    counter
        .relay1()
        .onRelease(
            () -> bench.scheduler().schedule(feed, KNIFE_RISES_MILLIS, TimeUnit.MILLISECONDS));
    counter.relay1().onRelease(() -> fed = 0);
  }

  private void cut() {
    counter.inputA().stop();
    pieces.add(fed);
  }
}
