package io.github.modsys.card24ed;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Card24edEmulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.Transcript;
import io.github.modsys.emulators.VirtualLine;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The eight commands in high-xor-data, with every byte worked out from the manual. */
@ParameterizedClass
@MethodSource("media")
class CommandsTest {
  private final Bench bench;
  private final Card24edEmulator fake = new Card24edEmulator(3);
  private final VirtualLine line;
  private final Bus bus;
  private final Card24ed card;

  CommandsTest(String medium) {
    boolean pty = medium.equals("pty");
    bench = pty ? Bench.realTime(1) : new Bench();
    line = bench.line(fake);
    bus =
        (pty ? Bus.builder(line.servePty().port()) : Bus.builder(line))
            .timeout(ofSeconds(20))
            .open();
    card = Card24ed.on(bus, 3, Framing.named("high-xor-data"));
  }

  static List<String> media() {
    return ServedLine.systemHasPtys() ? List.of("virtual line", "pty") : List.of("virtual line");
  }

  @AfterEach
  void close() {
    bus.close();
    bench.close();
  }

  @Test
  void theBoardTypeIsTheRawByte() {
    assertThat(card.boardType()).isEqualTo(54);
    assertAfterGreeting();
  }

  @Test
  void qinoGivesInputs23To16FirstAndInput0InBit0OfTheLastByte() {
    List.of(0, 9, 23).forEach(input -> fake.input(input).set(true));
    assertThat(card.inputs().active()).containsExactly(0, 9, 23);
    assertAfterGreeting("03 15 16", "80 02 01 83");
  }

  @Test
  void qlinoGivesWhatWasActiveSinceItsLastUse() {
    fake.input(12).activateFor(ofMillis(5));
    bench.advance(ofMillis(10));
    assertThat(card.takeLatches().bits()).isEqualTo(0x1000);
    assertThat(card.takeLatches()).hasToString("none active");
    assertAfterGreeting("03 25 26", "00 10 00 10", "03 25 26", "00 00 00 00");
  }

  @Test
  void inoGivesOneInput() {
    fake.input(9).set(true);
    assertThat(card.input(9)).isTrue();
    assertThat(card.input(10)).isFalse();
    assertAfterGreeting("03 34 09 3E", "01 01", "03 34 0A 3D", "00 00");
  }

  @Test
  void lcontGivesACounterHighByteFirst() {
    fake.setCounter(5, 74_565);
    assertThat(card.counter(5)).isEqualTo(74_565);
    assertAfterGreeting("03 47 05 41", "00 01 23 45 67");
  }

  @Test
  void lcont25GivesTheTimersOfInputs4To7InThatOrder() {
    fake.input(4).activateFor(ofMillis(150));
    fake.input(6).activateFor(ofMillis(210));
    bench.advance(ofMillis(220));
    assertThat(card.timer(6)).isEqualTo(ofMillis(200));
    assertAfterGreeting("03 47 19 5D", "01 00 02 00 03");
  }

  @Test
  void rcontResetsACounterBetweenTwoReadsOfIt() {
    fake.setCounter(5, 74_565);
    card.resetCounter(5);
    assertThat(fake.counter(5)).isZero();
    assertAfterGreeting(
        "03 47 05 41", "00 01 23 45 67", "03 53 05 55", "00", "03 47 05 41", "00 00 00 00 00");
  }

  @Test
  void rcont29ResetsTheLastBlockOfTimers() {
    fake.input(19).activateFor(ofMillis(100));
    fake.input(20).activateFor(ofMillis(100));
    bench.advance(ofMillis(110));
    card.resetTimers(5);
    assertThat(fake.timer(19)).isEqualTo(ofMillis(100));
    assertThat(fake.timer(20)).isZero();
    assertAfterGreeting("03 53 1D 4D", "00", "03 47 1D 59", "00 00 00 00 00");
  }

  @Test
  void e2pokeWritesTheManualsExampleAndReadsItBack() {
    card.memory().setLed(2, LedSource.input(12));
    assertThat(fake.memory().get(18)).isEqualTo(12);
    assertAfterGreeting("03 64 12 0C 79", "00", "03 74 12 65", "0C 0C");
  }

  @Test
  void e2peekReadsAPosition() {
    assertThat(card.memory().peek(24)).isEqualTo(255);
    assertAfterGreeting("03 74 18 6F", "FF FF");
  }

  @Test
  void detectionFindsTheFraming() {
    assertThat(Card24ed.detect(bus, 3).framing()).hasToString("high-xor-data");
  }

  /** A pty may hand a frame over in pieces, so the frames are compared as one run of bytes. */
  private void assertAfterGreeting(String... frames) {
    List<String> seen = line.transcript().entries().stream().map(Transcript.Entry::text).toList();
    assertThat(String.join(" ", seen))
        .isEqualTo(("03 03 00 36 36 " + String.join(" ", frames)).strip());
  }
}
