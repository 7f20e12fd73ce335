package io.github.modsys.benchmarks.plantlife;

import io.github.modsys.Bus;
import io.github.modsys.production.Tally;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;

/**
 * One seed's machine, through scenes in which events fall at random moments and may overlap. After
 * each scene the machine rests, and the truth is compared with the bounds for that scene.
 */
public final class Life {
  private static final int SCENES = 12;
  private static final int TICK = 10;
  private static final int REST = 7_000;

  /**
   * How a scene came out.
   *
   * @param broken the assumptions that its events broke
   * @param outside whether the truth was outside the bounds, by no more than those allow
   */
  public record Scene(Kind kind, Set<Assumption> broken, boolean outside, boolean exact) {}

  private record Due(long time, long order, Runnable action) {}

  private final Queue<Due> agenda =
      new PriorityQueue<>(Comparator.comparingLong(Due::time).thenComparingLong(Due::order));
  private final long seed;
  private final Random random;
  private final Kind kind;
  private final Plant plant;
  private final Program program;
  private long now;
  private long scheduled;
  private int eventsUnderWay;
  private boolean restartDue;

  private Life(long seed, Bus unopened) {
    this.seed = seed;
    random = new Random(seed * 0x9E37_79B9_7F4A_7C15L);
    kind = List.of(Kind.values()).get(Math.floorMod(seed, Kind.values().length));
    int topSpeed = random.nextInt(4) == 0 ? 300 + random.nextInt(1_200) : 20 + random.nextInt(200);
    long count =
        switch (kind) {
          case CARD ->
              random.nextBoolean()
                  ? random.nextInt(100_000)
                  : Plant.CARD_LAP - 1 - random.nextInt(9_000);
          case ROLLS, METER -> random.nextInt(400_000);
          default -> 0;
        };
    plant =
        new Plant(
            kind, topSpeed, count, 0, 1 + random.nextInt(topSpeed), 300 + random.nextInt(1_700));
    plant.preset = newLength();
    program = new Program(plant, new ModelDevice(unopened, kind), random, this::after, () -> now);
  }

  /**
   * Lives through a seed's scenes.
   *
   * @throws AssertionError with the scene's story, if the truth is further outside than allowed
   */
  public static List<Scene> run(long seed) {
    try (Bus unopened = Bus.builder("never-opened").openLazily()) {
      Life life = new Life(seed, unopened);
      life.program.start();
      life.pass(REST);
      life.program.closePeriod();
      List<Scene> scenes = new ArrayList<>();
      for (int scene = 0; scene < SCENES; scene++) {
        scenes.add(life.scene());
      }
      life.program.checkRunsAndTimes("seed " + seed);
      return scenes;
    }
  }

  private Scene scene() {
    long amountBefore = plant.amount();
    long piecesBefore = plant.pieces;
    Allowance allowance = program.newScene();
    int length = 500 + random.nextInt(random.nextBoolean() ? 3_000 : 30_000);
    after(random.nextInt(length) / 2, this::changePace);
    for (int events = 1 + random.nextInt(5); events > 0; events--) {
      after(random.nextInt(length), this::anyEvent);
    }
    pass(length);
    while (eventsUnderWay > 0) {
      pass(500);
    }
    plant.pace = 0;
    pass(REST);
    Tally made = program.closePeriod();

    long amount = plant.amount() - amountBefore;
    long pieces = plant.pieces - piecesBefore;
    long amountOff =
        outside(amount, made.amount().longValueExact(), made.amountAtMost().longValueExact());
    long piecesOff = outside(pieces, made.pieces(), made.piecesAtMost());
    if (amountOff > allowance.amount || piecesOff > allowance.pieces) {
      throw new AssertionError(
          "seed %d, %s at %d a second: made %d pieces and %d, but %s, with %s broken%n%s"
              .formatted(
                  seed,
                  kind,
                  plant.topSpeed,
                  pieces,
                  amount,
                  made,
                  allowance.broken,
                  program.story()));
    }
    return new Scene(kind, Set.copyOf(allowance.broken), amountOff + piecesOff > 0, made.isExact());
  }

  private static long outside(long truth, long least, long most) {
    return Math.max(0, Math.max(least - truth, truth - most));
  }

