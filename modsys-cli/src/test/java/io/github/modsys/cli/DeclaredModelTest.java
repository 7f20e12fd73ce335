package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.WritableRegister;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.p211.P211;
import io.github.modsys.spi.RegisterView;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The file of docs/devices/declared-models.md, in Java and on the command line. */
class DeclaredModelTest {
  private final BenchHost host = new BenchHost();
  private final Bus bus = Bus.builder(host.line).openLazily();
  @TempDir private Path folder;
  private Path file;

  @BeforeEach
  void saveTheGuidesFileUnderANameWhoseCaseMatters() throws IOException {
    String page = Files.readString(ModsysProcess.ROOT.resolve("docs/devices/declared-models.md"));
    file = save(page.split("```(toml)?")[1].stripLeading());
    host.folder = folder;
  }

  @Test
  void aDeclaredC101GivesTheManualsFrames() throws IOException {
    save(Files.readString(file).replace("max = 999999", "max = 16777215"));
    emulate("modsystems@240,value=119304.6");
    Device counter = Device.on(bus, "modsystems@240,map=" + file);

    assertThat(counter.read("value").digits("value")).isEqualTo(0x123456);
    counter.write(Map.of("preset", 0x654321));
    counter.read("relay");

    assertThat(host.line.transcript().requests())
        .containsSubsequence(
            "F0 11 85 BC",
            "F0 03 01 43 00 02 21 02",
            "F0 10 01 40 00 02 03 43 21 00 65 CD 95",
            "F0 03 00 D2 00 01 31 12");
    assertThat(host.line.transcript().toString())
        .contains("F0 03 04 34 56 00 12 74 D1", "F0 10 01 40 00 02 54 C1");
  }

  @Test
  void theGuidesExampleWorks() {
    emulate("modsystems@9,value=123.4,relay=on");

    Device counter = Device.on(bus, "modsystems@9,map=" + file);
    counter.write(Map.of("preset", 3_000)); // written, then read back
    BigDecimal value = counter.read().number("value");

    assertThat(value).isEqualTo("123.4");
    counter.perform("restart");
    assertThat(counter.read()).hasToString("modsystems@9: value=123.4, preset=3000, relay=true");
    assertThat(counter.points())
        .extracting(Point::role)
        .containsExactly(Point.Role.MAIN, Point.Role.PRESET, Point.Role.OTHER);
  }

