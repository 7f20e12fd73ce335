package io.github.modsys.listening;

import static io.github.modsys.listening.Ear.frame;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Exchange.Outcome;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * A model written apart from the emulators: a meter that keeps requests in a queue and takes its
 * time over each. One stall leaves it a reply behind until the master's next pause. Its values all
 * change, and each begins with the number of its register.
 */
class QueueingDeviceTest {
  private record Due(int register, long atMillis) {}

  @Property(tries = 40, seed = "25")
  void aMeterThatFallsBehindWithinACycleGivesNoWrongValue(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int registers = random.nextInt(2, 20);
    int service = random.nextInt(30, 80);
    Ear ear = new Ear();
    Deque<Due> queue = new ArrayDeque<>();
    for (int cycle = 0; cycle < 30; cycle++) {
      for (int register = 0; register < registers; register++) {
        ear.hear(frame("01 04 00 %02X 00 02".formatted(register)));
        long free = queue.isEmpty() ? millis(ear) : queue.getLast().atMillis();
        int stall = cycle > 1 && random.nextInt(40) == 0 ? random.nextInt(300, 900) : 0;
        queue.add(new Due(register, Math.max(free, millis(ear)) + service + stall));
        awaitReply(ear, queue, millis(ear) + 300, cycle);
      }
      long nextCycle = millis(ear) + 1_500;
      while (millis(ear) < nextCycle) {
        awaitReply(ear, queue, nextCycle, cycle);
      }
    }

    assertThat(ear.exchanges)
        .filteredOn(exchange -> exchange.outcome() == Outcome.ANSWERED)
        .hasSizeGreaterThan(3 * registers)
        .allMatch(exchange -> exchange.reply().get(3) == exchange.request().get(3));
  }

  private static void awaitReply(Ear ear, Deque<Due> queue, long deadline, int cycle) {
    boolean comes = !queue.isEmpty() && queue.getFirst().atMillis() <= deadline;
    ear.pause((int) Math.max(0, (comes ? queue.getFirst().atMillis() : deadline) - millis(ear)));
    if (comes) {
      ear.hear(frame("01 04 04 %02X 00 00 %02X".formatted(queue.remove().register(), cycle)));
    }
  }

  private static long millis(Ear ear) {
    return ear.now / 1_000_000;
  }
}
