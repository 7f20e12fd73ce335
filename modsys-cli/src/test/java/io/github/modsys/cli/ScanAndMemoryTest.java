package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScanAndMemoryTest {
  private final P211Emulator counter = new P211Emulator(240);
  private final C113Emulator tachometer = new C113Emulator(7);
  private final BenchHost host = new BenchHost(counter, tachometer);

  @Test
  void aScanListensOnceEvenWithLookFirst() {
    BenchHost usual = new BenchHost();
    BenchHost looking = new BenchHost();

    usual.run("scan --port line --to 1").done();
    looking.run("scan --port line --to 1 --look-first").done();

    assertThat(looking.bench.elapsed()).isEqualTo(usual.bench.elapsed());
  }

  @Test
  void scanFindsDevicesOfBothParitiesAndDrawsNoBarIntoAFile() {
    Outcome scan = host.run("scan -p line").done();

    assertThat(scan.lines())
        .containsExactly(
            "p211@240  P211, version 0, 2004-07-12, at 9600 baud",
            "c113@7    C113, version 0, 2008-09-22, at 9600 baud");
    assertThat(scan.complaint(0)).endsWith("not tried: --baud 4800,2400,1200");
  }

  @Test
  void scanTriesTheSpeedsAndAddressesAsked() {
    host.line.connect(EmulatorProvider.emulator("p211@5,baud=1200"));

    Outcome scan = host.run("scan -p line --from 0x04 --to 6 --baud 9600,1200 --json").done();

    assertThat(scan.lines())
        .containsExactly(
            "{\"device\":\"p211@5\",\"spec\":\"p211@5,baud=1200\",\"address\":5,\"model\":\"P211\","
                + "\"baud\":1200,\"version\":0,\"date\":\"2004-07-12\"}");
  }

  @Test
  void eachNameThatAScanPrintsIsOneThatReadAccepts() {
    host.line.connect(EmulatorProvider.emulator("p211@5,baud=1200,count=55"));
    host.line.connect(EmulatorProvider.emulator("c113@6,parity=odd,value=66"));

    Outcome scan = host.run("scan -p line --from 5 --to 6 --baud 9600,1200").done();

    assertThat(scan.err()).endsWith("--baud 4800,2400" + System.lineSeparator());
    List<String> names = scan.lines().stream().map(line -> line.split(" ", 2)[0]).toList();
    assertThat(names).containsExactly("c113@6,parity=odd", "p211@5,baud=1200");
    assertThat(host.run("read -p line " + String.join(" ", names)).done().out())
        .contains("55", "66");
  }

  @Test
  void asPlantPrintsAFileThatServeAccepts(@TempDir Path folder) throws IOException {
    host.folder = folder;
    host.portName = "/dev/a\"b\\c\u00f1";

    Outcome scan =
        host.run("scan -p " + host.portName + " --as-plant --timeout 20ms --gap 5ms --retries 0x3")
            .done();
    Files.writeString(folder.resolve("plant.toml"), scan.out());

    assertThat(scan.lines())
        .containsSubsequence("[devices.p211-240]", "device = \"p211@240\"", "[devices.c113-7]")
        .endsWith("[ports.\"/dev/a\\\"b\\\\c\\U000000F1\"]", "retries = 3", "gap = \"5ms\"");
    host.run("serve plant.toml --check").done();
    assertThat(host.run("scan -p " + host.portName + " --to 3 --as-plant").status()).isEqualTo(1);
  }

  @Test
  void aScanForAModelFindsCardsOfAKnownFraming() {
    BenchHost cards =
        new BenchHost(
            EmulatorProvider.emulator("24ed@0,framing=high-xor-data"),
            EmulatorProvider.emulator("24ed@200,framing=high-xor-data"));

    assertThat(cards.run("scan -p line 24ed,framing=high-xor-data").done().lines())
        .containsExactly("24ed@0,framing=high-xor-data", "24ed@200,framing=high-xor-data");
    assertThat(cards.run("scan -p line 24ed@3").complaint(2)).contains("without one");
    assertThat(cards.run("scan -p line 24ed --baud 1200").complaint(2)).contains("baud=N");
  }

  @Test
  void progressBarRunsToItsEndOnATerminalAndIsErased() {
    host.terminal = true;

    String bar = host.run("scan -p line --to 10").done().err();

    assertThat(bar)
        .contains("\r[###############...............]  50%  0 found")
        .contains("\r[##############################] 100%  1 found")
        .contains("   \rSpeeds");
  }

  @Test
  void scanThatFindsNothingSaysWhatToCheck() {
    assertThat(host.run("scan -p line --to 3").complaint(0)).contains("addresses 1 to 3", "wires");
  }

  @Test
  void timeoutLetsAScanFindASlowDevice() {
    host.line.inject(Fault.lateReply(Duration.ofMillis(400)));

    assertThat(host.run("scan -p line --from 240 --to 240 --timeout 500ms").done().out())
        .startsWith("p211@240");
  }

  @Test
  void garbledAnswerIsToldAndIsNoDevice() {
    host.line.inject(Fault.flippedBit());

    Outcome scan = host.run("scan -p line --from 240 --to 240").done();

    assertThat(scan.out()).isEmpty();
    assertThat(scan.err()).startsWith("Something answers at address 240");
  }

  @Test
  void anIdentityThatIsRefusedAsByMbusdNamesTheOptionAndNotTheWires() {
    host.line.inject(Fault.exceptionReply(4).when(request -> request[1] == 0x11));

    assertThat(host.run("scan -p line --from 240 --to 240").done().err())
        .contains("checkmodel=false")
        .doesNotContain("wires");
  }

  @Test
  void scanThatIsStoppedKeepsWhatItFoundAndDoesNotClaimToBeDone() {
    host.after(4_500, host::pressCtrlC);

    Outcome scan = host.run("scan -p line --from 238");

    assertThat(scan.complaint(130)).contains("stopped before its end");
    assertThat(scan.out()).startsWith("p211@240");
  }

  @Test
  void peekFindsTheParityAndShowsBytesAndTheirNumber() {
    tachometer.setValue(123_456);

    Outcome peek = host.run("peek -p line 7 0x148 3").done();

    assertThat(peek.lines()).containsExactly("0x0148  40 E2 01  = 123456");
    assertThat(peek.err()).contains("Address 7 is a C113");
  }

  @Test
  void peekTriesNoOtherParityThanTheOneGiven() {
    assertThat(host.run("peek -p line 7 0x148 --parity ODD").complaint(1)).contains("8O1");
  }

  @Test
  void peekShowsSixteenBytesARow() {
    counter.setCount(258);

    assertThat(host.run("peek -p line 0xF0 0x7d4 20").done().lines())
        .hasSize(2)
        .endsWith("0x07E4  02 01 00 00");
  }

  @Test
  void pokeWritesLowByteFirstAndShowsBeforeAndAfter() {
    Outcome poke = host.run("poke -p line 240 0xBB8 FE ff 0xFF FF").done();

    assertThat(poke.lines())
        .containsExactly(
            "was 0x0BB8  E8 03 00 00  = 1000",
            "now 0x0BB8  FE FF FF FF  = 4294967294, or signed -2");
    assertThat(counter.preset1()).isEqualTo(-2);
  }

  @Test
  void pokeThatIsNotReadBackSaysThatItWasWritten() {
    host.line.inject(
        Fault.lostReply().when(request -> request[1] == 0x03 && counter.preset1() == 5));

    Outcome poke = host.run("poke -p line 240 0xBB8 05 00 00 00");

    assertThat(poke.status()).isEqualTo(1);
    assertThat(poke.err()).contains("acknowledged, but not read back");
  }

  @Test
  void pokeFailsIfTheDeviceThenHoldsOtherBytes() {
    host.line.listen(frame -> counter.setPreset1(9));

    Outcome poke = host.run("poke -p line 240 0xBB8 05 00 00 00");

    assertThat(poke.status()).isEqualTo(1);
    assertThat(poke.err()).contains("acknowledged 05 00 00 00 but holds other bytes");
  }
}
