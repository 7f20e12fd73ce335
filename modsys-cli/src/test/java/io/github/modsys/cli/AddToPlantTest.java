package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code check --add-to} does to a plant file. */
class AddToPlantTest {
  private static final String ADD = "check -p line --add-to plant.toml ";
  private static final String CUTTER =
      "[devices.cutter]\nport = 'line'\ndevice = 'p211@5,decimals=2'";

  private final BenchHost host = new BenchHost(new P211Emulator(5), new C113Emulator(7));

  @TempDir Path folder;
  private Path plant;

  @BeforeEach
  void useTheFolder() {
    host.folder = folder;
    plant = folder.resolve("plant.toml");
  }

  @Test
  void withoutQuestionsTheRestIsThereAsCommentsThatWorkOnceTheirMarksAreRemoved()
      throws IOException {
    host.run(ADD + "p211@5").done();
    host.run(ADD + "c113@7").done();

    String text = Files.readString(plant);
    assertThat(text)
        .containsOnlyOnce("# [history]")
        .containsOnlyOnce("# production =")
        .contains("# The wire carries no decimal point");
    assertThat(host.run("serve plant.toml --check").done().lines())
        .containsExactly("p211-5: p211@5 on line", "c113-7: c113@7 on line");
    assertThat(host.run("report plant.toml").complaint(2)).contains("[history]");

    Files.writeString(plant, text.replaceAll("(?m)^# (\\[|\\w+ = )", "$1"));
    host.run("serve plant.toml --check").done();
    assertThat(Files.readAllLines(plant))
        .contains(
            "[history]",
            "timeout = \"100ms\"",
            "production = { top_speed = 1.2, cycle = \"preset1\" }");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void whatTheFileHoldsStaysByteForByteAndNoDeviceIsAddedTwice(Charset charset) throws IOException {
    byte[] before = ("\uFEFF# L\u00EDnea 1\n" + CUTTER).replace("\n", "\r\n").getBytes(charset);
    Files.write(plant, before);

    Outcome first = host.run(ADD + "p211@5 c113@7").done();
    byte[] after = Files.readAllBytes(plant);
    Outcome second = host.run(ADD + "p211@5 c113@7").done();

    assertThat(first.err())
        .contains("already has this device as \"cutter\"", "Compare its options", ": c113-7.");
    assertThat(second.err()).contains("Nothing was added");
    assertThat(Files.readAllBytes(plant)).isEqualTo(after).startsWith(before);
    assertThat(new String(after, charset)).doesNotContainPattern("[^\r]\n");
    assertThat(host.run("serve plant.toml --check").done().lines()).hasSize(2);
  }

  @Test
  void theSameAddressOnAnotherPortGetsAnotherName() {
    host.run(ADD + "p211@5").done();
    host.portName = "other";
    host.run("check -p other --add-to plant.toml p211@5").done();

    assertThat(host.run("serve plant.toml --check").done().lines())
        .endsWith("p211-5-2: p211@5 on other");
  }

  @Test
  void anotherModelAtATakenAddressIsNotAdded() throws IOException {
    String before = CUTTER.replace("@5", "@7");
    Files.writeString(plant, before);

    Outcome check = host.run(ADD + "c113@7");

    assertThat(check.status()).isEqualTo(1);
    assertThat(check.err()).contains("c113@7 was not added", "both on line at address 7");
    assertThat(plant).hasContent(before);
  }

  @Test
  void thePortsSettingsAreAddedOnceAndNeverReplaced() throws IOException {
    host.run(ADD + "p211@5 --timeout 700ms").done();
    Outcome second = host.run(ADD + "c113@7 --timeout 900ms").done();

    assertThat(Files.readString(plant))
        .contains("[ports.\"line\"]\ntimeout = \"700ms\"", "c113@7")
        .doesNotContain("900");
    assertThat(second.err()).contains("keeps the settings", "timeout = \"900ms\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"shopping list", "[tools]", "[devices.a]\nport = 'line'"})
  void aFileThatIsNoPlantIsRefusedBeforeAnythingIsSent(String text) throws IOException {
    Files.writeString(plant, text);

    assertThat(host.run(ADD + "p211@5").complaint(2)).contains("plant.toml, line 1");
    assertThat(host.run("check -p line --add-to no/plant.toml").complaint(2))
        .contains("does not exist");
    assertThat(plant).hasContent(text);
    assertThat(host.line.transcript().requests()).isEmpty();
  }

  @Test
  void aSilentDeviceMakesNoFile() {
    assertThat(host.run(ADD + "p211@9").status()).isEqualTo(1);
    assertThat(plant).doesNotExist();
  }

  @Test
  void aFileThatIsEditedDuringTheCheckIsLeftAlone() {
    new Answers(host).on("time zone", () -> Files.writeString(plant, CUTTER), "");

    Outcome check = host.run(ADD + "p211@5 --guided");

    assertThat(check.status()).isEqualTo(1);
    assertThat(check.err()).contains("changed meanwhile", "[devices.p211-5]");
    assertThat(plant).hasContent(CUTTER);
  }

  @Test
  void aWrongAnswerIsAskedForAgainAndANameStaysText() throws IOException {
    Files.writeString(plant, CUTTER.replace("line", "other"));
    new Answers(host)
        .on("name of its machine", "cutter", "L\u00EDnea \"1\"] # \\")
        .on("in one second", "fast", "1,000", "-1", "1,5")
        .on("starts again", "preset9", "preset2")
        .on("tArA", "10")
        .on("eScL", "0,5")
        .on("has no power", "perhaps", "yes")
        .on("time zone", "Mars", "Europe/Rome")
        .on("shifts start", "6", "6:00, 18:00");

    Outcome check = host.run(ADD + "p211@5 --guided").done();

    assertThat(check.err().lines())
        .filteredOn(line -> line.startsWith("That cannot be used"))
        .hasSize(8);
    assertThat(Files.readString(plant, UTF_8))
        .contains(
            "production = { top_speed = 1.5, cycle = \"preset2\", tare = 10, scale = 0.5, idle_when_silent = true }",
            "zone = \"Europe/Rome\"\nshifts = { shift1 = \"6:00\", shift2 = \"18:00\" }");
    assertThat(host.run("serve plant.toml --check").done().lines())
        .endsWith("L\u00EDnea \"1\"] # \\: p211@5 on line");
  }

  @Test
  void aMapIsStillFoundFromAPlantFileInAnotherFolder() throws IOException {
    Path map =
        Files.writeString(
            folder.resolve("meter.toml"),
            "version = 1\n[points.volts]\ninput = 74\ntype = 'uint16'");
    Path fromHere = Path.of("").toAbsolutePath().relativize(map);
    BenchHost meter = new BenchHost(EmulatorProvider.emulator("modbus@20,map=" + map));

    meter.run("check -p line modbus@20,map=" + fromHere + " --add-to " + plant).done();

    assertThat(Files.readAllLines(plant)).contains("device = \"modbus@20,map=meter.toml\"");
    host.run("serve plant.toml --check").done();
  }
}
