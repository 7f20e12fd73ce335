package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.server.client.ServerClient;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.WebSettings;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ListeningServerTest {
  @Test
  void aPortThatOnlyListensIsServedAndCountedAndTakesNoCommand(@TempDir Path folder)
      throws Exception {
    Rig rig = new Rig();
    try {
      P211Emulator cutter = new P211Emulator(240);
      VirtualLine line = rig.bench.line(cutter);
      // The replies differ in length, so that a busy computer cannot keep them in doubt.
      line.otherMaster(Duration.ofMillis(100)).read(240, 0x7E4, 2).read(240, 0xBB8, 3);
      String plant =
          """
          [history]
          database_file = "history.db"
          zone = "UTC"
          shifts = { long = "%tR" }

          [ports."%2$s"]
          listen_only = true

          [devices.cutter]
          port = "%2$s"
          device = "p211@240,decimals=2"
          every = "50ms"
          production = { top_speed = 1.2, cycle = "preset1" }
          """
              .formatted(LocalTime.now(ZoneOffset.UTC).plusHours(12), line.serveTcp(0).port());
      URI url = rig.serve(folder, plant, true).url();
      Client client = new Client(url);
      eventually(() -> assertThat(client.device("cutter").has("preset1")).isTrue());
      eventually(() -> assertThat(client.device("cutter").has("count")).isTrue());

      cutter.inputA().pulse(25, 100.0);

      eventually(
          () ->
              assertThat(client.get("/api/devices/cutter").body())
                  .contains("\"count\":0.25,", "\"amount\":0.25,")
                  .doesNotContain("relay1"));
      assertThat(client.get("/metrics").status()).isEqualTo(200);
      assertThat(client.post("/api/devices/cutter", "{\"preset2\": 1}").body())
          .contains("only listens", "\"outcome\":\"refused\"");
      Reading remote = throughTheServer(folder.resolve("plant.toml"), url).read();
      assertThat(remote.number("count")).isEqualTo("0.25");
      assertThat(remote.warnings().get(0).message()).contains("has no value for", "relay1");
      assertThat(line.transcript().requests()).isEmpty();
    } finally {
      rig.close();
    }
  }

  private static Device throughTheServer(Path file, URI url) {
    List<PlannedDevice> devices = PlantFile.open(file).devices();
    WebSettings web = WebSettings.DEFAULT.withPort(url.getPort());
    return ServerClient.holding(devices, file, web, Optional::empty)
        .orElseThrow()
        .device(devices.get(0));
  }
}
