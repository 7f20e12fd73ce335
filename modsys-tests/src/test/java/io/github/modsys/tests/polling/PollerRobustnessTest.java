package io.github.modsys.tests.polling;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.PollHandle;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.Receipt;
import io.github.modsys.card24ed.Card24ed;
import io.github.modsys.card24ed.Card24edStatus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import io.github.modsys.tests.CapturedLog;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a poller tells of its polls, and that one poll's trouble stays its own. */
class PollerRobustnessTest {
  private final Bench bench = new Bench();
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake);
  private final Bus bus = Bus.over(line);
  private final P211 counter = P211.on(bus, 240);
  private final Poller poller = new Poller();

  static Stream<Throwable> faults() {
    return Stream.of(
        new NoClassDefFoundError("a/B"), new IOException("checked"), new StackOverflowError());
  }

  @ParameterizedTest
  @MethodSource("faults")
  void whateverADriverThrowsIsAFailedReadingAndTheOthersGoOn(Throwable fault) {
    Device broken = new ThrowingDevice(bus, fault);
    List<Reading> readings = new ArrayList<>();
    poller.addListener(readings::add);
    poller.poll(broken, ofMillis(100));
    poller.poll(counter.asDevice(), ofSeconds(1), "count");
    try (CapturedLog log = new CapturedLog("io.github.modsys.Poller")) {
      bench.advance(ofMillis(9_500));
      assertThat(log.lines("SEVERE")).singleElement().asString().contains("broken@1");
    }

    assertThat(readings).filteredOn(each -> each.failure().isEmpty()).hasSize(10);
    assertThat(readings).filteredOn(each -> each.device() == broken).hasSizeBetween(4, 12);
    assertThat(poller.latest(broken).orElseThrow().failure().orElseThrow())
        .hasMessageContaining(fault.toString());
  }

  @ParameterizedTest
  @CsvSource({"count,0", "count,700", "count,1400", "'',0", "'',450", "'',900", "'',1900"})
  void twentyDevicesThatLosePowerTogetherLeaveTheLineToAFasterNeighbour(String point, int phase) {
    String[] points = point.isEmpty() ? new String[0] : new String[] {point};
    List<P211Emulator> cabinet = new ArrayList<>();
    for (int address = 1; address <= 20; address++) {
      cabinet.add(line.connect(new P211Emulator(address)));
      poller.poll(Device.on(bus, "p211@" + address), ofSeconds(2), points);
    }
    List<Instant> read = new ArrayList<>();
    poller.poll(counter, ofMillis(250), (status, reading) -> read.add(reading.time()));
    bench.advance(ofSeconds(20).plusMillis(phase));
    read.subList(0, read.size() - 1).clear();

    cabinet.forEach(P211Emulator::powerOff);
    bench.advance(ofSeconds(120));

    assertThat(poller.latest()).filteredOn(each -> each.failure().isPresent()).hasSize(20);
    read.add(bus.now());
    for (int i = 1; i < read.size(); i++) {
      assertThat(Duration.between(read.get(i - 1), read.get(i))).isLessThan(ofMillis(1_500));
    }
  }

  @Test
  void pollingADriverAgainAddsAPollAndEachHandleControlsItsOwn() {
    List<Integer> others = new ArrayList<>();
    List<Integer> counts = new ArrayList<>();
    poller.poll(counter, ofSeconds(1), (status, reading) -> others.add(status.count()));
    PollHandle poll =
        poller.start(counter, ofSeconds(60), (status, reading) -> counts.add(status.count()));
    bench.advance(ofMillis(9_500));
    assertThat(counts).hasSize(1);

    poll.setPeriod(ofMillis(500));
    bench.advance(ofMillis(4_900));
    assertThat(counts).hasSize(1 + 10);

    poll.close();
    bench.advance(ofMillis(5_100));
    assertThat(counts).hasSize(1 + 10);
    assertThat(others).hasSize(20);
  }

  @Test
  void itTellsEachDevicesLatestReadingAndWhetherItIsOnline() {
    Device device = counter.asDevice();
    fake.setCount(42);
    poller.poll(device, ofSeconds(1), "count");
    assertThat(poller.latest(device)).isEmpty();
    assertThat(poller.isOnline(device)).isFalse();

    bench.advance(ofMillis(500));
    assertThat(poller.latest(counter.asDevice()).orElseThrow().digits("count")).isEqualTo(42);
    assertThat(poller.isOnline(device)).isTrue();

    fake.powerOff();
    bench.advance(ofSeconds(3));
    assertThat(poller.latest(device).orElseThrow().values()).isEmpty();
    assertThat(poller.isOnline(device)).isFalse();

    poller.remove(device);
    assertThat(poller.latest()).isEmpty();
  }

  @Test
  void a24edGivesItsOwnStatus() {
    Card24edEmulator emulated = new Card24edEmulator(3);
    Card24ed card = Card24ed.detect(Bus.over(bench.line(emulated)), 3);
    emulated.input(5).set(true);
    bench.advance(ofMillis(700));
    emulated.input(5).set(false);
    emulated.input(23).set(true);
    List<Card24edStatus> heard = new ArrayList<>();

    poller.poll(card, ofSeconds(60), (status, reading) -> heard.add(status));
    bench.advance(ofSeconds(5));

    assertThat(heard.get(0).inputs().active()).containsExactly(23);
    assertThat(heard.get(0).counters()).isEqualTo(card.counters());
    assertThat(heard.get(0).counters().get(5)).isEqualTo(1);
    assertThat(heard.get(0).timers().get(5)).isBetween(ofMillis(600), ofMillis(700));
  }

  private static final class ThrowingDevice extends Device {
    private final Throwable fault;

    ThrowingDevice(Bus bus, Throwable fault) {
      super(
          bus, "broken", OptionalInt.of(1), List.of(Point.flag("on", Point.Role.OTHER)), List.of());
      this.fault = fault;
    }

    @Override
    protected Map<String, Object> readPoints(List<Point> wanted) {
      throw undeclared(fault);
    }

    @Override
    protected Receipt writePoints(Map<String, Object> values) {
      throw undeclared(fault);
    }

    @Override
    protected Receipt performAction(String action) {
      throw undeclared(fault);
    }

    @SuppressWarnings("unchecked") // Throws a checked exception as Kotlin does.
    private static <T extends Throwable> RuntimeException undeclared(Throwable fault) throws T {
      throw (T) fault;
    }
  }
}
