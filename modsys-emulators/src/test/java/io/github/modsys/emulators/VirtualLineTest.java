package io.github.modsys.emulators;

import static io.github.modsys.emulators.Master.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.spi.Crc16;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VirtualLineTest {
  private final Bench bench = new Bench();
  private final Gauge gauge = new Gauge(1);
  private final VirtualLine line = bench.line(gauge);
  private final Master master = new Master(line);

  @Test
  void eachByteTakesItsTimeAndTheReplyFollowsASilence() {
    assertThat(master.ask(1)).isEqualTo(Gauge.reply(1, 1));
    assertThat(master.arrivalMillis)
        .containsExactly(12.5, 13.5, 14.5, 15.5, 16.5, 17.5, 18.5, 19.5, 20.5);
  }

  @ParameterizedTest
  @CsvSource({"9600, 8, NONE", "10000, 8, ODD", "10000, 7, NONE"})
  void anotherFormatIsHeardInNeitherDirection(int baud, int dataBits, Parity parity) {
    line.setFormat(new LineFormat(baud, dataBits, parity, 1));
    gauge.say(0, new byte[] {42});
    assertThat(master.ask(1)).isEmpty();
    assertThat(gauge.frames()).isEmpty();
    assertThat(line.transcript().toString()).contains("gauge@1 speaks 10000 8N1 and cannot hear");
  }

  @Test
  void aChangeOfFormatLosesOnlyTheBytesThatComeAfterIt() {
    gauge.say(0, new byte[] {1, 2, 3, 4});
    bench.advance(Duration.ofMillis(2));
    line.setFormat(LineFormat.of(10_000, Parity.EVEN));
    assertThat(master.listen(10)).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({"6499999, 1", "6500000, 2"})
  void onlyAFullSilenceEndsAFrame(long secondWriteAt, int frames) throws InterruptedException {
    line.write(new byte[] {1, 1, 1});
    line.sleepUntil(secondWriteAt);
    line.write(new byte[] {1, 1});
    master.listen(50);
    assertThat(gauge.frames()).hasSize(frames);
  }

  @Test
  void bytesThatNeverPauseReachADeviceInBoundedParts() {
    byte[] flood = new byte[400];
    Arrays.fill(flood, (byte) 1);
    for (int i = 0; i < 3; i++) {
      line.write(flood);
    }
    master.listen(2_000);
    assertThat(gauge.frames()).extracting(frame -> frame.length).containsExactly(512, 512, 176);
  }

  @ParameterizedTest
  @CsvSource({"1", "2"})
  void devicesAtOneAddressGarbleEachOther(int twins) {
    for (int i = 0; i < twins; i++) {
      line.connect(new Gauge(1));
    }
    byte[] heard = master.ask(1);
    assertThat(heard).hasSize(9);
    assertThat(Crc16.isValid(heard, 0, 9)).isFalse();
    assertThat(line.transcript().toString()).contains("gauge@1 collides");
  }

  @Test
  void whatADeviceSendsFollowsWhatItIsStillSending() {
    gauge.say(0, new byte[] {1, 2});
    gauge.say(MS, new byte[] {3});
    assertThat(master.listen(10)).containsExactly(1, 2, 3);
    assertThat(master.arrivalMillis).containsExactly(1.0, 2.0, 3.0);
  }

  @Test
  void bytesThatNobodyReadsFillOnlyASerialDriversBuffer() {
    gauge.say(0, new byte[10_000]);
    bench.advance(Duration.ofMinutes(1));
    assertThat(master.listen(0)).hasSize(4_096);
  }

  @Test
  void aClosedLinkHearsNothingAndKeepsNothing() {
    gauge.say(0, new byte[] {1, 2, 3});
    bench.advance(Duration.ofMillis(1));
    line.close();
    bench.advance(Duration.ofMillis(1));
    line.open();
    assertThat(master.listen(10)).containsExactly(3);
  }

  @Test
  void aDeviceCanBeOnOneLineOnly() {
    Gauge free = new Gauge(2);
    assertThatThrownBy(() -> bench.line(free, gauge)).hasMessage("gauge@1 is already on a line");
    assertThatThrownBy(() -> bench.line(free, free)).hasMessageContaining("given twice");
    assertThatThrownBy(() -> new Bench().add(gauge)).hasMessageContaining("another bench");
    assertThat(bench.line(free).devices()).containsExactly(free);
  }

  @Test
  void theTranscriptTellsWhoSentWhatAndWhen() {
    List<String> followed = new ArrayList<>();
    line.listen(entry -> followed.add(entry.sender() + " " + entry.end().toNanos()));
    line.inject(Fault.strayFfAfter());
    master.ask(1);
    assertThat(line.transcript())
        .hasToString(
            """
               0.000000 s  master    > 01 03 00 00 00 02 C4 0B
               0.011500 s  line      ! stray ff after
               0.011500 s  gauge@1   < 01 03 04 00 00 00 01 3B F3 FF\
            """);
    assertThat(followed).containsExactly("master 8000000", "line 11500000", "gauge@1 21500000");
    assertThat(line.transcript().requests()).containsExactly("01 03 00 00 00 02 C4 0B");
  }

  @Test
  void theTranscriptKeepsTheLatestThousandEntries() {
    for (int i = 0; i < 600; i++) {
      master.ask(1);
    }
    assertThat(line.transcript().entries())
        .hasSize(1_000)
        .last()
        .extracting(Transcript.Entry::bytes)
        .isEqualTo(Gauge.reply(1, 600));
    assertThat(line.transcript().toString()).startsWith("(200 earlier entries are forgotten)");
    line.clearTranscript();
    assertThat(line.transcript()).hasToString("(nothing was sent)");
  }
}