  /** The bytes are as they travel: each pair high byte first, and the low pair first. */
  @ParameterizedTest
  @CsvSource({
    "uint8, 255, 00 01 01 00 FF",
    "uint16, 65534, 00 01 02 FF FE",
    "int16, -2, 00 01 02 FF FE",
    "uint24, 16777214, 00 02 03 FF FE 00 FF",
    "int24, -2, 00 02 03 FF FE 00 FF",
    "uint32, 4294967294, 00 02 04 FF FE FF FF",
    "int32, -2, 00 02 04 FF FE FF FF"
  })
  void eachTypeIsWrittenAndComesBack(String type, long value, String bytes) throws IOException {
    save(
        "[points.X_1]\naddress = 0x101\ntype = '%s'\nwritable = true\nmin = %s\nmax = %s"
            .formatted(type, value, value));
    Device device = emulate("modsystems@9");

    device.write(Map.of("x_1", value));

    assertThat(host.line.transcript().requests())
        .anyMatch(sent -> sent.startsWith("09 10 01 01 " + bytes));
    assertThat(device.read().digits("X_1")).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource({"maskwrite=true", "maskwrite=false", "checkmodel=false"})
  void flagsNextToNumbersAreWrittenTogetherWithThem(String option) throws IOException {
    save(
        """
        [points]
        a = { address = 0x10, bit = 0, writable = true }
        b = { address = 0x10, bit = 7, writable = true }
        n = { address = 0x11, type = "uint8", writable = true, min = 0.5, max = 9, decimals = 1 }
        c = { address = 0x12, bit = 1, writable = true }
        """);
    Device device = emulate("modsystems@9,a=on," + option);

    device.write(Map.of("b", true, "n", "2,5", "c", true));

    assertThat(device.read()).hasToString("modsystems@9: a=true, b=true, n=2.5, c=true");
    assertThatThrownBy(() -> device.write(Map.of("n", 0))).hasMessageContaining("from 0.5 to 9.0");
  }

  @Test
  void anotherModelIsRefusedOnlyIfTheFileNamesOne() throws IOException {
    host.line.connect(new C113Emulator(7)).setValue(55);
    assertThatThrownBy(() -> Device.on(bus, "modsystems@7,map=" + file).read())
        .isInstanceOf(WrongDeviceException.class);

    save("points.speed = { address = 0x148, type = 'uint24' }");
    assertThat(Device.on(bus, "modsystems@7,map=" + file).read().digits("speed")).isEqualTo(55);
    assertThat(host.run("check -p line modsystems@7,map=" + file).out())
        .contains("reference = \"C113\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          version = 1      | version = 2       | 1  | version 1, not 2
          "C101"           | "C-101"           | 2  | such as "C101"
          "even"           | "8E1"             | 3  | none, odd, even
          address = 0x143  | holding = 0x143   | 6  | unknown key "holding"
          address = 0x143  | #                 | 5  | needs its place in memory
          address = 0x143  | address = 0x10000 | 6  | from 0 to 65533
          address = 0x143  | address = 0143H   | 6  | as 0x143
          address = 0x143  | address = 0X143   | 6  | as 0x143
          address = 0x143  | address = $143    | 6  | as 0x143
          address = 0x143  | address = 16#143  | 6  | as 0x143
          address = 0x143  | address = "0x143" | 6  | with no quotes
          address = 0x143  | address = 0143    | 6  | write 143 if 0143 is decimal, or 0x143
          address = 0x143  | address = 7E4     | 6  | write 0x7E4
          address = 0x143  | address = 0D2     | 6  | write 0xD2
          address = 0x143  | address = 0x142   | 10 | preset overlaps value
          type = "uint24"  | type = "float32"  | 7  | the types are: uint8
          decimals = 1     | decimals = 10     | 8  | from 0 to 9
          decimals = 1     | max = 5           | 8  | needs writable = true
          address = 0x140  | address = 0x7E6   | 13 | key R
          min = 0          | #                 | 13 | needs a min and a max
          min = 0          | min = -1          | 14 | from 0 to 16777215
          min = 0          | min = 0.5         | 14 | steps of 1
          min = 0          | min = 1000000     | 14 | min above its max
          bit = 0          | bit = 8           | 19 | from 0 to 7
          [points.relay]   | [points.Value]    | 17 | already has a point named Value
          [points.relay]   | [points.1st]      | 17 | begins with a letter
          """)
  void aMistakeIsRefusedWithItsLine(String right, String wrong, int line, String words)
      throws IOException {
    save(Files.readString(file).replace(right, wrong));
    assertThatThrownBy(() -> Device.on(bus, "modsystems@9,map=" + file))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("C101.toml, line " + line + ":", words);
  }

  @Test
  void aFileAddsPointsToADriver() throws IOException {
    host.line.connect(new P211Emulator(240)).setPreset1(1_250);
    host.line.connect(new C113Emulator(7));
    assertThat(host.run("read -p line c113@7,map=" + file).complaint(2))
        .contains("line 2: this file is for another model than c113");

    save("points.copy = { address = 0x7D2, type = 'int32', decimals = 2 }");
    Device counter = Device.on(bus, "p211@240,map=" + file);
    assertThat(counter.read().toString()).startsWith("p211@240: count=0, ").endsWith("copy=12.50");
    assertThat(counter.actions()).containsExactly("reset", "releaseKey", "restart");

    save("points.spare = { address = 0x14B, type = 'uint8' }");
    assertThat(Device.on(bus, "c113@7,map=" + file).read().digits("spare")).isEqualTo(0xA5);
  }

  @Test
  void javaCodeCannotMakeKeyRWritableEither() {
    RegisterView view = RegisterView.extend(P211.on(bus, 240).asDevice());
    Point point = Point.number("keys", Point.Role.OTHER, 0, 9);
    assertThatThrownBy(() -> view.setting(point, WritableRegister.uint16("keys", 0x7E7, 0, 9)))
        .hasMessageContaining("overlaps keyR");
  }

  @Test
  void aWritablePointCannotGetRoundAnotherPointsRange() throws IOException {
    save("points.high = { address = 0xBBB, type = 'uint8', writable = true, min = 0, max = 99 }");
    assertThatThrownBy(() -> Device.on(bus, "p211@240,map=" + file))
        .hasMessageContainingAll("line 1", "overlaps preset1");

    save(
        """
        points.mode = { address = 0x10, type = "uint16", writable = true, min = 0, max = 3 }
        points.top = { address = 0x11, bit = 7, writable = true }
        """);
    assertThatThrownBy(() -> Device.on(bus, "modsystems@9,map=" + file))
        .hasMessageContainingAll("line 2", "overlaps mode");
  }

  @Test
  void thePlantFileTakesThePathFromItsOwnFolder() throws IOException {
    emulate("modsystems@9,value=12.5");
    Files.writeString(
        folder.resolve("plant.toml"),
        "[devices.old]\nport = 'line'\ndevice = 'modsystems@9,map=C101.toml'\n");

    host.run("set --plant plant.toml old preset=3000").done();

    assertThat(host.run("read --plant plant.toml old --json").done().out())
        .contains("\"value\":12.5,\"preset\":3000,\"relay\":false");
  }

  @Test
  void checkComparesEachNumberWithTheDisplay() {
    emulate("modsystems@9,value=12.5,preset=7");
    String name = "modsystems@9,map=" + file;

    host.typed = new ByteArrayInputStream("12.5\n7\n".getBytes(UTF_8));
    assertThat(host.run("check -p line --guided " + name).done().out())
        .contains("its reference is C101", "the display shows 7 and the map gives 7", name);

    host.typed = new ByteArrayInputStream("125\n7\n".getBytes(UTF_8));
    assertThat(host.run("check -p line --guided " + name).out())
        .contains("the display shows 125 and the map gives 12.5", "Check the address, type");
  }

  private Path save(String text) throws IOException {
    return Files.writeString(folder.resolve("C101.toml"), text);
  }

  private Device emulate(String spec) {
    Emulator fake = host.line.connect(EmulatorProvider.emulator(spec + ",map=" + file));
    return Device.on(bus, fake.driverSpec());
  }
}
