package io.github.modsys.tests.links;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.PortException;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.Gateway;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Drivers through the emulated boxes on loopback, in the right mode and in a wrong one. */
class EthernetLinksTest {
  private final Bench bench = Bench.realTime(1);
  private final P211Emulator fake = new P211Emulator(240);
  private final C113Emulator tachometer = new C113Emulator(7);
  private final VirtualLine line = bench.line(fake, tachometer);

  @AfterEach
  void stop() {
    bench.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rfc2217", "modbus-tcp"})
  void everyKindOfCallCrossesTheBox(String mode) {
    fake.setCount(255);
    try (Bus bus = Bus.builder(serve(mode)).timeout(ofSeconds(30)).open()) {
      P211 counter = P211.on(bus, 240);
      assertThat(counter.count()).isEqualTo(255);
      C113.on(bus, 7).setPreset(0x01FFFF); // Three bytes, in the other parity.
      counter.setPreset1(511);
      assertThat(counter.reset().after()).isZero();
      counter.restart();
      assertThat(counter.preset1()).isEqualTo(511);
    }
    assertThat(tachometer.preset()).isEqualTo(0x01FFFF);
    assertThat(fake.resets()).isEqualTo(1);
  }

  @Test
  void whenAGatewayGivesUpAReadIsRetriedAndAWritesOutcomeIsUnknown() {
    VirtualLine line = new Bench().line(new P211Emulator(240));
    try (Bus bus = Bus.builder(line.throughGateway(Gateway.standard())).retries(1).open()) {
      P211 counter = P211.on(bus, 240);
      counter.setPreset1(5);
      line.inject(Fault.lostReply().once());
      assertThat(counter.preset1()).isEqualTo(5);
      assertThat(bus.statistics().get("p211@240").retries()).isPositive();

      line.inject(Fault.lostReply().when(request -> request[1] == 0x10));
      assertThatThrownBy(() -> counter.setPreset1(6)).isInstanceOf(OutcomeUnknownException.class);
      assertThatThrownBy(P211.on(bus, 9)::count)
          .isInstanceOf(NoReplyException.class)
          .hasMessageContaining("exception 0B");
    }
  }

  @Test
  void aGatewayThatCannotCarryTheIdentityWorksWithTheOptionThatTheErrorNames() {
    String port =
        line.serveModbusTcp(new InetSocketAddress("127.0.0.1", 0), Gateway.mbusd()).port();
    fake.setCount(255);
    try (Bus bus = Bus.builder(port).timeout(ofSeconds(30)).open()) {
      assertThatThrownBy(Device.on(bus, "p211")::read).hasMessageContaining("checkmodel=false");
      assertThat(Device.on(bus, "p211,checkmodel=false").read().digits("count")).isEqualTo(255);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "rfc2217, tcp, true",
    "rfc2217, modbus-tcp, true",
    "modbus-tcp, tcp, false",
    "modbus-tcp, rfc2217, false",
    "tcp, modbus-tcp, false",
    "tcp, rfc2217, false"
  })
  void aWrongModeNamesTheRightPortAndWritesNothing(String right, String wrong, boolean certain) {
    String served = serve(right);
    Bus.Builder builder = Bus.builder(served.replace(right, wrong));
    try (Bus bus = builder.timeout(certain ? ofSeconds(30) : ofMillis(100)).openLazily()) {
      assertThatThrownBy(() -> P211.on(bus, 240).setPreset1(511))
          .isInstanceOf(certain ? PortException.class : ModSysException.class)
          .isNotInstanceOf(OutcomeUnknownException.class)
          .hasMessageContaining(certain ? "Use " + served + " instead" : " " + served);
    }
    assertThat(line.transcript().requests()).noneMatch(request -> request.contains("F0 10"));
  }

  private String serve(String mode) {
    InetSocketAddress any = new InetSocketAddress("127.0.0.1", 0);
    return switch (mode) {
      case "rfc2217" -> line.serveRfc2217(any).port();
      case "modbus-tcp" -> line.serveModbusTcp(any).port();
      default -> line.serveTcp(any).port();
    };
  }
}
