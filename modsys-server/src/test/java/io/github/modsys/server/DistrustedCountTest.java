package io.github.modsys.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DistrustedCountTest {
  @Test
  void aCountThatJumpsIsMarkedInTheDevicesState(@TempDir Path folder) throws Exception {
    String plant =
        """
        [history]
        database_file = "history.db"
        [devices.cutter]
        port = "LINE"
        device = "p211@240,decimals=2"
        every = "50ms"
        production = { top_speed = 1.2 }
        """;
    try (Log log = new Log();
        Rig rig = new Rig()) {
      Client client = new Client(rig.serve(folder, plant, false).url());
      client.awaitOnline("cutter");
      assertThat(client.device("cutter").has("warnings")).isFalse();

      // A jump is believed after two seconds, so the count keeps jumping until the test sees it.
      Client.eventually(
          () -> {
            rig.cutter.setCount((rig.cutter.count() + 70_001) % 900_000);
            assertThat(client.device("cutter").path("warnings").toString())
                .contains("count has jumped");
          });
      Client.eventually(
          () -> assertThat(log.lines()).anyMatch(line -> line.contains("count has jumped")));
      Client.eventually(() -> assertThat(client.device("cutter").has("warnings")).isFalse());
    }
  }
}
