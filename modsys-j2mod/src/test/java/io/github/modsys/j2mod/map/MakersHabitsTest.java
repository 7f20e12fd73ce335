package io.github.modsys.j2mod.map;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Changes;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.LineFormat;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Reading;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.spi.Crc16;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What real meters and drives do, played by a device that knows nothing of the map. */
class MakersHabitsTest {
  private static final LineFormat FORMAT = LineFormat.of(9600, LineFormat.Parity.EVEN);
  private static final String FIVE_NUMBERS =
      """
      a = { holding = 0, type = "uint16" }
      b = { holding = 1, type = "uint16" }
      c = { holding = 2, type = "uint16" }
      d = { holding = 3, type = "uint16" }
      e = { holding = 4, type = "uint16", writable = true, min = 0, max = 9 }
      """;

  private final Bench bench = new Bench();
  private final Meter meter = new Meter();
  private final VirtualLine line = bench.line(meter);
  private final Bus bus = Bus.over(line);
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          uint32  | 0xFFFFFFFF         | FFFF FFFF
          int32   | 0xFFFFFFFF         | FFFF FFFF
          int16   | 0x7FFF             | 7FFF
          int16   | 1, -32768          | 8000
          uint64  | 0xFFFFFFFFFFFFFFFF | FFFF FFFF FFFF FFFF
          int64   | 0x7FFFFFFFFFFFFFFF | 7FFF FFFF FFFF FFFF
          int64   | 0x8000000000000000 | 8000 0000 0000 0000
          int64   | 9223372036854775807  | 7FFF FFFF FFFF FFFF
          int64   | -9223372036854775808 | 8000 0000 0000 0000
          uint64  | 18446744073709551615 | FFFF FFFF FFFF FFFF
          int32   | -2147483648        | 8000 0000
          uint32  | 4294967295         | FFFF FFFF
          float32 | nan                | FFC0 0001
          float32 | 0x7F7FFFFF         | 7F7F FFFF
          float32 | -9999              | C61C 3C00
          float64 | nan, -inf          | FFF0 0000 0000 0000
          """)
  void anUnavailablePointIsAbsentAndTheOthersAreRead(String type, String raw, String registers) {
    Device device =
        device(
            """
            l1_Voltage = { holding = 1, type = "%s", unavailable = [%s] }
            Other = { holding = 0, type = "uint16" }
            """
                .formatted(type, raw));
    meter.hold(0, "0007 " + registers);

    Reading reading = device.read();

    assertThat(reading.values()).containsOnlyKeys("Other");
    assertThat(reading.warnings().toString()).contains("l1_Voltage is unavailable");
    assertThatThrownBy(() -> reading.number("l1_voltage")).hasMessageContaining("is unavailable");
    meter.hold(1, registers.replaceAll("\\w", "0"));
    assertThat(device.read().number("l1_voltage")).isZero();
    assertThat(device.read().warnings()).isEmpty();
  }

  @Test
  void aChangeIsToldOnceWhileAnotherPointComesAndGoes() {
    Device device =
        device(
            """
            a = { holding = 0, type = "uint16" }
            b = { holding = 1, type = "uint16", unavailable = [0xFFFF] }
            """);
    List<String> told = new ArrayList<>();
    Changes changes = new Changes(change -> told.add(change.point().name() + change.after()));
    for (String registers : List.of("0001 0005", "0002 FFFF", "0002 0006")) {
      meter.hold(0, registers);
      changes.onReading(device.read());
    }
    assertThat(told).containsExactly("a2", "b6");
  }

  @Test
  void aValueThatShowsLateIsAwaitedOrCalledUnknown() {
    String limit = "limit = { holding = 0, type = 'uint16', writable = true, min = 0, max = 9%s }";
    Device patient = device(limit.formatted(", settle = '500ms'"));
    meter.hold(0, "0000");
    meter.delay = ofMillis(300);

    assertThat(patient.write(Map.of("limit", 5)).isConfirmed()).isTrue();
    assertThat(bench.elapsed()).isLessThan(ofMillis(500));
    assertThatThrownBy(() -> device(limit.formatted("")).write(Map.of("limit", 6)))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageContainingAll("holds limit=5", "settle");

    meter.delay = ofMillis(500);
    assertThat(patient.write(Map.of("limit", 7)).isConfirmed()).isTrue();
    meter.delay = ofSeconds(3_600);
    assertThatThrownBy(() -> patient.write(Map.of("limit", 8)))
        .isInstanceOfSatisfying(
            DeviceRefusedException.class,
            e -> assertThat(e.reason()).isEqualTo(DeviceRefusedException.Reason.NOT_KEPT));
    assertThat(requests()).containsOnlyOnce("06 00 00 00 05", "06 00 00 00 07", "06 00 00 00 08");
  }

  @Test
  void commandsAreNeverReadNotEvenAsAGapAFenceOrATestForAnEcho() {
    String command = "{ holding = %s, type = 'uint16', readable = false, min = 0, max = 99 }\n";
    Device drive =
        device(
            "max_gap = 9",
            "stop = "
                + command.formatted(1)
                + "speed = "
                + command.formatted(2)
                + "reset = "
                + command.formatted(3)
                + "status = { holding = 0, type = 'uint16' }\nhertz = { holding = 4, type = 'uint16' }");
    meter.hold(0, "0001");
    meter.hold(4, "0032");

    assertThat(drive.write(Map.of("stop", 1)).isConfirmed()).isFalse();
    assertThat(drive.read()).hasToString("modbus@20: status=1, hertz=50");

    assertThat(requests())
        .containsExactly("03 00 00 00 01", "06 00 01 00 01", "03 00 00 00 01", "03 00 04 00 01");
  }

  @Test
  void aMapOfOnlyCommandsWorks() {
    Device device = device("reset = { coil = 0, readable = false }");
    assertThat(device.read().values()).isEmpty();
    assertThat(device.write(Map.of("reset", true)).isConfirmed()).isFalse();
    assertThat(requests()).endsWith("05 00 00 FF 00").noneMatch(sent -> sent.startsWith("01"));
  }

  @Test
  void registersThatAreNotPolledAreNeverReadAndTheOthersMakeTheFence() {
    Device device = device(FIVE_NUMBERS);
    meter.hold(1, "0001");
    meter.hold(3, "0003 0004");
    assertThat(device.tryRead("a", "b").failure()).isPresent();
    line.clearTranscript();
    assertThat(device.read("b", "d", "e")).hasToString("modbus@20: b=1, d=3, e=4");

    line.inject(Fault.lateReply(ofSeconds(5)).once());
    assertThat(device.tryRead("b").failure()).isPresent();
    bench.advance(ofMillis(3_900)); // The quiet time is over, and the replies are about to come.
    assertThat(device.read("d").digits("d")).isEqualTo(3);
    assertThat(device.write(Map.of("e", 9)).isConfirmed()).isTrue();

    assertThat(requests())
        .contains("03 00 03 00 02")
        .noneMatch(sent -> sent.matches("03 00 0[02].*|03 00 01 00 0[^1]"));
  }

  @Test
  void theFenceOfAFirstPollThatTimedOutGuardsTheNextCall() {
    Device device = device(FIVE_NUMBERS + "far = { holding = 50, type = 'uint16' }");
    meter.hold(0, "0000 0001 0002 0003 0004");
    meter.hold(50, "0032");
    line.inject(Fault.lateReply(ofSeconds(5)).once().when(request -> request[3] == 50));
    assertThat(device.tryRead().failure()).isPresent();

    bench.advance(ofMillis(3_900)); // The quiet time is over, and the replies are about to come.

    assertThat(device.read("d").digits("d")).isEqualTo(3);
  }

  @Test
  void aRegisterThatStandsAloneIsNeverJoined() {
    Device device = device(FIVE_NUMBERS.replace("holding = 2,", "holding = 2, alone = true,"));
    meter.hold(0, "0000 0001 0002 0003 0004");
    device.read();
    device.read("b", "d");
    assertThat(requests())
        .contains("03 00 02 00 01")
        .allMatch(sent -> sent.matches("03 00 0[03] 00 0[12]|03 00 0[124] 00 01"));
  }

  @Test
  void flagsComeFromAStatusWordInOneRead() {
    Device drive =
        device(
            """
            running = { holding = 0, bit = 0 }
            status = { holding = 0, type = "uint16" }
            fault = { holding = 0, bit = 3 }
            ready = { holding = 0, bit = 15 }
            high = { holding = 5, type = "uint32", bit = 16 }
            """);
    meter.hold(0, "8008");
    meter.hold(5, "0001 0000");
    assertThat(drive.read())
        .hasToString("modbus@20: running=false, status=32776, fault=true, ready=true, high=true");
    assertThat(requests()).containsExactly("03 00 00 00 01", "03 00 05 00 02");
  }

  @Test
  void theEmulatorHoldsFlagsAndUnavailableValuesAndRefusesToReadACommand() {
    RegisterMap map =
        RegisterMap.builder()
            .add(MapPoint.input("volts", 0, NumberType.UINT32).unavailable(0xFFFFFFFFL))
            .add(MapPoint.input("on", 2, NumberType.UINT16).bit(0))
            .add(MapPoint.input("fault", 2, NumberType.UINT16).bit(9))
            .add(MapPoint.coil("reset", 0).writable().writeOnly())
            .build();
    MapEmulator fake = line.connect(new MapEmulator(map, 21, FORMAT));
    fake.set("volts", "unavailable");
    fake.set("fault", true);
    fake.set("on", false);

    assertThat(map.on(bus, 21, FORMAT).read().values())
        .isEqualTo(Map.of("on", false, "fault", true));
    Device naive = RegisterMap.builder().add(MapPoint.coil("reset", 0)).build().on(bus, 21, FORMAT);
    assertThatThrownBy(naive::read).isInstanceOf(DeviceRefusedException.class);
  }

  /** Release 0.2.0 made the recording. It read a and b for its fence, and d in between. */
  @Test
  void aRecordingOfTheEarlierReleaseReplays() throws IOException {
    Path recording = folder.resolve("old.txt");
    try (var saved = getClass().getResourceAsStream("/partial-read-0.2.0.txt")) {
      Files.copy(saved, recording);
    }
    try (Bus replay = Bus.open("replay:" + recording)) {
      Device device = map("", FIVE_NUMBERS).on(replay, 20, FORMAT);
      assertThat(device.read("c", "e")).hasToString("modbus@20: c=2, e=4");
      assertThat(device.write(Map.of("e", 9)).isConfirmed()).isTrue();
    }
  }

  /**
   * Release 0.2.0 read every point for {@code read --plant}, with the requests of a full reading.
   */
  @Test
  void aRecordingOfAllPointsReplaysForSome() {
    Path recording = folder.resolve("all.txt");
    Meter other = new Meter();
    other.hold(0, "0000 0001 0002 0003 0004");
    try (Bus recorded = Bus.builder(bench.line(other)).record(recording).open()) {
      Device device = map("", FIVE_NUMBERS).on(recorded, 20, FORMAT);
      device.read();
      device.read();
    }
    try (Bus replay = Bus.open("replay:" + recording)) {
      Device device = map("", FIVE_NUMBERS).on(replay, 20, FORMAT);
      assertThat(device.read("c", "e")).hasToString("modbus@20: c=2, e=4");
      assertThat(device.read("c", "e")).hasToString("modbus@20: c=2, e=4");
    }
  }

  @Test
  void aFlagInANumberThatCanBeUnavailableMustSaySoToo() {
    String points =
        """
        status = { holding = 0, type = "uint16", unavailable = [0xFFFF] }
        fault = { holding = 0, bit = 3%s }
        """;
    meter.hold(0, "FFFF");
    assertThatThrownBy(() -> device(points.formatted("")))
        .hasMessageContainingAll("line 4", "fault", "status", "unavailable");
    assertThat(device(points.formatted(", unavailable = [0xFFFF]")).read().values()).isEmpty();
  }

  @Test
  void aCommentDoesNotSpoilTheNumberSixteen() {
    Device device = device("max_gap = 16 # up to holding = 64h", FIVE_NUMBERS);
    assertThat(device.points()).hasSize(5);
  }

  @Test
  void aDeviceThatIsBusyAfterAWriteHasNotRefusedIt() {
    Device device = device(FIVE_NUMBERS.replace("max = 9", "max = 9, settle = '1s'"));
    meter.hold(0, "0000 0001 0002 0003 0004");
    device.read();
    line.inject(Fault.exceptionReply(6).when(request -> request[1] == 3));
    assertThatThrownBy(() -> device.write(Map.of("e", 9)))
        .isInstanceOf(OutcomeUnknownException.class);
  }

  @Test
  void aRecordingOfThisReleaseReplays() {
    Path recording = folder.resolve("new.txt");
    Meter other = new Meter();
    other.hold(0, "0000 0001 0002 0003 0004");
    try (Bus recorded = Bus.builder(bench.line(other)).record(recording).open()) {
      readInParts(recorded);
    }
    try (Bus replay = Bus.open("replay:" + recording)) {
      readInParts(replay);
    }
  }

  private void readInParts(Bus over) {
    Device device = map("", FIVE_NUMBERS).on(over, 20, FORMAT);
    assertThat(device.read("c", "e")).hasToString("modbus@20: c=2, e=4");
    assertThat(device.read("d", "e")).hasToString("modbus@20: d=3, e=4");
    assertThat(device.read()).hasToString("modbus@20: a=0, b=1, c=2, d=3, e=4");
  }

  private Device device(String points) {
    return device("", points);
  }

  private Device device(String top, String points) {
    return map(top, points).on(bus, 20, FORMAT);
  }

  private RegisterMap map(String top, String points) {
    try {
      return RegisterMap.read(
          Files.writeString(folder.resolve("map.toml"), top + "\n[points]\n" + points));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the requests so far, without their unit and their CRC. */
  private List<String> requests() {
    return line.transcript().requests().stream()
        .map(frame -> frame.substring(3, frame.length() - 6))
        .toList();
  }

  /** Refuses to read any register that it does not hold, and acknowledges every single write. */
  private static final class Meter extends Emulator {
    private final Map<Integer, Integer> registers = new HashMap<>();
    Duration delay = Duration.ZERO;

    void hold(int first, String words) {
      int address = first;
      for (String word : words.split(" ", -1)) {
        registers.put(address++, Integer.parseInt(word, 16));
      }
    }

    @Override
    public String name() {
      return "modbus@20";
    }

    @Override
    public LineFormat format() {
      return FORMAT;
    }

    @Override
    protected boolean accepts(byte[] frame) {
      return frame[0] == 20;
    }

    @Override
    protected void receive(byte[] frame) {
      transmit(0, Crc16.append(answer(ByteBuffer.wrap(Arrays.copyOf(frame, 6)))));
    }

    private byte[] answer(ByteBuffer request) {
      byte function = request.get(1);
      int address = request.getChar(2);
      int word = request.getChar(4);
      if (function == 5 || function == 6) {
        timeline().at(timeline().now() + delay.toNanos(), () -> registers.replace(address, word));
        return request.array();
      }
      ByteBuffer reply =
          ByteBuffer.allocate(3 + 2 * word).put(new byte[] {20, 3, (byte) (2 * word)});
      for (int at = address; at < address + word && registers.containsKey(at); at++) {
        reply.putShort(registers.get(at).shortValue());
      }
      return function == 3 && !reply.hasRemaining()
          ? reply.array()
          : new byte[] {20, (byte) (function | 0x80), 2};
    }
  }
}
