package io.github.modsys.tests.listening;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.C113Emulator;
import io.github.modsys.emulators.P211Emulator;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Other people's masters poll the emulators, while a bus listens on a pseudo-terminal. */
@Tag("interop")
class ListeningWitnessesTest {
  /** Joins a master's terminal to the emulators, and copies both directions to a second one. */
  private static final String WIRE =
      """
      import os, select, socket, sys, tty
      devices = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
      (master, master_end), (tap, tap_end) = os.openpty(), os.openpty()
      for end in master_end, tap_end:
          tty.setraw(end)
          print(os.ttyname(end), flush=True)
      from_listener = 0
      while True:
          ready = select.select([master, tap, devices.fileno(), 0], [], [])[0]
          if tap in ready:
              from_listener += len(os.read(tap, 4096))
          if 0 in ready:
              break
          for source, target in (master, devices.fileno()), (devices.fileno(), master):
              if source in ready:
                  data = os.read(source, 4096)
                  os.write(tap, data)
                  os.write(target, data)
      print(from_listener)
      """;

  private static final String PYMODBUS =
      """
      import sys, time
      from pymodbus.client import ModbusSerialClient
      client = ModbusSerialClient(sys.argv[1], baudrate=9600, timeout=2)
      client.connect()
      while True:
          for device, start in (240, 0x7E4), (240, 0xBB8), (7, 0x148):
              client.read_holding_registers(start, count=2, device_id=device)
          time.sleep(0.1)
      """;

  private final Bench bench = Bench.realTime(1);
  private final P211Emulator counter = new P211Emulator(240);
  private final C113Emulator tachometer = new C113Emulator(7);
  private final List<Process> processes = new ArrayList<>();
  private final BlockingQueue<Reading> readings = new LinkedBlockingQueue<>();
  private final Poller poller = new Poller();
  private BufferedReader wire;
  private String mastersPort;
  private Bus bus;

  @BeforeEach
  void layTheWire() throws IOException {
    String devices = bench.line(counter, tachometer).serveTcp(0).port();
    counter.setCount(-1029);
    counter.setPreset1(123_456);
    tachometer.setValue(777);
    ProcessBuilder joining =
        new ProcessBuilder("pymodbus-python", "-c", WIRE, devices.replaceFirst(".*:", ""));
    processes.add(joining.start());
    wire = processes.get(0).inputReader(UTF_8);
    mastersPort = wire.readLine();
    bus = Bus.builder(wire.readLine()).listenOnly().open();
    poller.addListener(readings::add);
  }

  @AfterEach
  void theListenerSentNothing() throws IOException, InterruptedException {
    try (bench) {
      poller.close();
      bus.close();
      processes.get(0).getOutputStream().close();
      assertThat(wire.readLine()).isEqualTo("0");
    } finally {
      for (Process process : processes) {
        process.destroyForcibly().waitFor();
      }
    }
  }

  @Test
  void mbpoll() throws IOException, InterruptedException {
    startMaster(
        ("mbpoll -m rtu -b 9600 -P none -a 240 -0 -r 2000 -c 13 -l 100 -o 2 " + mastersPort)
            .split(" "));
    poller.poll(Device.on(bus, "p211@240"), Duration.ZERO);

    Reading first = nextWith("count");
    assertThat(first.digits("count")).isEqualTo(-1029);
    assertThat(first.values()).containsEntry("relay1", false).doesNotContainKey("preset1");

    counter.setCount(5_000);
    long count = -1029;
    while (count == -1029) {
      count = nextWith("count").digits("count");
    }
    assertThat(count).isEqualTo(5_000);
  }

  @Test
  void pymodbus() throws IOException, InterruptedException {
    startMaster("pymodbus-python", "-c", PYMODBUS, mastersPort);
    poller.poll(Device.on(bus, "p211@240"), Duration.ZERO);
    poller.poll(Device.on(bus, "c113@7"), Duration.ZERO);

    for (int round = 0; round < 3; round++) {
      assertThat(nextWith("count", "preset1")).hasToString("p211@240: count=-1029, preset1=123456");
      assertThat(nextWith("value")).hasToString("c113@7: value=777");
    }
  }

  private void startMaster(String... command) throws IOException {
    processes.add(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start());
  }

  /** Passes over failures, which a master that is slow to start causes. */
  private Reading nextWith(String... points) throws InterruptedException {
    Reading reading = null;
    for (int failures = 0; failures < 20; failures += reading.failure().isPresent() ? 1 : 0) {
      reading = readings.poll(2, TimeUnit.MINUTES);
      if (reading.values().keySet().containsAll(Set.of(points))) {
        return reading;
      }
    }
    throw new AssertionError("the master was not heard: " + reading);
  }
}
