package io.github.modsys.tests.polling;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.PollListener;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.p211.P211;
import io.github.modsys.p211.P211Registers;
import io.github.modsys.p211.P211Status;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Flow;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PollerTest implements PollListener {
  private final Bench bench = new Bench();
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake, new C113Emulator(7));
  private final Bus bus = Bus.over(line);
  private final Device counter = Device.on(bus, "p211@240");
  private final Device tachometer = Device.on(bus, "c113@7");
  private final Poller poller = new Poller();
  private final List<Reading> readings = new ArrayList<>();
  private final List<String> events = new ArrayList<>();

  @Override
  public void onReading(Reading reading) {
    readings.add(reading);
  }

  @Override
  public void onOnline(Device device) {
    events.add(device.id() + " online");
  }

  @Override
  public void onOffline(Device device, ModSysException failure) {
    events.add(device.id() + " offline");
  }

  @Override
  public void onPeriodMissed(Device device, Duration asked, Duration achieved) {
    events.add(device.id() + " every " + achieved.toMillis() + " ms, not " + asked.toMillis());
  }

  @Override
  public void onPeriodMet(Device device, Duration asked) {
    events.add(device.id() + " keeps its period");
  }

  @BeforeEach
  void listen() {
    poller.addListener(this);
  }

  @Test
  void eachDeviceIsPolledAtItsOwnPeriodForOnlyWhatIsAsked() {
    poller.poll(counter, ofMillis(200), "count");
    poller.poll(tachometer, ofSeconds(1));
    bench.advance(ofMillis(9_990));
    assertThat(readingsOf(counter)).hasSize(50).allMatch(each -> each.values().size() == 1);
    assertThat(readingsOf(tachometer)).hasSize(10);
    assertThat(line.transcript().requests())
        .filteredOn(request -> request.startsWith("F0 03"))
        .containsOnly("F0 03 07 E4 00 03 51 A9");
    assertThat(events).containsExactly("p211@240 online", "c113@7 online");
  }

  @Test
  void aNeighbourThatDiesKeepsNoOtherPollWaitingForMoreThanOneTry() {
    poller.poll(tachometer, ofMillis(100), "value");
    poller.poll(counter, ofMillis(130));
    bench.advance(ofSeconds(1));
    fake.powerOff();
    bench.advance(ofSeconds(30));
    List<Reading> living = readingsOf(tachometer);
    for (int i = 1; i < living.size(); i++) {
      assertThat(Duration.between(living.get(i - 1).time(), living.get(i).time()))
          .isLessThan(ofMillis(450));
    }
    assertThat(
            readingsOf(counter).stream()
                .flatMap(each -> each.failure().stream())
                .findFirst()
                .orElseThrow())
        .hasMessageContaining("3 tries");
  }

  @Test
  void aPollBetweenTwoTriesSitsThroughOnlyOneOfADyingNeighbours() {
    poller.poll(tachometer, ofMillis(100), "value");
    poller.poll(counter, ofMillis(100), "count");
    bench.advance(ofMillis(990));
    line.inject(Fault.flippedBit().once());
    fake.powerOff();
    bench.advance(ofSeconds(5));
    List<Reading> living = readingsOf(tachometer);
    for (int i = 1; i < living.size(); i++) {
      assertThat(Duration.between(living.get(i - 1).time(), living.get(i).time()))
          .isLessThan(ofMillis(800));
    }
    assertThat(events)
        .filteredOn(event -> event.endsWith("offline"))
        .containsExactly("p211@240 offline");
  }

  @Test
  void aPollThatWasHeldUpIsNotFollowedAtOnceByAnother() {
    poller.poll(tachometer, ofMillis(100), "value");
    poller.poll(counter, ofSeconds(1), "count");
    bench.advance(ofMillis(990));
    line.inject(Fault.lostReply().on(fake).once());
    bench.advance(ofSeconds(1));
    List<Reading> living = readingsOf(tachometer);
    List<Long> waits = new ArrayList<>();
    for (int i = 1; i < living.size(); i++) {
      waits.add(Duration.between(living.get(i - 1).time(), living.get(i).time()).toMillis());
    }
    int heldUp = waits.indexOf(Collections.max(waits));
    assertThat(waits.get(heldUp)).isGreaterThan(300);
    assertThat(waits.get(heldUp + 1)).isGreaterThanOrEqualTo(100);
  }

  @Test
  void theFirstProbeFollowsAFailedPollAtOnce() {
    poller.poll(counter, ofMillis(250), "count");
    bench.advance(ofMillis(990));
    readings.clear();
    line.inject(Fault.lostReply().times(3));
    bench.advance(ofSeconds(2));
    assertThat(readings.get(0).failure()).isPresent();
    assertThat(readings.get(1).failure()).isEmpty();
    assertThat(readings.get(1).taken().start()).isEqualTo(readings.get(0).time());
  }

  @Test
  void equalViewsArePolledSideBySideAndRemovedOneByOne() {
    Device twin = Device.on(bus, "p211@240");
    poller.poll(counter, ofSeconds(1), "count");
    poller.poll(twin, ofSeconds(5), "count");
    bench.advance(ofMillis(9_900));
    assertThat(readings).hasSize(10 + 2);
    poller.remove(twin);
    bench.advance(ofSeconds(10));
    assertThat(readings).hasSize(10 + 2 + 10);
  }

  @Test
  void aListenerMayUseTheDeviceWhosePollIsBetweenTwoTries() {
    fake.setCount(77);
    P211 direct = P211.on(bus, 240);
    List<Integer> presets = new ArrayList<>();
    poller.poll(C113.on(bus, 7), ofMillis(100), (status, reading) -> presets.add(direct.preset1()));
    poller.poll(counter, ofMillis(100), "count");
    line.inject(
        Fault.lateReply(ofMillis(350)).when(request -> request[3] == (byte) 0xE4).atRate(0.3, 1));
    bench.advance(ofSeconds(30));
    assertThat(presets).containsOnly(1_000);
    assertThat(readingsOf(counter))
        .extracting(each -> each.number("count").intValue())
        .containsOnly(77);
  }

  @Test
  void aPeriodThatADeadNeighboursProbesSpoilIsToldOnceAndSoIsItsRecovery() {
    fake.powerOff();
    poller.poll(counter, ofSeconds(1));
    poller.poll(tachometer, ofMillis(100), "value");
    bench.advance(ofMinutes(5));
    fake.powerOn();
    bench.advance(ofMinutes(5));
    assertThat(events).filteredOn(event -> event.endsWith("not 100")).hasSize(1);
    assertThat(events).filteredOn(event -> event.endsWith("keeps its period")).hasSize(1);
    assertThat(events).endsWith("c113@7 keeps its period");
  }

  @Test
  void aTypedListenerHearsOnlyItsOwnDevicesGoodReadings() {
    fake.setCount(1_250);
    List<P211Status<BigDecimal>> heard = new ArrayList<>();
    poller.poll(tachometer, ofSeconds(1));
    poller.poll(
        P211.on(bus, 240).withDecimals(2), ofSeconds(1), (status, reading) -> heard.add(status));
    bench.advance(ofMillis(1_500));
    fake.powerOff();
    bench.advance(ofSeconds(5));
    assertThat(heard)
        .extracting(status -> status.count().toString())
        .containsExactly("12.50", "12.50");
  }

  @Test
  void theGuidesTypedExamplesWork() {
    P211 counter = P211.on(bus, 240);
    List<Integer> counts = new ArrayList<>();
    poller.poll(counter, Duration.ofMillis(200), (status, reading) -> counts.add(status.count()));
    fake.setCount(7);
    bench.advance(ofMillis(150));
    assertThat(counts).containsExactly(7);

    P211Status<Integer> status = P211Status.of(500).with(P211Registers.RELAY_1, true);
    assertThat(status)
        .hasToString(
            "count=500, relay1=true, relay2=false, inputA=false, inputB=false, inhibit=false, resetInput=false");
  }

  @Test
  void aClosedBusIsForgottenThoughItsNextPollIsADayAway() {
    Bus other = Bus.over(bench.line(new P211Emulator(1)));
    poller.poll(Device.on(other, "p211@1"), Duration.ofDays(1));
    bench.advance(ofSeconds(1));
    assertThat(poller).hasToString("poller of [[p211@1]]");
    other.close();
    bench.advance(ofSeconds(1));
    assertThat(poller).hasToString("poller of []");
  }

  @Test
  void closingLetsARunningListenerFinish() throws Exception {
    CountDownLatch entered = new CountDownLatch(1);
    CountDownLatch closing = new CountDownLatch(1);
    CompletableFuture<Boolean> undisturbed = new CompletableFuture<>();
    poller.addListener(
        reading -> {
          entered.countDown();
          try {
            closing.await();
            undisturbed.complete(true);
          } catch (InterruptedException e) {
            undisturbed.complete(false);
          }
        });
    Link withoutTheBenchsScheduler =
        new ForwardingLink(bench.line(new P211Emulator(1))) {
          @Override
          public Optional<ScheduledExecutorService> scheduler() {
            return Optional.empty();
          }
        };
    poller.poll(Device.on(Bus.over(withoutTheBenchsScheduler), "p211@1"), ofSeconds(1));
    entered.await();
    Thread closer = new Thread(poller::close);
    closer.start();
    while (closer.isAlive() && closer.getState() != Thread.State.TIMED_WAITING) {
      Thread.yield();
    }
    closing.countDown();
    assertThat(undisturbed.get()).isTrue();
  }

  @Test
  void aSilentDeviceGivesFailuresNotOldValuesAndComesBack() {
    poller.poll(counter, ofMillis(200));
    bench.advance(ofSeconds(1));
    fake.powerOff();
    readings.clear();
    bench.advance(ofMinutes(1));
    assertThat(readings)
        .hasSizeBetween(15, 25)
        .allMatch(each -> each.failure().isPresent() && each.values().isEmpty());
    fake.powerOn();
    bench.advance(ofSeconds(5));
    assertThat(events).containsExactly("p211@240 online", "p211@240 offline", "p211@240 online");
    assertThat(readings.get(readings.size() - 1).flag("relay1")).isFalse();
  }

  @Test
  void aPeriodThatTheWireCannotMeetIsReportedOnce() {
    poller.poll(counter, ofMillis(20), "count");
    poller.poll(tachometer, ofSeconds(5), "value");
    bench.advance(ofSeconds(30));
    assertThat(events)
        .filteredOn(event -> event.contains("every"))
        .singleElement()
        .asString()
        .matches("p211@240 every [23][0-9] ms, not 20");
    assertThat(readingsOf(tachometer)).hasSizeBetween(6, 7);
  }

  @Test
  void directCallsGetTheirTurnAndAListenerThatThrowsHarmsNothing() {
    poller.addListener(reading -> counter.point("no such point"));
    poller.poll(counter, Duration.ZERO, "preset1");
    var write =
        bench
            .scheduler()
            .schedule(() -> counter.write(Map.of("preset1", 5)), 100, TimeUnit.MILLISECONDS);
    bench.advance(ofMillis(300));
    assertThat(write.isDone()).isTrue();
    assertThat(readings)
        .extracting(each -> each.number("preset1").intValue())
        .startsWith(1_000)
        .endsWith(5);
  }

  @Test
  void removingADeviceClosingThePollerAndClosingTheBusEachEndThePolls() {
    poller.poll(counter, ofSeconds(1));
    poller.poll(tachometer, ofSeconds(1));
    assertThat(poller.remove(Device.on(bus, "p211@5"))).isFalse();
    assertThat(poller.remove(P211.on(bus, 240).asDevice())).isTrue();
    bench.advance(ofMillis(500));
    bus.close();
    bench.advance(ofMinutes(1));
    assertThat(readings)
        .extracting(each -> each.device().id() + " " + each.failure().isPresent())
        .containsExactly("c113@7 false", "c113@7 true");

    poller.poll(Device.on(Bus.over(line), "p211"), ofSeconds(1));
    poller.close();
    bench.advance(ofMinutes(1));
    assertThat(readings).hasSize(2);
  }

  @Test
  void anUnknownPointIsRefusedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> poller.poll(counter, ofSeconds(1), "speed"))
        .withMessageContaining("count, preset1");
  }

  @Test
  void aSlowSubscriberGetsOnlyTheLatestOfEachDeviceAndDoesNotStallTheLine() {
    Queue<Runnable> deliveries = new ArrayDeque<>();
    List<Object> signals = new ArrayList<>();
    Flow.Subscription[] subscription = new Flow.Subscription[1];
    poller
        .readings(deliveries::add)
        .subscribe(
            new Flow.Subscriber<Reading>() {
              @Override
              public void onSubscribe(Flow.Subscription given) {
                subscription[0] = given;
                given.request(1);
              }

              @Override
              public void onNext(Reading reading) {
                signals.add(reading);
              }

              @Override
              public void onError(Throwable failure) {
                signals.add(failure);
              }

              @Override
              public void onComplete() {
                signals.add("complete");
              }
            });
    poller.poll(counter, ofMillis(200));
    poller.poll(tachometer, ofMillis(200));
    bench.advance(ofMillis(59_990));
    assertThat(readings).hasSize(600);
    assertThat(deliveries).hasSize(1);
    deliveries.remove().run();
    assertThat(signals).hasSize(1);
    subscription[0].request(Long.MAX_VALUE);
    poller.close();
    deliveries.remove().run();
    assertThat(signals).containsExactly(readings.get(598), readings.get(599), "complete");
  }

  @Test
  void withEightOf128DevicesDeadTheLivingKeepNineTenthsOfTheirRate() {
    VirtualLine crowded = bench.line();
    Bus shared = Bus.over(crowded);
    List<P211Emulator> fakes = new ArrayList<>();
    for (int address = 1; address <= 128; address++) {
      fakes.add(crowded.connect(new P211Emulator(address)));
      poller.poll(Device.on(shared, "p211@" + address), ofSeconds(1), "count");
    }
    long healthy = goodReadingsInTenMinutes();
    List<P211Emulator> dying = fakes.subList(60, 68);
    dying.forEach(P211Emulator::powerOff);
    assertThat(goodReadingsInTenMinutes()).isGreaterThan(healthy * 9 / 10);
    events.clear();
    dying.forEach(P211Emulator::powerOn);
    bench.advance(ofSeconds(20));
    assertThat(events).filteredOn(event -> event.endsWith("online")).hasSize(8);
  }

  private long goodReadingsInTenMinutes() {
    bench.advance(ofMinutes(1));
    readings.clear();
    bench.advance(ofMinutes(10));
    return readings.stream().filter(each -> each.failure().isEmpty()).count();
  }

  private List<Reading> readingsOf(Device device) {
    return readings.stream().filter(each -> each.device() == device).toList();
  }
}
