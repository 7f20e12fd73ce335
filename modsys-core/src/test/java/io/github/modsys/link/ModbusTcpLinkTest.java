package io.github.modsys.link;

import static io.github.modsys.link.ScriptedStream.HEX;
import static io.github.modsys.link.ScriptedStream.drain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.spi.Crc16;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModbusTcpLinkTest {
  private static final String NAME = "modbus-tcp://box";
  private static final byte[] IDENTIFY = HEX.parseHex("F0 11 85 BC");

  private final ScriptedStream gateway = new ScriptedStream(NAME, 1);
  private final Link link = new ModbusTcpLink(gateway);

  @Test
  void aWriteOfThreeBytesKeepsItsOddCountAndItsPadding() {
    link.write(Crc16.append(HEX.parseHex("07 10 01 50 00 02 03 43 21 00 65")));
    assertThat(gateway.got()).isEqualTo("00 01 00 00 00 0B 07 10 01 50 00 02 03 43 21 00 65");
  }

  @Test
  void anOldReplyIsDroppedAlsoWhenTheNextRequestCutsItInTwo() throws InterruptedException {
    link.write(IDENTIFY);
    gateway.says("00 01 00 00 00 05 F0 03");
    assertThat(drain(link)).isEmpty();
    link.write(IDENTIFY);
    gateway.says("02 00 07");
    assertThat(drain(link)).isEmpty();
    assertThat(link.advice().orElseThrow()).contains("a timeout shorter than the bus's");
    gateway.says("00 02 00 00 00 03 F0 91 04");
    assertThat(drain(link)).isEqualTo(Crc16.append(HEX.parseHex("F0 91 04")));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20})
  void aBusKeepsNoSilenceAndSleepsForNoReplyButKeepsAGapThatItIsGiven(int gap) {
    try (Bus bus = Bus.builder(link).gap(Duration.ofMillis(gap)).open()) {
      for (String number : List.of("01", "02")) {
        int heard =
            bus.turn(
                "device",
                LineFormat.of(1200, LineFormat.Parity.ODD),
                "ask",
                turn -> {
                  long sent = turn.send(IDENTIFY);
                  gateway.says("00 " + number + " 00 00 00 02 F0 11");
                  return turn.listen(new byte[8], 0, 4, sent);
                });
        assertThat(heard).isEqualTo(4);
      }
      assertThat(link.nanoTime()).isEqualTo(Duration.ofMillis(2L * gap).toNanos());
    }
  }

  @Test
  void theNumbersStartAgainAfter65535() throws InterruptedException {
    for (int i = 0; i < 65_537; i++) {
      link.write(IDENTIFY);
    }
    gateway.says("00 01 00 00 00 02 F0 11");
    assertThat(drain(link)).isEqualTo(IDENTIFY);
  }

  @ParameterizedTest
  @CsvSource({"0A, no route", "0B, no answer from the device"})
  void theGatewaysOwnExceptionsAreSilenceWithAReason(String code, String reason)
      throws InterruptedException {
    link.write(IDENTIFY);
    gateway.says("00 01 00 00 00 03 F0 91 " + code);
    assertThat(drain(link)).isEmpty();
    assertThat(link.advice().orElseThrow()).contains(reason, "exception " + code);
  }

  @Test
  void aGatewayThatHasNeverSpokenMayBeInRawMode() {
    link.write(IDENTIFY);
    assertThat(link.advice().orElseThrow()).contains("tcp://box:502");
  }

  @ParameterizedTest
  @CsvSource({
    "FF FB 03 FF FD 03, rfc2217://box:502",
    "02 30 31 32 33 34 0D, tcp://box:502",
    "00 01 00 00 FF FF, not Modbus TCP",
    "00 01 00 00 00 01 F0, not Modbus TCP"
  })
  void whatIsNotModbusTcpIsAPortError(String bytes, String words) {
    gateway.says(bytes);
    assertThatThrownBy(() -> drain(link))
        .isInstanceOf(PortException.class)
        .hasMessageContaining(words);
  }

  @Test
  void whatIsNotAModbusFrameIsNotSent() {
    assertThatThrownBy(() -> link.write(HEX.parseHex("02 4D 0D 0A")))
        .isInstanceOf(PortException.class)
        .hasMessageContaining("nothing but Modbus");
    assertThat(gateway.got()).isEmpty();
  }

  @Property(seed = "1", tries = 300)
  void onlyThePresentReplyComesOutHoweverTheStreamIsCut(
      @ForAll @Size(max = 4) List<@Size(min = 2, max = 254) byte[]> old,
      @ForAll @Size(min = 4, max = 254) byte[] body,
      @ForAll long cuts)
      throws InterruptedException {
    ScriptedStream stream = new ScriptedStream(NAME, cuts);
    Link cut = new ModbusTcpLink(stream);
    for (int i = 0; i <= old.size(); i++) {
      cut.write(IDENTIFY);
      stream.says(message(i + 1, i < old.size() ? old.get(i) : body));
    }
    assertThat(drain(cut)).isEqualTo(Crc16.append(body));
  }

  @Test
  void aDamagedStreamGivesAPortErrorOrOnlyWhatStoodUnderThePresentNumber()
      throws InterruptedException {
    int errors = 0;
    int replies = 0;
    for (int seed = 0; seed < 5_000; seed++) {
      Random random = new Random(seed);
      ByteArrayOutputStream sound = new ByteArrayOutputStream();
      byte[] body = new byte[2 + random.nextInt(12)];
      random.nextBytes(body);
      sound.writeBytes(message(0, body));
      sound.writeBytes(message(1, body));
      byte[] damaged = Arrays.copyOf(sound.toByteArray(), sound.size() - random.nextInt(2));
      damaged[random.nextInt(damaged.length)] ^= (byte) (2 << random.nextInt(7));
      ScriptedStream stream = new ScriptedStream(NAME, seed);
      Link fuzzed = new ModbusTcpLink(stream);
      fuzzed.write(IDENTIFY);
      stream.says(damaged);
      try {
        byte[] frame = drain(fuzzed);
        if (frame.length > 0) {
          replies++;
          assertThat(damaged).containsSequence(message(1, Arrays.copyOf(frame, frame.length - 2)));
        }
      } catch (PortException e) {
        errors++;
      }
      fuzzed.close();
      fuzzed.open();
      fuzzed.write(IDENTIFY);
      stream.says("00 02 00 00 00 02 F0 11");
      assertThat(drain(fuzzed)).as("after reconnecting, seed %s", seed).isEqualTo(IDENTIFY);
    }
    assertThat(List.of(errors, replies)).allMatch(count -> count > 500);
  }

  private static byte[] message(int number, byte[] body) {
    ByteBuffer message = ByteBuffer.allocate(6 + body.length);
    return message.putShort((short) number).putInt(body.length).put(body).array();
  }
}
