package io.github.modsys.emulators;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.card24ed.NamedFraming;
import io.github.modsys.emulators.spi.EmulatorProvider;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The emulated 24ED with no driver, at address 3 in high-xor-data. */
class Card24edEmulatorTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String QLINO = "03 25 26";

  private final Bench bench = new Bench();
  private final Card24edEmulator fake = new Card24edEmulator(3);
  private final VirtualLine line = bench.line(fake);
  private final Master master = new Master(line);

  @Test
  void eachOfThe24CountersAddsOneWhenItsInputBecomesActive() {
    IntStream.range(0, 24).forEach(input -> fake.input(input).pulse(input, 500));
    bench.advance(ofSeconds(1));
    fake.input(0).set(true);
    assertThat(fake)
        .hasToString(
            "24ed@3: counters " + IntStream.range(0, 24).mapToObj(i -> Math.max(1, i)).toList());
  }

  @Test
  void pulsesAbove500HertzAreNotCountedButLatch() {
    fake.input(0).run(600);
    bench.advance(ofSeconds(1));
    fake.input(0).set(false);
    assertThat(fake.counter(0)).isLessThanOrEqualTo(1);
    assertThat(fake.isLatched(0)).isTrue();
  }

  @Test
  void aCounterWrapsAt24Bits() {
    fake.setCounter(0, 16_777_215);
    fake.input(0).set(true);
    assertThat(ask("03 47 00 44")).isEqualTo("00 00 00 00 00");
  }

  @Test
  void aLatchHoldsUntilItIsReadAndStaysSetWhileItsInputIsActive() {
    fake.input(8).activateFor(ofMillis(2));
    fake.input(0).set(true);
    bench.advance(ofHours(1));
    assertThat(ask("03 15 16")).isEqualTo("00 00 01 01");
    assertThat(ask(QLINO)).isEqualTo("00 01 01 00");
    fake.input(0).set(false);
    assertThat(ask(QLINO)).isEqualTo("00 00 01 01");
    assertThat(ask(QLINO)).isEqualTo("00 00 00 00");
  }

  @Test
  void aTimerMeasuresTheLatestActivationInTenthsAndStopsAt25AndAHalfSeconds() {
    fake.input(0).activateFor(ofSeconds(40));
    bench.advance(ofMillis(1_299));
    assertThat(fake.timer(0)).isEqualTo(ofMillis(1_200));
    bench.advance(ofMinutes(1));
    assertThat(ask("03 47 18 5C")).isEqualTo("FF 00 00 00 FF");
    fake.input(0).activateFor(ofMillis(300));
    bench.advance(ofMinutes(1));
    assertThat(fake.timer(0)).isEqualTo(ofMillis(300));
  }

  @Test
  void numbersFrom30OnReadAs255AndResetNothing() {
    fake.setCounter(6, 1);
    assertThat(ask("03 47 1E 5A")).isEqualTo("FF FF FF FF 00");
    assertThat(ask("03 53 1E 4E")).isEqualTo("00");
    assertThat(fake.counter(6)).isEqualTo(1);
  }

  @Test
  void rcont23IsTheLastCounterAnd24TheFirstTimers() {
    fake.input(0).set(true);
    fake.input(23).set(true);
    bench.advance(ofSeconds(5));
    ask("03 53 17 47");
    assertThat(List.of(fake.counter(0), fake.counter(23))).containsExactly(1L, 0L);
    assertThat(fake.timer(0)).isEqualTo(ofSeconds(5));
    ask("03 53 18 48");
    assertThat(fake.timer(0)).isZero();
    assertThat(fake.timer(23)).isEqualTo(ofMillis(5_100));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "03 15 17",
        "04 15 11",
        "03 15 16 00",
        "03 15",
        "03",
        "03 51 52",
        "03 34 18 2F",
        "03 74 80 F7"
      })
  void theCardIsSilentOnABadCheckAnotherAddressOrWhatTheManualDoesNotDescribe(String request) {
    assertThat(ask(request)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"xor,31", "sum,DD", "negsum,23", "maxim,A1", "smbus,F4", "crc16,37 4B"})
  void eachCheckGivesItsCatalogueValueForTheNineDigits(String check, String expected) {
    byte[] digits = "123456789".getBytes(StandardCharsets.US_ASCII);
    assertThat(HEX.formatHex(new NamedFraming("low-" + check + "-all").requestCheck(digits)))
        .isEqualTo(expected);
  }

  @Test
  void aMaskBitOfZeroMakesAnOpenContactActiveForLatchCounterAndTimer() {
    fake.input(17).set(true);
    fake.setCounter(17, 0);
    fake.setMemory(26, 0xFD);
    ask(QLINO);
    assertThat(ask(QLINO)).isEqualTo("00 00 00 00");
    fake.input(17).set(false);
    bench.advance(ofMillis(700));
    fake.input(17).set(true);
    assertThat(fake.counter(17)).isEqualTo(1);
    assertThat(fake.timer(17)).isEqualTo(ofMillis(700));
    assertThat(ask(QLINO)).isEqualTo("02 00 00 02");
  }

  @Test
  void theLedsFollowTheirTable() {
    fake.setMemory(18, 12);
    fake.setMemory(19, 24 + 13);
    fake.setMemory(20, 48);
    List.of(0, 4, 12, 13).forEach(input -> fake.input(input).set(true));
    fake.input(13).set(false);
    assertThat(IntStream.range(0, 8).filter(fake::isLedOn)).containsExactly(0, 2, 3);
    ask(QLINO);
    assertThat(IntStream.range(0, 8).filter(fake::isLedOn)).containsExactly(0, 2);
    fake.powerOff();
    assertThat(fake.isLedOn(0)).isFalse();
  }

  @Test
  void countersAreSavedHighByteFirstEvery60SecondsIfOneChanged() {
    bench.advance(ofSeconds(130));
    fake.input(1).pulse(258, 100);
    bench.advance(ofMillis(49_999));
    assertThat(fake.saves()).isZero();
    bench.advance(ofMillis(1));
    assertThat(fake.memory().subList(31, 35)).containsExactly(0, 0, 1, 2);
    bench.advance(ofHours(1));
    assertThat(fake.saves()).isEqualTo(1);
    ask("03 53 01 51");
    bench.advance(ofMinutes(1));
    assertThat(fake.savedCounter(1)).isZero();
  }

  @Test
  void aPowerCutLosesLatchesTimersAndTheCountsSinceTheLastSaveButNotTheMemory() {
    fake.setMemory(123, 9);
    fake.input(0).pulse(100, 1);
    bench.advance(ofSeconds(90));
    fake.powerOff();
    assertThat(ask("03 03 00")).isEmpty();
    bench.advance(ofMinutes(5));
    fake.powerOn();
    assertThat(fake.counter(0)).isEqualTo(60);
    assertThat(fake.isLatched(0)).isFalse();
    assertThat(fake.timer(0)).isZero();
    assertThat(fake.memory().get(123)).isEqualTo(9);
  }

  @Test
  void aCardThatJoinsABenchLaterTimesAndSavesFromThen() {
    Card24edEmulator late = new Card24edEmulator(4);
    late.setMemory(24, 0xFE);
    bench.advance(ofSeconds(100));
    bench.add(late);
    bench.advance(ofSeconds(2));
    assertThat(late.timer(0)).isEqualTo(ofSeconds(2));
    bench.advance(ofSeconds(57));
    assertThat(late.saves()).isZero();
    bench.advance(ofSeconds(1));
    assertThat(late.savedCounter(0)).isEqualTo(1);
  }

  @Test
  void textStartsATrainAtEachInputAndAWeekTakesAStepForEachSaveAndNotEachPulse() {
    Card24edEmulator made =
        (Card24edEmulator) bench.add(EmulatorProvider.emulator("24ED@9,rate=500,counters=7"));
    bench.advance(ofDays(7));
    assertThat(made.counter(0)).isEqualTo((7 + 302_400_000) % 16_777_216);
    assertThat(made.counter(19)).isEqualTo(7 + 15_120_000);
    assertThat(made.saves()).isEqualTo(10_080);
  }

  private String ask(String request) {
    line.write(HEX.parseHex(request));
    return HEX.formatHex(master.listen(50));
  }
}
