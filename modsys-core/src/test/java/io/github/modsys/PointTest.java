package io.github.modsys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PointTest {
  private static final Point PRESET =
      Point.number("preset1", Point.Role.PRESET, -99_999, 999_999)
          .withDecimals(1)
          .withAccess(Point.Access.READ_WRITE);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "12,5|12.5",
        "12.5|12.5",
        "' +12.50 '|12.5",
        "12|12.0",
        ",5|0.5",
        "0.500|0.5",
        "\u22123|-3.0",
        "1.0000|1.0",
        "1000.000|1000.0",
        "99999,9|99999.9"
      })
  void numbersAreReadAsPeopleTypeThem(String typed, BigDecimal value) {
    assertThat(PRESET.check(typed)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,000|ambiguous",
        "1.000|ambiguous",
        "-12.500|ambiguous",
        "12.55|too fine",
        "100000|from -9999.9 to 99999.9",
        "1,000.5|thousands separator",
        "1 000|thousands separator",
        "1e3|must be a number",
        "''|must be a number",
        "12 m|no unit",
        "\u0661\u0662|must be a number"
      })
  void whatIsAmbiguousTooFineOrOutOfRangeIsRefusedWithItsCause(String typed, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PRESET.check(typed))
        .withMessageContaining("preset1")
        .withMessageContaining(cause);
  }

  @Test
  void javaNumbersAreTakenExactlyOrNotAtAll() {
    assertThat(PRESET.check(0.3)).isEqualTo(new BigDecimal("0.3"));
    assertThat(PRESET.check(7L)).isEqualTo(new BigDecimal("7.0"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PRESET.check(0.1 + 0.2))
        .withMessageContaining("too fine");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PRESET.check(Double.NaN))
        .withMessageContaining("must be a number");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PRESET.check(true))
        .withMessageContaining("must be a number");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PRESET.check(new BigDecimal("1e999999999")))
        .withMessageContaining("must be from");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PRESET.check(new BigDecimal("1e-999999999")))
        .withMessageContaining("too fine");
  }

  @Test
  void flagsTakeWordsAndReadOnlyPointsTakeNothing() {
    Point relay = Point.flag("relay", Point.Role.OUTPUT);
    Point writable = relay.withAccess(Point.Access.WRITE);
    assertThat(writable.check("ON")).isEqualTo(true);
    assertThat(writable.check(0)).isEqualTo(false);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> writable.check("2"))
        .withMessage("relay must be on or off, not 2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> relay.check(true))
        .withMessage("relay can only be read");
  }
}
