package io.github.modsys.tests.server;

import static io.github.modsys.tests.server.Mosquitto.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.server.Plant;
import io.github.modsys.server.PlantServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Servers and a real Mosquitto, with emulated devices behind TCP ports. */
@Tag("interop")
class MqttTest {
  private static final String RESET = "{\"action\": \"reset\", \"request_id\": \"%s\"}";
  private static final String AVAILABILITY = "modsys/servers/cutter/availability";
  private static final String STATE = "modsys/cutter/state";
  private static final Logger SERVER_LOG = Logger.getLogger("io.github.modsys.server");

  @TempDir Path folder;

  private final Bench bench = Bench.realTime(1);
  private final P211Emulator cutter = new P211Emulator(240);
  private final List<PlantServer> servers = new ArrayList<>();
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final StreamHandler collector =
      new StreamHandler() {
        @Override
        public void publish(LogRecord record) {
          log.add(record.getMessage());
        }
      };
  private Mosquitto broker;

  @BeforeEach
  void prepare() throws IOException {
    broker = new Mosquitto(folder);
    cutter.setPreset1(700);
    cutter.setCount(500);
    SERVER_LOG.addHandler(collector);
  }

  @AfterEach
  void stop() throws InterruptedException {
    servers.forEach(PlantServer::close);
    SERVER_LOG.removeHandler(collector);
    broker.close();
    bench.close();
  }

  private Path plant(String name, Emulator device, String mqtt) throws IOException {
    String text =
        """
        [web]
        port = 0
        [mqtt]
        %s
        [ports."%3$s"]
        timeout = "30s" # Longer than any stall of the computer.
        [devices."%s"]
        port = "%s"
        device = "%s"
        every = "200ms"
        stale_after = "4s"
        """
            .formatted(mqtt, name, bench.line(device).serveTcp(0).port(), device.driverSpec());
    return Files.writeString(Files.createTempFile(folder, "plant", ".toml"), text);
  }

  private String url(String scheme) {
    return "url = '%s://127.0.0.1:%s'\n".formatted(scheme, broker.port());
  }

  private PlantServer start(Path plant, boolean allowWrites) {
    PlantServer server = PlantServer.builder(Plant.load(plant)).allowWrites(allowWrites).start();
    servers.add(server);
    return server;
  }

