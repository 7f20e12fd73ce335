package io.github.modsys.server;

import static io.github.modsys.server.Client.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.server.plant.ServerClock;
import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What follows from a device's readings: its log, its state, and an application's listener. */
class ReadingsTest {
  private final Rig rig = new Rig();
  private final Log log = rig.own(new Log());

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  @Test
  void aListenerHearsEveryReadingInOrderThoughAnotherFails() {
    List<Reading> heard = new CopyOnWriteArrayList<>();
    Plant plant =
        Plant.builder().device("cutter", rig.alone(new P211Emulator(1), ""), Duration.ZERO).build();
    PlantServer server =
        rig.start(
            PlantServer.builder(plant)
                .allowWrites(true)
                .readingListener(
                    (name, reading) -> assertThat(heard).as("a listener that fails").isNotEmpty())
                .readingListener((name, reading) -> throwUndeclared(new IOException("checked")))
                .readingListener((name, reading) -> heard.add(reading)));
    Client client = new Client(server.url());

    for (int preset = 1001; preset <= 1005; preset++) {
      client.post("/api/devices/cutter", "{\"preset1\": " + preset + "}");
    }
    server.close();

    assertThat(heard.stream().map(reading -> reading.digits("preset1")).toList())
        .isSorted()
        .contains(1001L, 1002L, 1003L, 1004L, 1005L);
  }

  @SuppressWarnings("unchecked") // Throws a checked exception as Kotlin does.
  private static <T extends Throwable> void throwUndeclared(Throwable fault) throws T {
    throw (T) fault;
  }

  @Test
  void aWarningIsInTheStateWithItsCureAndLoggedOnce() {
    rig.line.open();
    rig.line.setFormat(rig.cutter.format());
    rig.line.write(
        HexFormat.of().parseHex("F01607E8FFFE0001C90A")); // A press that nobody releases.
    eventually(() -> assertThat(rig.cutter.isKeyRHeld()).isTrue());
    rig.line.close();
    Client client = rig.serve(true);

    eventually(
        () ->
            assertThat(client.device("cutter").at("/warning_cures/0").asText())
                .isEqualTo("releaseKey"));
    String warning = client.device("cutter").at("/warnings/0").asText();
    assertThat(warning).contains("Key R is held");
    assertThat(client.get("/metrics").body())
        .containsPattern("modsys_warnings\\{name=\"cutter\".*} 1");

    client.post("/api/devices/cutter/actions/releaseKey", "");
    assertThat(client.device("cutter").has("warnings")).isFalse();
    eventually(
        () ->
            assertThat(log.lines())
                .containsOnlyOnce("cutter: " + warning, "cutter has no warning any more"));
  }

  @Test
  void aDetectedFramingIsLoggedOnceAndAPoorLineToo() {
    Bench bench = new Bench();
    VirtualLine poor = bench.line(new P211Emulator(1));
    poor.inject(Fault.flippedBit().atRate(0.12, 1));
    Plant plant =
        Plant.builder()
            .device(
                "looms",
                Device.on(Bus.over(bench.line(new Card24edEmulator(3))), "24ed@3"),
                Duration.ofSeconds(5))
            .device("cutter", Device.on(Bus.over(poor), "p211@1"), Duration.ofMillis(500))
            .build();
    ServerClock clock = new ServerClock(bench.clock(), () -> bench.elapsed().toMillis());
    Client client = new Client(rig.start(PlantServer.builder(plant).clock(clock)).url());

    bench.advance(Duration.ofMinutes(1));

    assertThat(log.lines())
        .filteredOn(line -> line.startsWith("looms: detected framing"))
        .hasSize(1);
    assertThat(log.lines())
        .filteredOn(line -> line.startsWith("cutter has a poor line"))
        .hasSize(1);
    assertThat(client.device("cutter").get("retry_percent").asInt()).isBetween(5, 20);
  }
}
