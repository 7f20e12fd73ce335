package io.github.modsys.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DistrustedCountTest {
  /** The log tells the warnings of the device's state, which HTTP, MQTT and Modbus TCP serve. */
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
      new Client(rig.serve(folder, plant, false).url()).awaitOnline("cutter");
      rig.cutter.setCount(900_000);

      Client.eventually(
          () -> assertThat(log.lines()).anyMatch(line -> line.contains("count has jumped")));
    }
  }
}
