package io.github.modsys.tests.calls;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSysException;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.WrongDeviceException;
import io.github.modsys.c113.C113;
import io.github.modsys.c113.C113Registers;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A P211 or C113 that differs a little from its manual works, or its error names the way out. */
class DifferingDevicesTest {
  private final P211Emulator fake = new P211Emulator(240);
  private final C113Emulator tachometer = new C113Emulator(7);
  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line(fake, tachometer);
  private final Bus bus = Bus.over(line);

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x05, 0x0F, 0x10, 0x11, 0xFF})
  void theIdentitysCountByteMeansNothing(int count) {
    fake.setIdentityCountByte(count);
    line.inject(Fault.strayZeroBefore());
    assertThat(P211.on(bus, 240).identity().model()).isEqualTo("P211");
    assertThat(bus.statistics().get("p211@240").retries()).isZero();
  }

  @Test
  void anotherReference() {
    fake.setReference(0x0211);
    assertNeeds(WrongDeviceException.class, "checkModel(false)", "checkmodel=false");
  }

  @Test
  void noIdentity() {
    fake.ignoreFunction(0x11);
    assertNeeds(NoReplyException.class, "checkModel(false)", "checkmodel=false");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aRefusedIdentity(int code) {
    fake.refuseFunction(0x11, code);
    assertNeeds(DeviceRefusedException.class, "checkModel(false)", "checkmodel=false");
    assertThat(ModSystemsDevice.on(bus, 240, fake.format()).read(0x7E4, 1)).containsExactly(77);
  }

  @Test
  void theOtherParity() {
    fake.setParity(LineFormat.Parity.EVEN);
    assertNeeds(NoReplyException.class, "parity(Parity.EVEN)", "parity=even");
  }

  @Test
  void withoutAModelCheckTheIdentityIsNeverAskedForAndALateReplyIsStillNoOthersAnswer() {
    P211 counter = P211.builder(bus, 240).checkModel(false).build();
    fake.setCount(77);
    counter.count();
    line.inject(Fault.lateReply(ofMillis(1_200)).once());
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    assertThat(counter.preset1()).isEqualTo(1_000);
    assertThat(C113.builder(bus, 7).checkModel(false).build().preset())
        .isEqualTo(tachometer.preset());
    assertThat(line.transcript().requests()).noneMatch(frame -> frame.startsWith("11", 3));
    assertThat(counter.identity().model()).isEqualTo("P211");
  }

  @Test
  void noOtherReadHasTheLengthOfTheReadThatStandsInForTheIdentity() {
    ModSystemsDevice device =
        ModSystemsDevice.builder(bus, 240, fake.format()).checkModel(false).build();
    assertThat(device.read(0x7D0, 10)).hasSize(10);
    assertThat(line.transcript().requests())
        .extracting(frame -> frame.substring(0, 17))
        .containsExactly("F0 03 07 D0 00 05", "F0 03 07 D0 00 06");
  }

  @Test
  void aC113ValuePastSixDigitsIsAnErrorWithItsBytesUnlessItIsSigned() {
    tachometer.setValue(-10);
    assertThatThrownBy(() -> C113.on(bus, 7).read(List.of(C113Registers.VALUE)))
        .isInstanceOf(BadReplyException.class)
        .hasMessageContainingAll("FF FF F6", "`signed(true)`");
    assertThatThrownBy(() -> Device.on(bus, "c113@7").read()).hasMessageContaining("`signed=true`");
    assertThat(C113.builder(bus, 7).signed(true).build().status().value()).isEqualTo(-10);
    assertThat(Device.on(bus, "c113@7,signed=true,decimals=1").read().number("value"))
        .isEqualTo("-1.0");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x05, 0x0A, 0x0B})
  void afterTheseExceptionsAWriteMayHaveLanded(int code) {
    line.inject(Fault.exceptionReply(code).when(request -> request[1] == 0x10));
    assertThatThrownBy(() -> Device.on(bus, "p211,decimals=2").write(Map.of("preset1", 7)))
        .isInstanceOf(OutcomeUnknownException.class)
        .hasMessageContainingAll("\"write preset1=7.00\"", "exception " + code);
  }

  @Test
  void aGatewaysReportOfSilenceIsSilenceAndSoAReadIsRetried() {
    P211 counter = P211.on(bus, 240);
    counter.count();
    line.inject(Fault.exceptionReply(0x0B).times(2));
    assertThat(counter.preset1()).isEqualTo(1_000);
    assertThat(bus.statistics().get("p211@240").timeouts()).isEqualTo(2);
  }

  private void assertNeeds(Class<? extends ModSysException> failure, String java, String text) {
    fake.setCount(77);
    assertThatThrownBy(P211.on(bus, 240)::count)
        .isInstanceOf(failure)
        .hasMessageContaining("`" + java + "`");
    assertThatThrownBy(() -> Device.on(bus, "p211").read()).hasMessageContaining("`" + text + "`");
    assertThat(Device.on(bus, "p211," + text).read().number("count")).isEqualTo("77");
  }
}
