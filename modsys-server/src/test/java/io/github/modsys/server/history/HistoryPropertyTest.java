package io.github.modsys.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A week of stops, outages, restarts and wrong clocks. {@code -Dweeks=100} tries more of them. */
class HistoryPropertyTest {
  /** What is made in so long before a period's end may count in the next period. */
  private static final Duration SLACK = Duration.ofSeconds(10);

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("weeks", 2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theTruthIsWithinEveryBoundAndTheSecondsAddUp(int seed, @TempDir Path folder) {
    Random random = new Random(seed);
    try (Mill mill = new Mill(folder.resolve("history.db"), "05T06:00")) {
      mill.pieceMetres = 97;
      mill.pollSeconds = 10;
      mill.start();
      while (mill.now.isBefore(Mill.time("12T06:00"))) {
        happen(mill, random);
        work(mill, random, 180);
      }

      for (String by : List.of("hour", "shift", "day", "total")) {
        mill.rows("by=" + by).forEach(row -> check(mill, row));
      }
      for (int first = 5; first <= 12; first++) {
        String from = "from=2026-01-%02d".formatted(first);
        String to = "to=2026-01-%02d".formatted(first + random.nextInt(3));
        mill.rows("by=total", from, to).forEach(row -> check(mill, row));
      }
      for (String name : List.of("name=cutter", "name=card")) {
        JsonNode total = mill.rows("by=total", name).get(0);
        for (String list : List.of("by=hour", "by=shift", "by=day", "list=runs")) {
          assertThat(sum(mill.rows(list, name), "amount"))
              .as(list)
              .isEqualTo(sum(List.of(total), "amount"));
        }
        for (JsonNode stop : mill.rows("list=stops", name)) {
          Instant end = stop.get("end").isNull() ? mill.now : time(stop, "end");
          assertThat(mill.metres(time(stop, "start"), end.minus(SLACK))).as("%s", stop).isZero();
        }
        assertThat(sum(mill.rows("list=activity", name), "seconds"))
            .isEqualTo(Duration.between(Mill.time("05T06:00"), mill.now).toSeconds());
      }
      assertThat(mill.rows("by=total", "name=card").get(0).get("amount").asLong())
          .isEqualTo(mill.metres(Instant.MIN, mill.now));
    }
  }

  private static void happen(Mill mill, Random random) {
    switch (random.nextInt(7)) {
      case 0 -> {
        mill.reachable = false;
        workUnread(mill, random, 120);
        mill.reachable = true;
      }
      case 1 -> restart(mill, random, null);
      case 2 -> {
        // It boots in 1970, perhaps several times.
        do {
          restart(mill, random, Instant.EPOCH);
          work(mill, random, 240);
        } while (random.nextInt(3) == 0);
      }
      case 3 -> {
        // It boots with the time at which it last saved its clock.
        restart(mill, random, mill.now.minusSeconds(random.nextInt(1_200) - 20));
        work(mill, random, 50);
      }
      case 4 -> {
        mill.clockError = Duration.ofSeconds(random.nextInt(-200_000, 200_000));
        work(mill, random, 50);
      }
      default -> mill.history().flush();
    }
    mill.clockError = Duration.ZERO;
    mill.pass(Duration.ofMinutes(1));
  }

  private static void restart(Mill mill, Random random, @Nullable Instant shown) {
    mill.stop();
    workUnread(mill, random, random.nextBoolean() ? 3 : 900);
    mill.setClock(shown == null ? mill.now : shown);
    mill.start();
  }

  /** Avoids whole pieces: a count at the same place after an outage is taken to have stood. */
  private static void workUnread(Mill mill, Random random, int mostMinutes) {
    Instant start = mill.now;
    work(mill, random, mostMinutes);
    long made = mill.metres(start, mill.now);
    if (made > 0 && made % mill.pieceMetres == 0) {
      mill.running = true;
      mill.pass(SLACK);
    }
  }

  /** Lets up to so many minutes pass, in which the machine runs and stands in turn. */
  private static void work(Mill mill, Random random, int mostMinutes) {
    for (int part = 0; part < 3; part++) {
      mill.running = random.nextInt(3) > 0;
      mill.pass(Duration.ofSeconds(10L + 10L * random.nextInt(mostMinutes * 2)));
    }
  }

  private static void check(Mill mill, JsonNode row) {
    if (row.get("amount").isNull()) {
      assertThat(time(row, "start")).isAfter(mill.now);
      return;
    }
    Instant start = time(row, "start");
    Instant end = time(row, "end");
    check(row, "amount", mill::metres, start, end);
    if (!row.get("pieces").isNull()) {
      check(row, "pieces", mill::pieces, start, end);
    }
    if (!row.has("unplaced")) {
      long length = Duration.between(start, Times.earlier(end, mill.now)).toSeconds();
      List<Long> parts =
          List.of("running_seconds", "stopped_seconds", "unknown_seconds").stream()
              .map(key -> row.get(key).asLong())
              .toList();
      assertThat(parts).as("%s", row).allMatch(part -> part >= 0);
      assertThat(parts.get(0) + parts.get(1) + parts.get(2)).as("%s", row).isEqualTo(length);
      assertThat(mill.metres(start, end))
          .as("it ran for a second for each metre: %s", row)
          .isLessThanOrEqualTo(length - parts.get(1) + SLACK.toSeconds());
    }
  }

  private static void check(
      JsonNode row,
      String figure,
      ToLongBiFunction<Instant, Instant> truth,
      Instant start,
      Instant end) {
    assertThat(row.get(figure).asDouble())
        .as("%s", row)
        .isLessThanOrEqualTo((double) truth.applyAsLong(start.minus(SLACK), end));
    assertThat(row.get(figure + "_at_most").asDouble())
        .as("%s", row)
        .isGreaterThanOrEqualTo((double) truth.applyAsLong(start, end.minus(SLACK)));
  }

  private static Instant time(JsonNode row, String key) {
    return OffsetDateTime.parse(row.get(key).asText()).toInstant();
  }

  private static long sum(List<JsonNode> rows, String key) {
    return Math.round(rows.stream().mapToDouble(row -> row.get(key).asDouble()).sum());
  }
}
