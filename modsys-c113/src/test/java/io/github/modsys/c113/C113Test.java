package io.github.modsys.c113;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.math.BigDecimal;
import java.util.Map;
import org.junit.jupiter.api.Test;

class C113Test {
  private final C113Emulator fake = new C113Emulator(240);
  private final VirtualLine line = new Bench().line(fake);
  private final Bus bus = Bus.over(line);
  private final C113 tachometer = C113.on(bus, 240);

  @Test
  void thePresetIsWrittenWithAnOddByteCountAndReadBack() {
    tachometer.setPreset(0x0A4321);
    assertThat(fake.preset()).isEqualTo(0x0A4321);
    assertThat(line.transcript().requests())
        .extracting(frame -> frame.substring(0, frame.length() - 6))
        .containsExactly("F0 11", "F0 10 01 50 00 02 03 43 21 00 0A", "F0 03 01 50 00 02");
  }

  @Test
  void theStatusTakesTheManualsTwoReads() {
    fake.setPreset(3_000);
    fake.setValue(999_999);
    assertThat(tachometer.status())
        .hasToString(
            "value=999999, preset=3000, relay=true, inputA=false, inputB=false, inhibit=false,"
                + " resetInput=false");
    assertThat(line.transcript().requests())
        .hasSize(3)
        .contains("F0 03 00 D2 00 01 31 12")
        .last()
        .asString()
        .startsWith("F0 03 01 48 00 06");
  }

  @Test
  void aPresetOutOfRangeIsRefusedWithNothingSent() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tachometer.setPreset(-1))
        .withMessage("preset must be from 0 to 999999, not -1");
    assertThat(line.transcript().requests()).isEmpty();
  }

  @Test
  void statedDecimalsScaleBothWays() {
    fake.setValue(14_995);
    DecimalC113 scaled = tachometer.withDecimals(1);
    scaled.setPreset(new BigDecimal("300"));
    assertThat(fake.preset()).isEqualTo(3_000);
    assertThat(scaled.value()).isEqualTo(new BigDecimal("1499.5"));
    assertThat(scaled.status().preset()).isEqualTo(new BigDecimal("300.0"));
  }

  @Test
  void theUniformViewHasValuePresetAndRelayButNoReset() {
    Device device = Device.on(bus, "c113,decimals=2");
    fake.setValue(150);
    device.write(Map.of("preset", 1.5));
    assertThat(device.read("value", "preset", "relay"))
        .hasToString("c113@240: value=1.50, preset=1.50, relay=true");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> device.perform("reset"))
        .withMessageContaining("its actions are: restart");
  }
}
