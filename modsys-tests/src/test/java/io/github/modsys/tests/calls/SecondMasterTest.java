package io.github.modsys.tests.calls;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ghgande.j2mod.modbus.ModbusException;
import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.NoReplyException;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.j2mod.BusMaster;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.p211.P211;
import io.github.modsys.spi.Crc16;
import io.github.modsys.tests.CapturedLog;
import org.junit.jupiter.api.Test;

/**
 * Another client of a serial server asks the same counter for its preset, and we hear the replies.
 */
class SecondMasterTest {
  private static final byte[] PRESET_OF_1000 =
      Crc16.append(new byte[] {(byte) 240, 3, 4, 3, (byte) 0xE8, 0, 0});

  private final P211Emulator fake = new P211Emulator(240);
  private final Bench bench = new Bench();
  private final VirtualLine line = bench.line(fake, new C113Emulator(7));
  private int foreignReplies;
  private final Bus bus =
      Bus.over(
          new ForwardingLink(line) {
            @Override
            public int read(byte[] into, long deadline) throws InterruptedException {
              if (foreignReplies == 0) {
                return super.read(into, deadline);
              }
              foreignReplies--;
              System.arraycopy(PRESET_OF_1000, 0, into, 0, PRESET_OF_1000.length);
              return PRESET_OF_1000.length;
            }
          });
  private final P211 counter = P211.on(bus, 240);

  @Test
  void repliesThatNobodyAskedForGiveErrorsWithNothingSentUntilTheyHaveStopped() {
    fake.setCount(77);
    counter.count();
    int sent = line.transcript().requests().size();
    for (int second = 0; second < 30; second += 2) {
      bench.advance(ofSeconds(2));
      foreignReplies = 2;
      assertThatThrownBy(counter::count)
          .isInstanceOf(BadReplyException.class)
          .hasMessageContaining("second master");
      assertThatThrownBy(() -> counter.setPreset1(5)).isInstanceOf(BadReplyException.class);
    }
    assertThat(line.transcript().requests()).hasSize(sent);
    assertThat(C113.on(bus, 7).value()).as("a device that the other leaves alone").isZero();
    bench.advance(ofSeconds(10));
    assertThat(counter.count()).isEqualTo(77);
  }

  @Test
  void theLogTellsOfASecondMasterOnceForEachSpell() {
    counter.count();
    try (CapturedLog log = new CapturedLog("io.github.modsys.Bus")) {
      for (int spell = 0; spell < 2; spell++) {
        foreignReplies = 2;
        assertThatThrownBy(counter::count).isInstanceOf(BadReplyException.class);
        assertThatThrownBy(counter::count).isInstanceOf(BadReplyException.class);
        bench.advance(ofSeconds(11));
        counter.count();
      }
      assertThat(log.lines("WARNING")).hasSize(2).allMatch(text -> text.contains("second master"));
    }
  }

  @Test
  void keyRIsReleasedAllTheSame() {
    counter.count();
    ModSystemsDevice.on(bus, 240, fake.format()).maskWrite(0x7E8, 0xFFFE, 1);
    foreignReplies = 1;
    assertThatThrownBy(counter::count).hasMessageContaining("second master");
    line.inject(Fault.lostRequest().once().when(request -> request[1] == 0x16));
    counter.releaseKey();
    assertThat(fake.isKeyRHeld()).isFalse();
    assertThatThrownBy(counter::count).hasMessageContaining("second master");
  }

  @Test
  void aMasterWithoutAFenceNoticesAsSoonAlsoAfterAnOutage() throws ModbusException {
    BusMaster master = BusMaster.on(bus, fake.format());
    line.inject(Fault.lostReply().times(3));
    assertThatThrownBy(() -> master.readMultipleRegisters(240, 0x7E4, 2))
        .hasCauseInstanceOf(NoReplyException.class);
    master.readMultipleRegisters(240, 0x7E4, 2);
    foreignReplies = 1;
    assertThatThrownBy(() -> master.readMultipleRegisters(240, 0x7E4, 2))
        .hasMessageContaining("second master");
  }

  @Test
  void lateAndDoubledRepliesRaiseNoSuspicion() {
    counter.count();
    line.inject(Fault.doubledReply());
    line.inject(Fault.lateReply(ofSeconds(2)).once());
    assertThatThrownBy(counter::count).isInstanceOf(NoReplyException.class);
    bench.advance(ofSeconds(5));
    assertThat(counter.preset1()).isEqualTo(1_000);
    assertThat(counter.count()).isZero();
  }
}
