package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.cli.output.CheckReport;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckCommandTest {
  private final P211Emulator counter =
      (P211Emulator) EmulatorProvider.emulator("p211@5,baud=1200,count=1234,reference=0211");
  private final BenchHost host = new BenchHost(counter);

  @TempDir Path folder;

  @BeforeEach
  void useTheFolder() {
    host.folder = folder;
  }

  @Test
  void withOnlyAPortItEndsWithACommandThatReadsTheDevice() {
    Outcome check = host.run("check -p line --retries 4").done();

    assertThat(check.lines())
        .contains("  differs    its reference is 0037: it is 0211", "             > 05 11 C2 EC")
        .endsWith("  modsys read --port line --retries 4 p211@5,baud=1200,checkmodel=false");
    assertThat(runItsLastLine()).contains("1234");
  }

  @Test
  void theDocsShowLinesThatItPrints() throws IOException {
    host.portName = "/dev/ttyUSB0";
    String page = Files.readString(ModsysProcess.ROOT.resolve("docs/plant/first-device.md"));

    assertThat(host.run("check --port /dev/ttyUSB0").lines())
        .containsSubsequence(page.split("```text\\R", 2)[1].split("```", 2)[0].lines().toList());
  }

  @Test
  void jsonHasOneObjectForEachDeviceAndNoSpecForOneThatIsSilent() {
    Outcome check = host.run("check -p line p211@5 c113 --json");

    assertThat(check.status()).isEqualTo(1);
    assertThat(check.lines()).hasSize(2);
    assertThat(check.lines().get(0))
        .startsWith(
            "{\"device\":\"p211@5\",\"spec\":\"p211@5,baud=1200,checkmodel=false\",\"port\":\"line\",\"settings\":{},\"findings\":[{\"verdict\":\"held\",");
    assertThat(check.lines().get(1)).startsWith("{\"device\":\"c113@240\",\"port\":");
  }

  @Test
  void itSaysWhatItLeftUntriedAndAThoroughSearchFindsThat() {
    BenchHost mixed =
        new BenchHost(
            Stream.of("p211@1", "p211@2", "p211@3,baud=4800", "24ed@9")
                .map(EmulatorProvider::emulator)
                .toArray(Emulator[]::new));

    assertThat(mixed.run("check -p line").done().err())
        .contains(
            "not tried at every address: 4800, 2400 and 1200",
            "did not look for a 24ED",
            "add --thorough");
    assertThat(mixed.lastLine()).endsWith("line p211@1 p211@2");
    assertThat(mixed.run("check -p line --thorough").done().err())
        .doesNotContain("not tried at every", "--thorough");
    assertThat(mixed.lastLine()).contains("line p211@1 p211@2 p211@3,baud=4800 24ed@9,");
  }

  @Test
  void aLongSearchShowsItsStepsAndTheTimeLeftAndBlamesNoWireOfASoundLine() {
    BenchHost card = new BenchHost(EmulatorProvider.emulator("24ed@3"));

    Outcome check = card.run("check -p line").done();

    assertThat(check.err())
        .containsSubsequence(
            "Step 2 of at most 4",
            "about 40 s left",
            "Step 3 of at most 4",
            "about 2 min",
            "about 1 min",
            "Step 4 of at most 4")
        .doesNotContain("wires");
    assertThat(new BenchHost().run("check -p line").err().strip().lines())
        .last()
        .asString()
        .contains("A and B wires");
  }

  @ParameterizedTest
  @CsvSource({"0, 100ms", "90, 300ms"})
  void theTimeoutThatItAllowsFollowsTheRepliesAndWorks(int delayMillis, String timeout) {
    BenchHost line = new BenchHost(new P211Emulator(240));
    line.line.inject(Fault.lateReply(Duration.ofMillis(delayMillis + 1)));

    assertThat(line.run("check -p line p211").done().out())
        .contains("allow a timeout of " + timeout);
    line.run("read -p line p211 --retries 0 --timeout " + timeout).done();
    assertThat(line.run("check -p line p211 c113@7").out()).doesNotContain("allow a timeout");
  }

  @Test
  void aSlowDeviceIsCheckedAgainWithTheSettingsThatItNeeds() {
    host.line.inject(Fault.lateReply(Duration.ofMillis(420)));
    host.line.inject(Fault.deafAfterReply(Duration.ofMillis(40)));

    Outcome check = host.run("check -p line p211@5,baud=1200 --timeout 200ms").done();

    assertThat(check.err()).contains("Checking again with --timeout 1000ms --gap 100ms.");
    assertThat(runItsLastLine()).contains("1234");
  }

  @Test
  void answersComeFromStandardInputAndItsEndSkipsTheRest() {
    host.typed = new ByteArrayInputStream("123,4\nSKIP\n6\n".getBytes(UTF_8));

    Outcome check = host.run("check -p line p211@5 --guided --allow-writes").done();

    assertThat(host.lastLine()).endsWith(",decimals=1");
    assertThat(check.err()).contains("type the count as the display shows it", "RELAYS MAY SWITCH");
    assertThat(counter.resets()).isZero();
  }

  @Test
  void ctrlCAtAQuestionEndsTheCheckAndStillWritesTheReport() throws IOException {
    Semaphore ended = new Semaphore(0);
    host.typed =
        new InputStream() {
          @Override
          public int read() {
            host.pressCtrlC();
            ended.acquireUninterruptibly();
            return -1;
          }
        };

    Outcome check = host.run("check -p line p211@5 --guided --report check.txt");
    ended.release();

    assertThat(check.status()).isEqualTo(130);
    assertThat(Files.readString(folder.resolve("check.txt")))
        .contains("its reference is 0037", "stopped before its end", "modsys-recording 1");
  }

  @Test
  void aReportNamesNobodyAndPlaysBackToTheSameFindings() throws IOException {
    host.portName = "/home/maria/ports/cutter";
    host.line.inject(Fault.flippedBit().atRate(0.4, 3));
    Path report = folder.resolve("check.txt");

    Outcome first = host.run("check -p " + host.portName + " p211@5 --report check.txt");
    Outcome again = host.run("check -p replay:" + report + " p211@5");

    assertThat(Files.readString(report))
        .startsWith("modsys-check-report 1\nmodsys ")
        .contains("Java " + Runtime.version(), "its reference is 0037")
        .doesNotContain("maria", folder.toString());
    assertThat(verdicts(again)).hasSizeGreaterThan(10).isEqualTo(verdicts(first));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "C:\\Users\\Maria Lopez\\meter.toml",
        "c:/users/maria lopez/meter.toml",
        "d:\\maria\\meter.toml",
        "\\\\maria-pc\\maps\\meter.toml",
        "/home/maria/meter.toml"
      })
  void aReportHidesThePathOfAMap(String path) throws IOException {
    Path file = folder.resolve("check.txt");
    String home = System.setProperty("user.home", folder.resolve("Maria Lopez").toString());
    try (CheckReport report = new CheckReport(file, "COM3")) {
      report.write("modbus@20,map=" + path + " p211@5");
    } finally {
      System.setProperty("user.home", home);
    }

    assertThat(Files.readAllLines(file)).contains("modbus@20,map=PATH p211@5");
  }

  @Test
  void aSilentDeviceOfAnotherMakerHasNothingThatHeld() throws IOException {
    Path map = folder.resolve("meter.toml");
    Files.writeString(map, "version = 1\n[points.volts]\ninput = 74\ntype = \"uint16\"\n");

    Outcome check = host.run("check -p line modbus@20,map=" + map);

    assertThat(verdicts(check)).isNotEmpty().allMatch(line -> line.startsWith("  differs"));
  }

  @Test
  void aReportReplacesOnlyAReport() throws IOException {
    Files.writeString(folder.resolve("plant.toml"), "mine");

    assertThat(host.run("check -p line --report plant.toml").complaint(2)).contains("left alone");
    assertThat(host.run("check -p line --report no/such/folder").complaint(1)).contains("written");
    assertThat(folder.resolve("plant.toml")).hasContent("mine");
    assertThat(host.line.transcript().requests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"p211 c113@240", "p211@5,speed=1", "p211@5 ce2ar00", "--timeout soon"})
  void wrongUsageSendsNothing(String words) {
    host.run("check -p line " + words).complaint(2);

    assertThat(host.line.transcript().requests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rfc2217", "modbus-tcp"})
  void theModeOfABoxIsFoundAndItsHostStaysOutOfTheReport(String mode) throws IOException {
    try (Bench real = Bench.realTime(10)) {
      VirtualLine line = real.line(new P211Emulator(240));
      InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
      ServedLine box = mode.equals("rfc2217") ? line.serveRfc2217(any) : line.serveModbusTcp(any);
      String raw = box.port().replace(mode, "tcp");

      Outcome check = host.run("check -p " + raw + " p211 --json --report check.txt").done();

      assertThat(check.out()).contains("\"spec\":\"p211@240", "\"port\":\"" + box.port() + "\"");
      assertThat(Files.readString(folder.resolve("check.txt")))
          .contains(mode + "://HOST")
          .doesNotContain("127.0.0.1");
    }
  }

  private String runItsLastLine() {
    return host.run(host.lastLine().strip().substring("modsys ".length())).done().out();
  }

  private static List<String> verdicts(Outcome check) {
    return check.lines().stream()
        .filter(line -> line.matches("  (held|differs|not tried) .*"))
        .map(line -> line.split(":", 2)[0])
        .toList();
  }
}