  private void anyEvent() {
    switch (random.nextInt(13)) {
      case 0 -> changePace();
      case 1 -> tremble();
      case 2 -> resetByHand();
      case 3 -> during(300 + random.nextInt(400), program.reset());
      case 4 -> changePreset();
      case 5 -> cutPower(1_000 + random.nextInt(4_000), false);
      case 6 -> cutPower(outage(), random.nextBoolean());
      case 7 -> during(outage(), program.breakLine());
      case 8 -> during(1_000 + outage(), program.stop(random.nextBoolean()));
      case 9 -> during(1 + random.nextInt(1_000), program.misread());
      case 10 -> holdKey();
      case 11 -> pullBack();
      default -> program.setClock();
    }
  }

  private int outage() {
    return random.nextInt(random.nextBoolean() ? 6_000 : 90_000);
  }

  private void changePace() {
    int choice = random.nextInt(4);
    plant.pace = choice == 0 ? 0 : choice == 1 ? 1 : 0.05 + 0.95 * random.nextDouble();
    program.tell("pace " + Math.round(100 * plant.pace));
  }

  private void tremble() {
    plant.pace = 0;
    for (int swing = 0; swing < 6 && kind.hasPanel(); swing++) {
      int way = swing % 2 == 0 ? -1 : 1;
      during(
          200 * swing + 100,
          () -> {
            if (plant.powered && plant.pace == 0) {
              plant.pulse(way);
            }
          });
    }
  }

  private void resetByHand() {
    if (plant.powered && kind.hasPanel() && kind != Kind.PROGRAMMED) {
      program.tell("reset by hand at " + plant.count);
      plant.reset(false);
    }
  }

  private void changePreset() {
    if (plant.powered && kind.makesPieces()) {
      plant.setPreset(newLength());
      program.tell("preset " + plant.preset + " at " + plant.count);
    }
  }

  private long newLength() {
    return 30 + (long) (plant.topSpeed * (1 + 14 * random.nextDouble() * random.nextDouble()));
  }

  private void cutPower(int millis, boolean computerToo) {
    if (!plant.powered) {
      return;
    }
    plant.powered = false;
    program.tell("power off at " + plant.count);
    if (computerToo) {
      during(millis + 11_000 + random.nextInt(30_000), program.stop(true));
    }
    during(
        Math.max(1_000, millis),
        () -> {
          plant.powerOn(random.nextBoolean() ? 0 : random.nextInt(plant.topSpeed / 2));
          program.tell("power on at " + plant.count);
          if (random.nextInt(5) == 0) {
            resetByHand();
          }
        });
  }

  /** A reset that was cut short leaves the key down, and the readings show it. */
  private void holdKey() {
    if (plant.powered && kind.hasPanel() && !plant.keyHeld && kind != Kind.PROGRAMMED) {
      program.tell("key down at " + plant.count);
      plant.reset(false);
      plant.keyHeld = true;
      during(random.nextInt(8_000), () -> plant.keyHeld = false);
    }
  }

  private void pullBack() {
    if (kind.hasPanel()) {
      plant.pace = -0.5 * random.nextDouble();
      program.tell("pulled back");
      during(random.nextInt(1_000), () -> plant.pace = Math.max(0, plant.pace));
    }
  }

  /** Ends the wait of a machine at its preset, sooner or later, and often with a new length. */
  private void attend() {
    restartDue = true;
    int wait = random.nextInt(random.nextBoolean() ? 600 : 4_000);
    if (random.nextInt(3) == 0) {
      during(Math.min(wait, 50), this::changePreset);
    }
    during(
        wait,
        () -> {
          if (kind == Kind.PROGRAMMED || random.nextInt(4) == 0) {
            during(100, program.reset());
          } else {
            resetByHand();
          }
          during(200, () -> restartDue = false);
        });
  }

  private void during(int millis, Runnable end) {
    eventsUnderWay++;
    after(
        millis,
        () -> {
          end.run();
          eventsUnderWay--;
        });
  }

  private void after(long millis, Runnable action) {
    agenda.add(new Due(now + millis, scheduled++, action));
  }

  private void pass(long millis) {
    long end = now + millis;
    while (now < end) {
      long next =
          Math.min(Math.min(end, now + TICK), agenda.isEmpty() ? end : agenda.element().time());
      plant.work(now, next);
      now = next;
      while (!agenda.isEmpty() && agenda.element().time() <= now) {
        agenda.remove().action().run();
      }
      if (plant.relay && !restartDue && plant.pace > 0 && eventsLeftFor(end)) {
        attend();
      }
    }
  }

  /** Lets a scene end, which would otherwise go on from one piece to the next for ever. */
  private boolean eventsLeftFor(long end) {
    return end - now > 500 || random.nextInt(200) == 0;
  }
}