  private Process serve(Path plant) throws IOException {
    return broker.launch(
        Path.of(plant + ".log"),
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            "io.github.modsys.cli.Main",
            "serve",
            plant.toString(),
            "--allow-writes"));
  }

  private void awaitRetained(String topic, String... parts) throws Exception {
    eventually(() -> assertThat(broker.retained(topic)).contains(parts));
  }

  private static void awaitLine(Path file, String... parts) throws Exception {
    eventually(
        () ->
            assertThat(Files.readAllLines(file))
                .anySatisfy(line -> assertThat(line).contains(parts)));
  }

  private void awaitLog(String part) throws Exception {
    eventually(() -> assertThat(log).anyMatch(line -> line.contains(part)));
  }

  private static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Test
  void twoServeProcessesShareABrokerAndSurviveItsRestart() throws Exception {
    C113Emulator winder = new C113Emulator(7);
    Path cutterPlant = plant("cutter", cutter, url("tcp"));
    broker.start();
    Process first = serve(cutterPlant);
    Process second = serve(plant("winder", winder, url("tcp") + "id = 'hall2'"));
    awaitRetained(
        STATE, "\"name\":\"cutter\",\"device\":\"p211@240\",\"time\":", "\"preset1\":700");
    awaitRetained("modsys/winder/state", "\"value\":0", "\"served_by\":\"hall2\"");

    Path replies = broker.watch("modsys/+/reply");
    broker.publish("modsys/cutter/set", "{\"preset1\": 5025, \"request_id\": \"a1\"}");
    awaitLine(replies, "modsys/cutter/reply", "\"outcome\":\"confirmed\"", "\"request_id\":\"a1\"");
    assertThat(cutter.preset1()).isEqualTo(5025);
    Path output = Path.of(cutterPlant + ".log");
    awaitLine(output, "set {preset1=5025} from MQTT request a1: confirmed");

    broker.stop();
    cutter.setCount(4321);
    String panel =
        Pattern.compile("http://127[0-9.:]+/")
            .matcher(Files.readString(output))
            .results()
            .findFirst()
            .orElseThrow()
            .group();
    eventually(
        () ->
            assertThat(get(panel + "metrics"))
                .contains("modsys_mqtt_connected 0", "point=\"count\"} 4321"));

    broker.start();
    awaitRetained(STATE, "\"count\":4321");
    awaitRetained("modsys/servers/hall2/availability", "online");
    broker.publish("modsys/winder/set", "{\"preset\": 3000}");
    eventually(() -> assertThat(winder.preset()).isEqualTo(3000));

    second.destroyForcibly();
    awaitRetained("modsys/servers/hall2/availability", "offline");
    eventually(() -> assertThat(broker.retained("modsys/winder/state")).isEmpty());
    assertThat(broker.retained(AVAILABILITY)).endsWith("online");

    first.destroy();
    awaitRetained(AVAILABILITY, "offline");
    assertThat(broker.retained(STATE))
        .contains("\"error\":\"its server has stopped\"")
        .doesNotContain("count");
  }

  @Test
  void aDistrustedCountIsPublishedWithItsWarning() throws Exception {
    Path plant = plant("cutter", cutter, url("tcp"));
    String counted = "production = { top_speed = 120 }\n[history]\ndatabase_file = 'history.db'\n";
    Files.writeString(plant, Files.readString(plant) + counted);
    broker.start();
    start(plant, false);
    awaitRetained(STATE, "\"count\":500");
    assertThat(broker.retained(STATE)).doesNotContain("warnings");

    // A jump is believed after two seconds, so the count keeps jumping until the test sees it.
    eventually(
        () -> {
          cutter.setCount((cutter.count() + 70_001) % 900_000);
          assertThat(broker.retained(STATE))
              .contains("\"warnings\":[\"The value of count has jumped");
        });
    eventually(() -> assertThat(broker.retained(STATE)).doesNotContain("warnings"));
  }

  @Test
  void theCommandsInTheDocsWork() throws Exception {
    Path plant = plant("cutter", cutter, url("tcp"));
    Files.writeString(plant, Files.readString(plant).replace("p211@240", "p211@240,decimals=2"));
    broker.start();
    start(plant, true);
    Path page = Path.of(System.getProperty("modsys.root"), "docs/plant/mqtt.md");

    for (String line : Files.readAllLines(page)) {
      if (line.startsWith("mosquitto_")) {
        assertThat(line).contains("-h 127.0.0.1 -p 1883");
        List<String> command = List.of("sh", "-c", line.replace("-p 1883", "-p " + broker.port()));
        assertThat(broker.launch(folder.resolve("docs.txt"), command).waitFor()).as(line).isZero();
      }
    }

    eventually(() -> assertThat(cutter.resets()).isEqualTo(1));
    assertThat(cutter.preset1()).isEqualTo(5025);
  }

  @Test
  void aRetainedCommandIsNeverCarriedOut() throws Exception {
    broker.start();
    broker.publish("modsys/cutter/action", RESET.formatted("old"), "-r");
    Path replies = broker.watch("modsys/+/reply");
    start(plant("cutter", cutter, url("tcp")), true);
    awaitRetained(STATE, "\"count\"");

    broker.publish("modsys/cutter/set", "{\"preset1\": 1}", "-r");
    awaitLine(replies, "\"refused\"", "retained");
    broker.publish("modsys/cutter/set", "{\"preset2\": 2}");
    awaitLine(replies, "\"confirmed\"");

    assertThat(cutter.preset1()).isEqualTo(700);
    assertThat(cutter.resets()).isZero();
  }

  @Test
  void aResetThatIsDeliveredAgainActsOnceEvenAfterTheBrokerRestarts() throws Exception {
    broker.start();
    start(plant("cutter", cutter, url("tcp")), true);
    awaitRetained(STATE, "\"count\"");
    Path replies = broker.watch("modsys/+/reply");

    broker.publish("modsys/cutter/action", "{\"action\": \"reset\"}");
    awaitLine(replies, "\"refused\"", "request_id");
    broker.publish("modsys/cutter/action", RESET.formatted("r1"), "--repeat", "3");
    awaitLine(replies, "\"outcome\":\"confirmed\"", "\"r1\"");
    broker.stop();
    broker.start();
    awaitRetained(STATE, "\"count\"");
    replies = broker.watch("modsys/+/reply");
    broker.publish("modsys/cutter/action", RESET.formatted("r1"));
    awaitLine(replies, "\"refused\"", "\"first_outcome\":\"confirmed\"");
    assertThat(cutter.resets()).isEqualTo(1);

    broker.publish("modsys/cutter/action", RESET.formatted("r2"));
    eventually(() -> assertThat(cutter.resets()).isEqualTo(2));
  }

  @Test
  void everyCommandOfABurstGetsItsReply() throws Exception {
    broker.start();
    start(plant("cutter", cutter, url("tcp")), true);
    awaitRetained(STATE, "\"count\"");
    Path replies = broker.watch("modsys/+/reply");

    broker.publish("modsys/cutter/action", RESET.formatted("r1"), "--repeat", "500");

    eventually(
        () ->
            assertThat(
                    Files.readAllLines(replies).stream()
                        .filter(line -> line.contains("r1"))
                        .count())
                .isEqualTo(500));
    assertThat(cutter.resets()).isEqualTo(1);
  }

  @Test
  void writingACountNeedsARequestIdAsAResetDoes() throws Exception {
    broker.start();
    start(plant("cloth", new Ce2ar00Emulator("0103"), url("tcp")), true);
    awaitRetained("modsys/cloth/state", "\"metres\"");
    Path replies = broker.watch("modsys/+/reply");

    broker.publish("modsys/cloth/set", "{\"metres\": 0}");
    broker.publish("modsys/cloth/set", "{\"metres\": 0, \"request_id\": \"m1\"}");

    awaitLine(replies, "\"refused\"", "needs a");
    awaitLine(replies, "\"outcome\":\"sent\"", "\"m1\"");
  }

  @Test
  void badCommandsAndAReadOnlyServerReplyWithTheCause() throws Exception {
    start(plant("cutter", cutter, url("tcp")), false);
    awaitLog("Cannot connect to the broker");
    broker.start();
    awaitRetained(STATE, "\"count\"");
    Path replies = broker.watch("modsys/+/reply");

    broker.publish("modsys/cutter/set", "{\"preset1\": 1}");
    broker.publish("modsys/cutter/set", "preset1=1");
    broker.publish("modsys/cutter/set", "{\"preset1\": 1}" + " ".repeat(70_000));

    for (String cause : List.of("--allow-writes", "not valid JSON", "64 KB")) {
      awaitLine(replies, "\"refused\"", cause);
    }
    assertThat(cutter.preset1()).isEqualTo(700);
  }

  @Test
  void aNameIsOneLevelOfItsTopicsAndAnOfflineDeviceRetainsNoValue() throws Exception {
    broker.start();
    start(plant("a/+#%", cutter, url("tcp") + "prefix = 'works/hall'"), true);
    awaitRetained(
        "works/hall/+/state", "works/hall/a%2F%2B%23%25/state {\"name\":\"a/+#%\"", "\"count\"");
    broker.publish("works/hall/a%2F%2B%23%25/set", "{\"preset1\": 1}");
    eventually(() -> assertThat(cutter.preset1()).isEqualTo(1));

    bench.lines().get(0).inject(Fault.exceptionReply(0x0B)); // Silence, with no timeout.

    awaitRetained("works/hall/+/state", "did not answer", "\"last_seen\"");
    assertThat(broker.retained("works/hall/+/state")).doesNotContain("\"count\"");
  }

  @Test
  void aNameThatTwoServersUseTakesNoCommand() throws Exception {
    P211Emulator namesake = new P211Emulator(1);
    broker.start();
    start(plant("cutter", cutter, url("tcp") + "id = 'one'"), true);
    start(plant("cutter", namesake, url("tcp") + "id = 'two'"), true);
    eventually(
        () ->
            assertThat(log)
                .filteredOn(line -> line.startsWith("Another client"))
                .hasSizeGreaterThan(1));
    Path replies = broker.watch("modsys/+/reply");

    broker.publish("modsys/cutter/action", RESET.formatted("r1"));

    awaitLine(replies, "same name", "\"one\"");
    awaitLine(replies, "same name", "\"two\"");
    assertThat(cutter.resets() + namesake.resets()).isZero();
  }

  @Test
  void itsOwnStateThatABrokerSendsBackIsNotTakenForAnotherServers() throws Exception {
    broker.start();
    Path plant = plant("cutter", cutter, url("tcp") + "[history]\ndatabase_file = 'history.db'");
    start(Files.writeString(plant, Files.readString(plant) + "production.top_speed = 9"), true);
    awaitRetained(STATE, "\"count\"", "\"pieces\":null");
    Path replies = broker.watch("modsys/+/reply");

    // Mosquitto obeys No Local, so a second client plays the broker that does not.
    broker.publish(STATE, broker.retained(STATE).split(" ", 2)[1]);
    broker.publish("modsys/cutter/set", "{\"preset1\": 1}");

    awaitLine(replies, "\"confirmed\"");
    assertThat(log).noneMatch(line -> line.startsWith("Another client"));
  }

  @Test
  void aReplyGoesToTheResponseTopicTooWithItsCorrelationData() throws Exception {
    broker.start();
    start(plant("cutter", cutter, url("tcp")), true);
    awaitRetained(STATE, "\"count\"");
    Path replies = broker.watch("mes/7", "-t", "modsys/+/reply", "-V", "5", "-F", "%t %p %D");
    String properties = "-V 5 -D publish correlation-data job-17 -D publish response-topic ";

    broker.publish("modsys/cutter/set", "{\"preset1\": 1}", (properties + "mes/7").split(" "));
    for (String leaf : List.of("state", "shift", "run", "stop", "stop/winder.count")) {
      String reserved = properties + "modsys/winder/" + leaf;
      String command = "{\"preset1\": 2, \"request_id\": \"%s\"}".formatted(leaf);
      broker.publish("modsys/cutter/set", command, reserved.split(" "));
      awaitLine(replies, "\"refused\"", "response topic", "\"" + leaf + "\"");
    }

    awaitLine(replies, "mes/7 {", "\"confirmed\"", "} job-17");
    awaitLine(replies, "modsys/cutter/reply {", "\"confirmed\"", "} job-17");
    assertThat(cutter.preset1()).isEqualTo(1);
  }

  @Test
  void aBrokerWithoutQos1OrRetainedMessagesIsUsedAsItIs() throws Exception {
    broker.configure("allow_anonymous true\nmax_qos 0\nretain_available false");
    broker.start();
    Path messages = broker.watch("modsys/#");
    start(plant("cutter", cutter, url("tcp")), true);
    awaitLine(messages, STATE, "\"preset1\":700");

    broker.publish("modsys/cutter/set", "{\"preset1\": 1}", "-q", "0");

    awaitLine(messages, "modsys/cutter/reply", "\"confirmed\"");
    awaitLog("takes only QoS 0");
    awaitLog("keeps no retained messages");
    assertThat(log).noneMatch(line -> line.contains("password"));
  }

  @Test
  void aStateThatTheBrokersPacketsCannotHoldSaysSo() throws Exception {
    broker.configure("allow_anonymous true\nmax_packet_size 200");
    broker.start();
    start(plant("cutter", cutter, url("tcp")), true);

    awaitRetained(STATE, "\"error\":\"too long for the broker\"");
    awaitLog("at most 200 bytes, too few for messages on modsys/cutter/state");
    broker.publish("modsys/cutter/set", "{\"preset1\": 1}");
    eventually(() -> assertThat(cutter.preset1()).isEqualTo(1));
    assertThat(log).noneMatch(line -> line.contains("Lost the broker"));
  }

  @Test
  void aShiftThatEndsWhileTheBrokerIsAwayIsPublishedLater() throws Exception {
    PlantServer server = startInAShiftThatEndsIn(8);
    eventually(
        () -> assertThat(get(server.url() + "api/devices/cutter")).contains("\"shift\":\"late\""));

    broker.start();

    awaitRetained(
        "modsys/cutter/shift", "\"name\":\"cutter\",\"shift\":\"early\"", "\"served_by\"");
    awaitRetained("modsys/looms/shift", "\"name\":\"looms.counters[");
    for (int input : new int[] {0, 11, 23}) {
      String counter = "looms.counters[" + input + "]";
      awaitRetained(
          "modsys/looms/shift/" + counter, "\"name\":\"" + counter + "\",\"shift\":\"early\"");
    }
  }

  /** If the computer is too slow to read both devices within that time, it gets twice as long. */
  private PlantServer startInAShiftThatEndsIn(int seconds) throws Exception {
    Instant change = Instant.now().plusSeconds(seconds);
    // The zone is chosen so that a whole minute comes at that instant.
    ZoneOffset zone = ZoneOffset.ofTotalSeconds(-change.atOffset(ZoneOffset.UTC).getSecond());
    String history =
        "[history]\ndatabase_file = '%s.db'\nzone = '%s'\nshifts = { early = '%tR', late = '%tR' }"
            .formatted(seconds, zone, change.atOffset(zone).minusHours(1), change.atOffset(zone));
    Path plant = plant("cutter", new P211Emulator(240), url("tcp") + history);
    Emulator card = EmulatorProvider.emulator("24ed@3");
    String looms =
        "[devices.looms]\nport = '%s'\ndevice = '%s'\nproduction = { top_speed = 10 }"
            .formatted(bench.line(card).serveTcp(0).port(), card.driverSpec());
    Files.writeString(
        plant, Files.readString(plant) + "production = { top_speed = 100 }\n" + looms);
    PlantServer server = start(plant, false);
    eventually(() -> assertThat(get(server.url() + "api/devices")).doesNotContain("\"error\""));
    if (Instant.now().plusSeconds(2).isBefore(change)) {
      return server;
    }
    server.close();
    return startInAShiftThatEndsIn(2 * seconds);
  }

  @Test
  void activityIsInTheStateAndAStopAndARunArePublishedAsTheyEnd() throws Exception {
    broker.start();
    Path plant = plant("cutter", cutter, url("tcp") + "[history]\ndatabase_file = 'history.db'");
    String production = "production = { top_speed = 100, stopped_after = '1s' }\n";
    Files.writeString(plant, Files.readString(plant) + production);
    cutter.setCount(50_000);
    start(plant, false);
    awaitRetained("modsys/cutter/state", "\"activity\":\"stopped\"", "\"activity_since\"");

    cutter.inputA().pulse(50, 100.0);
    awaitRetained("modsys/cutter/stop", "\"name\":\"cutter\"", "\"seconds\":");
    eventually(() -> assertThat(cutter.count()).isEqualTo(50_050));
    cutter.setCount(0);
    awaitRetained("modsys/cutter/run", "\"name\":\"cutter\"", "\"amount_at_most\":");
  }

  @Test
  void twoServersWithOneIdSaySo() throws Exception {
    broker.start();
    start(plant("a", cutter, url("tcp") + "id = 'hall'"), false);
    start(plant("b", new P211Emulator(1), url("tcp") + "id = 'hall'"), false);

    awaitLog("no other server has the id \"hall\"");
  }

  @Test
  void connectsOverTlsWithAPasswordAndTellsWhatTheBrokerRefuses() throws Exception {
    broker.secure("open sesame", "topic modsys/cutter/#\ntopic modsys/servers/#");
    broker.makeCertificate("stranger");
    broker.start();
    Files.writeString(folder.resolve("password"), "open sesame\n");
    String login = "username = 'plant'\npassword_file = 'password'\nca_file = 'broker.pem'\n";

    start(
        plant("a", new P211Emulator(1), url("ssl") + login.replace("_file = 'password'", " = 'x'")),
        false);
    awaitLog("NOT_AUTHORIZED (it must");
    start(plant("b", new P211Emulator(1), url("ssl") + login.replace("broker", "stranger")), false);
    awaitLog("127.0.0.1:" + broker.port() + ": TLS failed");
    start(
        plant("c", new P211Emulator(1), url("ssl").replace("127.0.0.1", "localhost") + login),
        false);
    awaitLog("localhost:" + broker.port() + ": TLS failed");
    assertThat(broker.retained("modsys/#")).isEmpty();

    start(plant("forbidden", new P211Emulator(1), url("ssl") + login), false);
    awaitLog("Check its access rules");
    start(plant("cutter", cutter, url("ssl") + login), true);
    awaitRetained(STATE, "\"preset1\":700");
    broker.publish("modsys/cutter/set", "{\"preset1\": 1}");
    eventually(() -> assertThat(cutter.preset1()).isEqualTo(1));
    assertThat(log).noneMatch(line -> line.contains("sesame"));
  }
}
