package io.github.modsys.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import io.github.modsys.emulators.Bench;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A server in a JVM of its own, with the heap that docs/plant/service.md gives it. */
class LargePlantTest {
  private static final int DEVICES = 5_000;

  private final Rig rig = new Rig();

  /** Serves devices whose time stands still after their first poll, until its input ends. */
  public static void main(String[] arguments) throws IOException {
    Bench bench = new Bench();
    Plant.Builder plant = Plant.builder();
    for (int line = 0; line < DEVICES / 100; line++) {
      Bus bus = Bus.over(bench.line());
      for (int address = 1; address <= 100; address++) {
        plant.device(
            "cutter " + line + "-" + address, new Steady(bus, address), Duration.ofHours(1));
      }
    }
    try (PlantServer server = PlantServer.builder(plant.build()).port(0).start()) {
      bench.advance(Duration.ofSeconds(1));
      System.out.println(server.url());
      System.in.readAllBytes();
    }
  }

  /** Has as many points as a P211, and spares the test the time of 5,000 emulated exchanges. */
  private static final class Steady extends Device {
    private static final List<Point> POINTS =
        IntStream.range(0, 9)
            .mapToObj(i -> Point.number("point" + i, Point.Role.OTHER, 0, 9))
            .toList();

    Steady(Bus bus, int address) {
      super(bus, "steady", OptionalInt.of(address), POINTS, List.of());
    }

    @Override
    protected Map<String, Object> readPoints(List<Point> wanted) {
      return wanted.stream().collect(Collectors.toMap(Point::name, point -> BigDecimal.ONE));
    }

    @Override
    protected Receipt writePoints(Map<String, Object> values) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected Receipt performAction(String action) {
      throw new UnsupportedOperationException();
    }
  }

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void stalledClientsAndScrapesOf5000DevicesFitIn128Mb() throws IOException {
    Process server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                LargePlantTest.class.getName())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    rig.own(server::destroyForcibly);
    Client client =
        new Client(
            URI.create(
                new BufferedReader(new InputStreamReader(server.getInputStream(), UTF_8))
                    .readLine()));

    for (int i = 0; i < 120; i++) {
      String path = List.of("/metrics", "/api/devices", "/panel/stream").get(i % 3);
      assertThat(
              rig.own(client.begin("GET " + path + " HTTP/1.1\nHost: HOST\n\n"))
                  .getInputStream()
                  .read())
          .isEqualTo('H');
    }

    assertThat(
            client
                .get("/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith("modsys_point_value")))
        .hasSize(9 * DEVICES);
    assertThat(client.get("/api/devices").json()).hasSize(DEVICES);
    assertThat(server.isAlive()).isTrue();
  }
}
