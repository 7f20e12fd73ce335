package io.github.modsys.emulators;

import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.STOP_PRESET;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The emulated CE2AR00's serial face, with no driver. {@code <} is STX and {@code >} is CR. */
class Ce2ar00WireTest {
  private final Bench bench = new Bench();
  private final Ce2ar00Emulator fake = new Ce2ar00Emulator("0103");
  private final VirtualLine line = bench.line(fake);
  private final Master master = new Master(line);

  @BeforeEach
  void startAtALength() {
    fake.setMetres(new BigDecimal("123.45"));
  }

  @ParameterizedTest
  @CsvSource({"0103, <M>", "0103, <P>", "0203, M", "0203, P", "0103, x<<B1<M>"})
  void mAndPAskForAReading(String setting4, String request) {
    fake.setSetting4(setting4);
    assertThat(say(request, 50)).isEqualTo("<123451>");
  }

  @ParameterizedTest
  @CsvSource({
    "0103, 1234.56, false, <234566>",
    "0503, 1234.56, false, <123451>",
    "0103, -1.23, false, <001230>",
    "0103, -1.23, true, <-0123->"
  })
  void onlyFiveDigitsTravel(String setting4, BigDecimal metres, boolean sign, String reading) {
    fake.setSetting4(setting4);
    fake.setMetres(metres);
    fake.setSendsSign(sign);
    assertThat(say("<M>", 50)).isEqualTo(reading);
  }

  @Test
  void inContinuousModeAReadingComesEachTenthOfASecondAskedOrNot() {
    fake.setSetting4("0003");
    assertThat(say("<M>", 1_050)).isEqualTo("<123451>".repeat(10));
    fake.powerOff();
    assertThat(say("<A>", 1_000)).isEmpty();
    assertThat(fake.metres()).isEqualTo("123.45");
  }

  @ParameterizedTest
  @CsvSource({
    "0103, <C000011",
    "0103, <C000010>",
    "0103, <C00001>",
    "0103, <C0000111>",
    "0103, C00001",
    "0103, A",
    "0103, <a>",
    "0203, C0001",
    "0203, A000",
    "0203, <A>"
  })
  void aCommandThatIsDamagedOrOfAnotherModeIsIgnored(String setting4, String command) {
    fake.setSetting4(setting4);
    assertThat(say(command, 200)).isEmpty();
    assertThat(fake.metres()).isEqualTo("123.45");
  }

  @Test
  void aLoneAActsAfter50MillisecondsOfSilenceAndIsLostWithoutThem() {
    fake.setSetting4("0203");
    assertThat(say("AM", 200)).isEqualTo("<123451>");
    say("A", 50);
    assertThat(fake.metres()).isEqualTo("123.45");
    bench.advance(ofMillis(5));
    assertThat(fake.metres()).isZero();
  }

  @Test
  void aCommandMayComeInPieces() {
    fake.setSetting4("0203");
    say("A", 30);
    say("00750", 30);
    assertThat(fake.get(STOP_PRESET)).isEqualTo("7.50");
  }

  @Test
  void aPresetIsNotAcknowledgedAndShowsForASecond() {
    assertThat(say("<A007502>", 1_000)).isEmpty();
    assertThat(fake.display()).isEqualTo("7.50");
    bench.advance(ofMillis(20));
    assertThat(fake.display()).isEqualTo("0.00");
  }

  @Test
  void keyASendsATypedValueThatLooksLikeAReading() {
    fake.press("A42");
    assertThat(fake.display()).isEqualTo("A 0.42");
    fake.press("#");
    assertThat(say("", 50)).isEqualTo("<000426>");
    assertThat(fake.display()).isEqualTo("123.45");
  }

  private String say(String text, int millis) {
    line.write(text.replace('<', '\002').replace('>', '\r').getBytes(StandardCharsets.US_ASCII));
    return new String(master.listen(millis), StandardCharsets.US_ASCII)
        .replace('\002', '<')
        .replace('\r', '>');
  }
}
