package io.github.modsys.tests.production;

import static io.github.modsys.emulators.P211Parameter.ADDRESS;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_OFF;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.NoReplyException;
import io.github.modsys.Point;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.Receipt;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.emulators.P211Config;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.production.Gap;
import io.github.modsys.production.Production;
import io.github.modsys.production.Tally;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProductionTest {
  private static final BigDecimal TOP_SPEED = new BigDecimal("1.2");
  private static final P211Config CUTTER =
      P211Config.factory().with(RELAY_TIME, 0.1).with(RESET_WHEN_ON, 1);
  private static final String FORMAT_1 =
      "modsys-production 1 of=p211@240,point=count,decimals=2,direction=up,pulse=1/1,tare=0,"
          + "cycle=preset1 total=1,0,45,0 closed=1,0,20,0 disturbed=false"
          + " last=1970-01-01T00:00:00.500Z,500000000,35,250,250,UNDER_WAY,0 end";

  private static final String FORMAT_2 =
      "modsys-production 2 of=p211@240,point=count,decimals=2,direction=up,pulse=1/1,tare=0,"
          + "cycle=preset1 total=1,0,45,0 closed=1,0,20,0 disturbed=false"
          + " last=1970-01-01T00:00:00.500Z,500000000,35,250,250,UNDER_WAY,0,0,250000000 off=0"
          + " run=1970-01-01T00:00:00Z,250,1,0,45,0"
          + " activity=RUNNING,1970-01-01T00:00:00Z,1970-01-01T00:00:00.500Z,500000000,0,0,500000000,0,0"
          + " closed-times=250000000,0,0 end";

  private final Bench bench = new Bench();
  private final Poller poller = new Poller();
  private final List<Gap> gaps = new ArrayList<>();
  private final Bus unopened = Bus.builder("never-opened").openLazily();
  private final Device cutter = Device.on(unopened, "p211@240,decimals=2");
  private Instant now = Instant.EPOCH;

  private Production follow(Device device, Production.Builder settings, Duration period) {
    Production production = settings.build();
    poller.addListener(reading -> production.add(reading).ifPresent(gaps::add));
    poller.poll(device, period, production.points().toArray(String[]::new));
    return production;
  }

  private Production.Builder pieces() {
    return Production.of(cutter, TOP_SPEED).cycle("preset1");
  }

  /** Takes counts such as {@code 240}, {@code 240/300} for a new preset, or {@code 9s} to wait. */
  private Production feed(Production production, String counts) {
    long preset = 250;
    for (String word : counts.split(" ")) {
      if (word.endsWith("s")) {
        now = now.plus(Duration.parse("PT" + word));
        continue;
      }
      String[] parts = word.split("/");
      preset = parts.length > 1 ? Long.parseLong(parts[1]) : preset;
      Map<String, BigDecimal> values =
          Map.of(
              "count", BigDecimal.valueOf(Long.parseLong(parts[0]), 2),
              "preset1", BigDecimal.valueOf(preset, 2));
      production.add(Reading.of(cutter, Interval.of(now, now), values)).ifPresent(gaps::add);
      now = now.plusMillis(250);
    }
    return production;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02})
  void threeCuttersMake1440PiecesInAnHour(double faults) {
    VirtualLine line = bench.line();
    Bus bus = Bus.over(line);
    List<Production> productions = new ArrayList<>();
    List<P211Emulator> fakes = new ArrayList<>();
    for (int address = 1; address <= 3; address++) {
      P211Emulator fake = line.connect(new P211Emulator(CUTTER.with(ADDRESS, address)));
      fake.setPreset1(250);
      fakes.add(fake);
      Device device = Device.on(bus, "p211@" + address + ",decimals=2");
      productions.add(
          follow(
              device, Production.of(device, TOP_SPEED).cycle("preset1"), Duration.ofMillis(250)));
    }
    bench.advance(Duration.ofSeconds(2));
    List<Fault> kinds =
        List.of(Fault.lostReply(), Fault.lostRequest(), Fault.flippedBit(), Fault.cutReply());
    for (int kind = 0; kind < kinds.size() && faults > 0; kind++) {
      line.inject(kinds.get(kind).atRate(faults / kinds.size(), kind));
    }
    fakes.forEach(fake -> fake.inputA().pulse(360_100, 100.0));
    bench.advance(Duration.ofSeconds(3_610));

    assertThat(gaps).isEmpty();
    assertThat(productions)
        .allSatisfy(each -> assertThat(each.total()).hasToString("pieces 1440, amount 3601.00"));
  }

  /** At 1.2 m/s, the count can move 0.32 between two readings. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a cut                            | 215 240 10            | pieces 1, amount 0.45
          trembling about a cut            | 248 249 0 -1 0 1 0    | pieces 1, amount 0.02
          an operator's reset              | 100 125 5 30          | amount 0.55 to 0.82
          running backwards                | 125 105 130           | amount 0.05
          a fall that may be a reset       | 20 10                 | amount -0.10 to 0.32
          a longer preset                  | 240 10/400 35         | pieces 1, amount 0.45
          a shorter preset                 | 90/250 95/100 10      | pieces 1, amount 0.20 to 0.37
          a new order with its reset       | 90/250 5/100          | pieces 0 to 1, amount 0.05 to 0.32
          a preset below the count         | 200 200/100 200 200 5 | pieces 0 to 1, amount 0.04 to 0.32
          a counter that waits for a reset | 240 250 250/90 0 20   | pieces 1, amount 0.30
          a count that runs past its end   | 240 260 10            | pieces 1, amount 0.30 to 0.52
          a winder reset near its end      | 240 260 260 260 260 0 25 1s 150 175 200 200 200 200 0 11 | pieces 1, amount 2.31
          a wait shorter than a piece      | 200 1.5s 100          | pieces 1, amount 1.50
          a wait that fits in only one way | 200 2.25s 150         | pieces 1, amount 2.00
          an outage                        | 200 9.75s 100         | pieces 0 to 5, amount 1.00 to 12.03
          too low a top speed              | 50 150 175            | pieces 0 to 1, amount 0.25 to 0.57
          """)
  void countsWorkedOutByHand(String what, String counts, String made) {
    Tally total = feed(pieces().build(), counts).total();
    assertThat(total).as(what).hasToString(made);
    assertThat(gaps).hasSize(total.isExact() ? 0 : 1);
  }

  @Test
  void aFailedPollAsAWinderIsResetAtRestMakesNoDoubt() {
    Production production = feed(pieces().build(), "240 260 260 260 260");
    production.add(Reading.failed(cutter, Interval.of(now, now), new NoReplyException("silent")));
    assertThat(feed(production, "0.75s 0 20").total()).hasToString("pieces 1, amount 0.40");
  }

  @Test
  void aScaleFactorMakesAPieceOfWholePulses() {
    // 26 pulses of 9.87654 reach 250, and 23 and 1 show as 227 and 9.
    Production production = pieces().scale(new BigDecimal("9.87654")).build();
    assertThat(feed(production, "227 9").total()).hasToString("pieces 1, amount 0.39");
  }

  @Test
  void aGapHasItsTimesAndAnAnnouncedResetIsOne() {
    Production production = feed(pieces().build(), "240");
    production.expectReset();
    feed(production, "0");
    assertThat(gaps)
        .singleElement()
        .hasToString(
            "1970-01-01T00:00:00Z to 1970-01-01T00:00:00.250Z: the counter may have been reset"
                + " (pieces 0 to 1, amount 0.00 to 0.32)");
  }

  @Test
  void withoutACycleAResetMayHideOnlyInALongWait() {
    assertThat(feed(Production.of(cutter, TOP_SPEED).build(), "0 20 5s 300").total())
        .hasToString("amount 3.00");
    assertThat(feed(Production.of(cutter, TOP_SPEED).build(), "300 59.75s 400").total())
        .hasToString("amount 1.00 to 72.09");
  }

  @Test
  void aCounterThatRunsOnWhileItsRelayIsClosedKeepsItsPiecesAndDoubtsItsLength() {
    P211Emulator fake =
        new P211Emulator(P211Config.factory().with(RELAY_TIME, 0.2).with(RESET_WHEN_OFF, 1));
    Device device = Device.on(Bus.over(bench.line(fake)), "p211@240,decimals=2");
    fake.setPreset1(250);
    Production production =
        follow(device, Production.of(device, TOP_SPEED).cycle("preset1"), Duration.ofMillis(250));
    bench.advance(Duration.ofSeconds(1));
    fake.inputA().pulse(27_100, 100.0);
    bench.advance(Duration.ofMinutes(5));

    Tally total = production.total();
    assertThat(List.of(total.pieces(), total.piecesAtMost())).containsOnly(fake.resets());
    assertThat(new BigDecimal("271.00")).isBetween(total.amount(), total.amountAtMost());
  }

  @Test
  void periodsAddUpAndFormat1IsRestoredWhole() {
    Production production = feed(pieces().build(), "240 10");
    assertThat(production.closePeriod()).hasToString("pieces 1, amount 0.20");
    assertThat(feed(production, "35").save()).isEqualTo(FORMAT_2);

    Production restored = pieces().build();
    restored.restore("\uFEFF" + FORMAT_1 + "\r\n");
    assertThat(feed(restored, "60").period()).hasToString("amount 0.50");
    assertThat(restored.total()).hasToString("pieces 1, amount 0.70");
  }

  @Test
  void aStateThatIsCutShortOrOfOtherSettingsIsRefused() {
    for (int length = 0; length < FORMAT_1.length(); length++) {
      String cut = FORMAT_1.substring(0, length);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> pieces().build().restore(cut))
          .withMessageContaining("not a whole production");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pieces().countingDown().build().restore(FORMAT_1))
        .withMessageContaining("direction=down");
  }

  @Test
  void aSavedLineWithAHugeFieldIsRefused() {
    for (String line : List.of(FORMAT_1, FORMAT_2)) {
      int fields = line.indexOf(" total=");
      List<MatchResult> numbers =
          Pattern.compile("(?<=[=,])[0-9]+(?=[, ])")
              .matcher(line)
              .region(fields, line.length())
              .results()
              .toList();
      assertThat(numbers).hasSizeGreaterThan(12);
      for (MatchResult number : numbers) {
        String huge =
            line.substring(0, number.start()) + Long.MAX_VALUE + line.substring(number.end());
        assertThatIllegalArgumentException()
            .as(huge)
            .isThrownBy(() -> pieces().build().restore(huge));
      }
    }
  }

  @Test
  void format2IsRestoredWhole() {
    Production restored = pieces().build();
    restored.restore(FORMAT_2);
    assertThat(restored.save()).isEqualTo(FORMAT_2);
    assertThat(restored.run().orElseThrow())
        .hasToString("since 1970-01-01T00:00:00Z, preset 2.50: pieces 1, amount 0.45");
  }

  @Test
  void aCountAtRestThatShowsZeroOnceMakesNothing() {
    Production production = Production.of(cutter, TOP_SPEED).build();
    assertThat(feed(production, "400000 400000 400000 400000 0 400000").total())
        .hasToString("amount 0.00");
    assertThat(gaps).isEmpty();
  }

  @Test
  void aMeterThatShowsItsTotalOnceASecondIsExact() {
    assertThat(meter(0, "15", LongStream.range(0, 32).map(poll -> poll / 2 * 10)))
        .hasToString("amount 150");
  }

  @Test
  void aMeterThatShowsZeroTwiceJustAfterAStepIsExact() {
    LongStream totals = LongStream.of(900, 900, 910, 910, 920, 0, 0, 930, 940, 940);
    assertThat(meter(0, "15", totals)).hasToString("amount 40");
  }

  @Test
  void aMeterThatIsStuckForASecondIsExact() {
    long stuck = 0xFFFF_FFF0L;
    LongStream totals =
        LongStream.of(900, 900, 901, 901, stuck, stuck, stuck, 902, 903, 903, 904, 904);
    assertThat(meter(1, "0.15", totals)).hasToString("amount 0.4");
  }

  /** Returns the total of a {@code uint32} that is read each 500 ms. */
  private Tally meter(int decimals, String topSpeed, LongStream totals) {
    Point total = Point.number("total", Point.Role.MAIN, 0, 0xFFFF_FFFFL).withDecimals(decimals);
    Device meter =
        new Device(unopened, "meter", OptionalInt.of(1), List.of(total), List.of()) {
          @Override
          protected Map<String, Object> readPoints(List<Point> wanted) {
            throw new UnsupportedOperationException();
          }

          @Override
          protected Receipt writePoints(Map<String, Object> values) {
            throw new UnsupportedOperationException();
          }

          @Override
          protected Receipt performAction(String action) {
            throw new UnsupportedOperationException();
          }
        };
    Production production = Production.of(meter, new BigDecimal(topSpeed)).point("total").build();
    totals.forEach(
        digits -> {
          production.add(
              Reading.of(meter, Interval.of(now, now), Map.of("total", total.fromDigits(digits))));
          now = now.plusMillis(500);
        });
    return production.total();
  }

  @Test
  void settingsThatDoNotFitTheDeviceAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pieces().cycle("relay1").build())
        .withMessage("relay1 of p211@240 is not a number that can be read");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Production.of(cutter, TOP_SPEED).stopsAtPreset().build())
        .withMessageContaining("needs a cycle");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pieces().tare(new BigDecimal("0.001")).build())
        .withMessageContaining("too fine");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Production.of(Device.on(unopened, "24ed@1"), TOP_SPEED).build())
        .withMessageContaining("counters is a list");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Production.of(Device.on(unopened, "c113@7"), TOP_SPEED).build())
        .withMessageContaining("A speed has no production");
  }

  @Test
  void aCe2ar00IsFollowedOverItsLaps() {
    Ce2ar00Emulator fake = new Ce2ar00Emulator("0103");
    Device device = Device.on(Bus.over(bench.line(fake)), fake.driverSpec());
    Production production =
        follow(device, Production.of(device, BigDecimal.valueOf(12)), Duration.ofSeconds(1));
    bench.advance(Duration.ofSeconds(1));
    fake.countInput().pulse(345_678, 1_000.0);
    bench.advance(Duration.ofMinutes(6));
    assertThat(production.total()).hasToString("amount 3456.78");
  }

  @Test
  void a24edCountsThroughAnOutageAndItsWrap() {
    Card24edEmulator fake = new Card24edEmulator(1);
    VirtualLine line = bench.line(fake);
    fake.setCounter(5, (1 << 24) - 1_000);
    Device card = Device.on(Bus.over(line), fake.driverSpec());
    List<Production> all = Production.of(card, BigDecimal.ONE).buildEach();
    poller.addListener(reading -> all.forEach(each -> each.add(reading)));
    poller.poll(card, Duration.ofMinutes(1), "counters");
    bench.advance(Duration.ofSeconds(5));
    Injection outage = line.inject(Fault.lostReply());
    fake.input(5).pulse(1_440, 0.4);
    fake.input(6).pulse(7, 0.4);
    bench.advance(Duration.ofHours(1));
    outage.heal();
    bench.advance(Duration.ofMinutes(3));

    assertThat(all.get(5)).hasToString("24ed@1 counters[5]: amount 1440");
    assertThat(all.get(6)).hasToString("24ed@1 counters[6]: amount 7");
  }

  @ParameterizedTest
  @CsvSource({"0, 0, amount 0 to 62", "3, 5, amount 2 to 62", "500, 520, amount 20"})
  void anAnnouncedResetOfA24edIsAGapWhereItMayHide(int before, int after, String made) {
    Device card = Device.on(unopened, "24ed@1");
    Production production = Production.of(card, BigDecimal.ONE).point("counters[5]").build();
    Instant later = now.plusSeconds(60);
    production.add(Reading.of(card, Interval.of(now, now), Map.of("counters[5]", before)));
    production.expectReset();
    production.add(Reading.of(card, Interval.of(later, later), Map.of("counters[5]", after)));
    assertThat(production.total()).hasToString(made);
  }

  @Property(seed = "3", tries = 20)
  void a24edThatLosesItsPowerStaysWithinTheBounds(@ForAll long seed) {
    Random random = new Random(seed);
    try (Bench own = new Bench()) {
      Card24edEmulator fake = new Card24edEmulator(1);
      Device card = Device.on(Bus.over(own.line(fake)), fake.driverSpec());
      fake.setCounter(5, (1 << 24) - 1 - random.nextInt(30_000));
      Production production =
          Production.of(card, BigDecimal.valueOf(400)).point("counters[5]").build();
      own.advance(Duration.ofMinutes(2));
      production.add(card.read("counters[5]"));
      long made = 0;
      for (int burst = 0; burst < 30; burst++) {
        int pulses = random.nextInt(8_000);
        fake.input(5).pulse(pulses, 400.0);
        made += pulses;
        own.advance(Duration.ofMillis(pulses * 5L / 2 + 10));
        production.add(card.read("counters[5]"));
        if (random.nextInt(5) == 0) {
          fake.powerOff();
          fake.powerOn();
          own.advance(Duration.ofSeconds(2));
          production.add(card.read("counters[5]"));
        }
        assertThat(production.total().amount().longValueExact()).isEqualTo(made);
      }
    }
  }
}
