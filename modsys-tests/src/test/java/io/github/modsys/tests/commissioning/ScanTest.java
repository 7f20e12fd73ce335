package io.github.modsys.tests.commissioning;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.Scan;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.p211.P211;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ScanTest {
  private final Bench bench = new Bench();
  private final P211Emulator first = new P211Emulator(1);
  private final VirtualLine line = bench.line(first, new C113Emulator(7), new P211Emulator(255));
  private final Bus bus = Bus.over(line);
  private final Map<Integer, String> unreadable = new TreeMap<>();
  private final Scan.Listener listener =
      new Scan.Listener() {
        @Override
        public void onProgress(int done, int total) {}

        @Override
        public void onUnreadable(int address, ModSysException failure) {
          unreadable.put(address, failure.getMessage());
        }
      };

  @Test
  void allAddressesInBothParitiesTakeAtMost45SecondsOfTheWire() {
    line.inject(Fault.echo());
    List<Integer> progress = new ArrayList<>();
    List<Scan.Found> found =
        Scan.on(bus).addListener((done, total) -> progress.add(total - done)).run();
    assertThat(found)
        .extracting(each -> each.address() + " " + each.format() + " " + each.identity().model())
        .containsExactly("1 9600 8O1 P211", "7 9600 8E1 C113", "255 9600 8O1 P211");
    assertThat(progress).hasSize(510).startsWith(509).endsWith(0);
    assertThat(bench.elapsed()).isLessThan(Duration.ofSeconds(45));
    assertThat(bus.statistics()).isEmpty();
  }

  @Test
  void otherSpeedsAreTriedOnRequest() {
    line.connect(EmulatorProvider.emulator("p211@5,baud=1200"));
    assertThat(Scan.on(bus).addresses(4, 6).run()).isEmpty();
    assertThat(Scan.on(bus).addresses(4, 6).speeds(9600, 1200).run())
        .singleElement()
        .asString()
        .startsWith("address 5, 1200 8O1: P211");
  }

  @Test
  void aSlowDeviceNeedsALongerTry() {
    line.inject(Fault.lateReply(ofMillis(100)));
    assertThat(Scan.on(bus).addresses(1, 3).run()).isEmpty();
    assertThat(Scan.on(bus).addresses(1, 3).timeout(ofMillis(150)).run()).hasSize(1);
  }

  @Test
  void behindAGatewayEachAddressIsAskedOnceAndGetsAWholeTimeout() {
    bus.close();
    Link gateway =
        new ForwardingLink(line) {
          @Override
          public Carries carries() {
            return Carries.MODBUS_FRAMES;
          }
        };
    line.inject(Fault.lateReply(ofMillis(200)));
    Scan scan = Scan.on(Bus.builder(gateway).gap(ofMillis(5)).open()).addresses(1, 3);

    assertThat(scan.speeds(9600, 1200).run()).extracting(Scan.Found::address).containsExactly(1);
    assertThat(line.transcript().requests()).filteredOn(each -> each.startsWith("02")).hasSize(1);
  }

  @Test
  void cancellingReturnsWhatWasFoundSoFar() {
    Scan scan = Scan.on(bus);
    assertThat(scan.addListener((done, total) -> scan.cancel()).run()).hasSize(1);
    assertThat(line.transcript().requests()).allMatch(request -> request.startsWith("01 "));
  }

  @Test
  void aGarbledAnswerIsReportedAndNotListed() {
    line.inject(Fault.flippedBit().on(first));
    assertThat(Scan.on(bus).addresses(1, 3).addListener(listener).run()).isEmpty();
    assertThat(unreadable).containsOnlyKeys(1);
  }

  @Test
  void twoCountersWhoseIdentitiesPassForOneAreToldApart() {
    line.connect(new P211Emulator(1)).ignoreFunction(0x11); // As if both were in unison.
    assertThat(Scan.on(bus).addresses(1, 3).addListener(listener).run()).isEmpty();
    assertThat(unreadable.get(1)).contains("two devices seem to share address 1");
  }

  @Test
  void soAreTwoThatAnswerOneAfterTheOther() {
    P211Emulator slower = line.connect(new P211Emulator(1));
    slower.setCount(5);
    line.inject(Fault.lateReply(ofMillis(5)).on(slower));
    assertThat(Scan.on(bus).addresses(1, 3).addListener(listener).run()).isEmpty();
    assertThat(unreadable.get(1)).contains("two devices");
  }

  @Test
  void aLinkThatPassesAnyParityHasNoneStated() {
    Link pty =
        new ForwardingLink(line) {
          @Override
          public void setFormat(LineFormat format) {
            super.setFormat(LineFormat.of(format.baud(), LineFormat.Parity.EVEN));
          }
        };
    assertThat(Scan.on(bus).addresses(7, 7).run().get(0).parity()).contains(LineFormat.Parity.EVEN);
    assertThat(Scan.on(bus).addresses(1, 1).run().get(0).parity()).contains(LineFormat.Parity.ODD);
    bus.close();

    Scan.Found found = Scan.on(Bus.over(pty)).addresses(7, 7).run().get(0);

    assertThat(found.parity()).isEmpty();
    assertThat(found.spec()).contains("c113@7");
  }

  @Test
  void aScanDoesNotOpenTheFence() {
    P211 counter = P211.on(bus, 1);
    counter.identity();
    line.inject(Fault.lateReply(ofMillis(1_300)).once());
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    Scan.on(bus).addresses(1, 1).run();
    assertThat(counter.preset1()).isEqualTo(1_000);
  }
}
