package io.github.modsys.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ServerDocsTest {
  private static final Path DOCS = Path.of(System.getProperty("modsys.root"), "docs");
  private static final String DEVICE = "[devices.a]\nport = 'COM1'\ndevice = 'p211'\n";
  private static final String TOKEN = "0123456789abcdef";

  private final Rig rig = new Rig();

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\\R(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static List<String> fields(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }

  static List<String> plantFiles() throws IOException {
    List<String> files = new ArrayList<>();
    try (Stream<Path> paths = Files.walk(DOCS)) {
      for (Path page : paths.filter(path -> path.toString().endsWith(".md")).toList()) {
        files.addAll(blocks(page, "toml"));
      }
    }
    files.removeIf(
        block -> block.contains("[points.") || block.startsWith("version")); // Not plants.
    return files;
  }

  /** They are only loaded: their ports and brokers are never reached. */
  @ParameterizedTest(name = "block {index}")
  @MethodSource("plantFiles")
  void everyPlantFileLoads(String block, @TempDir Path folder) throws Exception {
    TrustManagerFactory system =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    system.init((KeyStore) null);
    Files.write(
        folder.resolve("ca.pem"),
        ((X509TrustManager) system.getTrustManagers()[0]).getAcceptedIssuers()[0].getEncoded());
    Files.writeString(folder.resolve("token"), TOKEN);
    Files.writeString(folder.resolve("mqtt-password"), "secret");
    Path models = DOCS.resolve("devices/declared-models.md");
    Files.writeString(folder.resolve("c101.toml"), blocks(models, "toml").get(0));
    Files.writeString(folder.resolve("more.toml"), blocks(models, "text").get(0));
    String text = block.contains("[devices.") ? block : block + DEVICE;

    Plant plant = Plant.load(Files.writeString(folder.resolve("plant.toml"), text));

    assertThat(plant.plan().devices()).hasSize(text.split("\\[devices\\.").length - 1);
    plant.plan().web().requireTokenBeyondLoopback();
  }

  @Test
  void theObjectsAndMetricsAreThoseThatTheServerGives() throws IOException {
    Path page = DOCS.resolve("plant/http-api.md");
    List<JsonNode> shown = blocks(page, "json").stream().map(Client::parse).toList();
    Client client = rig.serve(true);

    assertThat(fields(client.device("cutter"))).isEqualTo(fields(shown.get(0)));
    assertThat(client.post("/api/devices/cutter", "{\"preset1\": 50.25}").json())
        .isEqualTo(shown.get(2));
    rig.cutter.powerOff();
    Client.eventually(
        () -> assertThat(fields(client.device("cutter"))).isEqualTo(fields(shown.get(1))));
    assertThat(metricNames(Files.readString(page).replaceAll(".*Absent without.*", "")))
        .isEqualTo(metricNames(client.get("/metrics").body()));
  }

  private static Set<String> metricNames(String text) {
    return Pattern.compile("modsys_\\w+")
        .matcher(text)
        .results()
        .map(name -> name.group())
        .collect(Collectors.toSet());
  }

  @Test
  @Tag("interop")
  void theCurlCommandsWork() throws Exception {
    URI url = rig.start(PlantServer.builder(rig.plant().build()).allowWrites(true)).url();

    for (String line :
        String.join("", blocks(DOCS.resolve("plant/http-api.md"), "sh")).lines().toList()) {
      assertThat(line).startsWith("curl ").contains("http://127.0.0.1:8080/");
      String command =
          line.replace("http://127.0.0.1:8080/", url.toString()) + " --fail -sS --noproxy '*'";
      Process curl = new ProcessBuilder("sh", "-c", command).redirectErrorStream(true).start();
      assertThat(new String(curl.getInputStream().readAllBytes(), UTF_8))
          .as(line)
          .contains("cutter");
      assertThat(curl.waitFor()).as(line).isZero();
    }

    assertThat(rig.cutter.preset1()).isEqualTo(5025);
    assertThat(rig.cutter.resets()).isEqualTo(1);
  }

  @Test
  void aPlantBuiltInCodeLeavesItsBusOpen() {
    Bus bus = rig.own(Bus.over(rig.line));
    rig.cutter.setCount(1250);

    Plant plant =
        Plant.builder()
            .device("cutter", Device.on(bus, "p211@240,decimals=2"), Duration.ofMillis(200))
            .build();
    PlantServer.Builder builder =
        PlantServer.builder(plant)
            .port(0)
            .readingListener((name, reading) -> System.out.println(name + ": " + reading));
    try (PlantServer server = builder.start()) {
      System.out.println(server.url());
    }

    assertThat(Device.on(bus, "p211").read().number("count")).isEqualTo("1250");
  }
}
