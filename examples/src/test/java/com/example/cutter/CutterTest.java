package com.example.cutter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.example.cutter.Workshop.Run;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.emulators.P211Parameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In virtual time: minutes at the machine take milliseconds here. */
class CutterTest {
  private static final int WRITE = 0x10;

  private final Workshop shop = new Workshop(new Bench());

  @TempDir private Path folder;

  @Test
  void eachPieceHasItsLength() throws IOException {
    try (Run run = start("2x2.50", "1x120")) {
      shop.pass(180);
      assertEquals(List.of(2.50, 2.50, 120.0), shop.machine.pieces());
      assertTrue(run.done().isDone());
    }
    assertEquals(List.of("piece 1: 2.50 m", "piece 2: 2.50 m", "piece 3: 120.00 m"), shop.log);
  }

  @Test
  void aResetThatIsCutShortLeavesTheFeedStanding() throws IOException {
    try (Run run = start("2x2.50")) {
      // The press of key R gets through, and every request after it is lost.
      shop.line.inject(Fault.lostRequest().when(request -> shop.fake.isKeyRHeld()));
      shop.pass(600);
      assertTrue(shop.fake.isKeyRHeld());
      assertEquals(0, shop.machine.uncut());

      shop.line.heal();
      shop.pass(10);
      assertEquals(List.of(2.50, 2.50), shop.machine.pieces());
      assertTrue(run.done().isDone());
    }
    assertEquals(1, shop.log.stream().filter(line -> line.startsWith("waiting: ")).count());
  }

  @Test
  void neitherKeyRNorARestartStartsTheFeedAfterTheOrder() throws IOException {
    runForAMinute("1x1").getNow(null);
    shop.fake.panel().press(P211Key.R);
    runForAMinute("1x1.00").getNow(null);

    assertEquals(List.of(1.0), shop.machine.pieces());
    assertEquals(0, shop.machine.uncut());
  }

  @ParameterizedTest
  @ValueSource(strings = {"key R", "preset 1", "preset 2"})
  void aPieceThatAnOperatorSpoilsIsNotBooked(String touched) throws IOException {
    try (Run run = start("1x10")) {
      shop.pass(4);
      switch (touched) {
        case "key R" -> shop.fake.panel().press(P211Key.R);
        case "preset 1" -> shop.fake.panel().enterPreset1(5_000);
        default -> shop.fake.panel().enterPreset2(5_000);
      }
      shop.pass(1);
      assertFalse(shop.machine.isMoving());
      assertFails("Someone changed", run.done());
    }
    assertFails("fed and not cut", runForAMinute("1x10"));

    shop.fake.panel().enterPreset1(0); // The operator cuts the spoiled piece off.
    shop.pass(1);
    shop.fake.panel().press(P211Key.R);
    runForAMinute("1x10").getNow(null);
    assertEquals(10.0, shop.machine.pieces().get(1), 0.011); // The wheel stood inside a pulse.
    assertEquals(List.of("piece 1: 10.00 m"), shop.log);
  }

  @Test
  void aSpoiledPieceStopsTheFeedAlthoughTheFirstTriesToBarItAreLost() throws IOException {
    try (Run run = start("1x10")) {
      shop.pass(4);
      shop.line.inject(Fault.lostRequest().when(request -> request[1] == WRITE).times(3));
      shop.fake.panel().press(P211Key.R);
      shop.pass(30);
      assertEquals(List.of(), shop.machine.pieces());
      assertFalse(shop.machine.isMoving());
      assertFails("Someone changed", run.done());
    }
  }

  @Test
  void aRestartStillReportsAPieceThatWasSpoiled() throws IOException {
    Files.writeString(
        folder.resolve("journal"), "cutter-journal 1 for 1x1.00\nbegun 1\nspoiled 1\n");

    assertFails("Someone changed", runForAMinute("1x1"));
    assertEquals(List.of(), shop.machine.pieces());
  }

  @Test
  void keyRJustAfterAPieceIsBookedMakesNoExtraPiece() throws IOException {
    try (Run run = start("2x2.50")) {
      while (shop.log.isEmpty()) {
        shop.pass(0.01);
      }
      shop.fake.panel().press(P211Key.R);
      shop.pass(30);
      assertEquals(List.of(2.50), shop.machine.pieces());
      assertFalse(shop.machine.isMoving());
      assertFails("fed and not cut", run.done());
    }
  }

  @Test
  void theFeedDoesNotStartWhileCountingIsInhibited() throws IOException {
    shop.fake.inhibitInput().set(true);

    CompletableFuture<Void> done = runForAMinute("1x1");
    assertEquals(0, shop.machine.uncut());
    assertFails("INCAP", done);
  }

  @Test
  void aPieceIsSpoiledIfCountingIsInhibitedForAMoment() throws IOException {
    try (Run run = start("1x10")) {
      shop.pass(4);
      shop.fake.inhibitInput().set(true);
      shop.pass(0.5);
      shop.fake.inhibitInput().set(false);
      shop.pass(30);
      assertEquals(List.of(), shop.machine.pieces());
      assertFails("Someone changed", run.done());
    }
  }

  @Test
  void theFeedIsBarredIfTheCountDoesNotRise() throws IOException {
    // This filter drops all of the wheel's pulses, as a broken wire would.
    shop.fake.configure(shop.fake.config().with(P211Parameter.COUNT_FILTER, 4));

    CompletableFuture<Void> done = runForAMinute("1x1");
    assertFalse(shop.machine.isMoving());
    assertTrue(shop.machine.uncut() < 4, shop.machine.toString());
    assertFails("did not rise", done);
  }

  @Test
  void aDisabledResetKeyIsNoticed() throws IOException {
    shop.fake.configure(shop.fake.config().with(P211Parameter.DISABLE_KEY_R, 1));

    assertFails("key R disabled", runForAMinute("2x1"));
    assertEquals(List.of(1.0), shop.machine.pieces());
  }

  @Test
  void aCounterInAnotherModeIsNoticed() throws IOException {
    shop.fake.configure(shop.fake.config().with(P211Parameter.FUNCTION, 1));

    assertFails("Set Func to 3", runForAMinute("1x1"));
    assertEquals(0, shop.machine.uncut());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cutter-journal 1 for 2x1.00\n",
        "cutter-journal 1 for 1x1.00\nmade 1 1.00\n",
        "a file of another kind"
      })
  void aFileThatIsNotThisOrdersJournalIsRefusedAndKept(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("journal"), text);

    assertThrows(IOException.class, () -> start("1x1"));
    assertEquals(text, Files.readString(file));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.50", "0x2.50", "1x0.09", "1x2.505", "1x1000"})
  void anItemThatCannotBeCutIsRefused(String item) {
    assertThrows(IllegalArgumentException.class, () -> new Order(List.of(item)));
  }

  private Run start(String... items) throws IOException {
    Order order = new Order(List.of(items));
    return shop.start(shop.line, order, new Journal(folder.resolve("journal"), order));
  }

  private CompletableFuture<Void> runForAMinute(String item) throws IOException {
    try (Run run = start(item)) {
      shop.pass(60);
      return run.done();
    }
  }

  private static void assertFails(String words, CompletableFuture<Void> done) {
    Throwable failure = assertThrows(CompletionException.class, () -> done.getNow(null));
    assertTrue(failure.getMessage().contains(words), failure.getMessage());
  }
}
