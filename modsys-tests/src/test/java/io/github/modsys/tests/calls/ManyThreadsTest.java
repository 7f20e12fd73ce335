package io.github.modsys.tests.calls;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Frame;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Registers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class ManyThreadsTest {
  private static final int THREADS = 32;

  @Test
  void thirtyTwoThreadsInVirtualTimeEachGetTheirOwnReplies() throws Exception {
    Bench bench = new Bench();
    try (Bus bus = Bus.over(line(bench))) {
      assertThat(run(bus, 100)).hasSize(THREADS * 100);
    }
  }

  @Test
  void thirtyTwoThreadsOnASocketTakeTurnsInOrder() throws Exception {
    int rounds = 4;
    try (Bench bench = Bench.realTime(1);
        Bus bus =
            Bus.builder(line(bench).serveTcp(0).port()).timeout(Duration.ofSeconds(20)).open()) {
      List<Thread> turns = run(bus, rounds);
      // An unfair lock lets one thread take all of its turns before another has had one.
      assertThat(turns.subList(0, 2 * THREADS).stream().distinct()).hasSize(THREADS);
    }
  }

  private static VirtualLine line(Bench bench) {
    VirtualLine line = bench.line();
    for (int address = 1; address <= THREADS / 2; address++) {
      line.connect(new P211Emulator(address));
    }
    return line;
  }

  /** Each thread owns one preset. Returns whose turn each write was. */
  private static List<Thread> run(Bus bus, int rounds) throws Exception {
    List<Thread> turns = new ArrayList<>();
    bus.addListener(
        frame -> {
          if (frame.direction() == Frame.Direction.SENT && frame.bytes()[1] == 0x10) {
            turns.add(Thread.currentThread());
          }
        });
    CountDownLatch ready = new CountDownLatch(THREADS);
    List<Callable<Integer>> callers = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      int id = i;
      P211 counter = P211.on(bus, 1 + id / 2);
      var preset = id % 2 == 0 ? P211Registers.PRESET_1 : P211Registers.PRESET_2;
      callers.add(
          () -> {
            ready.countDown();
            ready.await();
            for (int round = 1; round <= rounds; round++) {
              counter.write(preset, 100 * round + id); // Fails unless the same value reads back.
            }
            return counter.read(preset) - id;
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      for (Future<Integer> last : threads.invokeAll(callers)) {
        assertThat(last.get()).isEqualTo(100 * rounds);
      }
    } finally {
      threads.shutdownNow();
    }
    return turns;
  }
}
