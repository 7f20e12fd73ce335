package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.modbus.UnitMap;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServerClock;
import io.github.modsys.server.web.AccessGuard;
import io.github.modsys.server.web.Metrics;
import io.github.modsys.server.web.PanelStreams;
import io.github.modsys.server.web.ReportRoute;
import io.github.modsys.server.web.Routes;
import io.github.modsys.server.web.WebServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The history as the server's clients see it. */
class ServedHistoryTest {
  @TempDir Path folder;
  private final Rig rig = new Rig();
  private URI url = URI.create("");

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  /** Its one shift began half a day ago, and so does not end during a test. */
  private String plant(String device) {
    return "[history]\ndatabase_file = 'history.db'\nzone = 'UTC'\nshifts = { long = '%tR' }\n%s"
        .formatted(LocalTime.now(ZoneOffset.UTC).plusHours(12), device);
  }

  private Client cutter() throws IOException {
    String device =
        """
        [devices.cutter]
        port = "LINE"
        device = "p211@240,decimals=2"
        every = "50ms"
        points = ["relay1"]
        production = { top_speed = 1.2, cycle = "preset1" }
        """;
    url = rig.serve(folder, plant(device), true).url();
    Client client = new Client(url);
    client.awaitOnline("cutter");
    return client;
  }

  @Test
  void productionIsInTheStateTheMetricsAndTheReport() throws IOException {
    Client client = cutter();

    rig.cutter.inputA().pulse(25, 100.0);

    eventually(
        () -> assertThat(client.get("/api/devices/cutter").body()).contains("\"amount\":0.25,"));
    assertThat(client.device("cutter").fieldNames())
        .toIterable()
        .containsExactly("name", "device", "time", "count", "preset1", "relay1", "production");
    assertThat(client.get("/metrics").body())
        .containsPattern("modsys_amount_total\\{.*,counter=\"cutter\"} 0.25\n")
        .contains("# TYPE modsys_pieces_total counter", "modsys_history_up 1");
    assertThat(client.get("/api/production").json().findValuesAsText("amount"))
        .containsExactly("0.25");
    assertThat(client.get("/api/production?format=csv&decimal_comma=true").body())
        .contains("cutter;long;", ";0,25;");
    assertThat(client.get("/api/production?by=week").status()).isEqualTo(400);
    for (String path : List.of("production?by=%FF", "devices/cutter/reading?points=%zz")) {
      assertThat(client.raw("GET /api/" + path + " HTTP/1.0\nHost: HOST\n\n"))
          .contains(" 400 ", "not percent-encoded");
    }
    IntStream.range(0, 20)
        .forEach(i -> assertThat(client.get("/api/production").status()).isEqualTo(200));

    rig.silence(rig.cutter);
    eventually(
        () ->
            assertThat(client.device("cutter").fieldNames())
                .toIterable()
                .contains("error", "production"));
  }

  @Test
  void aResetByTheServerIsOneGapAndAPresetIsNone() throws IOException {
    // The count moves, since a reset at rest leaves no doubt.
    rig.cutter.setPreset1(900_000);
    rig.cutter.setCount(50_000);
    rig.cutter.inputA().run(50.0);
    Client client = cutter();

    client.post("/api/devices/cutter", "{\"preset2\": 1}");
    assertThat(client.device("cutter").findValuesAsText("cause")).containsExactly("counted_since");
    client.post("/api/devices/cutter/actions/reset", "");

    JsonNode shift = client.device("cutter").get("production");
    assertThat(shift.findValuesAsText("cause")).containsExactly("counted_since", "reset");
    assertThat(shift.get("pieces").asInt()).isZero();
  }

  @Test
  void aCardHasARowForEachInputUnderItsName() throws IOException {
    Card24edEmulator card = new Card24edEmulator(3);
    String device =
        """
        [devices.looms]
        port = "%s"
        device = "%s,latency=0"
        points = ["inputs"]
        input_names = ["", "Loom 2"]
        production = { top_speed = 100 }
        """
            .formatted(rig.bench.line(card).serveTcp(0).port(), card.driverSpec());
    Client client = new Client(rig.serve(folder, plant(device), false).url());
    client.awaitOnline("looms");

    assertThat(client.device("looms").get("production").findValuesAsText("name"))
        .hasSize(24)
        .startsWith("looms.counters[0]", "looms.Loom 2");
    assertThat(client.get("/metrics").body())
        .contains("point=\"counters\",index=\"1\",input=\"Loom 2\"} 0");
  }

