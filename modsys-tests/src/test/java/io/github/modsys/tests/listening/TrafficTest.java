package io.github.modsys.tests.listening;

import static io.github.modsys.emulators.spi.EmulatorProvider.emulator;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Exchange;
import io.github.modsys.LineFormat;
import io.github.modsys.Traffic;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.OtherMaster;
import io.github.modsys.emulators.VirtualLine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrafficTest {
  private final Bench bench = new Bench();
  private final List<Exchange> heard = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"9600,ODD,1000", "9600,EVEN,0", "1200,ODD,500", "115200,NONE,4000"})
  void findsTheFormat(int baud, LineFormat.Parity parity, int period) {
    VirtualLine line = bench.line();
    LineFormat format = LineFormat.of(baud, parity);
    line.otherMaster(ofMillis(period)).format(format).read(9, 0x10, 1);
    Traffic traffic = Traffic.on(Bus.over(line));

    traffic.follow(ofSeconds(400), heard::add);

    assertThat(traffic.format()).contains(format);
    assertThat(heard).first().hasToString("address 9: read 1 register at 0x10: no reply");
    assertThat(line.transcript().requests()).isEmpty();
  }

  @Test
  void tellsEachKindOfExchangeInWords() {
    VirtualLine line = bench.line(emulator("p211@240,count=1029"));
    line.otherMaster(ofMillis(500))
        .request(new byte[] {(byte) 240, 0x11})
        .read(240, 0x7E4, 2)
        .request(new byte[] {(byte) 240, 0x10, 0x0B, (byte) 0xB8, 0, 2, 4, 0, 5, 0, 0})
        .request(new byte[] {(byte) 240, 0x04, 0, 0, 0, 1});

    Traffic.on(Bus.over(line)).follow(ofMillis(1_900), heard::add);

    assertThat(heard.stream().map(Exchange::toString))
        .endsWith(
            "address 240: read identity: P211, version 0, 2004-07-12",
            "address 240: read 2 registers at 0x7E4: 04 05 00 00",
            "address 240: write 2 registers at 0xBB8: done",
            "address 240: read 1 input register at 0x0: refused (exception 1, unknown function)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p211@240", "c113@240"})
  void aLookHearsAMasterThatAsksOnceASecond(String device) {
    for (int phase = 0; phase < 1_000; phase += 130) {
      Bench own = new Bench();
      VirtualLine line = own.line(emulator(device));
      line.otherMaster(ofSeconds(1)).read(240, 0x148, 2);
      own.advance(ofMillis(phase));

      assertThatThrownBy(Traffic.on(Bus.over(line))::requireNoOtherMaster)
          .isInstanceOf(BadReplyException.class)
          .hasMessageContainingAll("Another master", "modsys listen");
      assertThat(line.transcript().requests()).isEmpty();
    }
  }

  @Test
  void aLookAtASilentLineTakesAboutTwoSeconds() {
    Traffic.on(Bus.over(bench.line(emulator("p211@240")))).requireNoOtherMaster();

    assertThat(bench.elapsed()).isBetween(ofSeconds(2), ofMillis(2_600));
  }

  @Test
  void aBusThatMeetsAnotherMastersRequestsNamesThatCause() {
    VirtualLine line = bench.line(emulator("p211@240,count=7"));
    Bus bus = Bus.over(line);
    Device counter = Device.on(bus, "p211@240");
    counter.read("count");
    OtherMaster plc = line.otherMaster(ofMillis(200)).read(240, 0xBB8, 2);
    bench.advance(ofMillis(100));

    for (Device device : List.of(counter, Device.on(bus, "p211@3"))) {
      assertThatThrownBy(() -> device.read("count"))
          .hasMessageContainingAll("Another master", "F0 03 0B B8 00 02 53 2B", "modsys listen");
    }
    plc.stop();
    bench.advance(ofSeconds(1));
    counter.tryRead("count");
    bench.advance(ofSeconds(11));
    assertThat(counter.read("count").digits("count")).isEqualTo(7);
  }

  @Test
  void noiseIsNoMaster() {
    VirtualLine line = bench.line(emulator("p211@240"));
    line.inject(Fault.endlessBytes());

    Traffic.on(Bus.over(line)).requireNoOtherMaster();

    assertThat(bench.elapsed()).isLessThan(ofSeconds(6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRecordingReplaysWhetherOrNotItHoldsALook(boolean looked, @TempDir Path folder) {
    Path file = folder.resolve("line.txt");
    try (Bus bus = Bus.builder(bench.line(emulator("p211@240,count=7"))).record(file).open()) {
      if (looked) {
        Traffic.on(bus).requireNoOtherMaster();
      }
      Device.on(bus, "p211@240").read();
    }

    try (Bus replay = Bus.open("replay:" + file)) {
      Traffic.on(replay).requireNoOtherMaster();
      assertThat(Device.on(replay, "p211@240").read().digits("count")).isEqualTo(7);
    }
  }

  @Test
  void aRecordingOfTrafficReplaysWithItsFormatAndFaults(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("line.txt");
    VirtualLine line = bench.line(emulator("c113@7,value=12"));
    line.otherMaster(ofMillis(150)).read(7, 0x148, 2).read(7, 0x150, 2);
    line.inject(Fault.lateReply(ofMillis(400)).atRate(0.05, 1));
    try (Bus bus = Bus.builder(line).record(file).open()) {
      Traffic.on(bus).follow(ofSeconds(20), heard::add);
    }
    List<Exchange> replayed = new ArrayList<>();

    try (Bus replay = Bus.open("replay:" + file)) {
      Traffic traffic = Traffic.on(replay);
      traffic.follow(ofSeconds(3_600), replayed::add);
      assertThat(traffic.format()).hasValueSatisfying(f -> assertThat(f).hasToString("9600 8E1"));
    }

    assertThat(replayed).hasSizeGreaterThan(150).hasToString(heard.toString());
    assertThat(Files.readAllLines(file)).filteredOn(text -> text.contains(" call ")).hasSize(1);
  }
}
