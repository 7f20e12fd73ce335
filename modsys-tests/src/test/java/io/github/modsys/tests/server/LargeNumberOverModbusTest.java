package io.github.modsys.tests.server;

import static io.github.modsys.tests.server.Mosquitto.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.server.Plant;
import io.github.modsys.server.PlantServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An energy meter's float, as mbpoll reads it from the Modbus TCP server. */
@Tag("interop")
class LargeNumberOverModbusTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"3, Slave device or server failure", "1, 25000000"})
  void aNumberIsRefusedWhileItsDecimalsMakeItTooLarge(int decimals, String answer)
      throws Exception {
    Path map =
        Files.writeString(
            folder.resolve("meter.toml"),
            "version = 1\n[points.energy]\ninput = 0\ntype = 'float32'\ndecimals = " + decimals);
    Emulator meter = EmulatorProvider.emulator("modbus@20,energy=2500000,map=" + map);
    try (Bench bench = Bench.realTime(1)) {
      Path plant =
          Files.writeString(
              folder.resolve("plant.toml"),
              "[modbus]\nport = 0\n[devices.meter]\nmodbus_unit = 1\nport = '%s'\ndevice = '%s'"
                  .formatted(bench.line(meter).serveTcp(0).port(), meter.driverSpec()));
      try (PlantServer server = PlantServer.builder(Plant.load(plant)).port(0).start()) {
        eventually(
            () -> assertThat(readMainNumber(server.modbusPort().orElseThrow())).contains(answer));
      }
    }
  }

  private static String readMainNumber(int port) throws IOException {
    String command = "mbpoll -m tcp -p " + port + " -0 -B -1 -o 10 -t 4:int -r 0 127.0.0.1";
    Process mbpoll = new ProcessBuilder(command.split(" ")).redirectErrorStream(true).start();
    return new String(mbpoll.getInputStream().readAllBytes(), UTF_8);
  }
}
