package io.github.modsys.tests.listening;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.NoReplyException;
import io.github.modsys.Poller;
import io.github.modsys.PortException;
import io.github.modsys.Reading;
import io.github.modsys.Warning;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.OtherMaster;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.production.Production;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Polling on a bus that only listens. */
class ListeningPollerTest {
  private static final int COUNT = 0x7E4;
  private static final int PRESET_1 = 0xBB8;

  private final P211Emulator fake = new P211Emulator(240);
  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line(fake);
  private final Bus bus = Bus.builder(line).listenOnly().open();
  private final Device counter = Device.on(bus, "p211@240");
  private final Poller poller = new Poller();
  private final List<Reading> readings = new ArrayList<>();

  @BeforeEach
  void collect() {
    poller.addListener(readings::add);
  }

  @AfterEach
  void nothingWasSent() {
    poller.close();
    assertThat(line.transcript().requests()).isEmpty();
  }

  @Test
  void eachCycleOfASlowerMasterIsOneReadingUntilItStops() {
    poller.poll(counter, ofMillis(100));
    bench.advance(ofMillis(2_500));
    OtherMaster plc = line.otherMaster(ofSeconds(1)).read(240, COUNT, 2).read(240, PRESET_1, 2);
    bench.advance(ofMillis(19_500));
    plc.stop();
    bench.advance(ofSeconds(6));

    // The first cycle only shows what the master asks for.
    assertThat(readings).hasSize(19 + 1);
    assertThat(readings.subList(0, 19))
        .allSatisfy(each -> assertThat(each.values()).containsOnlyKeys("count", "preset1"))
        .allSatisfy(each -> assertThat(each.taken().length()).isLessThan(ofMillis(200)))
        .extracting(Reading::time)
        .doesNotHaveDuplicates();
    assertThat(readings.get(19).failure()).containsInstanceOf(NoReplyException.class);
  }

  @Test
  void aLongPeriodGetsTheNewestValueWithItsExactTime() {
    line.otherMaster(ZERO).read(240, COUNT, 2).read(240, PRESET_1, 2);
    poller.poll(counter, ofMinutes(1), "count");
    bench.advance(ofSeconds(59));
    fake.setCount(42);
    bench.advance(ofSeconds(2));

    assertThat(readings).extracting(each -> each.digits("count")).containsExactly(0L, 42L);
    assertThat(readings.get(1).taken().length()).isLessThan(ofMillis(150));
  }

  @Test
  void aPointThatIsAskedForRarelyIsNeitherRepeatedNorWaitedFor() {
    OtherMaster plc = line.otherMaster(ZERO).read(240, PRESET_1, 4);
    for (int i = 0; i < 99; i++) {
      plc.read(240, COUNT, 2);
    }
    poller.poll(counter, ofMillis(250));
    bench.advance(ofSeconds(30));

    long cycles = 30_000 / (100 * 28);
    assertThat(readings)
        .hasSizeGreaterThan(110)
        .allMatch(each -> each.values().containsKey("count"));
    assertThat(readings.stream().filter(each -> each.values().containsKey("preset1")).count())
        .isBetween(cycles - 3, cycles + 1);
  }

  @Test
  void manyDevicesInAnyOrderAndADeadOneKeepTheMastersPace() {
    OtherMaster plc = line.otherMaster(ofSeconds(1)).timeout(ofMillis(100)).read(99, COUNT, 2);
    poller.poll(Device.on(bus, "p211@99"), ofMillis(200));
    for (int address = 1; address <= 20; address++) {
      line.connect(new P211Emulator(address));
      plc.read(address, COUNT, 2);
      poller.poll(Device.on(bus, "p211@" + (21 - address)), ofMillis(200));
    }
    bench.advance(ofSeconds(10));
    readings.clear();
    bench.advance(ofSeconds(10));

    assertThat(readings).filteredOn(each -> each.failure().isEmpty()).hasSize(200);
  }

  @Test
  void aNewPollDoesNotRepeatWhatTheOldOneGave() {
    OtherMaster plc = line.otherMaster(ofMillis(200)).read(240, COUNT, 2);
    poller.poll(counter, ZERO);
    bench.advance(ofSeconds(3));
    plc.stop();
    bench.advance(ofSeconds(1));
    readings.clear();

    poller.poll(counter, ZERO);
    bench.advance(ofSeconds(6));

    assertThat(readings).singleElement().matches(each -> each.failure().isPresent());
  }

  @Test
  void productionWarnsUntilTheMasterReadsThePresetOfItsCycle() {
    Production production = Production.of(counter, BigDecimal.TEN).cycle("preset1").build();
    List<Optional<Warning>> warnings = new ArrayList<>();
    poller.addListener(reading -> warnings.add(production.update(reading).warning()));
    OtherMaster plc = line.otherMaster(ofMillis(200)).read(240, COUNT, 2);
    poller.poll(counter, ofMillis(100));
    bench.advance(ofSeconds(9));
    assertThat(warnings).isNotEmpty().allMatch(Optional::isEmpty);

    bench.advance(ofSeconds(5));
    warnings.clear();
    bench.advance(ofSeconds(1));
    assertThat(warnings)
        .isNotEmpty()
        .allSatisfy(each -> assertThat(each).get().asString().contains("no value of preset1"));

    plc.read(240, PRESET_1, 2);
    bench.advance(ofSeconds(1));
    fake.inputA().pulse(5, 5.0);
    warnings.clear();
    bench.advance(ofSeconds(5));
    assertThat(warnings).isNotEmpty().allMatch(Optional::isEmpty);
    assertThat(production.total().amount()).isEqualByComparingTo("5");
  }

  @Test
  void aMasterThatStopsAskingDoesNotShowThatTheMachineIsOff() {
    Production production = Production.of(counter, BigDecimal.TEN).idleWhenSilent().build();
    poller.addListener(production::update);
    OtherMaster plc = line.otherMaster(ofMillis(200)).read(240, COUNT, 2);
    poller.poll(counter, ofMillis(100));
    bench.advance(ofSeconds(5));
    plc.stop();
    bench.advance(ofSeconds(30));

    assertThat(poller.isOnline(counter)).isFalse();
    assertThat(production.isSwitchedOff()).isFalse();
  }

  @Test
  void pollingGoesOnAfterTheAdapterWasUnplugged() {
    line.otherMaster(ofMillis(200)).read(240, COUNT, 2);
    poller.poll(counter, ofMillis(500));
    bench.advance(ofSeconds(3));
    line.inject(Fault.unplugged());
    bench.advance(ofSeconds(3));
    assertThat(poller.latest(counter).flatMap(Reading::failure))
        .containsInstanceOf(PortException.class);

    line.heal();
    bench.advance(ofSeconds(5));
    assertThat(poller.isOnline(counter)).isTrue();
  }
}
