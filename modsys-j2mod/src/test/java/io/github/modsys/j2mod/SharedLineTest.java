package io.github.modsys.j2mod;

import static org.assertj.core.api.Assertions.assertThat;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.ModbusIOException;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.p211.P211;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

class SharedLineTest {
  private static final int ROUNDS = 25;

  private final Drive drive = new Drive(3);
  private final P211Emulator fake = new P211Emulator(240);

  @Test
  void eachDeviceIsSpokenToInItsOwnFormat() throws ModbusException {
    fake.setCount(1_234);
    // On a virtual line a device hears no format but its own.
    try (Bus bus = Bus.over(new Bench().line(fake, drive))) {
      P211 counter = P211.on(bus, 240);
      BusMaster master = BusMaster.on(bus, LineFormat.of(19_200, LineFormat.Parity.EVEN));

      int count = counter.count();
      int speed = master.readMultipleRegisters(3, 100, 1)[0].getValue();
      master.writeSingleRegister(3, 101, new SimpleRegister(1_450));

      assertThat(List.of(count, speed, counter.count())).containsExactly(1_234, 1_100, 1_234);
      assertThat(drive.register(101)).isEqualTo(1_450);
    }
  }

  @Test
  void theCauseTellsThatAWriteMayHaveHappened() throws ModbusException {
    VirtualLine line = new Bench().line(drive);
    line.inject(Fault.lostReply().when(request -> request[1] == 0x05));
    try (Bus bus = Bus.over(line)) {
      BusMaster master = BusMaster.on(bus, Drive.FORMAT);

      boolean running;
      try {
        running = master.writeCoil(3, 0, true);
      } catch (ModbusIOException e) {
        if (!(e.getCause() instanceof OutcomeUnknownException)) {
          throw e;
        }
        running = master.readCoils(3, 0, 1).getBit(0);
      }

      assertThat(running).isTrue();
      assertThat(bus.statistics().get("modbus@3").timeouts()).isOne();
    }
  }

  @Test
  @EnabledIf("io.github.modsys.emulators.ServedLine#systemHasPtys")
  void aMasterAndADriverShareOnePtyFromTwoThreads() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(2);
    CyclicBarrier together = new CyclicBarrier(2);
    try (Bench bench = Bench.realTime(1);
        ServedLine served = bench.line(fake, drive).servePty();
        Bus bus = Bus.builder(served.port()).timeout(Duration.ofSeconds(10)).retries(0).open()) {
      P211 counter = P211.on(bus, 240);
      BusMaster master = BusMaster.on(bus, Drive.FORMAT);
      Callable<Integer> counting =
          () -> {
            together.await();
            for (int round = 1; round <= ROUNDS; round++) {
              counter.setPreset1(5_000 + round);
              assertThat(counter.preset1()).isEqualTo(5_000 + round);
            }
            return fake.preset1();
          };
      Callable<Integer> driving =
          () -> {
            together.await();
            for (int round = 1; round <= ROUNDS; round++) {
              master.writeSingleRegister(3, 0, new SimpleRegister(round));
              assertThat(master.readMultipleRegisters(3, 0, 2)[0].getValue()).isEqualTo(round);
            }
            return drive.register(0);
          };

      List<Future<Integer>> ends = threads.invokeAll(List.of(counting, driving));

      assertThat(ends.get(0).get()).isEqualTo(5_000 + ROUNDS);
      assertThat(ends.get(1).get()).isEqualTo(ROUNDS);
      assertThat(bus.statistics()).containsOnlyKeys("modbus@3", "p211@240");
    } finally {
      threads.shutdownNow();
    }
  }
}
