package io.github.modsys.tests.production;

import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.RESET_WHEN_ON;
import static io.github.modsys.emulators.P211Parameter.STOP_WHILE_ON;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Interval;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Injection;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.P211Key;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211;
import io.github.modsys.production.Activity;
import io.github.modsys.production.Gap;
import io.github.modsys.production.Production;
import io.github.modsys.production.Run;
import io.github.modsys.production.Tally;
import io.github.modsys.production.Update;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary events at an emulated counter that is polled each 250 ms, and what they make. */
class PlantEventsTest {
  private final Bench bench = new Bench();
  private final Poller poller = new Poller();
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake);
  private final DecimalP211 counter = P211.on(Bus.over(line), 240).withDecimals(2);
  private final Device device = counter.asDevice();
  private final Production.Builder settings = Production.of(device, new BigDecimal("1.2"));
  private final List<Gap> gaps = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private final List<Interval> stops = new ArrayList<>();
  private final List<BigDecimal> distrusted = new ArrayList<>();
  private Production production = settings.build();
  private boolean down;

  @AfterEach
  void close() {
    poller.close();
    bench.close();
  }

  private void follow(Production.Builder builder) {
    production = builder.build();
    poller.addListener(this::take);
    poller.poll(device, ofMillis(250), "count", "preset1");
    bench.advance(ofSeconds(2));
  }

  private void take(Reading reading) {
    if (!down) {
      Update update = production.update(reading);
      update.gap().ifPresent(gaps::add);
      update.endedRun().ifPresent(runs::add);
      update.endedStop().ifPresent(stops::add);
      update.warning().ifPresent(warning -> distrusted.add(reading.number("count")));
    }
  }

  /** Feeds at 1 m/s, and then stands for three seconds. */
  private void feed(int centimetres) {
    fake.inputA().pulse(centimetres, 100.0);
    bench.advance(ofMillis(10L * centimetres + 3_000));
  }

  private void resetByHand() {
    fake.panel().press(P211Key.R);
    bench.advance(ofSeconds(3));
  }

  private void whileDown(Runnable event) {
    String saved = production.save();
    down = true;
    event.run();
    production = settings.build();
    production.restore(saved);
    down = false;
    bench.advance(ofSeconds(3));
  }

  private void night() {
    fake.powerOff();
    bench.advance(ofHours(2));
    fake.powerOn();
    bench.advance(ofSeconds(30));
  }

  private void assertExactly(String total) {
    assertThat(production.total()).hasToString(total);
    assertThat(gaps).isEmpty();
  }

  @Test
  void aLengthThatIsLoadedJustAfterAPieceEndsCostsNoPiece() {
    fake.configure(fake.config().with(STOP_WHILE_ON, 1));
    fake.setPreset1(300);
    follow(settings.cycle("preset1"));
    for (int piece = 0; piece < 100; piece++) {
      int length = fake.preset1();
      fake.inputA().pulse(length, 100.0);
      bench.advance(ofMillis(10L * length + 50));
      fake.setPreset1(800 - length);
      bench.advance(ofSeconds(2));
      fake.panel().press(P211Key.R);
      bench.advance(ofMillis(7L * piece));
    }
    bench.advance(ofSeconds(3));

    assertExactly("pieces 100, amount 400.00");
    assertThat(runs).hasSize(100);
    assertThat(runs)
        .allSatisfy(
            run ->
                assertThat(run.made())
                    .hasToString("pieces 1, amount " + run.preset().orElseThrow()));
  }

  @Test
  void aCountThatIsTornAtACarryIsDistrustedAndMakesNothing() {
    fake.configure(fake.config().with(RELAY_TIME, 0.1).with(RESET_WHEN_ON, 1));
    fake.setPreset1(1_200);
    fake.setCount(900);
    fake.setTornCarries(1);
    follow(settings.cycle("preset1"));
    feed(400);

    assertExactly("pieces 1, amount 4.00");
    assertThat(distrusted).containsExactly(new BigDecimal("12.79"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aResetJustBeforeThePresetIsNoPieceThoughAPollIsInFlight(boolean oneCall) {
    fake.setCount(990);
    follow(settings.cycle("preset1"));
    down = true;
    Reading inFlight = device.read("count", "preset1");
    if (oneCall) {
      production.reset(counter::reset);
      production.add(inFlight);
    } else {
      production.expectReset();
      production.add(inFlight);
      counter.reset();
    }
    down = false;
    bench.advance(ofSeconds(3));

    assertExactly("amount 0.00");
  }

  @Test
  void aResetIsNoCertainPieceThoughSeveralEarlierReadingsComeAfterIt() {
    fake.setCount(880);
    follow(settings.cycle("preset1"));
    down = true;
    fake.inputA().pulse(110, 100.0);
    List<Reading> queued = new ArrayList<>();
    while (fake.count() < 990) {
      bench.advance(ofMillis(250));
      queued.add(device.read("count", "preset1"));
    }
    production.reset(counter::reset);
    assertThat(queued).hasSizeGreaterThan(2).allSatisfy(production::add);
    down = false;
    bench.advance(ofSeconds(3));

    assertThat(production.total().pieces()).isZero();
    assertThat(production.total().amount()).isEqualTo("1.10");
  }

  @Test
  void anOlderCountAfterAPowerCutIsAGap() {
    fake.setPowerLoss(40);
    follow(settings);
    feed(200);
    fake.powerOff();
    bench.advance(ofSeconds(1));
    fake.powerOn();
    bench.advance(ofSeconds(10));
    feed(200);

    assertThat(fake.count()).isEqualTo(360);
    assertThat(new BigDecimal("4.00"))
        .isBetween(production.total().amount(), production.total().amountAtMost());
    assertThat(gaps).hasSize(1);
  }

  @Test
  void theEmulatorTakesBothFaultsAsText() {
    P211Emulator typed =
        (P211Emulator) EmulatorProvider.emulator("p211,count=1000,torn=1,powerloss=40");
    P211 driver = P211.on(Bus.over(bench.line(typed)), 240);
    assertThat(driver.count()).isEqualTo(1_000);
    typed.setCount(1_030);
    assertThat(List.of(driver.count(), driver.count())).containsExactly(1_279, 1_030);
    typed.powerOff();
    typed.powerOff();
    assertThat(typed.count()).isEqualTo(990);
  }

  @Test
  void aPullBackDuringAnOutageIsNoReset() {
    fake.setCount(400_000);
    follow(settings);
    whileDown(
        () -> {
          fake.setCount(399_980);
          bench.advance(ofHours(1));
        });

    assertThat(production.total().amount()).isEqualTo("-0.20");
    assertThat(runs).isEmpty();
  }

  @Test
  void aCardThatLostItsPowerWithTheComputerMayHaveCaughtUp() {
    Card24edEmulator card = new Card24edEmulator(1);
    Device inputs = Device.on(Bus.over(bench.line(card)), card.driverSpec());
    Production.Builder pulses = Production.of(inputs, BigDecimal.TEN).point("counters[0]");
    Production before = pulses.build();
    before.add(inputs.read("counters[0]"));
    card.input(0).pulse(80, 4.0);
    bench.advance(ofSeconds(21));
    before.add(inputs.read("counters[0]"));
    card.powerOff();
    card.powerOn();
    bench.advance(ofSeconds(5));
    card.input(0).pulse(228, 4.0);
    bench.advance(ofMinutes(1));
    Production after = pulses.build();
    after.restore(before.save());

    assertThat(after.add(inputs.read("counters[0]")).map(Gap::cause))
        .hasValue(Gap.Cause.ROLLED_BACK);
    assertThat(after.total().amount()).isEqualTo("228");
    assertThat(after.total().amountAtMost()).isGreaterThan(new BigDecimal(308));
  }

  @Test
  void pulsesThatArriveWhileKeyRIsHeldAreAGap() {
    follow(Production.of(device, new BigDecimal("120")));
    ModSystemsDevice.on(device.bus(), 240, fake.format()).maskWrite(0x7E8, 0xFFFE, 1);
    fake.inputA().pulse(60_000, 10_000.0);
    bench.advance(ofSeconds(9));

    assertThat(production.total().amount()).isZero();
    assertThat(production.total().amountAtMost()).isGreaterThan(new BigDecimal("600.00"));
    assertThat(gaps).extracting(Gap::cause).containsOnly(Gap.Cause.KEY_HELD);
  }

  @Test
  void aNightInMidPieceMakesNothing() {
    fake.setPreset1(500);
    follow(settings.cycle("preset1"));
    feed(230);
    night();

    assertExactly("amount 2.30");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNightAtTheStartOfAPieceNeedsTheSetting(boolean idle) {
    fake.setPreset1(500);
    follow((idle ? settings.idleWhenSilent() : settings).cycle("preset1"));
    night();

    assertThat(production.total().isExact()).isEqualTo(idle);
  }

  @Test
  void aWinderThatCoastsAndIsResetByHandIsExact() {
    follow(settings.cycle("preset1"));
    for (int roll = 0; roll < 3; roll++) {
      feed(1_030);
      resetByHand();
    }

    assertExactly("pieces 3, amount 30.90");
    assertThat(distrusted).isEmpty();
  }

  @Test
  void eachRollThatEndsWithAResetAtRestIsARun() {
    follow(settings);
    for (int length : new int[] {1_200, 20, 750}) {
      feed(length);
      resetByHand();
    }

    assertExactly("amount 19.70");
    assertThat(runs)
        .extracting(run -> run.made().toString())
        .containsExactly("amount 12.00", "amount 0.20", "amount 7.50");
    assertThat(runs.get(0).end()).hasValue(runs.get(1).start());
    assertThat(distrusted).isEmpty();
  }

  @Test
  void aMachineThatStopsAtItsPresetMakesOnePieceWhileTheProgramIsDown() {
    fake.configure(fake.config().with(STOP_WHILE_ON, 1));
    fake.setPreset1(100);
    follow(settings.cycle("preset1").stopsAtPreset());
    whileDown(() -> feed(6_000));

    assertExactly("pieces 1, amount 1.00");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void tenResetsByTheProgramAtThePresetAreExact(boolean oneCall) {
    fake.configure(fake.config().with(STOP_WHILE_ON, 1));
    follow(settings.cycle("preset1"));
    for (int piece = 0; piece < 10; piece++) {
      if (oneCall) {
        production.reset(counter::reset);
      } else {
        production.expectReset();
        counter.reset();
      }
      fake.inputA().pulse(1_000, 100.0);
      bench.advance(ofMillis(10_400 + 37L * piece));
    }

    assertExactly("pieces 10, amount 100.00");
  }

  @Test
  void aPeriodHasItsStopsAndItsTimeOfEachActivity() {
    follow(settings.stoppedAfter(ofSeconds(30)));
    production.closePeriod();
    feed(2_000);
    assertThat(production.activity()).isEqualTo(Activity.RUNNING);
    bench.advance(ofSeconds(57));
    assertThat(production.activity()).isEqualTo(Activity.STOPPED);
    assertThat(stops).isEmpty();
    Instant stoppedSince = production.activitySince().orElseThrow();
    feed(1_700);
    Injection outage = line.inject(Fault.lostReply());
    bench.advance(ofSeconds(40));
    assertThat(production.activity()).isEqualTo(Activity.UNKNOWN);
    outage.heal();
    feed(700);

    assertThat(stops)
        .singleElement()
        .satisfies(stop -> assertThat(stop.start()).isEqualTo(stoppedSince));
    assertThat(stops.get(0).length()).isCloseTo(ofSeconds(60), ofMillis(500));
    Tally period = production.closePeriod();
    assertThat(period.time(Activity.STOPPED)).isEqualTo(stops.get(0).length());
    assertThat(period.time(Activity.UNKNOWN)).isBetween(ofSeconds(40), ofSeconds(48));
    assertThat(Stream.of(Activity.values()).map(period::time).reduce(Duration.ZERO, Duration::plus))
        .isCloseTo(ofSeconds(150), ofMillis(300));
  }

  @Test
  void aRunAndAStopSurviveARestart() {
    follow(settings);
    feed(500);
    bench.advance(ofMinutes(2));
    whileDown(() -> bench.advance(ofMinutes(1)));
    feed(300);
    resetByHand();

    assertThat(stops)
        .singleElement()
        .satisfies(stop -> assertThat(stop.length()).isCloseTo(ofSeconds(123), ofMillis(500)));
    assertThat(production.total().time(Activity.UNKNOWN)).isCloseTo(ofSeconds(60), ofMillis(500));
    assertThat(runs)
        .singleElement()
        .satisfies(run -> assertThat(run.made()).hasToString("amount 8.00"));
  }
}
