package io.github.modsys.ce2ar00;

import static io.github.modsys.ce2ar00.Rig.m;
import static io.github.modsys.emulators.Ce2ar00Emulator.Setting.STOP_PRESET;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.emulators.ServedLine;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each command of each mode, with every byte worked out from section 4 of the manual. */
@ParameterizedClass(name = "pty: {0}")
@MethodSource("ptys")
class CommandsTest {
  private final boolean pty;

  CommandsTest(boolean pty) {
    this.pty = pty;
  }

  static List<Boolean> ptys() {
    return ServedLine.systemHasPtys() ? List.of(false, true) : List.of(false);
  }

  @ParameterizedTest
  @CsvSource({
    "0003, 123.45, ''",
    "0103, 123.45, 02 4D 0D",
    "0203, 123.45, 4D",
    "0413, 1234.5, ''",
    "0523, 1234.5, 02 4D 0D",
    "0633, 1234.5, 4D"
  })
  void aReadingIsFiveDigitsAndTheirXor(String setting4, BigDecimal metres, String request) {
    try (Rig rig = new Rig(setting4, pty)) {
      rig.fake.setMetres(metres);
      // On a pty, a reading of the old count may have been under way.
      rig.await(rig.counter::metres, metres.toString());
      assertThat(rig.counter.metres()).isEqualTo(metres);
      assertThat(rig.sent()).startsWith(request).matches("(" + request + " ?)*");
      assertThat(rig.line.transcript().replies()).contains("02 31 32 33 34 35 31 0D");
    }
  }

  @ParameterizedTest
  @CsvSource({"0003, 02 41 0D", "0103, 02 41 0D", "0203, 41"})
  void aResetIsTheLetterA(String setting4, String bytes) {
    try (Rig rig = running(setting4)) {
      rig.counter.sendReset();
      assertDone(rig, "0", "77", bytes);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0003, 12.5, 02 41 30 31 32 35 30 36 0D",
    "0103, 12.5, 02 41 30 31 32 35 30 36 0D",
    "0203, 12.5, 41 30 31 32 35 30",
    "0503, 12.5, 02 41 30 30 31 32 35 36 0D"
  })
  void aResetWithAPresetIsTheLetterAAndFiveDigits(String setting4, String preset, String bytes) {
    try (Rig rig = running(setting4)) {
      rig.counter.sendResetAndPreset(m(preset));
      assertDone(rig, "0", preset, bytes);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0003, 999.99, 02 42 39 39 39 39 39 39 0D",
    "0103, 180.4, 02 42 31 38 30 34 30 3D 0D",
    "0203, 180.4, 42 31 38 30 34 30",
    "0603, 9999.9, 42 39 39 39 39 39"
  })
  void aPresetIsTheLetterBAndLeavesTheCountAlone(String setting4, String preset, String bytes) {
    try (Rig rig = running(setting4)) {
      rig.counter.sendPreset(m(preset));
      assertDone(rig, "5", preset, bytes);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0003, 0.07, 02 43 30 30 30 30 37 37 0D",
    "0103, 0.07, 02 43 30 30 30 30 37 37 0D",
    "0203, 0.07, 43 30 30 30 30 37",
    "0403, 0.7, 02 43 30 30 30 30 37 37 0D"
  })
  void aCountIsTheLetterC(String setting4, String metres, String bytes) {
    try (Rig rig = running(setting4)) {
      rig.counter.sendMetres(m(metres));
      assertDone(rig, metres, "77", bytes);
    }
  }

  private Rig running(String setting4) {
    Rig rig = new Rig(setting4, pty);
    rig.fake.setMetres(m("5"));
    rig.fake.set(STOP_PRESET, m("77"));
    return rig;
  }

  private static void assertDone(Rig rig, String metres, String preset, String bytes) {
    rig.await(rig.fake::metres, metres);
    rig.await(() -> rig.fake.get(STOP_PRESET), preset);
    assertThat(rig.sent()).isEqualTo(bytes);
  }
}
