package io.github.modsys.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "P211@240|p211@240",
        "p211@0XF0|p211@240",
        "p211 @ 010, DIGITS = 4|p211@10,digits=4",
        "ce2ar00,setting4=0103|ce2ar00,setting4=0103"
      })
  void aDeviceIsReadInAnyCaseAndBase(String typed, String meant) {
    assertThat(DeviceSpec.parse(typed)).hasToString(meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|is not a device",
        "@5|is not a device",
        "p211@|whole number",
        "p211@F0|whole number",
        "p211@0|from 1 to 255",
        "p211@99999999999|nine digits",
        "p211,digits|not option=value",
        "p211,digits=4,Digits=6|given twice",
        "p211,colour=red|its options are: digits",
        "p211,digits=9|from 4 to 6"
      })
  void aBadDeviceIsRefusedWithItsCause(String typed, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> {
              DeviceSpec spec = DeviceSpec.parse(typed);
              spec.address(1, 255);
              spec.allowOnly(List.of("digits"));
              spec.intOption("digits", 4, 6);
            })
        .withMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "200ms|PT0.2S",
        "1,5 S|PT1.5S",
        "0|PT0S",
        "2min|PT2M",
        "0.250s|PT0.25S",
        "500us|PT0.0005S",
        "999999999h|PT999999999H"
      })
  void aDurationIsANumberWithAUnit(String typed, Duration meant) {
    assertThat(Durations.parse("every", typed)).isEqualTo(meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "200|with a unit",
        "-1s|with a unit",
        "5m|with a unit",
        "1,000ms|ambiguous",
        "1.500s|ambiguous"
      })
  void aBadDurationIsRefusedWithItsCause(String typed, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Durations.parse("every", typed))
        .withMessageStartingWith("every")
        .withMessageContaining(cause);
  }
}
