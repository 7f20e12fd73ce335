package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.server.plant.ServerClock;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected frames follow from the Modbus specification, and mbpoll is the outside witness. */
class ModbusServerTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String PLANT =
      """
      [devices.cutter]
      port = "LINE"
      device = "p211@240,decimals=2"
      every = "100ms"
      modbus_unit = 1
      [modbus]
      port = 0
      """;

  @TempDir Path folder;
  private final Rig rig = new Rig();
  private int port;

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  private void serve(String plant, boolean allowWrites) throws IOException {
    PlantServer server = rig.serve(folder, plant, allowWrites);
    new Client(server.url()).awaitOnline("cutter");
    port = server.modbusPort().orElseThrow();
  }

  private Socket connect() throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(60_000);
    return socket;
  }

  private String ask(String request) throws IOException {
    try (Socket socket = connect()) {
      return ask(socket, request);
    }
  }

  /** Sends a unit number and a PDU, and returns the answer's PDU. */
  private static String ask(Socket socket, String request) throws IOException {
    byte[] body = HEX.parseHex(request);
    socket
        .getOutputStream()
        .write(
            ByteBuffer.allocate(6 + body.length)
                .putInt(0x1234_0000)
                .putShort((short) body.length)
                .put(body)
                .array());
    DataInputStream in = new DataInputStream(socket.getInputStream());
    assertThat(in.readInt()).isEqualTo(0x1234_0000);
    byte[] answer = in.readNBytes(in.readShort());
    assertThat(answer[0]).isEqualTo(body[0]);
    return HEX.formatHex(answer, 1, answer.length);
  }

  @Test
  void numbersFlagsAndTheirAgeComeFromTheLastPoll() throws IOException {
    rig.cutter.setPreset1(70_000);
    rig.cutter.setPreset2(-3);
    rig.cutter.setCount(-2);
    serve(PLANT, false);

    assertThat(ask("01 03 00 00 00 02")).isEqualTo("03 04 FF FF FF FE");
    assertThat(ask("01 04 00 00 00 06")).matches("04 0C FF FF FF FE 00 00 .. .. 00 00 00 02");
    assertThat(ask("01 03 03 E8 00 04")).isEqualTo("03 08 00 01 11 70 FF FF FF FD");

    rig.cutter.inputB().set(true);
    eventually(() -> assertThat(ask("01 03 0B BA 00 02")).isEqualTo("03 04 00 00 00 01"));
    assertThat(ask("01 02 0B BA 00 03")).isEqualTo("02 01 02");
    assertThat(ask("01 01 0B BB 00 01")).isEqualTo("01 01 01");
  }

  @Test
  void theRunningShiftHasItsAmountAndPieces() throws IOException {
    serve(
        PLANT.replace("every", "production = { top_speed = 5, cycle = 'preset1' }\nevery")
            + "[history]\ndatabase_file = 'history.db'",
        false);

    rig.cutter.inputA().pulse(17, 100.0);

    eventually(() -> assertThat(ask("01 03 00 64 00 02")).isEqualTo("03 04 00 00 00 11"));
    assertThat(ask("01 03 01 F4 00 02")).isEqualTo("03 04 00 00 00 00");
  }

  @Test
  void anOfflineDeviceAnswers0BAndNeverAnOldValue() throws IOException {
    serve(PLANT, true);

    rig.silence(rig.cutter);

    eventually(() -> assertThat(ask("01 03 00 00 00 02")).isEqualTo("83 0B"));
    assertThat(ask("01 02 0B B8 00 01")).isEqualTo("82 0B");
    assertThat(ask("01 10 03 E8 00 02 04 00 00 00 01")).isEqualTo("90 0B");
  }

  @Test
  void aPresetIsWrittenWholeAndLogged() throws IOException {
    Log log = rig.own(new Log());
    serve(PLANT, true);

    assertThat(ask("01 10 03 E8 00 04 08 00 01 11 70 FF FF FF FD")).isEqualTo("10 03 E8 00 04");

    assertThat(List.of(rig.cutter.preset1(), rig.cutter.preset2())).containsExactly(70_000, -3);
    assertThat(log.lines())
        .anyMatch(
            line ->
                line.contains(
                    "set {preset1=700.00, preset2=-0.03} from Modbus client 127.0.0.1: confirmed"));
  }

  @Test
  void aWrongRequestGetsItsExceptionAndWritesNothing() throws IOException {
    rig.cutter.setPreset1(700);
    serve(PLANT, true);
    Map<String, String> answers = new LinkedHashMap<>();
    answers.put("02 03 00 00 00 02", "83 0A");
    answers.put("01 11", "91 01");
    answers.put("01 05 0B B8 FF 00", "85 01");
    answers.put("01 03 00 00 00 07", "83 02");
    answers.put("01 03 FF FF 00 02", "83 02");
    answers.put("01 02 00 00 00 01", "82 02");
    answers.put("01 03 00 00 00 00", "83 03");
    answers.put("01 03 00 00 00 7E", "83 03");
    answers.put("01 03 00 00", "83 03");
    answers.put("01 06 03 E9 00 01", "86 02");
    answers.put("01 10 03 E8 00 01 02 00 01", "90 02");
    answers.put("01 10 03 E9 00 02 04 00 01 00 00", "90 02");
    answers.put("01 10 03 E8 00 03 06 00 00 00 01 00 00", "90 02");
    answers.put("01 10 00 00 00 02 04 00 00 00 00", "90 02");
    answers.put("01 10 03 E8 00 02 02 00 01", "90 03");
    answers.put("01 10 03 E8 00 04 08 00 00 00 01 00 0F 42 40", "90 03");

    for (Map.Entry<String, String> each : answers.entrySet()) {
      assertThat(ask(each.getKey())).as(each.getKey()).isEqualTo(each.getValue());
    }
    assertThat(rig.cutter.preset1()).isEqualTo(700);
  }

  @Test
  void aReadOnlyServerRefusesAWriteAndChoosingPointsMovesNoAddress() throws IOException {
    rig.cutter.setPreset2(9);
    serve(PLANT.replace("every", "points = ['preset2']\nevery"), false);

    assertThat(ask("01 10 03 EA 00 02 04 00 00 00 01")).isEqualTo("90 01");
    assertThat(ask("01 03 03 EA 00 02")).isEqualTo("03 04 00 00 00 09");
    assertThat(ask("01 03 03 E8 00 02")).isEqualTo("83 02");
  }

  @Test
  void the65thClientTakesThePlaceOfTheOneThatHasBeenSilentLongest() throws IOException {
    serve(PLANT, false);
    String decimals = "01 03 00 05 00 01";
    List<Socket> clients = new ArrayList<>();
    for (int i = 0; i < 64; i++) {
      clients.add(rig.own(connect()));
      ask(clients.get(i), decimals);
    }
    ask(clients.get(0), decimals);

    assertThat(ask(decimals)).isEqualTo("03 02 00 02");
    assertThat(clients.remove(1).getInputStream().read()).isEqualTo(-1);
    for (Socket client : clients) {
      assertThat(ask(client, decimals)).isEqualTo("03 02 00 02");
    }
  }

  @Test
  void theLowWordCanComeFirstInReadsAndWrites() throws IOException {
    rig.cutter.setCount(-2);
    serve(PLANT + "word_order = 'low_first'", true);

    assertThat(ask("01 03 00 00 00 06")).matches("03 0C FF FE FF FF .. .. 00 00 00 00 00 02");
    assertThat(ask("01 03 00 0A 00 02")).isEqualTo("03 04 CD 15 07 5B");
    assertThat(ask("01 10 03 E8 00 02 04 00 05 00 00")).isEqualTo("10 03 E8 00 02");
    assertThat(rig.cutter.preset1()).isEqualTo(5);
  }

  @Test
  void holesAreFilledOnlyInAReadThatHasSomeValue() throws IOException {
    rig.cutter.setPreset2(9);
    serve(PLANT.replace("every", "points = ['preset2']\nevery") + "fill_holes = true", true);

    assertThat(ask("01 03 03 E8 00 05")).isEqualTo("03 0A 00 00 00 00 00 00 00 09 00 00");
    assertThat(ask("01 03 03 E8 00 02")).isEqualTo("83 02");
    assertThat(ask("01 10 03 EA 00 04 08 00 00 00 01 00 00 00 00")).isEqualTo("90 02");
    assertThat(rig.cutter.preset2()).isEqualTo(9);
  }

  @Test
  void units0And255MeanTheOnlyDevice() throws IOException {
    serve(PLANT, false);
    assertThat(List.of(ask("00 03 00 0A 00 02"), ask("FF 03 00 0A 00 02")))
        .containsOnly("03 04 07 5B CD 15");
  }

  @Test
  void units0And255MeanNoneOfTwoDevices() throws IOException {
    serve(PLANT + "[devices.winder]\nport = 'LINE'\ndevice = 'c113@7'\nmodbus_unit = 2", false);
    assertThat(List.of(ask("00 03 00 0A 00 02"), ask("FF 03 00 0A 00 02"))).containsOnly("83 0A");
  }

  @Test
  void aStaleReadingAnswers0B() throws IOException {
    AtomicLong millis = new AtomicLong();
    String plant =
        (PLANT.replace("100ms", "1h") + "[ports.'LINE']\ntimeout = '30s'")
            .replace("LINE", rig.own(rig.line.serveTcp(0)).port());
    PlantServer server =
        rig.start(
            PlantServer.builder(Plant.load(Files.writeString(folder.resolve("plant.toml"), plant)))
                .clock(new ServerClock(Instant::now, millis::get)));
    new Client(server.url()).awaitOnline("cutter");
    port = server.modbusPort().orElseThrow();

    millis.set(3_609_999);
    assertThat(ask("01 03 00 02 00 02")).isEqualTo("03 04 00 37 15 8F");
    millis.set(3_610_000);
    assertThat(ask("01 03 00 00 00 02")).isEqualTo("83 0B");
  }

  @Test
  void aClientThatIsNotListedIsDropped() throws IOException {
    Log log = rig.own(new Log());
    serve(PLANT + "clients = ['127.0.0.2/31']", false);

    assertThatThrownBy(() -> ask("01 03 00 00 00 02")).isInstanceOf(IOException.class);
    assertThat(log.lines())
        .anyMatch(line -> line.startsWith("127.0.0.1 tried to connect over Modbus TCP"));
  }

  @Test
  void aClientInAListedNetworkIsAnswered() throws IOException {
    serve(PLANT + "clients = ['::1', '127.0.0.0/31']", false);
    assertThat(ask("01 03 00 00 00 02")).isEqualTo("03 04 00 00 00 00");
  }

  @Test
  @Tag("interop")
  void mbpollReadsAndWrites() throws Exception {
    rig.winder.setValue(25);
    serve(PLANT.replace("p211@240,decimals=2", "c113@7"), true);

    assertThat(mbpoll("-t 4:int -r 0 127.0.0.1")).containsPattern("\\[0]:\\s+25\\s");
    assertThat(mbpoll("-t 3:int -r 0 127.0.0.1")).containsPattern("\\[0]:\\s+25\\s");
    assertThat(mbpoll("-t 4:int -r 1000 127.0.0.1 70000")).contains("Written 1 references");
    assertThat(rig.winder.preset()).isEqualTo(70_000);
    assertThat(mbpoll("-t 1 -r 3000 127.0.0.1")).containsPattern("\\[3000]:\\s+0\\s");
    rig.silence(rig.winder);
    eventually(
        () ->
            assertThat(mbpoll("-t 4:int -r 0 127.0.0.1"))
                .contains("Target device failed to respond"));
  }

  @ParameterizedTest
  @CsvSource({"high_first, -B, ''", "low_first, '', -B"})
  @Tag("interop")
  void mbpollReadsAndWritesInEachWordOrderAndAcrossHoles(String order, String same, String other)
      throws Exception {
    rig.cutter.setCount(70_001);
    serve(
        PLANT.replace("every", "production = { top_speed = 5 }\nevery")
            + "word_order = '"
            + order
            + "'\nfill_holes = true\n[history]\ndatabase_file = 'history.db'",
        true);
    rig.cutter.inputA().pulse(17, 100.0);

    eventually(
        () ->
            assertThat(mbpoll(same, "-t 4:int -r 0 -c 62 127.0.0.1").replaceAll("\\s+", " "))
                .contains(
                    "[0]: 70018 ", "[10]: 123456789 ", "[50]: 0 ", "[100]: 17 ", "[122]: 0 "));
    assertThat(mbpoll(other, "-t 4:int -r 10 127.0.0.1")).contains("-854259877");
    assertThat(mbpoll(same, "-t 4:int -r 1000 127.0.0.1 5 70000")).contains("Written 2");
    assertThat(List.of(rig.cutter.preset1(), rig.cutter.preset2())).containsExactly(5, 70_000);
  }

  @Test
  @Tag("interop")
  void theCommandsInTheDocsWork() throws Exception {
    serve(PLANT, true);
    String usual = "mbpoll -m tcp -p 1502 -a 1 -0 -B -1 ";

    for (String line :
        Files.readAllLines(
            Path.of(System.getProperty("modsys.root"), "docs/plant/modbus-tcp.md"))) {
      if (line.startsWith("mbpoll")) {
        assertThat(line).startsWith(usual).contains(" 127.0.0.1");
        assertThat(mbpoll(line.substring(usual.length()))).doesNotContain("failed");
      }
    }
    assertThat(rig.cutter.preset1()).isEqualTo(5025);
  }

  private String mbpoll(String arguments) throws Exception {
    return mbpoll("-B", arguments);
  }

  /** With -B, mbpoll takes the high word first, and otherwise the low word. */
  private String mbpoll(String order, String arguments) throws Exception {
    String command = "mbpoll -m tcp -p " + port + " -a 1 -0 -1 -o 10 " + order + " " + arguments;
    Process process = new ProcessBuilder(command.split(" +")).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return output;
  }
}
