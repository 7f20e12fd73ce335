package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.Ce2ar00Emulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The CE2AR00 and the 24ED, which the command line knows only as devices. */
class NeighboursTest {
  @Test
  void aCe2ar00IsReadSetAndReset() {
    Ce2ar00Emulator fake = new Ce2ar00Emulator("0213");
    BenchHost host = new BenchHost(fake);
    String device = " --port line ce2ar00,setting4=0213";

    assertThat(host.run("set" + device + " metres=12,5 preset=40").done().out()).contains("sent");
    assertThat(host.run("read --json" + device).done().out())
        .contains("\"device\":\"ce2ar00\"", "\"metres\":12.50")
        .doesNotContain("preset");
    assertThat(host.run("reset" + device).done().out()).contains("sent");
    assertThat(fake).hasToString("ce2ar00: 0.00 m, preset 40.00 m");
  }

  @Test
  void aLengthThatDoesNotFitAndAMissingSettingAreWrongUsageWithNothingSent() {
    BenchHost host = new BenchHost(new Ce2ar00Emulator("0103"));

    assertThat(host.run("set --port line ce2ar00,setting4=0103 metres=1 preset=1000").complaint(2))
        .contains("999.99");
    assertThat(host.run("read --port line ce2ar00").complaint(2)).contains("setting4");
    assertThat(host.line.transcript().requests()).isEmpty();
  }

  @Test
  void a24edIsDetectedReadSetAndReset() {
    Card24edEmulator fake = new Card24edEmulator(3, "low-smbus-all");
    BenchHost host = new BenchHost(fake);
    fake.setCounter(1, 77);
    fake.input(0).set(true);

    Outcome read = host.run("read --json --port line 24ed@3").done();
    assertThat(read.out()).contains("\"inputs\":[true,false,", "\"counters\":[1,77,0,");
    assertThat(read.err()).contains("low-smbus-all");

    host.run("set --port line 24ed@3,framing=low-smbus-all resetCounter=0").done();
    assertThat(List.of(fake.counter(0), fake.counter(1))).containsExactly(0L, 77L);
    host.run("reset --port line 24ed@3").done();
    assertThat(fake.counter(1)).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "ce2ar00,setting4=0403;,metres=1234.56;\"metres\":1234.5",
        "24ed@3,framing=low-crc16-data;,counters=9;\"counters\":[9,9,"
      })
  void theTextThatEmulatesADeviceAlsoReadsIt(String device, String state, String expected) {
    BenchHost host = new BenchHost();
    List<Outcome> reads = new ArrayList<>();
    host.meanwhile =
        () ->
            reads.add(
                new BenchHost()
                    .run("read --json --timeout 20s --port " + host.lastLine() + " " + device));

    host.run("emulate --tcp 0 " + device + state).done();

    assertThat(reads.get(0).done().out()).contains(expected);
  }

  @Test
  void noCommandImportsTheirDriversOrEmulators() throws IOException {
    try (Stream<Path> files = Files.walk(ModsysProcess.ROOT.resolve("modsys-cli/src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readAllLines(file))
            .as("%s", file)
            .noneMatch(line -> line.matches("import .*(Ce2ar00|Card24ed).*"));
      }
    }
  }
}