  @Test
  void aListOfPointsIsAllThatIsCountedAndPolled() throws IOException {
    Card24edEmulator card = new Card24edEmulator(3);
    String device =
        """
        [modbus]
        port = 0

        [devices.looms]
        port = "%s"
        device = "%s,latency=0"
        input_names = ["", "Loom 2"]
        modbus_unit = 1
        production = [
          { point = "counters[5]", top_speed = 2, idle_when_silent = true },
          { point = "counters[1]", top_speed = 100, stopped_after = "1s" },
        ]
        """
            .formatted(rig.bench.line(card).serveTcp(0).port(), card.driverSpec());
    Client client = new Client(rig.serve(folder, plant(device), false).url());
    client.awaitOnline("looms");

    JsonNode state = client.device("looms");
    assertThat(state.fieldNames())
        .toIterable()
        .containsExactly("name", "device", "time", "counters[1]", "counters[5]", "production");
    assertThat(state.get("production").findValuesAsText("name"))
        .containsExactly("looms.counters[5]", "looms.Loom 2");
    eventually(
        () ->
            assertThat(client.get("/metrics").body())
                .contains(
                    "point=\"counters\",index=\"1\",input=\"Loom 2\"} 0",
                    "counter=\"looms.Loom 2\",activity=\"stopped\"} 1"));
    assertThat(UnitMap.describe(Plant.load(folder.resolve("plant.toml")).plan().devices()))
        .filteredOn(line -> line.contains(" counters["))
        .hasSize(2)
        .anyMatch(line -> line.endsWith("counters[1] Loom 2"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[] | lists no point",
        "[1] | must be a table",
        "[{ point = 'count' }] | needs top_speed",
        "[{ top_speed = 1 }, { top_speed = 2 }] | production counts \"count\" twice",
        "[{ top_speed = 1, speed = 2 }] | unknown key",
        "{ top_speed = 1, stops_at_preset = true } | needs a cycle",
        "{ top_speed = 1, stopped_after = '10ms' } | stop"
      })
  void aWrongProductionIsRefusedWithItsLine(String production, String message) throws IOException {
    String device = "[devices.a]\nport = 'COM1'\ndevice = 'p211'\nproduction = %s\nunit = 'm'";
    Path file =
        Files.writeString(folder.resolve("plant.toml"), plant(device.formatted(production)));

    assertThatThrownBy(() -> Plant.load(file)).hasMessageContainingAll("line 8: ", message);
  }

  @Test
  void aLongReportHoldsUpNoOtherAndEndsWhenItsClientLeaves() throws Exception {
    Client client = cutter();
    sql(
        """
        WITH RECURSIVE number(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM number WHERE n < 300000)
        INSERT INTO spell SELECT 1, 1e12 + 2000 * n, 1000, 0 FROM number
        """);

    try (Socket slow = new Socket()) {
      slow.setReceiveBufferSize(4_096);
      slow.connect(new InetSocketAddress(url.getHost(), url.getPort()));
      String request =
          "GET /api/production?list=stops&from=2001-01-01 HTTP/1.1\r\nHost: %s\r\n\r\n";
      slow.getOutputStream().write(request.formatted(url.getAuthority()).getBytes(UTF_8));
      assertThat(new String(slow.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 200");

      assertThat(client.get("/api/production?by=total").status()).isEqualTo(200);
      assertThat(isListingStops()).isTrue();
    }
    eventually(() -> assertThat(isListingStops()).isFalse());
  }

  private static boolean isListingStops() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getMethodName().equals("writeStops"));
  }

  @Test
  void aHistoryInUseIsRefusedByName() throws IOException {
    cutter();

    assertThatThrownBy(
            () -> rig.start(PlantServer.builder(Plant.load(folder.resolve("plant.toml")))))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("history.db");
  }

  @Test
  void aHistoryThatCannotBeWrittenIsShownWhileThatLasts() throws IOException, SQLException {
    Client client = cutter();
    sql(
        "CREATE TRIGGER failing BEFORE INSERT ON checkpoint BEGIN SELECT RAISE(FAIL, 'no room'); END");
    rig.cutter.inputA().pulse(25, 100.0);

    eventually(
        () ->
            assertThat(client.get("/api/devices/cutter").body())
                .contains(
                    "\"count\":0.25,",
                    "\"history_error\":\"the history history.db cannot be written: no room"));
    assertThat(client.get("/metrics").body()).contains("\nmodsys_history_up 0");

    sql("DROP TRIGGER failing");
    eventually(() -> assertThat(client.device("cutter").has("history_error")).isFalse());
  }

  private void sql(String text) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(
                "jdbc:sqlite:" + folder.resolve("history.db") + "?busy_timeout=60000");
        Statement statement = connection.createStatement()) {
      statement.execute(text);
    }
  }

  @Test
  void only16ReportsAreInProgress() throws IOException {
    String file = plant("[devices.cutter]\nport = 'unopened'\ndevice = 'p211'");
    PlantPlan plan = Plant.load(Files.writeString(folder.resolve("plant.toml"), file)).plan();
    RunningPlant plant = rig.own(new RunningPlant(plan, ServerClock.SYSTEM, List.of(), Map.of()));
    Routes routes =
        new Routes(
            plant,
            rig.own(new CommandQueue(plant, false)),
            rig.own(new PanelStreams(plant, false)),
            new AccessGuard(plan.web()),
            new Metrics(plant.devices()),
            Optional.of(rig.own(new ReportRoute(plan.history().orElseThrow(), plant))));
    Client client = new Client(rig.own(new WebServer(plan.web().withPort(0), routes)).url());
    BlockingQueue<Integer> statuses = new LinkedBlockingQueue<>();

    // A report begins with a flush, which waits for this monitor as it would for a slow disk.
    synchronized (plant.history().orElseThrow()) {
      for (int i = 0; i < 17; i++) {
        new Thread(() -> statuses.add(client.get("/api/production").status())).start();
      }
      eventually(() -> assertThat(statuses).containsExactly(503));
    }
    eventually(() -> assertThat(statuses).filteredOn(status -> status == 200).hasSize(16));
  }
}
