package io.github.modsys.link;

import static io.github.modsys.link.ScriptedStream.HEX;
import static io.github.modsys.link.ScriptedStream.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class Rfc2217LinkTest {
  private static final String NAME = "rfc2217://box:2217";
  private static final String BINARY = "FF FD 00 FF FB 00";
  private static final String AGREES = BINARY + " FF FD 2C";
  private static final LineFormat ODD = LineFormat.of(9600, Parity.ODD);

  /** A modem's state, a no-operation, a refused option, and a signature of 20 bytes. */
  private static final List<String> CHATTER =
      List.of(
          "FF FA 2C 6B FF FF FF F0",
          "FF F1",
          "FF FB 18",
          "FF FA 2C 64" + " 41".repeat(20) + " FF F0");

  private final ScriptedStream server = new ScriptedStream(NAME, 1);
  private final Link link = new Rfc2217Link(server);

  @Test
  void openingAsksForBinaryRefusesAnEchoAndEndsFlowControl() {
    server.says("FF FB 01 " + AGREES);
    link.open();
    assertThat(server.got())
        .isEqualTo(
            "FF FB 00 FF FD 00 FF FB 03 FF FD 03 FF FB 2C FF FD 2C FF FE 01 FF FA 2C 05 01 FF F0");
  }

  @Test
  void theWholeFormatIsSetOnceAndThenOnlyWhatChanges() {
    openAndReport("00 00 25 80", "02");
    link.setFormat(ODD);
    assertThat(server.got())
        .isEqualTo(
            "FF FA 2C 01 00 00 25 80 FF F0 FF FA 2C 02 08 FF F0"
                + " FF FA 2C 03 02 FF F0 FF FA 2C 04 01 FF F0");
    server.says("FF FA 2C 67 03 FF F0");
    link.setFormat(LineFormat.of(9600, Parity.EVEN));
    assertThat(server.got()).isEqualTo("FF FA 2C 03 03 FF F0");
    assertThat(link.advice()).isEmpty();
    assertThat(link.nanoTime()).as("time spent waiting").isZero();
  }

  @Test
  void ffIsDoubledInASpeedToo() {
    openAndReport("00 00 01 FF FF", "02");
    link.setFormat(LineFormat.of(511, Parity.ODD));
    assertThat(server.got()).startsWith("FF FA 2C 01 00 00 01 FF FF FF F0");
  }

  @Test
  void aRefusedSpeedIsAnErrorThatGivesBoth() {
    openAndReport("00 00 4B 00", "02");
    assertThatThrownBy(() -> link.setFormat(ODD))
        .isInstanceOf(PortException.class)
        .hasMessageContainingAll(NAME, "refused the format 9600 8O1", "19200");
  }

  @Test
  void aFormatThatIsNeverConfirmedIsAnError() {
    server.says(AGREES);
    link.open();
    assertThatThrownBy(() -> link.setFormat(ODD)).hasMessageContaining("did not confirm the speed");
  }

  @Test
  void anotherParityIsAllowedAndNamedIfNothingAnswers() {
    openAndReport("00 00 25 80", "01");
    link.setFormat(ODD);
    assertThat(link.advice().orElseThrow()).contains("parity");
  }

  @Test
  void aServerThatNeverReportsTheParityIsWaitedForOnce() {
    server.says(AGREES);
    link.open();
    server.says("FF FA 2C 65 00 00 25 80 FF F0 FF FA 2C 66 08 FF F0 FF FA 2C 68 01 FF F0");
    link.setFormat(ODD);
    long waited = link.nanoTime();
    server.got();

    link.setFormat(LineFormat.of(9600, Parity.EVEN));

    assertThat(server.got()).isEqualTo("FF FA 2C 03 03 FF F0");
    assertThat(link.nanoTime()).isEqualTo(waited);
    assertThat(link.advice().orElseThrow()).contains("parity");
  }

  @Test
  void aPlainTelnetServerKeepsItsOwnFormat() {
    server.says(BINARY + " FF FE 2C");
    link.open();
    server.got();
    link.setFormat(ODD);
    assertThat(server.got()).isEmpty();
    assertThat(link.carries()).isEqualTo(Link.Carries.BYTES);
    assertThat(link.advice().orElseThrow()).contains("set on the server");
  }

  @Test
  void aServerThatRefusesBinaryAsEspLinkDoesIsAnErrorThatNamesTheRawPort() {
    server.says("FF FE 00");
    assertThatThrownBy(link::open).hasMessageContainingAll("binary mode", "Use tcp://box:2217");
  }

  @Test
  void aBoxThatSpeaksNoTelnetIsAnErrorThatNamesTheOtherModes() {
    server.says("02 30 31 0D");
    assertThatThrownBy(link::open)
        .isInstanceOf(PortException.class)
        .hasMessageContainingAll(" tcp://box:2217", "modbus-tcp://box:2217");
  }

  @Property(seed = "1", tries = 300)
  void dataCrossesUnchangedAmongCommandsHoweverTheStreamIsCut(
      @ForAll @Size(max = 300) byte[] data, @ForAll long seed) throws InterruptedException {
    Random random = new Random(seed);
    ScriptedStream stream = new ScriptedStream(NAME, seed);
    Link cut = new Rfc2217Link(stream);
    cut.write(data);
    assertThat(stream.got()).isEqualTo(HEX.formatHex(data).replace("FF", "FF FF"));
    for (byte each : data) {
      stream.says(each == -1 ? new byte[] {each, each} : new byte[] {each});
      stream.says(random.nextInt(4) == 0 ? CHATTER.get(random.nextInt(CHATTER.size())) : "");
    }
    assertThat(drain(cut)).isEqualTo(data);
  }

  @Test
  void afterAnyNoiseTheNextCommandBringsTheStreamBackInStep() throws InterruptedException {
    byte[] likely = HEX.parseHex("FF FF FF FA F0 FB FC FD FE 2C 65 67 00 01");
    int refusals = 0;
    for (int seed = 0; seed < 5_000; seed++) {
      Random random = new Random(seed);
      ScriptedStream stream = new ScriptedStream(NAME, seed);
      Link fuzzed = new Rfc2217Link(stream);
      for (int i = random.nextInt(80); i > 0; i--) {
        int pick = random.nextInt(likely.length + 2);
        stream.says(new byte[] {pick < likely.length ? likely[pick] : (byte) random.nextInt()});
      }
      stream.says("41 FF F1 12 FF FF 34");
      try {
        assertThat(HEX.formatHex(drain(fuzzed))).as("seed %s", seed).endsWith("12 FF 34");
      } catch (PortException e) {
        assertThat(e).hasMessageContaining("binary mode");
        refusals++;
      }
    }
    assertThat(refusals).isBetween(1, 1_000);
  }

  private void openAndReport(String speed, String parity) {
    server.says(AGREES);
    link.open();
    server.got();
    server.says("FF FA 2C 65 %s FF F0 FF FA 2C 66 08 FF F0".formatted(speed));
    server.says("FF FA 2C 67 %s FF F0 FF FA 2C 68 01 FF F0".formatted(parity));
  }
}
