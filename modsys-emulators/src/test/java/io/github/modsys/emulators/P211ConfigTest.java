package io.github.modsys.emulators;

import static io.github.modsys.emulators.P211Config.factory;
import static io.github.modsys.emulators.P211Parameter.RELAY_TIME;
import static io.github.modsys.emulators.P211Parameter.TARE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class P211ConfigTest {
  @Test
  void thereAre25ParametersWithTheManualsNumbersAndFactoryValues() {
    assertThat(Arrays.stream(P211Parameter.values()))
        .map(parameter -> parameter.number() + "=" + factory().get(parameter))
        .containsExactly(
            ("1=0 2=1.00000 3=1 4=0 5=1 6=1 7=0 8=1 9=1 10=0 11=0 12=0.00 13=0 14=0 15=0 16=0 17=0"
                    + " 18=0 19=1000 20=9600 21=240 22=0 80=0 81=0 82=0")
                .split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SCALE | 0.00001 9.99999 | 0 10 1.000001 NaN 1e300",
        "DIVIDER | 1 9999 | 0 10000 1.5",
        "DECIMALS | 0 5 | -1 6",
        "FUNCTION | 0 5 | -1 6",
        "CONTROL_FILTER | 0 9 | -1 10",
        "COUNTING_MODE | 0 2 | -1 3",
        "QUADRATURE_FACTOR | 1 4 | 0 2 3 5",
        "COUNT_FILTER | 0 4 255 | -1 1 3 256",
        "RELAY_TIME | 0 0.01 99.99 | -0.01 0.005 100",
        "LOCKED_PRESET_2 | -99999 999999 | -100000 1000000",
        "BAUD | 1200 2400 4800 9600 | 600 3600 19200",
        "ADDRESS | 1 255 | 0 256",
        "TARE | -99999 999999 | -100000 1000000 0.5",
        "TOTALISER_DIVIDER | 0 2 | -1 3",
        "PNP_INPUTS | 0 1 | -1 2"
      })
  void aParameterTakesTheManualsRangeAndNothingElse(P211Parameter name, String good, String bad) {
    for (String value : good.split(" ")) {
      assertThat(factory().with(name, Double.parseDouble(value)).get(name))
          .isEqualByComparingTo(value);
    }
    for (String value : bad.split(" ")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> factory().with(name, Double.parseDouble(value)))
          .withMessageContaining(name.mnemonic() + ", must be");
    }
  }

  @Test
  void fourDigitsNarrowTheTareAndThePresets() {
    P211Emulator fake = new P211Emulator(factory().withDigits(4).with(TARE, -999));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> factory().with(TARE, 10_000).withDigits(4))
        .withMessageEndingWith("tArA, must be a whole number from -999 to 9999, not 10000");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> fake.setPreset2(-1_000))
        .withMessage("preset 2 must be from -999 to 9999, not -1000");
    assertThatIllegalArgumentException().isThrownBy(() -> fake.configure(factory()));
    assertThat(fake.count()).isEqualTo(-999);
  }

  @Test
  void aConfigurationIsAValueThatWithLeavesAlone() {
    P211Config changed = factory().with(RELAY_TIME, 0.5);

    assertThat(factory()).hasToString("factory settings").isNotEqualTo(changed);
    assertThat(changed.with(RELAY_TIME, 0)).isEqualTo(factory()).hasSameHashCodeAs(factory());
    assertThat(changed).isEqualTo(factory().with(RELAY_TIME, new BigDecimal("0.5000")));
  }
}
