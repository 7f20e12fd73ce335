package io.github.modsys.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.server.config.DeviceCollector;
import io.github.modsys.server.config.MqttSettings;
import io.github.modsys.server.config.PlantPort;
import io.github.modsys.server.config.WiringWarnings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlantFileTest {
  private static final String CUTTER =
      """
      [devices.cutter]
      port = "/dev/ttyUSB0"
      device = "p211@240"
      """;

  @TempDir Path folder;

  private Plant load(String text) throws IOException {
    return load(text.getBytes(UTF_8));
  }

  private Plant load(byte[] bytes) throws IOException {
    return Plant.load(Files.write(folder.resolve("plant.toml"), bytes));
  }

  private static String second(String port, String device) {
    return "[devices.second]\nport = '%s'\ndevice = '%s'\n".formatted(port, device);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAByteOrderMarkCrLfAndAccents(String charset) throws IOException {
    String text =
        "\uFEFF"
            + CUTTER.replace("cutter", "\"Cortadora n\u00BA1 Espan\u0303a\"").replace("\n", "\r\n");

    assertThat(load(text.getBytes(charset)))
        .hasToString("Cortadora n\u00BA1 Espa\u00F1a: p211@240 on /dev/ttyUSB0");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPortWhoseLinkAppearsWhileTheFileIsReadStaysOnePort() throws IOException {
    DeviceCollector plant = new DeviceCollector();
    Path link = folder.resolve("adapter");
    PlantPort before = plant.port(link.toString());

    Files.createSymbolicLink(link, Files.createFile(folder.resolve("ttyUSB0")));

    assertThat(plant.port(link.toString())).isSameAs(before);
  }

  @Test
  void anotherEncodingIsRefusedWithItsLine() {
    assertThatThrownBy(
            () -> load((CUTTER + "# Espa\u00F1a\n").getBytes(StandardCharsets.ISO_8859_1)))
        .hasMessageContaining("line 4: this is not UTF-8");
  }

  static Stream<Arguments> mistakes() {
    String usb = "[ports.\"/dev/ttyUSB0\"]\n";
    String mqtt = "[mqtt]\nurl = 'tcp://127.0.0.1'\n";
    return Stream.of(
        Arguments.of(
            "evrey = '1s'",
            4,
            "unknown key \"evrey\" in [devices.cutter]; the keys there are: port,"),
        Arguments.of("\n[device.x]", 5, "unknown key \"device\" at the top"),
        Arguments.of("```toml", 4, "Markdown fence"),
        Arguments.of("every = 200", 4, "such as \"200ms\""),
        Arguments.of("every = 200ms", 4, "need quotes"),
        Arguments.of("every = \u201C200ms\u201D", 4, "straight quotes"),
        Arguments.of("every =\u00A0'1s'", 4, "non-breaking space"),
        Arguments.of("every = 'often'", 4, "a number with a unit"),
        Arguments.of("every = '25h'", 4, "0ms to 24h"),
        Arguments.of("every = '2s'\nstale_after = '2s'", 5, "longer than every"),
        Arguments.of("port = 'COM3'", 4, "previously defined"),
        Arguments.of("[devices.cutter]", 4, "previously defined"),
        Arguments.of("[devices.L\u00EDnea]", 4, "needs quotes"),
        Arguments.of("[devices.\"a\\nb\"]", 4, "control character"),
        Arguments.of("[devices.\"..\"]", 4, "no URL"),
        Arguments.of("[[devices.x]]", 4, "must be a table"),
        Arguments.of("[devices.x]\ndevice = 'p211'", 4, "\"port\" is missing in [devices.x]"),
        Arguments.of(
            second("/dev/ttyUSB0", "c113@240"),
            6,
            "\"cutter\" and \"second\" are both on /dev/ttyUSB0 at address 240"),
        Arguments.of(second("/dev/../dev/ttyUSB0", "P211"), 6, "at address 240"),
        Arguments.of(second("COM3", "p212@1"), 6, "no driver for \"p212\""),
        Arguments.of(second("COM3", "p211@256"), 6, "from 1 to 255"),
        Arguments.of(second("tcp://nowhere", "p211"), 5, "tcp://HOST:PORT"),
        Arguments.of(second("", "p211"), 5, "no name"),
        Arguments.of("[web]\nport = 65536", 5, "to 65535"),
        Arguments.of("[web]\nport = 4294975376", 5, "out of range"),
        Arguments.of("[web]\nport = '8080'", 5, "whole number"),
        Arguments.of("[web]\nlisten = '127.0.0.1:80'", 5, "with no port"),
        Arguments.of("[web]\nhosts = ['a', 1]", 5, "list of texts"),
        Arguments.of("[web]\ntoken = 'sesame'", 5, "16 to 256"),
        Arguments.of("[web]\ntoken = sesame", 5, "needs quotes"),
        Arguments.of("[web]\ntoken_file = 'none'", 5, "does not exist"),
        Arguments.of("[mqtt]\nid = 'a'", 4, "\"url\" is missing"),
        Arguments.of("[mqtt]\nurl = 'tcp://me:sesame@127.0.0.1'", 5, "keys of their own"),
        Arguments.of(mqtt + "prefix = 'a/#'", 6, "no + or #"),
        Arguments.of(mqtt + "password = 'sesame'\npassword_file = 'b'", 7, "not both"),
        Arguments.of(mqtt + "ca_file = 'ca.pem'", 6, "ssl://"),
        Arguments.of(mqtt.replace("tcp", "ssl") + "ca_file = 'plant.toml'", 6, "PEM"),
        Arguments.of("[ports.COM9]\nretries = 1", 4, "no device is on the port COM9"),
        Arguments.of(usb + "[ports.'/dev/./ttyUSB0']", 5, "another name"),
        Arguments.of(usb + "gap = '1ms'\nretries = 101", 6, "0 to 100"),
        Arguments.of(usb + "timeout = '0ms'", 5, "the timeout"),
        Arguments.of(usb + "direction_control = 'on'", 5, "rts-high"),
        Arguments.of(usb + "direction_after = '1ms'", 5, "needs direction_control"));
  }

  static Stream<Arguments> mistakesInPointsProductionAndModbus() {
    return Stream.of(
        Arguments.of("points = ['count', 'speed']", 4, "no point \"speed\""),
        Arguments.of("points = []", 4, "at least one"),
        Arguments.of("points = [\n'count', # ]\n'relay1',\n]\nunit = ''", 8, "1 to 16"),
        Arguments.of("unit = \"\"\"\n[m\"\"\"\"\nevery = 1", 6, "such as"),
        Arguments.of("every = 06:00:00", 4, "such as \"200ms\""),
        Arguments.of("every = 2026-02-30", 4, "no such date"),
        Arguments.of("input_names = ['a']", 4, "has 0 numbered inputs"),
        Arguments.of(
            second("COM3", "24ed@1") + "input_names = ['a', '', '', 'a']", 7, "two inputs"),
        Arguments.of(second("COM3", "ce2ar00,setting4=0103") + "unit = 'yd'", 7, "lacks a unit"),
        Arguments.of(
            second("tcp://127.0.0.1:502", "p211")
                + second("modbus-tcp://127.0.0.1", "c113@1").replace("second", "third"),
            8,
            "both modes"),
        Arguments.of("production = { top_speed = 1 }", 4, "needs a table [history]"),
        Arguments.of("production = { cycle = 'preset1' }", 4, "needs top_speed"),
        Arguments.of("production = { top_speed = '1,2' }", 4, "must be a number"),
        Arguments.of("production = { top_speed = 1, cycle = 'relay1' }", 4, "not a number"),
        Arguments.of(
            "[devices.cutter.production]\ntop_speed = 1\ndirection = 'back'", 6, "\"down\""),
        Arguments.of("[history]", 4, "\"database_file\" is missing"),
        Arguments.of("[history]\ndatabase_file = 'h'\nzone = 'Madrid'", 6, "not a time zone"),
        Arguments.of("[history]\ndatabase_file = 'h'\nshifts = { a = '24:00' }", 6, "23:59"),
        Arguments.of(
            "[history]\ndatabase_file = 'h'\nshifts = { a = '6:00', b = '06:00' }", 6, "06:00"),
        Arguments.of("modbus_unit = 0", 4, "1 to 255"),
        Arguments.of(
            "modbus_unit = 1\n" + second("COM3", "p211") + "modbus_unit = 1", 8, "both have"),
        Arguments.of("[modbus]", 4, "no device has one"),
        Arguments.of("modbus_unit = 1\n[modbus]\nlisten = '0.0.0.0'", 6, "who may connect"),
        Arguments.of("modbus_unit = 1\n[modbus]\nclients = ['scada']", 6, "not an IP address"),
        Arguments.of(
            "modbus_unit = 1\n[modbus]\nclients = ['10.0.0.0/33']", 6, "not an IP address"));
  }

  @ParameterizedTest
  @MethodSource({"mistakes", "mistakesInPointsProductionAndModbus"})
  void aMistakeIsRefusedWithItsLine(String addition, int line, String cause) {
    assertThatThrownBy(() -> load(CUTTER + addition))
        .isInstanceOf(PlantException.class)
        .hasMessageContaining("plant.toml, line " + line + ": ")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("sesame");
  }

  @Test
  void aFileThatIsMissingEmptyTooLargeOrTooDeepIsRefused() throws IOException {
    String largest = CUTTER + "#".repeat(1024 * 1024 - CUTTER.length());

    assertThat(load(largest).plan().devices()).hasSize(1);
    assertThatThrownBy(() -> load(largest + "#")).hasMessageContaining("limit of 1 MB");
    assertThatThrownBy(() -> load("")).hasMessageContaining("there is no device");
    assertThatThrownBy(() -> load("a = " + "[".repeat(20_000))).isInstanceOf(PlantException.class);
    assertThatThrownBy(() -> Plant.load(folder.resolve("none.toml")))
        .hasMessageEndingWith("does not exist");
  }

  /** The parser's time and memory grow with the file, or these would outlast the test's limit. */
  @Test
  void aMegabyteOfCommentsOrListsLoadsOrIsRefusedWithItsLine() throws IOException {
    String comments = "# a note\n".repeat(100_000);

    assertThat(load(comments + CUTTER)).hasToString("cutter: p211@240 on /dev/ttyUSB0");
    assertThatThrownBy(() -> load(CUTTER + comments + "every = 1s\n" + "\n".repeat(1000)))
        .hasMessageContaining("line 100004: ");
    assertThatThrownBy(() -> load(CUTTER + "points = [" + "[1,2,3],\n".repeat(90_000) + "]"))
        .hasMessageContaining("line 4: points must be a list of texts");
    assertThatThrownBy(() -> load("a" + ".a".repeat(400_000) + " = 1"))
        .hasMessageContaining("over 100,000");
  }

  @Test
  void aRecordingIsFoundBesideThePlantFile() throws IOException {
    assertThat(load(second("replay:Hall.rec", "p211")).toString())
        .endsWith("replay:" + folder.resolve("Hall.rec"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tcp://127.0.0.1:4001 | c113@7 | "cutter" (p211@240) needs 9600 8O1 and "second" (c113@7) needs 9600 8E1
          tcp://127.0.0.1:4001 | p211@7,baud=1200 | needs 1200 8O1
          COM3 | 24ed@7 | "second" (24ed@7) does not speak Modbus, and shares COM3 with "cutter"
          COM3 | c113@7 |
          tcp://127.0.0.1:4001 | p211@7 |
          """)
  void devicesThatShouldNotShareALineGetAWarning(String port, String device, String warning)
      throws IOException {
    Plant plant = load(CUTTER.replace("/dev/ttyUSB0", port) + second(port, device));

    assertThat(WiringWarnings.of(plant.plan().devices()))
        .hasSize(warning == null ? 0 : 1)
        .allMatch(line -> line.contains(warning));
  }

  @ParameterizedTest
  @CsvSource({"COM3,com3:", "COM10,\\\\.\\COM10", "tcp://127.0.0.1:4001,TCP://localhost:4001/"})
  void twoSpellingsOfAPortAreOneLine(String one, String other) {
    Plant.Builder plant = Plant.builder().device("a", one, "p211@1", Rig.EVERY);

    assertThatThrownBy(() -> plant.device("b", other, "p211@1", Rig.EVERY))
        .hasMessageContaining("at address 1");
    assertThat(plant.device("b", other, "p211@2", Rig.EVERY).build().toString())
        .endsWith("b: p211@2 on " + one);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkIsAnAliasEvenWhileItsAdapterIsUnplugged() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("by-id"), Path.of("ttyUSB9"));
    String first = CUTTER.replace("/dev/ttyUSB0", folder.resolve("ttyUSB9").toString());

    assertThatThrownBy(() -> load(first + second(link.toString(), "p211@240")))
        .hasMessageContaining("at address 240");
  }

  @Test
  void secretsComeFromFilesBesideThePlantFile() throws IOException {
    Files.writeString(folder.resolve("token"), "\uFEFF0123456789abcdef\r\n");
    Files.writeString(folder.resolve("password"), "open sesame \n");

    Plant plant =
        load(
            CUTTER
                + "[web]\ntoken_file='token'\n[mqtt]\nurl='mqtts://127.0.0.1'\npassword_file='password'");

    assertThat(plant.plan().web().token()).contains("0123456789abcdef");
    MqttSettings mqtt = plant.plan().mqtt().orElseThrow();
    assertThat(mqtt.password()).contains("open sesame ");
    assertThat(mqtt).hasToString("ssl://127.0.0.1:8883");
    assertThat(mqtt.availabilityTopic()).isEqualTo("modsys/servers/cutter/availability");
  }

  @Test
  void aLoadedPlantRunsWithItsPortsSettings() throws Exception {
    try (Rig rig = new Rig()) {
      String port = rig.own(rig.line.serveTcp(0)).port();
      String text =
          CUTTER.replace("/dev/ttyUSB0", port)
              + second(port + "/", "p211@9")
              + "[ports.'%s']\ntimeout = '450ms'\nretries = 1".formatted(port);
      Log log = rig.own(new Log());

      rig.serve(load(text), false).awaitOnline("cutter");

      Client.eventually(
          () -> assertThat(log.lines()).anyMatch(line -> line.contains("2 tries of 450 ms")));
    }
  }
}
