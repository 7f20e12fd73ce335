package io.github.modsys.cli.emulation;

import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.NoReplyException;
import io.github.modsys.Reading;
import io.github.modsys.server.commandline.PlantServing;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Invents the demo's last day. Each machine runs and stops at random, and ends at rest with a count
 * of zero, where its emulator begins.
 */
public final class DemoHistory {
  private static final Duration LENGTH = Duration.ofHours(26);
  private static final int METRES_IN_AN_ORDER = 12_000;
  private static final int[] PRESETS = {25, 50, 100};
  private static final int COUNTER_RANGE_OF_A_24ED = 1 << 24;

  /** The time from one reading to the next. A piece takes more than two of these. */
  private static final int STEP_SECONDS = 10;

  private static final int STEPS = (int) LENGTH.toSeconds() / STEP_SECONDS;
  private static final int MINUTE = 60 / STEP_SECONDS;

  private final Random random = new Random(1);
  private final Instant end;

  private DemoHistory(Instant end) {
    this.end = end;
  }

  /** Fills the history of the demo's plant, up to a time. */
  public static void write(Path plantFile, Instant end) {
    PlantServing.fillHistory(plantFile, end, new DemoHistory(end)::fill);
  }

  private void fill(Device device, Consumer<Reading> history) {
    int[] metres = progress();
    switch (device.model()) {
      case "p211" -> {
        feed(device, history, 1, step -> cutter(metres[step]));
        // The emulator's own preset is too short for readings that are so far apart.
        Interval last = Interval.of(end.plusMillis(1), end.plusMillis(1));
        history.accept(Reading.of(device, last, Map.of("count", 0, "preset1", 10)));
      }
      case "ce2ar00" -> {
        // It is not read for a while, so that the page shows what a doubt looks like.
        IntFunction<Map<String, ?>> values =
            step ->
                step / (15 * MINUTE) == 80
                    ? Map.of()
                    : Map.of("metres", Math.floorMod(metres[step], 25));
        feed(device, history, 1, values);
      }
      case "24ed" -> {
        int[][] looms = {metres, progress(), progress(), progress()};
        feed(device, history, MINUTE, step -> card(looms, step));
      }
      default -> {}
    }
  }

  /** Gives the history a reading at every so many steps. One without values has failed. */
  private void feed(
      Device device, Consumer<Reading> history, int every, IntFunction<Map<String, ?>> values) {
    for (int step = 0; step <= STEPS; step += every) {
      Instant time = end.minusSeconds((long) (STEPS - step) * STEP_SECONDS);
      Interval taken = Interval.of(time, time);
      Map<String, ?> read = values.apply(step);
      history.accept(
          read.isEmpty()
              ? Reading.failed(device, taken, new NoReplyException(device + " did not answer"))
              : Reading.of(device, taken, read));
    }
  }

  /** Returns a machine's metres at each step, at one a second. They are negative until the end. */
  private int[] progress() {
    BitSet stopped = new BitSet();
    for (int step = 0; step < STEPS; step += (30 + random.nextInt(200)) * MINUTE) {
      int minutes = 3 + random.nextInt(random.nextInt(4) == 0 ? 70 : 15);
      stopped.set(step, step + minutes * MINUTE);
    }
    stopped.set(STEPS - 3 * MINUTE, STEPS);
    int[] metres = new int[STEPS + 1];
    for (int step = STEPS - 1; step >= 0; step--) {
      metres[step] = metres[step + 1] - (stopped.get(step) ? 0 : STEP_SECONDS);
    }
    return metres;
  }

  /** The preset changes just after a cut, where the count is the same under either. */
  private static Map<String, ?> cutter(int metres) {
    int order = (STEP_SECONDS - metres - 1) / METRES_IN_AN_ORDER;
    int preset = PRESETS[order % PRESETS.length];
    return Map.of("count", Math.floorMod(metres, preset), "preset1", preset);
  }

  private static Map<String, ?> card(int[][] looms, int step) {
    return Map.of(
        "counters",
        IntStream.range(0, 24)
            .mapToObj(
                i ->
                    i < looms.length
                        ? Math.floorMod(3 * looms[i][step] / (i + 1), COUNTER_RANGE_OF_A_24ED)
                        : 0)
            .toList());
  }
}
