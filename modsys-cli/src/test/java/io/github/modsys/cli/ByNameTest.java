package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Commands with a plant file. Its web port is 0, so only a server of the test's own is ever asked.
 */
class ByNameTest {
  private static final String TOKEN = "sixteen-or-more-characters";
  private static final String PLANT =
      """
      [web]
      port = 0
      [devices.cutter]
      port = "line"
      device = "p211@240,decimals=2"
      [devices."N\u00BA/2"]
      port = "line"
      device = "p211@5,digits=4"
      """;

  @TempDir Path folder;
  private final P211Emulator cutter = new P211Emulator(240);
  private final P211Emulator small = new P211Emulator(5);
  private BenchHost host;
  private VirtualLine servedLine;

  private void direct(String plant) throws IOException {
    host = new BenchHost(cutter, small);
    host.folder = folder;
    Files.writeString(folder.resolve("plant.toml"), plant);
  }

  /** Runs the steps while `modsys serve` holds the line, which takes only one connection. */
  private void served(String options, ThrowingCallable steps) throws IOException {
    host = new BenchHost();
    host.folder = folder;
    BenchHost server = new BenchHost();
    server.folder = folder;
    server.environment.put("MODSYS_TOKEN", TOKEN);
    host.environment.put("MODSYS_TOKEN", TOKEN);
    server.meanwhile = () -> assertThatCode(steps).doesNotThrowAnyException();
    try (Bench bench = Bench.realTime(1)) {
      servedLine = bench.line(cutter, small);
      Files.writeString(
          folder.resolve("plant.toml"),
          (PLANT + "[ports.'line']\ntimeout = '30s'")
              .replace("line", servedLine.serveTcp(0).port()));
      server.run("serve plant.toml" + options).done();
    }
    assertThat(folder).isDirectoryNotContaining("glob:**.url");
  }

  private Outcome apply(String recipe) throws IOException {
    Files.writeString(folder.resolve("recipe.toml"), recipe);
    return host.run("apply plant.toml recipe.toml");
  }

  @Test
  void aDevicesOptionsComeFromTheFile() throws IOException {
    direct(PLANT);
    cutter.setCount(1250);

    assertThat(host.run("set --plant plant.toml N\u00BA/2 preset1=50000").complaint(2))
        .contains("9999");
    assertThat(host.run("set --plant plant.toml cutter preset1=50,25").done().out())
        .startsWith("cutter: preset1=50.25 (confirmed)");
    assertThat(host.run("read --plant plant.toml cutter --json").done().out())
        .startsWith("{\"name\":\"cutter\",\"device\":\"p211@240\"")
        .contains("\"count\":12.50,\"preset1\":50.25");
    assertThat(host.run("watch --plant plant.toml cutter --count 1 --format csv").done().lines())
        .satisfiesExactly(
            heading -> assertThat(heading).endsWith(",error,name"),
            row -> assertThat(row).contains(",12.50,").endsWith(",cutter"));
    host.run("reset --plant plant.toml cutter").done();
    assertThat(cutter.count()).isZero();
    assertThat(host.run("read --plant plant.toml Cutter").complaint(2))
        .contains("its devices are: cutter, N\u00BA/2");
    assertThat(host.run("read --plant plant.toml --port line cutter").complaint(2))
        .contains("either");
  }

  @Test
  void anEmulatedMeterIsReadByItsMapBesideThePlantFile() throws IOException {
    Path hall = Files.createDirectory(folder.resolve("Hall"));
    Path map =
        Files.writeString(
            hall.resolve("Meter.toml"),
            "[points.voltage]\ninput = 74\ntype = 'uint16'\nscale = 0.1\n"
                + "[points.limit]\nholding = 100\ntype = 'int32'\nwritable = true\nmin = -5\nmax = 5");
    host = new BenchHost(EmulatorProvider.emulator("modbus@20,voltage=230.4,limit=-3,map=" + map));
    host.folder = folder;
    Files.writeString(
        hall.resolve("plant.toml"),
        "[web]\nport = 0\n[devices.meter]\nport = 'line'\ndevice = 'modbus@20,map=Meter.toml'");

    assertThat(host.run("read --plant Hall/plant.toml meter --json").done().out())
        .contains("\"voltage\":230.4");
    assertThat(host.run("backup Hall/plant.toml").done().lines()).contains("limit = -3");
  }

