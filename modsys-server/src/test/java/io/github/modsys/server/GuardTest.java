package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Link;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.server.config.DeviceCollector;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.config.PollTiming;
import io.github.modsys.server.config.WebSettings;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String WRITE = "{\"preset1\": 1}";
  private static final String STREAM = "GET /panel/stream HTTP/1.1\nHost: HOST\n\n";
  private static final String POST = "POST /api/devices/cutter HTTP/1.1\nHost: HOST\n";
  private static final List<String> DATA =
      List.of("/api/devices", "/api/devices/cutter", "/metrics", "/panel/stream");

  private final Rig rig = new Rig();

  @BeforeEach
  void setPreset() {
    rig.cutter.setPreset1(700);
  }

  @AfterEach
  void nothingWasWritten() throws Exception {
    int preset = rig.cutter.preset1();
    rig.close();
    assertThat(preset).isEqualTo(700);
  }

  @Test
  void byDefaultItListensOnLoopbackAndIsReadOnly() {
    URI url = rig.start(PlantServer.builder(rig.plant().build())).url();
    Client client = new Client(url);

    assertThat(url.getHost()).isEqualTo("127.0.0.1");
    assertThat(client.post("/api/devices/cutter", WRITE).error()).contains("--allow-writes");
    assertThat(client.post("/api/devices/cutter/actions/reset", "").status()).isEqualTo(403);
    assertThat(rig.cutter.resets()).isZero();
  }

  /** Making the plant's bus fails, so no socket can be opened even when the check is passed. */
  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
  void anAddressBeyondLoopbackNeedsAToken(String address, @TempDir Path folder) {
    String port = folder.resolve("none").toString();
    DeviceCollector plant = new DeviceCollector();
    plant.add(
        PlannedDevice.plain("a", plant.source(plant.port(port), "p211"), PollTiming.of(Rig.EVERY)));
    assertThatThrownBy(() -> plant.port(port).set(bus -> bus.retries(-1)))
        .hasMessageContaining("retries");
    PlantServer.Builder server =
        PlantServer.builder(new Plant(new PlantPlan(plant.devices(), WebSettings.DEFAULT)))
            .listen(address);

    assertThatThrownBy(server::start)
        .isInstanceOf(PlantException.class)
        .hasMessageContaining("needs a token");
    assertThatThrownBy(server.token(TOKEN)::start).hasMessageContaining("retries");
  }

  @Test
  void withATokenOnlyThePanelsOwnFilesAreOpenToAll() {
    PlantServer.Builder builder = PlantServer.builder(rig.plant().build()).allowWrites(true);
    assertThatThrownBy(() -> builder.token("short")).hasMessageContaining("16 to 256");
    URI url = rig.start(builder.token(TOKEN)).url();

    for (Client stranger :
        List.of(new Client(url), new Client(url, "Authorization", "Bearer " + TOKEN + "0"))) {
      DATA.forEach(path -> assertThat(stranger.get(path).status()).as(path).isEqualTo(401));
      assertThat(stranger.post("/api/devices/cutter", WRITE).status()).isEqualTo(401);
      assertThat(stranger.get("/").status()).isEqualTo(200);
    }
    assertThat(new Client(url, "Authorization", "Bearer " + TOKEN).get("/metrics").status())
        .isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({
    "Origin,http://other.example",
    "Origin,null",
    "Origin,http://127.0.0.1:1",
    "Sec-Fetch-Site,cross-site",
    "Sec-Fetch-Site,same-site"
  })
  void aPageFromAnotherSiteCanNeitherReadNorWrite(String header, String value) {
    URI url = rig.start(PlantServer.builder(rig.plant().build()).allowWrites(true)).url();
    Client foreign = new Client(url, header, value);

    DATA.forEach(path -> assertThat(foreign.get(path).error()).as(path).contains("another site"));
    assertThat(foreign.post("/api/devices/cutter", WRITE).status()).isEqualTo(403);
    assertThat(new Client(url, "Origin", "http://" + url.getAuthority()).get("/metrics").status())
        .isEqualTo(200);
  }

  @Test
  void onlyKnownHostNamesAreAnswered() throws IOException {
    WebSettings web = WebSettings.DEFAULT.withHosts(List.of("Panel.example"));
    List<PlannedDevice> devices = rig.plant().build().plan().devices();
    Client client = rig.serve(new Plant(new PlantPlan(devices, web)), true);
    String request = "GET /api/devices HTTP/1.1\nHost: %s\nConnection: close\n\n";

    for (String host :
        List.of("other.example", "127.0.0.1.other.example", "localhost.example:80")) {
      assertThat(client.raw(request.formatted(host)))
          .startsWith("HTTP/1.1 403")
          .doesNotContain("cutter");
    }
    for (String host : List.of("localhost:8080", "[::1]:8080", "panel.EXAMPLE")) {
      assertThat(client.raw(request.formatted(host)))
          .startsWith("HTTP/1.1 200")
          .contains("default-src 'none'");
    }
  }

  @Test
  void aBodyOver64KbIsRefusedWithoutWaitingForItsEnd() throws IOException {
    Client client = rig.serve(true);
    String chunk = WRITE + " ".repeat(65_537 - WRITE.length());

    assertThat(client.raw(POST + "Content-Length: 65537\n\n"))
        .startsWith("HTTP/1.1 413")
        .contains("64 KB");
    assertThat(client.raw(POST + "Transfer-Encoding: chunked\n\n10001\n" + chunk))
        .startsWith("HTTP/1.1 413");
    assertThat(
            client
                .post("/api/devices/winder", "{\"preset\": 1}" + " ".repeat(65_536 - 13))
                .status())
        .isEqualTo(200);
  }

  @Test
  void clientsThatStallMidRequestHoldUpNobody() throws IOException {
    Client client = rig.serve(true);
    Socket first = rig.own(client.begin("GET /api/dev"));
    for (int i = 0; i < 512 + 20; i++) {
      rig.own(client.begin("GET /api/devices HTTP/1.1\nHo"));
    }
    List<Socket> midBody = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      midBody.add(rig.own(client.begin(POST + "Content-Length: 99\n\n" + WRITE)));
    }

    assertThat(client.raw("GET /api/devices HTTP/1.1\nHost: HOST\nConnection: close\n\n"))
        .startsWith("HTTP/1.1 200");
    assertThat(first.getInputStream().read()).isEqualTo(-1);
    assertThat(statusLine(midBody.get(0))).startsWith("HTTP/1.1 408");
  }

  /**
   * The requests wait for their lines, which no timer ends. Nothing else is asked until one of them
   * is refused, because that question would itself take one of the 256 places.
   */
  @Test
  void requestsBeyondTheLimitAreRefusedUntilOthersEnd() throws IOException {
    CountDownLatch linesFree = new CountDownLatch(1);
    Plant.Builder plant = Plant.builder();
    for (int line = 0; line < 3; line++) { // No more than 128 can wait for one line.
      plant.device("d" + line, deviceOnALineThatIsBusyUntil(linesFree), Rig.EVERY);
    }
    Client client = rig.serve(plant.build(), false);
    rig.own(linesFree::countDown);
    List<InputStream> answers = new ArrayList<>();
    for (int i = 0; i < 256 + 1; i++) {
      String request = "GET /api/devices/d" + i % 3 + "/reading HTTP/1.1\nHost: HOST\n\n";
      answers.add(rig.own(client.begin(request)).getInputStream());
    }

    eventually(() -> assertThat(answers).filteredOn(GuardTest::hasBegun).hasSize(1));

    assertThat(client.get("/api/devices").body()).contains("limit of 256 requests");
    linesFree.countDown();
    eventually(() -> assertThat(client.get("/api/devices").status()).isEqualTo(200));
  }

  @Test
  void pagesBeyondTheLimitAreRefusedUntilOneCloses() throws IOException {
    Client client = rig.serve(false);
    List<Socket> pages = new ArrayList<>();
    for (int i = 0; i < 64; i++) {
      pages.add(rig.own(client.begin(STREAM)));
      assertThat(statusLine(pages.get(i))).startsWith("HTTP/1.1 200");
    }

    assertThat(client.get("/panel/stream").error()).contains("limit of 64 open pages");
    pages.get(0).close();
    eventually(() -> assertThat(client.get("/metrics").body()).contains("modsys_open_pages 63"));

    // The other 63 read nothing, and the newcomer gets its news all the same.
    Socket reader = rig.own(client.begin(STREAM));
    rig.cutter.setCount(4321);
    assertThat(
            lines(reader).lines().filter(line -> line.contains("\"count\":\"43.21\"")).findFirst())
        .isPresent();
  }

  private Device deviceOnALineThatIsBusyUntil(CountDownLatch free) {
    Link busy =
        new ForwardingLink(new Bench().line(new P211Emulator(240))) {
          @Override
          public void enter() throws InterruptedException {
            free.await();
            super.enter();
          }
        };
    return Device.on(rig.own(Bus.builder(busy).openLazily()), "p211@240");
  }

  private static boolean hasBegun(InputStream answer) {
    try {
      return answer.available() > 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String statusLine(Socket socket) throws IOException {
    return lines(socket).readLine();
  }

  private static BufferedReader lines(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }
}
