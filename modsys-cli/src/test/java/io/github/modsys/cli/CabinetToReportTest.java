package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

/**
 * Types the commands of the first page, and answers their questions. The searches take minutes, so
 * they run in virtual time. The server then polls an equal cabinet through pseudo-terminals.
 */
@EnabledIf(ModsysProcess.HAS_PTYS)
class CabinetToReportTest {
  private static final Map<String, List<String>> CABINET =
      Map.of(
          "ttyUSB0",
              List.of(
                  "p211@1,decimals=2,count=1.25,preset1=5,rsta=1", "p211@2", "p211@3", "c113@7"),
          "ttyUSB1", List.of("24ed@3"),
          "ttyUSB2", List.of("ce2ar00,setting4=0103"));

  @TempDir Path folder;

  @Test
  void theCommandsOfOnePageLeadFromACabinetToAShiftReport() throws IOException {
    String page = Files.readString(ModsysProcess.ROOT.resolve("docs/plant/first-device.md"));
    List<String> commands =
        page.substring(page.indexOf("## 2."), page.indexOf("## 4."))
            .lines()
            .filter(line -> line.startsWith("modsys "))
            .map(line -> line.substring("modsys ".length()).replace("/dev/", folder + "/"))
            .toList();
    assertThat(commands).hasSize(5);

    commands.subList(0, 3).forEach(this::check);
    serveWhileTheMachinesRun(commands.get(3));
    Outcome report = host().run(commands.get(4) + " --format jsonl").done();

    assertThat(host().run("serve plant.toml --check").done().lines()).hasSize(6);
    assertThat(host().run(commands.get(4)).done().out()).contains("cutter", "shift");
    assertThat(report.lines())
        .anyMatch(row -> row.matches(".*\"cutter\".*\"amount\":0.40,.*"))
        .anyMatch(row -> row.matches(".*\"folder\".*\"amount\":20,.*"))
        .anyMatch(row -> row.matches(".*\"packer\".*\"amount\":0,.*"))
        .anyMatch(row -> row.matches(".*\"looms.counters\\[5]\".*\"amount\":7,.*"))
        .anyMatch(row -> row.matches(".*\"cloth\".*\"amount\":0.30,.*"))
        .noneMatch(row -> row.contains("winder"));
  }

  private void check(String command) {
    String port = command.split(" ", -1)[2];
    BenchHost host = host(emulators(Path.of(port).getFileName().toString()));
    host.portName = port;
    new Answers(host)
        .on("p211@1: Let it count", "1.25")
        .on("p211@1: What is the name", "cutter")
        .on("cutter: To count", "1,2")
        .on("cutter: If the count starts again", "preset1")
        .on("p211@2: What is the name", "folder")
        .on("folder: To count", "100")
        .on("p211@3: What is the name", "packer")
        .on("packer: To count", "100")
        .on("c113@7: What is the name", "winder")
        .on("24ed@3: What is the name", "looms")
        .on("looms: To count", "100")
        .on("ce2ar00: What is the name", "cloth")
        .on("cloth: To count", "2")
        .on("time zone", "")
        // No shift changes during the test.
        .on("shifts start", "%tR".formatted(LocalTime.now(host.zone()).minusHours(1)));
    host.run(command).done();
  }

  private void serveWhileTheMachinesRun(String command) {
    try (Bench bench = Bench.realTime(1)) {
      Emulator[] counters = onPty(bench, "ttyUSB0");
      Card24edEmulator card = (Card24edEmulator) onPty(bench, "ttyUSB1")[0];
      Ce2ar00Emulator cloth = (Ce2ar00Emulator) onPty(bench, "ttyUSB2")[0];
      BenchHost host = host();
      host.meanwhile =
          () -> {
            URI devices = URI.create(host.lastLine() + "api/devices");
            await(devices, "(?>.*?\"production\":){5}.*");
            ((P211Emulator) counters[0]).inputA().pulse(40, 50.0);
            ((P211Emulator) counters[1]).inputA().pulse(20, 50.0);
            card.input(5).pulse(7, 10.0);
            cloth.countInput().pulse(30, 50.0);
            await(devices, ".*\"amount\":0.40,.*\"amount\":20,.*\"amount\":7,.*\"amount\":0.30,.*");
          };
      host.run(command + " --http-port 0").done();
    }
  }

  private Emulator[] onPty(Bench bench, String port) {
    Emulator[] devices = emulators(port);
    bench.line(devices).servePty(folder.resolve(port));
    return devices;
  }

  private static Emulator[] emulators(String port) {
    return CABINET.get(port).stream().map(EmulatorProvider::emulator).toArray(Emulator[]::new);
  }

  private BenchHost host(Emulator... devices) {
    BenchHost host = new BenchHost(devices);
    host.folder = folder;
    return host;
  }

  private static void await(URI address, String pattern) {
    String body = "";
    for (int tries = 0; tries < 600; tries++) {
      try (InputStream in = address.toURL().openStream()) {
        body = new String(in.readAllBytes(), UTF_8).strip();
        if (body.matches(pattern)) {
          return;
        }
        Thread.sleep(100);
      } catch (IOException | InterruptedException e) {
        throw new AssertionError(e);
      }
    }
    throw new AssertionError(pattern + " never matched " + body);
  }
}