  @Test
  void aBackupRestoresTheDevicesThatAnswered() throws IOException {
    direct(PLANT + "[devices.gone]\nport = 'no-such-port'\ndevice = 'c113'");
    cutter.setPreset1(5025);
    cutter.setPreset2(-1);
    small.setPreset1(1000);
    small.setPreset2(7);

    Outcome backup = host.run("backup plant.toml");

    assertThat(backup.complaint(1)).startsWith("gone: ");
    assertThat(backup.lines())
        .containsExactly(
            "version = 1",
            "",
            "[devices.cutter]",
            "preset1 = 50.25",
            "preset2 = -0.01",
            "",
            "[devices.\"N\u00BA/2\"]",
            "preset1 = 1000",
            "preset2 = 7");
    cutter.setPreset1(1);
    small.setPreset2(1);
    Outcome applied =
        apply("[devices.gone]\npreset = 1\n" + backup.out().replace("version = 1", ""));
    assertThat(applied.complaint(1)).startsWith("gone: ");
    assertThat(applied.lines())
        .containsExactly(
            "cutter: preset1=50.25, preset2=-0.01 (confirmed)",
            "N\u00BA/2: preset1=1000, preset2=7 (confirmed)");
    assertThat(List.of(cutter.preset1(), small.preset2())).containsExactly(5025, 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          preset2 = 10000    | to 9999.99
          preset2 = 0.001    | too fine
          preset2 = 1.000    | ambiguous
          preset2 = 2,5      | decimal point
          preset2 = nan      | must be a number
          preset2 = 1e999999 | to 9999.99
          PRESET1 = 2        | twice
          count = 0          | its presets are: preset1, preset2
          [devices.winder]   | no device named "winder"
          """)
  void oneWrongLineOfARecipeMeansThatNothingIsWritten(String line, String cause)
      throws IOException {
    direct(PLANT);
    cutter.setPreset1(700);

    assertThat(apply("[devices.cutter]\npreset1 = 1\n" + line).complaint(2))
        .contains("recipe.toml, line 3: ", cause);
    assertThat(cutter.preset1()).isEqualTo(700);
  }

  @Test
  void aRecipeOfALaterVersionOrWithNoValueIsRefused() throws IOException {
    direct(PLANT);

    assertThat(apply("version = 2\n[devices.cutter]\npreset1 = 1").complaint(2))
        .contains("version 1");
    assertThat(apply("version = 1\n[devices.cutter]").complaint(2)).contains("no value");
  }

  @Test
  void commandsGoThroughTheServerThatHoldsThePort() throws IOException {
    served(
        " --allow-writes",
        () -> {
          cutter.setCount(1250);
          Outcome read = host.run("read --plant plant.toml cutter --json").done();
          assertThat(read.err()).startsWith("Going through the server at http://127.0.0.1:");
          assertThat(read.out()).contains("\"count\":12.50,", "\"relay1\":");
          assertThat(host.run("set --plant plant.toml N\u00BA/2 preset1=77").done().lines())
              .containsExactly("N\u00BA/2: preset1=77 (confirmed)");
          assertThat(host.run("backup plant.toml N\u00BA/2").done().lines())
              .contains("preset1 = 77");
          apply("[devices.cutter]\npreset2 = \"0,29\"").done();
          host.run("do --plant plant.toml cutter reset").done();
          assertThat(cutter.resets()).isEqualTo(1);
          assertThat(cutter.preset2()).isEqualTo(29);

          servedLine.inject(Fault.exceptionReply(0x0B)); // Silence, with no wait for a timeout.
          assertThat(host.run("read --plant plant.toml cutter").err())
              .contains("cutter: p211@240", "did not answer");
        });
  }

  @Test
  void theServersTokenAndReadOnlyRuleHoldAndAnEditedFileIsNoticed() throws IOException {
    cutter.setPreset1(700);
    served(
        "",
        () -> {
          Outcome set = host.run("set --plant plant.toml cutter preset1=1");
          assertThat(set.status()).isEqualTo(1);
          assertThat(set.err()).contains("--allow-writes");

          Path plant = folder.resolve("plant.toml");
          Files.writeString(plant, Files.readString(plant).replace("decimals=2", "decimals=1"));
          assertThat(host.run("read --plant plant.toml cutter").err())
              .contains("Restart the server");

          host.environment.clear();
          assertThat(host.run("read --plant plant.toml cutter").complaint(1))
              .contains("MODSYS_TOKEN");
        });
    assertThat(cutter.preset1()).isEqualTo(700);
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "a symbolic link needs a privilege")
  void theServerIsFoundThroughALinkToItsPlantFile() throws IOException {
    served(
        "",
        () -> {
          Files.createSymbolicLink(folder.resolve("link.toml"), folder.resolve("plant.toml"));
          assertThat(host.run("read --plant link.toml cutter").done().err())
              .startsWith("Going through the server");
        });
  }

  @Test
  void aPointThatTheShiftsProductionWouldHideIsRefused() throws IOException {
    direct(
        "[web]\nport = 0\n[devices.meter]\nport = 'line'\ndevice = 'modbus@20,map=m.toml'\n"
            + "production = { top_speed = 1, point = 'production' }");
    Files.writeString(folder.resolve("m.toml"), "[points.production]\ninput = 0\ntype = 'uint16'");

    assertThat(host.run("serve plant.toml --check").complaint(2))
        .contains("line 6: ", "rename that point");
  }
}
