package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeTest {
  private final BenchHost host = new BenchHost();
  private final List<HttpResponse<String>> replies = new ArrayList<>();

  @TempDir Path folder;

  /** Writes a plant of one P211, named cutter. */
  static void writePlant(Path file, String port) throws IOException {
    Files.writeString(
        file,
        """
        [web]
        port = 0

        [devices.cutter]
        port = "%1$s"
        device = "p211@240,decimals=2"

        [ports."%1$s"]
        timeout = "30s" # Longer than any stall of the computer.
        """
            .formatted(port));
  }

  @Test
  void demoServesEveryModelAllowsWritesAndCanBeTraced() {
    host.meanwhile =
        () -> {
          send(request("api/devices"));
          send(post("P211"));
        };

    Outcome serve = host.run("serve --demo --http-port 0 --trace").done();

    assertThat(serve.err()).contains("p211@240 > F0 10 0B B8");
    assertThat(host.lastLine()).startsWith("http://127.0.0.1:");
    for (String model : List.of("p211", "c113", "ce2ar00", "24ed")) {
      assertThat(replies.get(0).body()).contains('"' + model.toUpperCase(Locale.ROOT) + '"');
    }
    assertThat(replies.get(1).statusCode()).isEqualTo(200);
  }

  @Test
  void plantIsReadOnlyUnlessWritesAreAllowed() throws IOException {
    P211Emulator counter = new P211Emulator(240);
    try (Bench bench = Bench.realTime(1)) {
      writePlant(folder.resolve("plant.toml"), bench.line(counter).serveTcp(0).port());
      host.folder = folder;
      host.meanwhile = () -> send(post("cutter"));

      assertThat(host.run("serve plant.toml --http-port 0").done().err()).contains("read-only");
      assertThat(counter.preset1()).isEqualTo(1_000);
      host.run("serve plant.toml --http-port 0 --allow-writes").done();
      assertThat(counter.preset1()).isEqualTo(5_000);
    }
  }

  @Test
  void tokenComesFromTheEnvironment() {
    host.environment.put("MODSYS_TOKEN", "sixteen-or-more-characters");
    host.meanwhile =
        () -> {
          send(request("api/devices"));
          send(request("api/devices").header("Authorization", "Bearer sixteen-or-more-characters"));
        };

    Outcome serve = host.run("serve --demo --http-port 0").done();

    assertThat(replies).extracting(HttpResponse::statusCode).containsExactly(401, 200);
    assertThat(serve.out() + serve.err()).doesNotContain("sixteen");
  }

  @Test
  void checkListsTheDevicesOrNamesTheWrongLine() throws IOException {
    host.folder = folder;
    writePlant(folder.resolve("good.toml"), "no-such-port");
    Files.writeString(folder.resolve("bad.toml"), "[web]\nprot = 80\n");

    assertThat(host.run("serve good.toml --check").done().lines())
        .containsExactly("cutter: p211@240 on no-such-port");
    assertThat(host.run("serve bad.toml --check").complaint(2)).contains("line 2", "prot");
  }

  @Test
  void checkPrintsTheModbusMapAndWarnsOfTheWiring() throws IOException {
    host.folder = folder;
    Files.writeString(
        folder.resolve("plant.toml"),
        """
        [modbus]
        [devices.cutter]
        port = "COM3"
        device = "p211@240,decimals=2"
        unit = "m"
        points = ["count", "preset2", "relay1"]
        modbus_unit = 1
        [devices.looms]
        port = "COM3"
        device = "24ed@3"
        input_names = ["", "Loom 2"]
        modbus_unit = 2
        """);

    Outcome check = host.run("serve plant.toml --check").done();

    assertThat(check.err()).startsWith("Warning: \"looms\" (24ed@3) does not speak Modbus");
    assertThat(check.lines())
        .containsSequence(
            "Modbus unit 1: cutter",
            "  0-1        int32   read         count, in steps of 0.01 m",
            "  2-3        int32   read         the reading's age in ms",
            "  4          uint16  read         the number of warnings",
            "  5          uint16  read         the decimals of count",
            "  10-11      int32   read         always 123456789, to test the word order",
            "  1002-1003  int32   read, write  preset2, in steps of 0.01 m",
            "  3000       flag    read         relay1",
            "Modbus unit 2: looms")
        .contains(
            "  2002-2003  uint32  read         counters[1] Loom 2",
            "  2094-2095  int32   read         timers[23], in steps of 0.1 s",
            "  3023       flag    read         inputs[23]");
  }

  @Test
  void checkNamesOnlyTheNumbersThatMayNotFitTheirModbusRegisters() throws IOException {
    host.folder = folder;
    Files.writeString(
        folder.resolve("meter.toml"),
        "version = 1\n[points.volts]\ninput = 0\ntype = 'uint16'\n[points.energy]\ninput = 2\ntype = 'float32'");
    Files.writeString(
        folder.resolve("plant.toml"),
        """
        [modbus]
        [devices]
        meter = { port = "COM3", device = "modbus@20,map=meter.toml", modbus_unit = 1 }
        cutter = { port = "COM4", device = "p211", modbus_unit = 2 }
        winder = { port = "COM5", device = "c113", modbus_unit = 3 }
        looms = { port = "COM6", device = "24ed@3", modbus_unit = 4 }
        cloth = { port = "COM7", device = "ce2ar00,setting4=0103", modbus_unit = 5 }
        """);

    assertThat(host.run("serve plant.toml --check").done().err().lines())
        .singleElement()
        .asString()
        .contains("meter: Modbus register", "energy only from -2147483.648 to 2147483.647");
  }

  @Test
  void whatIsRecordedPlaysBack() throws IOException {
    P211Emulator counter = new P211Emulator(240);
    counter.setCount(1250);
    host.folder = folder;
    host.meanwhile = () -> send(request("api/devices/cutter/reading"));
    try (Bench bench = Bench.realTime(1)) {
      writePlant(folder.resolve("plant.toml"), bench.line(counter).serveTcp(0).port());
      host.run("serve plant.toml --record Line.rec").done();
    }
    writePlant(folder.resolve("plant.toml"), "replay:Line.rec");

    assertThat(host.run("read --plant plant.toml cutter --json").done().out())
        .contains("\"count\":12.50");
  }

  @Test
  void httpPortThatIsTakenIsAFailure() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = String.valueOf(taken.getLocalPort());

      assertThat(host.run("serve --demo --http-port " + port).complaint(1)).contains(port);
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(host.lastLine()).resolve(path));
  }

  private HttpRequest.Builder post(String device) {
    return request("api/devices/" + device)
        .header("Content-Type", "application/json")
        .POST(HttpRequest.BodyPublishers.ofString("{\"preset1\": 50}"));
  }

  private void send(HttpRequest.Builder request) {
    HttpClient client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
    replies.add(client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join());
  }
}
