package io.github.modsys.emulators;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Link;
import io.github.modsys.spi.Crc16;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The emulators' bytes, with no driver between them and the manuals' frames. */
class ModSystemsProtocolTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String READ_COUNT = "F0 03 07 E4 00 02 90 69";

  private final Bench bench = new Bench();
  private final P211Emulator p211 = new P211Emulator(240);
  private final C113Emulator c113 = new C113Emulator(240);
  private Link line = bench.line(p211, c113);
  private long firstByteAfter;

  private String ask(Emulator device, String request) throws IOException, InterruptedException {
    line.open();
    line.setFormat(device.format());
    long start = line.nanoTime();
    line.write(HEX.parseHex(request));
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    byte[] buffer = new byte[64];
    for (int count; (count = line.read(buffer, start + 200_000_000)) > 0; ) {
      firstByteAfter = reply.size() == 0 ? line.nanoTime() - start : firstByteAfter;
      reply.write(buffer, 0, count);
    }
    return HEX.formatHex(reply.toByteArray());
  }

  private static String framed(String body) {
    return HEX.formatHex(Crc16.append(HEX.parseHex(body)));
  }

  @Test
  void aP211InTheManualsStateGivesTheManualsReplies() throws Exception {
    p211.setPreset1(100_000);
    p211.setPreset2(250_000);
    p211.inputA().pulse(1_029, 1_000);
    bench.advance(Duration.ofSeconds(2));

    assertThat(ask(p211, "F0 11 85 BC"))
        .isEqualTo("F0 11 00 02 07 4D 00 37 20 00 12 07 20 04 43 6D 70 54 6F 04 39");
    assertThat(ask(p211, READ_COUNT)).isEqualTo("F0 03 04 04 05 00 00 0B CD");
    assertThat(ask(p211, "F0 03 0B B8 00 02 53 2B")).isEqualTo("F0 03 04 86 A0 00 01 F2 56");
    assertThat(ask(p211, "F0 03 0B BC 00 02 12 EA")).isEqualTo("F0 03 04 D0 90 00 03 62 10");
    assertThat(ask(p211, "F0 10 0B B8 00 02 04 E2 40 00 01 7B DE"))
        .isEqualTo("F0 10 0B B8 00 02 D6 E8");
    assertThat(ask(p211, "F0 03 07 D0 00 0D 91 A3"))
        .isEqualTo(
            "F0 03 1A F0 F0 E2 40 00 01 90 00 03 D0 00 00 00 00 00 00 00 00 00 00"
                + " 04 05 00 00 00 00 B9 1B");
    assertThat(ask(p211, "F0 03 0B B8 00 04 D3 29"))
        .isEqualTo("F0 03 08 E2 40 00 01 D0 90 00 03 19 51");
    assertThat(ask(p211, "F0 7E FE 56 53 54 D0 16")).isEmpty();
    assertThat(p211.panel().display()).isEqualTo("P211.00");
  }

  @Test
  void aC113WithIncapAndBOnGivesTheManualsReply() throws Exception {
    c113.inhibitInput().set(true);
    c113.inputB().set(true);

    assertThat(ask(c113, "F0 03 00 D2 00 01 31 12")).isEqualTo("F0 03 02 FF 3C 84 70");
  }

  @Test
  void theReplyBeginsAfterThreeAndAHalfCharactersOfSilence() throws Exception {
    ask(p211, READ_COUNT);

    // Eight characters, the silence and one character, of 11 bits at 9600 baud.
    assertThat(firstByteAfter).isBetween(14_322_000L, 14_324_000L);
  }

  @Test
  void anOddByteCountLeavesThePadsPlaceAlone() throws Exception {
    assertThat(ask(c113, framed("F0 10 01 50 00 02 03 E2 40 77 01")))
        .isEqualTo(framed("F0 10 01 50 00 02"));

    assertThat(c113.preset()).isEqualTo(123_456);
    assertThat(ask(c113, framed("F0 03 01 50 00 02"))).isEqualTo(framed("F0 03 04 E2 40 A5 01"));
  }

  @Test
  void theSpareBytesOfAC113AreNotZero() throws Exception {
    c113.setValue(0x012345);

    assertThat(ask(c113, framed("F0 03 01 48 00 06")))
        .isEqualTo(framed("F0 03 0C 23 45 A5 01 A5 A5 A5 A5 03 E8 A5 00"));
  }

  @Test
  void addressesCountBytesAndMayBeOdd() throws Exception {
    p211.setPreset1(0x012345);

    assertThat(ask(p211, framed("F0 03 0B B9 00 01"))).isEqualTo(framed("F0 03 02 01 23"));
  }

  @Test
  void aMaskWriteChangesOnlyTheBitsThatItNamesAndIsEchoed() throws Exception {
    p211.setPreset1(0x1212);
    String request = framed("F0 16 0B B8 0F F2 50 25");

    assertThat(ask(p211, request)).isEqualTo(request);
    assertThat(p211.preset1()).isEqualTo(0x5217);
  }

  @Test
  void aPresetFromTheWireIsStoredEvenOutsideTheDisplaysRange() throws Exception {
    ask(p211, framed("F0 10 0B B8 00 02 04 00 00 80 00"));

    assertThat(p211.preset1()).isEqualTo(Integer.MIN_VALUE);
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource({
    "F0 06 0B B8 00 01, F0 86 01, an unknown function",
    "F0 03 00 00 00 01, F0 83 02, a read outside the memory",
    "F0 03 07 D0 00 0E, F0 83 02, a read that runs past the end",
    "F0 03 07 D0 00 00, F0 83 03, a read of nothing",
    "F0 03 07 D0 00 7E, F0 83 03, a read of 126 registers",
    "F0 03 07 D0, F0 83 03, a read that is too short",
    "F0 10 07 E4 00 02 04 00 01 00 00, F0 90 02, a write to the count",
    "F0 10 0B BE 00 02 04 00 01 00 00, F0 90 02, a write that runs past the end",
    "F0 10 0B B8 00 02 02 00 01 00 00, F0 90 03, a byte count that fits other registers",
    "F0 10 0B B8 00 02 03 00 01 00, F0 90 03, an odd write without its pad",
    "F0 16 07 D0 00 00 00 00, F0 96 02, a mask write to the inputs",
    "F0 11 00, F0 91 03, an identity request with data",
    "F0 7E FE 56 53 55, F0 FE 03, a restart with other data"
  })
  void aWrongRequestIsRefusedAndChangesNothing(String request, String reply, String what)
      throws Exception {
    assertThat(ask(p211, framed(request))).as(what).isEqualTo(framed(reply));
    assertThat(p211).hasToString("p211@240: count 0, presets 1000 and 1000, relays off and off");
    assertThat(ask(p211, READ_COUNT)).isNotEmpty();
  }

  @Test
  void restartsAreToldFromTheRequestThatRunsIntoThem() throws Exception {
    P211Emulator second = new P211Emulator(2);
    P211Emulator third = new P211Emulator(3);
    P211Emulator fourth = new P211Emulator(4);
    line = bench.line(second, third, fourth);
    String restarts = framed("02 7E FE 56 53 54") + " " + framed("03 7E FE 56 53 54");

    assertThat(ask(fourth, restarts + " " + framed("04 03 07 E4 00 02")))
        .isEqualTo(framed("04 03 04 00 00 00 00"));

    assertThat(second.panel().display()).isEqualTo("P211.00");
    assertThat(third.panel().display()).isEqualTo("P211.00");
  }

  @Test
  void aBadCheckAnotherAddressABroadcastAndARefusalAreIgnored() throws Exception {
    assertThat(ask(p211, "F0 03 07 E4 00 02 90 68")).isEmpty();
    assertThat(ask(p211, "F0")).isEmpty();
    assertThat(ask(p211, READ_COUNT + " " + READ_COUNT)).isEmpty();
    assertThat(ask(p211, framed("F1 03 07 E4 00 02"))).isEmpty();
    assertThat(ask(p211, framed("00 10 0B B8 00 02 04 00 07 00 00"))).isEmpty();
    assertThat(ask(p211, framed("F0 83 02"))).isEmpty();

    assertThat(p211.preset1()).isEqualTo(1_000);
    assertThat(ask(p211, READ_COUNT)).isEqualTo(framed("F0 03 04 00 00 00 00"));
  }
}
