package io.github.modsys.j2mod.map;

import static io.github.modsys.j2mod.map.NumberType.FLOAT32;
import static io.github.modsys.j2mod.map.NumberType.INT32;
import static io.github.modsys.j2mod.map.NumberType.UINT16;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.LineFormat;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MapDeviceTest {
  private static final LineFormat FORMAT = LineFormat.of(19_200, LineFormat.Parity.EVEN);

  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line();
  private final Bus bus = Bus.over(line);
  @TempDir private Path folder;
  private MapEmulator fake;
  private Device device;

  @Test
  void theGuidesExamplesWork() {
    Bus bus = busWithAMeter(RegisterMap.read(MapFileTest.guidesMap(folder)));
    RegisterMap map =
        RegisterMap.builder()
            .add(MapPoint.input("energy", 72, NumberType.FLOAT32).decimals(2).unit("kWh"))
            .add(MapPoint.input("voltage", 74, NumberType.UINT16).scale(new BigDecimal("0.1")))
            .add(MapPoint.coil("relay", 0).writable())
            .build();
    Device meter = map.on(bus, 20, LineFormat.of(19_200, LineFormat.Parity.EVEN));
    BigDecimal volts = meter.read().number("voltage");
    meter.write(Map.of("relay", true));

    assertThat(volts).isEqualTo("230.4");
    assertThat(
            Device.on(
                    bus,
                    "modbus@20,map=" + MapFileTest.guidesMap(folder) + ",baud=19200,parity=even")
                .read())
        .hasToString("modbus@20: energy=0.00, voltage=230.4, limit=0, relay=true");
  }

  /** The bytes are worked out by hand, and the floats' are those of IEEE 754. */
  @ParameterizedTest
  @CsvSource({
    "INT16, false, 0.1, -0.2, 06 00 0A FF FE",
    "UINT16, false, 10, 655350, 06 00 0A FF FF",
    "UINT16, false, 0.5, 1.5, 06 00 0A 00 03",
    "INT32, false, 1, -2, 10 00 0A 00 02 04 FF FF FF FE",
    "UINT32, true, 0.01, 1234.56, 10 00 0A 00 02 04 E2 40 00 01",
    "INT64, true, 1, -4294967297, 10 00 0A 00 04 08 FF FF FF FF FF FE FF FF",
    "UINT64, false, 1, 4294967296, 10 00 0A 00 04 08 00 00 00 01 00 00 00 00",
    "FLOAT32, false, 1, 230.100, 10 00 0A 00 02 04 43 66 19 9A",
    "FLOAT32, true, 1, -1.500, 10 00 0A 00 02 04 00 00 BF C0",
    "FLOAT64, false, 0.5, 0.500, 10 00 0A 00 04 08 3F F0 00 00 00 00 00 00"
  })
  void eachTypeTravelsAsItsBytesAndComesBackTheSame(
      NumberType type, boolean lowFirst, BigDecimal scale, BigDecimal value, String bytes) {
    MapPoint point = MapPoint.holding("x", 10, type).scale(scale).writable(value, value);
    serve(RegisterMap.builder().add(lowFirst ? point.lowWordFirst() : point));
    assertThat(device.write(Map.of("x", value)).isConfirmed()).isTrue();
    assertThat(requests()).contains(bytes);
    assertThat(device.read().number("x")).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource({"0, '03 00 00 00 05;03 00 07 00 01'", "2, 03 00 00 00 08"})
  void neighboursAreReadTogetherAndAGapOnlyIfTheMapAllows(int maxGap, String reads) {
    serve(
        RegisterMap.builder()
            .maxGap(maxGap)
            .add(MapPoint.holding("d", 7, UINT16))
            .add(MapPoint.holding("a", 0, UINT16))
            .add(MapPoint.holding("b", 1, UINT16))
            .add(MapPoint.holding("c", 2, INT32))
            .add(MapPoint.holding("e", 4, UINT16)));
    fake.set("d", 4);
    fake.set("c", -3);
    assertThat(device.read()).hasToString("modbus@20: d=4, a=0, b=0, c=-3, e=0");
    int before = requests().size();
    device.read();
    assertThat(String.join(";", requests().subList(before, requests().size()))).isEqualTo(reads);
  }

  @Test
  void flagsComeFromTheirOwnBits() {
    RegisterMap.Builder map = RegisterMap.builder().singleWrites(false);
    for (int i = 0; i < 10; i++) {
      map.add(MapPoint.discrete("in" + i, 5 + i)).add(MapPoint.coil("out" + i, i).writable());
    }
    serve(map);
    fake.set("in8", true);
    device.write(Map.of("out9", "on"));
    assertThat(requests()).contains("0F 00 09 00 01 01 01");
    Reading reading = device.read();
    assertThat(reading.values().keySet()).filteredOn(reading::flag).containsExactly("in8", "out9");
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY})
  void whatIsNoNumberFailsTheReading(double odd) {
    serve(
        RegisterMap.builder()
            .add(MapPoint.input("power", 0, FLOAT32))
            .add(MapPoint.input("factor", 2, FLOAT32)));
    fake.set("factor", odd);
    assertThatThrownBy(device::read)
        .isInstanceOf(BadReplyException.class)
        .hasMessageContaining("no usable number for factor");
    assertThat(device.read("power").number("power")).isZero();
  }

  @Test
  void aWriteIsCheckedFirstNeverRepeatedAndReadBack() {
    MapPoint limit = MapPoint.holding("limit", 0, UINT16).scale(new BigDecimal("0.5"));
    serve(RegisterMap.builder().add(limit.writable(BigDecimal.ZERO, BigDecimal.TEN)));
    assertThatThrownBy(() -> device.check(Map.of("limit", "1.2")))
        .hasMessageContaining("steps of 0.5");
    assertThatThrownBy(() -> device.write(Map.of("limit", 11)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(requests()).isEmpty();

    line.inject(Fault.lostReply().once().when(request -> request[1] == 6));
    assertThatThrownBy(() -> device.write(Map.of("limit", 2)))
        .isInstanceOf(OutcomeUnknownException.class);
    assertThat(requests()).containsOnlyOnce("06 00 00 00 04");

    line.inject(Fault.exceptionReply(3).once().when(request -> request[1] == 6));
    assertThatThrownBy(() -> device.write(Map.of("limit", 3)))
        .isInstanceOf(DeviceRefusedException.class);

    line.listen(entry -> fake.set("limit", 1));
    assertThatThrownBy(() -> device.write(Map.of("limit", 4)))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageContaining("acknowledged \"write limit=4.0\" but holds limit=1.0");
  }

  @Test
  void theFenceKeepsRepliesOfAnyLatenessFromBecomingValues() {
    List<String> names = List.of("a", "b", "c", "d");
    RegisterMap.Builder map = RegisterMap.builder();
    names.forEach(name -> map.add(MapPoint.input(name, 2 * names.indexOf(name), INT32)));
    serve(map);
    line.inject(Fault.lateReply(ofMillis(200), ofSeconds(20)).atRate(0.05, 1));
    line.inject(Fault.exceptionReply(6).atRate(0.02, 2));
    line.inject(Fault.lostReply().atRate(0.05, 3));
    Random random = new Random(4);
    int good = 0;
    for (int call = 0; call < 20_000; call++) {
      for (int i = 0; i < names.size(); i++) {
        fake.set(names.get(i), 10 * call + i);
      }
      int first = random.nextInt(3);
      Reading reading =
          device.tryRead(
              names.subList(first, first + 1 + random.nextInt(2)).toArray(String[]::new));
      reading.values().forEach((name, value) -> assertThat(value).isEqualTo(fake.get(name)));
      good += reading.failure().isEmpty() ? 1 : 0;
    }
    assertThat(good).isGreaterThan(5_000);
  }

  @Test
  void theQuietTimeOfAMapWithoutAFenceKeepsNoNeighbourWaiting() {
    RegisterMap.Builder map =
        RegisterMap.builder()
            .add(MapPoint.input("a", 0, UINT16))
            .add(MapPoint.input("b", 9, UINT16));
    assertThat(map.build().hasFence()).isFalse();
    serve(map);
    line.connect(new P211Emulator(240));
    line.inject(Fault.flippedBit().on(fake).atRate(0.05, 1));
    List<Reading> counts = new ArrayList<>();
    Poller poller = new Poller();
    poller.poll(P211.on(bus, 240), ofMillis(100), (status, reading) -> counts.add(reading));
    poller.poll(device, ofMillis(130));
    bench.advance(ofMinutes(2));
    assertThat(bus.statistics().get("modbus@20").badFrames()).isGreaterThan(10);
    for (int i = 1; i < counts.size(); i++) {
      assertThat(Duration.between(counts.get(i - 1).time(), counts.get(i).time()))
          .isLessThan(ofMillis(450));
    }
  }

  private static Bus busWithAMeter(RegisterMap map) {
    MapEmulator fake = new MapEmulator(map, 20, LineFormat.of(19_200, LineFormat.Parity.EVEN));
    fake.set("voltage", 230.4);
    Bus bus = Bus.over(new Bench().line(fake));
    return bus;
  }

  private void serve(RegisterMap.Builder builder) {
    RegisterMap map = builder.build();
    fake = line.connect(new MapEmulator(map, 20, FORMAT));
    device = map.on(bus, 20, FORMAT);
  }

  /** Returns the requests so far, without their unit and their CRC. */
  private List<String> requests() {
    return line.transcript().requests().stream()
        .map(frame -> frame.substring(3, frame.length() - 6))
        .toList();
  }
}
