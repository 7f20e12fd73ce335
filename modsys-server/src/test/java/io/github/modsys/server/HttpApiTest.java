package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.server.config.DeviceSource;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.config.PollTiming;
import io.github.modsys.server.config.WebSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpApiTest {
  private final Rig rig = new Rig();

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void listsEachDeviceWithItsNameAndExactDecimals() {
    rig.cutter.setCount(1250);
    Client.Reply reply = rig.serve(false).get("/api/devices");

    assertThat(reply.body())
        .startsWith("[{\"name\":\"cutter\",\"device\":\"p211@240\",\"time\":\"")
        .contains("\"count\":12.50,", "\"inputA\":false");
    assertThat(reply.json().findValuesAsText("device")).containsExactly("p211@240", "c113@7");
  }

  @Test
  void aWriteIsScaledLoggedAndSeenByTheNextRead() {
    Log log = rig.own(new Log());
    Client client = rig.serve(true);

    Client.Reply reply =
        client.post("/api/devices/cutter", "{\"preset1\": 50.25, \"preset2\": \"0,29\"}");

    assertThat(reply.status()).isEqualTo(200);
    assertThat(reply.json().get("outcome").asText()).isEqualTo("confirmed");
    assertThat(rig.cutter.preset1()).isEqualTo(5025);
    assertThat(rig.cutter.preset2()).isEqualTo(29);
    assertThat(client.get("/api/devices/cutter").body()).contains("\"preset1\":50.25,");
    assertThat(log.lines())
        .anyMatch(
            line ->
                line.contains(
                    "set {preset1=50.25, preset2=0,29} from HTTP client 127.0.0.1: confirmed"));
  }

  @Test
  void aBadBodyIsRefusedWithItsCauseAndNothingIsWritten() {
    rig.cutter.setPreset1(700);
    Client client = rig.serve(true);
    Map<String, String> causes = new LinkedHashMap<>();
    causes.put("{\"preset1\": 1, \"preset2\": 10000}", "from -999.99 to 9999.99");
    causes.put("{\"preset1\": 1e999999999}", "from -999.99 to 9999.99");
    causes.put("{\"preset1\": 1e99999999999}", "not valid JSON");
    causes.put("{\"preset1\": 50.250000000000000001}", "too fine");
    causes.put("{\"preset1\": \"1,000\"}", "ambiguous");
    causes.put("{\"preset1\": 1, \"preset1\": 2}", "Duplicate");
    causes.put("{\"preset1\": 1, \"PRESET1\": 2}", "twice");
    causes.put("{\"preset1\": null}", "must be a number");
    causes.put("{\"preset1\": [1]}", "must be a number");
    causes.put("{\"preset1\": true}", "must be a number");
    causes.put("{\"count\": 1}", "can only be read");
    causes.put("{\"speed\": 1}", "no point \"speed\"");
    causes.put("{\"preset1\": 1} {}", "nothing after it");
    causes.put("{\"preset1\": 1", "not valid JSON");
    causes.put("{}", "nothing to write");
    causes.put("", "one JSON object");

    causes.forEach(
        (body, cause) -> {
          Client.Reply reply = client.post("/api/devices/cutter", body);
          assertThat(reply.status()).as(body).isEqualTo(400);
          assertThat(reply.error()).contains(cause);
        });
    assertThat(rig.cutter.preset1()).isEqualTo(700);
  }

  @Test
  void actionsAreConfirmedOrMerelySent() {
    rig.cutter.setCount(500);
    Client client = rig.serve(true);

    assertThat(client.get("/api/devices/cutter/actions/reset").status()).isEqualTo(405);
    assertThat(client.post("/api/devices/winder/actions/reset", "").error())
        .contains("no action \"reset\"");
    assertThat(client.post("/api/devices/cutter/actions/reset", "").body())
        .contains("\"confirmed\"");
    assertThat(client.post("/api/devices/winder/actions/restart", "{}").body())
        .contains("\"sent\"");
    assertThat(rig.cutter.resets()).isEqualTo(1);
    assertThat(rig.cutter.count()).isZero();
  }

  @Test
  void aWriteWhoseRepliesAreLostHasAnUnknownOutcome() {
    Client client = rig.serve(true);
    rig.line.inject(
        Fault.lostReply().when(request -> rig.cutter.preset1() == 4200 || request[1] == 0x10));

    Client.Reply reply = client.post("/api/devices/cutter", "{\"preset1\": 42}");

    assertThat(reply.status()).isEqualTo(504);
    assertThat(reply.json().get("outcome").asText()).isEqualTo("unknown");
    assertThat(rig.cutter.preset1()).isEqualTo(4200);
  }

  @Test
  void aDeviceWithoutPowerHasAnErrorAndNoValuesUntilItIsBack() {
    rig.cutter.setCount(1250);
    Client client = rig.serve(false);
    String labels = "{name=\"cutter\",device=\"p211@240\",port=\"" + rig.line.name() + "\"";
    assertThat(client.get("/metrics").body().lines())
        .contains(
            "modsys_device_up" + labels + "} 1",
            "modsys_point_value" + labels + ",point=\"count\"} 12.50");

    rig.cutter.powerOff();

    eventually(
        () -> assertThat(client.get("/api/devices/cutter").error()).contains("did not answer"));
    assertThat(client.device("cutter").fieldNames())
        .toIterable()
        .containsExactly("name", "device", "time", "error", "last_seen");
    assertThat(client.get("/metrics").body())
        .contains("modsys_device_up" + labels + "} 0", "modsys_timeouts_total" + labels)
        .doesNotContain("modsys_point_value" + labels, "modsys_timeouts_total" + labels + "} 0");

    rig.cutter.powerOn();
    client.awaitOnline("cutter");
  }

  @Test
  void aReadingThatNoOtherFollowsTurnsStale() {
    Bench stopped = new Bench();
    Device device = Device.on(rig.own(Bus.over(stopped.line(new P211Emulator(1)))), "p211@1");
    PollTiming timing = new PollTiming(Duration.ZERO, Duration.ofMillis(20));
    PlantPlan plan =
        new PlantPlan(
            List.of(PlannedDevice.plain("a", new DeviceSource.Supplied(device), timing)),
            WebSettings.DEFAULT);
    Client client = rig.serve(new Plant(plan), false);
    assertThat(client.get("/api/devices/a").error()).contains("not been read yet");

    stopped.advance(Duration.ofSeconds(1));

    eventually(
        () ->
            assertThat(client.device("a").fieldNames())
                .toIterable()
                .contains("error", "last_seen")
                .doesNotContain("count"));
    assertThat(client.get("/metrics").body()).doesNotContain("modsys_point_value{");
  }

  @Test
  void aMissingPortLeavesItsDevicesOfflineAndTheRestRunning(@TempDir Path folder) {
    String missing = folder.resolve("ttyUSB9").toString();
    Client client =
        rig.serve(rig.plant().device("lost", missing, "p211@1", Rig.EVERY).build(), true);

    client.awaitOnline("cutter");
    eventually(() -> assertThat(client.get("/api/devices/lost").error()).contains(missing));
    Client.Reply write = client.post("/api/devices/lost", "{\"preset1\": 1}");
    assertThat(write.status()).isEqualTo(502);
    assertThat(write.json().get("outcome").asText()).isEqualTo("failed");
  }

  @Test
  void anyNameStaysTextInPathsAndMetrics() {
    String name = "L\u00EDnea 1/2+#;%41 \"a\\b\" <i>";
    P211Emulator emulator = new P211Emulator(1);
    Client client =
        rig.serve(Plant.builder().device(name, rig.alone(emulator, ""), Rig.EVERY).build(), true);
    String encoded =
        URLEncoder.encode(name.replace("\u00ED", "i\u0301"), UTF_8).replace("+", "%20");

    assertThat(
            client.post("/api/devices/" + encoded, "{\"preset1\": 9}").json().path("name").asText())
        .isEqualTo(name);
    assertThat(emulator.preset1()).isEqualTo(9);
    assertThat(client.get("/metrics").body())
        .contains("{name=\"L\u00EDnea 1/2+#;%41 \\\"a\\\\b\\\" <i>\",");
  }

  @Test
  void wrongPathsAndMethodsGetAnErrorInJson() throws IOException {
    Client client = rig.serve(false);

    assertThat(client.get("/api/devices/nobody").error()).contains("no device is named \"nobody\"");
    assertThat(client.get("/panel/..%2FRoutes.class").status()).isBetween(400, 404);
    assertThat(client.get("/panel/none.js").status()).isEqualTo(404);
    assertThat(client.send("/api/devices/cutter", "DELETE", "").status()).isEqualTo(405);
    assertThat(client.raw("GET /api/devices/%zz HTTP/1.1\nHost: HOST\nConnection: close\n\n"))
        .startsWith("HTTP/1.1 400")
        .contains("{\"error\":");
  }

  @Test
  void aFrameListenerHearsALentBusOnlyWhileTheServerRuns() {
    Device device = rig.alone(new P211Emulator(1), "");
    AtomicInteger frames = new AtomicInteger();
    Plant plant = Plant.builder().device("a", device, Rig.EVERY).build();
    PlantServer server =
        rig.start(PlantServer.builder(plant).frameListener(frame -> frames.incrementAndGet()));
    new Client(server.url()).awaitOnline("a");
    server.close();

    assertThat(frames.getAndSet(0)).isPositive();
    assertThat(device.read().number("count")).isZero();
    assertThat(frames).hasValue(0);
  }

  @Test
  void aDeviceWithNoAddressNeedsItsOwnPortAndItsWritesAreMerelySent() {
    Ce2ar00Emulator cloth = new Ce2ar00Emulator("0103");
    Device device = rig.alone(cloth, "");
    Plant.Builder plant = Plant.builder().device("cloth", device, Rig.EVERY);
    assertThatThrownBy(() -> plant.device("b", Device.on(device.bus(), "p211"), Rig.EVERY))
        .hasMessageContaining("a ce2ar00 has no address and needs a port to itself");
    Client client = rig.serve(plant.build(), true);

    assertThat(client.post("/api/devices/cloth", "{\"metres\": 12.5}").body())
        .contains("\"outcome\":\"sent\"");
    eventually(
        () -> assertThat(client.get("/api/devices/cloth").body()).contains("\"metres\":12.50}"));
  }

  @Test
  void aListIsAnArrayAndItsMetricsCountFromZero() {
    Card24edEmulator card = new Card24edEmulator(3);
    card.setCounter(23, 77);
    Client client =
        rig.serve(Plant.builder().device("looms", rig.alone(card, ""), Rig.EVERY).build(), false);
    client.awaitOnline("looms");

    assertThat(client.device("looms").get("counters").get(23).asInt()).isEqualTo(77);
    assertThat(client.get("/metrics").body()).contains("point=\"counters\",index=\"23\"} 77\n");
  }

  @Test
  void aPortThatIsTakenIsNamedAndClosingFreesIt() {
    Plant plant = rig.plant().build();
    PlantServer first = rig.start(PlantServer.builder(plant));
    PlantServer.Builder second = PlantServer.builder(plant).port(first.url().getPort());

    assertThatThrownBy(second::start)
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageStartingWith("cannot listen on 127.0.0.1 port " + first.url().getPort());
    first.close();
    new Client(rig.own(second.start()).url()).awaitOnline("cutter");
  }
}
