package com.example.cutter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.example.cutter.Workshop.Run;
import io.github.modsys.Link;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs one order again and again, with a failure one step later each time. A step is a write, a
 * read or a wait of the link. The machine is the witness: it knows what was really cut.
 */
class FailureAtEveryStepTest {
  private static final Order ORDER = new Order(List.of("2x0.60", "1x0.25"));
  private static final List<Double> PIECES = List.of(0.60, 0.60, 0.25);
  private static final Set<String> STEPS = Set.of("write", "read", "sleepUntil");

  @TempDir private Path folder;
  private Workshop shop;
  private int steps;
  private boolean struck;

  static Stream<Fault> lineFaults() {
    return Stream.of(Fault.lostRequest(), Fault.lostReply(), Fault.unplugged());
  }

  @ParameterizedTest(name = "restart after {0} s")
  @ValueSource(ints = {0, 10})
  void theOrderIsCutExactlyAfterAKill(int seconds) throws IOException {
    atEveryStep(
        Fault.killedProcess(),
        (run, where) -> {
          run.close(); // Sends nothing, since the fault is still on.
          shop.pass(seconds);
          if (seconds > 0) {
            assertStoppedBetweenPieces(run, where);
          }
          shop.line.heal();
          assertARestartFinishes(where);
        });
  }

  @ParameterizedTest
  @MethodSource("lineFaults")
  void theOrderIsCutExactlyIfTheLineFailsForFiveSeconds(Fault fault) throws IOException {
    atEveryStep(
        fault,
        (run, where) -> {
          shop.pass(5);
          shop.line.heal();
          assertFinishes(run, where);
        });
  }

  @ParameterizedTest
  @MethodSource("lineFaults")
  void theFeedStopsAtTheEndOfAPieceIfTheLineFailsForGood(Fault fault) throws IOException {
    atEveryStep(
        fault,
        (run, where) -> {
          shop.pass(20);
          assertStoppedBetweenPieces(run, where);
          shop.line.heal(); // So that closing the bus can release key R, and logs no warning.
        });
  }

  @Test
  void theOrderIsCutExactlyAfterAKillAtEveryByteOfTheJournal() throws IOException {
    int bytes = 0;
    while (killAfter(bytes)) {
      bytes++;
    }
    assertEquals(3 * "begun 1\nmade 1 0.60\n".length(), bytes - 1);
  }

  private void atEveryStep(Fault fault, AfterTheFailure check) throws IOException {
    for (int step = 0; ; step++) {
      begin();
      Run run = shop.start(failingAt(step, fault), ORDER, new Journal(file(), ORDER));
      try (run) {
        if (!waitForFailure(run)) {
          assertTrue(step > 100, "the order had only " + step + " steps");
          System.out.println(fault + ": " + step + " steps");
          return;
        }
        check.accept(run, fault + " at step " + step);
      }
    }
  }

  /** Returns false if the whole order needs fewer bytes after the journal's heading. */
  private boolean killAfter(int bytes) throws IOException {
    begin();
    new Journal(file(), ORDER).close();
    long limit = Files.size(file()) + bytes;
    Journal dying =
        new Journal(file(), ORDER) {
          @Override
          void append(String text) throws IOException {
            long room = limit - Files.size(file());
            super.append(text.substring(0, (int) Math.min(room, text.length())));
            if (room <= text.length()) {
              struck = true;
              shop.line.inject(Fault.killedProcess());
              throw new IOException("killed");
            }
          }
        };
    try (Run run = shop.start(shop.line, ORDER, dying)) {
      if (!waitForFailure(run)) {
        return false;
      }
    }
    shop.line.heal();
    assertARestartFinishes("a kill after " + bytes + " bytes");
    return true;
  }

  private void begin() throws IOException {
    Files.deleteIfExists(file());
    shop = new Workshop(new Bench());
    steps = 0;
    struck = false;
  }

  /** Returns the line as a link that injects the fault just before one of its steps. */
  private Link failingAt(int step, Fault fault) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (STEPS.contains(method.getName()) && steps++ == step) {
            shop.line.inject(fault);
            struck = true;
          }
          try {
            return method.invoke(shop.line, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Link)
        Proxy.newProxyInstance(Link.class.getClassLoader(), new Class<?>[] {Link.class}, handler);
  }

  private boolean waitForFailure(Run run) {
    while (!struck && !run.done().isDone()) {
      shop.pass(0.1);
      assertTrue(shop.bench.elapsed().toSeconds() < 60, "the order does not end");
    }
    return struck;
  }

  private void assertARestartFinishes(String where) throws IOException {
    try (Run next = shop.start(shop.line, ORDER, new Journal(file(), ORDER))) {
      assertFinishes(next, where);
    }
  }

  private void assertFinishes(Run run, String where) throws IOException {
    shop.pass(30);
    assertTrue(run.done().isDone(), where);
    run.done().join();
    assertStoppedBetweenPieces(run, where);
    assertEquals(PIECES, shop.machine.pieces(), where);
    run.close(); // On Windows, the journal's lock keeps readers out.
    assertEquals(
        List.of("made 1 0.60", "made 2 0.60", "made 3 0.25"),
        Files.readAllLines(file()).stream().filter(line -> line.startsWith("made")).toList(),
        where);
  }

  private void assertStoppedBetweenPieces(Run run, String where) {
    List<Double> cut = shop.machine.pieces();
    List<Double> booked = run.journal().made().stream().map(BigDecimal::doubleValue).toList();
    assertFalse(shop.machine.isMoving(), where);
    assertEquals(0, shop.machine.uncut(), where);
    assertEquals(PIECES.subList(0, cut.size()), cut, where);
    assertEquals(cut.subList(0, booked.size()), booked, where);
  }

  private Path file() {
    return folder.resolve("journal");
  }

  private interface AfterTheFailure {
    void accept(Run run, String where) throws IOException;
  }
}
