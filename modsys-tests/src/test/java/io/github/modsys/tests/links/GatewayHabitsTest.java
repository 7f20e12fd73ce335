package io.github.modsys.tests.links;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.modsys.Bus;
import io.github.modsys.DeadlinePassedException;
import io.github.modsys.Device;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.PollListener;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.Scan;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Gateway;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Drivers behind gateways that behave as real ones do, in virtual time. */
class GatewayHabitsTest {
  private static final String CURE = "-N 0 -W 200 -R 20";
  private static final Gateway CURED_MBUSD =
      Gateway.mbusd().retries(0).timeout(ofMillis(200)).pause(ofMillis(20));

  private final Bench bench = new Bench();
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake);

  @BeforeEach
  void setValues() {
    fake.setCount(1111);
    fake.setPreset1(5000);
  }

  static Stream<Gateway> gatewaysThatQueue() {
    return Stream.of(Gateway.mbusd(), CURED_MBUSD, Gateway.standard().timeout(ofSeconds(1)));
  }

  static Stream<IntUnaryOperator> wrongNumberings() {
    return Stream.of(number -> 0, number -> number + 1, number -> number - 1);
  }

  @ParameterizedTest
  @CsvSource({"4, 0", "6, 0", "4, 2", "6, 2"})
  void aGatewaysOwnExceptionsAndOldRepliesDoNotTurnTheCountIntoThePreset(int code, int retries) {
    Gateway gateway =
        Gateway.standard()
            .keepingReplies(ofMinutes(1))
            .withOwnExceptions(place -> Set.of(1, 3, 4).contains(place) ? code : 0);
    P211 counter = P211.on(Bus.builder(line.throughGateway(gateway)).retries(retries).open(), 240);
    List<Integer> presets = new ArrayList<>();

    catchThrowable(counter::count);
    catchThrowable(counter::count);
    for (int call = 0; call < 6; call++) {
      catchThrowable(() -> presets.add(counter.preset1()));
    }
    bench.advance(ofMinutes(2));
    presets.add(counter.preset1());

    assertThat(presets).containsOnly(5000);
  }

  @Test
  void aDamagedReplyThatTheGatewayCallsException4IsRetried() {
    P211 counter = counterOn(through(CURED_MBUSD), 240);
    var damage = line.inject(Fault.flippedBit().atRate(0.05, 1));

    for (int reading = 0; reading < 60; reading++) {
      assertThat(counter.count()).isEqualTo(1111);
    }
    assertThat(damage.strikes()).isGreaterThan(1);

    line.inject(Fault.flippedBit());
    assertThatThrownBy(counter::count).hasMessageContaining("gateway may have made this exception");
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 6})
  void aWriteThatTheGatewayAnswersItselfHasAnUnknownOutcome(int code) {
    Bus bus = through(Gateway.standard().withOwnExceptions(place -> place > 1 ? code : 0));

    assertThatThrownBy(() -> P211.on(bus, 240).setPreset1(7))
        .isInstanceOf(OutcomeUnknownException.class);
    assertThat(fake.preset1()).isEqualTo(7);
  }

  @ParameterizedTest
  @MethodSource("gatewaysThatQueue")
  void everyReadingOfAHealthyDeviceSucceedsBesideADeadOne(Gateway gateway) {
    Bus bus = through(gateway);
    for (int round = 0; round < 17; round++) {
      assertThatThrownBy(counterOn(bus, 9)::count).isInstanceOf(NoReplyException.class);
      assertThat(counterOn(bus, 240).count()).isEqualTo(1111);
    }
    assertThat(bus.statistics().get("p211@240").retries()).isZero();
  }

  @ParameterizedTest
  @MethodSource("gatewaysThatQueue")
  void aPolledDeviceKeepsMostOfItsReadingsBesideADeadOne(Gateway gateway) {
    Bus bus = through(gateway);
    Device healthy = counterOn(bus, 240).asDevice();
    List<Reading> readings = new ArrayList<>();
    try (Poller poller = new Poller()) {
      poller.addListener(
          new PollListener() {
            @Override
            public void onReading(Reading reading) {
              readings.add(reading);
            }
          });
      poller.poll(counterOn(bus, 9).asDevice(), ofSeconds(1), "count");
      poller.poll(healthy, ofSeconds(1), "count");
      bench.advance(ofMinutes(10));
    }
    assertThat(readings).hasSizeGreaterThan(550);
    assertThat(bus.statistics().get("p211@240").timeouts()).isZero();
  }

  @Test
  void theWaitIsLearntForAGatewayThatIsSlowerOrSaysNothing() {
    for (Gateway gateway :
        List.of(
            Gateway.standard().timeout(ofSeconds(1)).retries(3),
            Gateway.standard().timeout(ofSeconds(1)).silentOnTimeout())) {
      try (Bus bus = through(gateway)) {
        List<Throwable> failures = new ArrayList<>();
        for (int round = 0; round < 10; round++) {
          catchThrowable(counterOn(bus, 9)::count);
          failures.add(catchThrowable(counterOn(bus, 240)::count));
        }
        assertThat(failures.subList(2, 10)).containsOnlyNulls();
        assertThat(failures).allMatch(it -> it == null || it.getMessage().contains(CURE));
      }
    }
  }

  @Test
  void aQuickGatewayThatSaysNothingIsWaitedForOnlyOnce() {
    Bus bus = through(Gateway.standard().silentOnTimeout());
    catchThrowable(counterOn(bus, 9)::count);
    assertThat(counterOn(bus, 240).count()).isEqualTo(1111);
    Duration before = bench.elapsed();

    assertThatThrownBy(counterOn(bus, 9)::count).isInstanceOf(NoReplyException.class);

    assertThat(bench.elapsed().minus(before)).isBetween(ofMillis(900), ofSeconds(1));
  }

  @Test
  void aDeadDevicesErrorNamesItsWiresAndHowLongTheGatewayHeldUpTheOthers() {
    assertThatThrownBy(counterOn(through(Gateway.mbusd()), 9)::count)
        .hasMessageContainingAll("wires", "exception 0B", "all other devices had to wait", CURE);
    assertThat(line.transcript().requests()).hasSize(3 * 4);
  }

  @Test
  void aGatewayThatIsAlwaysTooLateIsBlamedAndTheWiresAreNot() {
    // So it looks when another client keeps the gateway busy with a dead device.
    P211 counter = counterOn(through(Gateway.standard().pause(ofSeconds(2))), 240);

    assertThatThrownBy(counter::count)
        .isInstanceOf(NoReplyException.class)
        .hasMessageContainingAll("answered after the timeout", CURE)
        .hasMessageNotContaining("wires");
  }

  @Test
  void aDeadlineThatPassesBehindADeadDeviceNamesTheGatewaysSettings() {
    Bus bus = through(Gateway.mbusd());
    for (int address : List.of(9, 240)) {
      assertThatThrownBy(() -> bus.within(ofMillis(500), counterOn(bus, address)::count))
          .isInstanceOf(DeadlinePassedException.class)
          .hasMessageContaining(CURE);
    }
    assertThat(counterOn(bus, 240).count()).isEqualTo(1111);
  }

  @Test
  void keyRIsReleasedWithoutWaitingForAGatewayThatSaysNothing() {
    P211 counter = counterOn(through(Gateway.standard().silentOnTimeout()), 240);
    line.inject(Fault.lostReply().when(request -> request[1] == 0x16).once());

    catchThrowable(counter::reset);

    assertThat(fake.isKeyRHeld()).isFalse();
    assertThat(bench.elapsed()).isLessThan(ofSeconds(2));
  }

  @Test
  void aRestartThatTheGatewayRepeatsIsWaitedOut() {
    Bus bus = Bus.over(line.throughGateway(Gateway.mbusd()));
    P211 counter = P211.builder(bus, 240).checkModel(false).build();

    counter.restart();

    assertThat(line.transcript().requests()).filteredOn(it -> it.contains("F0 7E")).hasSize(4);
    assertThat(counter.preset1()).isEqualTo(5000);
    assertThat(bus.statistics().get("p211@240").timeouts()).isZero();
  }

  @Test
  void mbusdCarriesAllButTheIdentityAndAScanNamesTheOptionForThat() {
    C113Emulator tachometer = line.connect(new C113Emulator(7));
    Bus bus = through(Gateway.mbusd());
    List<String> complaints = new ArrayList<>();
    Scan.Listener listener =
        new Scan.Listener() {
          @Override
          public void onProgress(int done, int total) {}

          @Override
          public void onUnreadable(int address, ModSysException failure) {
            complaints.add(address + ": " + failure.getMessage());
          }
        };

    assertThat(Scan.on(bus).addresses(6, 8).addListener(listener).run()).isEmpty();

    assertThat(complaints)
        .singleElement()
        .asString()
        .startsWith("7: ")
        .contains("checkmodel=false");
    C113.builder(bus, 7).checkModel(false).build().setPreset(0x01FFFF);
    assertThat(tachometer.preset()).isEqualTo(0x01FFFF);
    assertThat(counterOn(bus, 240).reset().after()).isZero();
  }

  @ParameterizedTest
  @MethodSource("wrongNumberings")
  void anAnswerUnderAnotherNumberIsNamedAsThat(IntUnaryOperator numbering) {
    assertThatThrownBy(counterOn(through(Gateway.standard().renumbering(numbering)), 240)::count)
        .hasMessageContaining("answered transaction 3 under the number " + numbering.applyAsInt(3))
        .hasMessageContaining("raw mode")
        .hasMessageNotContainingAny("wires", "timeout", "nothing heard");
  }

  private Bus through(Gateway gateway) {
    return Bus.over(line.throughGateway(gateway));
  }

  private static P211 counterOn(Bus bus, int address) {
    return P211.builder(bus, address).checkModel(false).build();
  }
}
