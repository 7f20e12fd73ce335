package io.github.modsys.tests.links;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSysException;
import io.github.modsys.PortException;
import io.github.modsys.c113.C113;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our links against other people's servers, and other people's clients against our boxes. */
@Tag("interop")
class EthernetWitnessesTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  /** Debian's, which has pyserial. */
  private static final String PYTHON = "/usr/bin/python3";

  /** Joins one client to a raw port, and prints each format in which a request goes out. */
  private static final String PYSERIAL_SERVER =
      """
      import select, serial, serial.rfc2217, socket, sys
      port = serial.serial_for_url(sys.argv[2].replace("tcp:", "socket:"), 300, timeout=0)
      def refuse_1200():
          if port.baudrate == 1200:
              raise ValueError()
      port._reconfigure_port = refuse_1200
      client, _ = socket.create_server(("127.0.0.1", int(sys.argv[1]))).accept()
      telnet = serial.rfc2217.PortManager(port, client.makefile("wb", 0))
      while True:
          if client in select.select([client, port], [], [])[0]:
              data = b"".join(telnet.filter(client.recv(999) or sys.exit()))
              if data:
                  print(data[0], port.baudrate, port.parity, flush=True)
                  port.write(data)
          client.sendall(b"".join(telnet.escape(port.read(999))))
      """;

  private static final String PYSERIAL_CLIENT =
      """
      import serial, sys
      port = serial.serial_for_url(sys.argv[1], 9600, parity="E", timeout=0.5)
      for port.parity, port.timeout in ("E", 0.5), ("O", 20):
          port.write(bytes.fromhex("F0 03 07 E4 00 02 90 69"))
          print(port.parity, port.read(9)[:7].hex(" "))
      """;

  /** Holds 123456 where a P211 has its count, and ends before a P211's memory does. */
  private static final String PYMODBUS_SERVER =
      """
      import sys
      from pymodbus.datastore import *
      from pymodbus.server import StartTcpServer
      words = [0] * 0xBBC
      words[0x7E4:0x7E6] = 0xE240, 1
      device = ModbusDeviceContext(hr=ModbusSequentialDataBlock(1, words))
      StartTcpServer(ModbusServerContext(device), address=("127.0.0.1", int(sys.argv[1])))
      """;

  private final Bench bench = Bench.realTime(1);
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake, EmulatorProvider.emulator("c113@7,preset=88"));
  private OutsideServer server;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    server = new OutsideServer(folder);
    fake.setCount(255);
  }

  @AfterEach
  void stop() throws InterruptedException {
    try (bench) {
      server.stop();
    }
  }

  @Test
  void pyserialsServerHasEachDevicesFormatWhenItsRequestGoesOutOrRefusesIt() throws Exception {
    server.start(PYTHON, "-c", PYSERIAL_SERVER, "" + server.port, line.serveTcp(0).port());
    try (Bus bus = open("rfc2217")) {
      assertThat(P211.on(bus, 240).count()).isEqualTo(255);
      assertThat(C113.on(bus, 7).preset()).isEqualTo(88);
      P211.on(bus, 240).setPreset1(-1);
      assertThatThrownBy(Device.on(bus, "p211@240,baud=1200")::read)
          .isInstanceOf(PortException.class)
          .hasMessageContainingAll("refused the format 1200 8O1", "reports 9600");
    }
    assertThat(fake.preset1()).isEqualTo(-1);
    assertThat(server.output().lines()).containsOnly("240 9600 O", "7 9600 E");
  }

  @Test
  void pyserialsClientIsHeardByOurServerOnlyInTheRightParity() throws Exception {
    assertThat(run(PYTHON, "-c", PYSERIAL_CLIENT, line.serveRfc2217(ANY_PORT).port()).lines())
        .containsExactly("E ", "O f0 03 04 00 ff 00 00");
  }

  @Test
  void pymodbusIsReadWrittenAndRefusesAsAGatewayWould() throws Exception {
    server.start("pymodbus-python", "-c", PYMODBUS_SERVER, "" + server.port);
    try (Bus bus = open("modbus-tcp")) {
      Device counter = Device.on(bus, "p211@240,checkmodel=false");
      assertThat(counter.read("count").digits("count")).isEqualTo(123_456);
      counter.write(Map.of("preset1", -511));
      assertThat(counter.read("preset1").digits("preset1")).isEqualTo(-511);
      assertThatThrownBy(() -> counter.read("preset2")).isInstanceOf(DeviceRefusedException.class);
    }
    try (Bus bus = Bus.open(server.as("tcp"))) {
      assertThatThrownBy(P211.on(bus, 240)::count)
          .isInstanceOf(ModSysException.class)
          .hasMessageContaining(server.as("modbus-tcp"));
    }
  }

  @Test
  void mbpollReadsAndWritesThroughOurGatewayAndHearsOfAMissingDevice() throws Exception {
    String port = line.serveModbusTcp(ANY_PORT).port().replaceAll(".*:", "");
    String mbpoll = "mbpoll -m tcp -p " + port + " -o 10 -0 -1 -t 4:int ";

    assertThat(run((mbpoll + "-a 240 -r 2020 127.0.0.1").split(" ")))
        .containsPattern("\\[2020\\]:\\s+255");
    assertThat(run((mbpoll + "-a 240 -r 3000 127.0.0.1 70000").split(" "))).contains("Written 1");
    assertThat(fake.preset1()).isEqualTo(70_000);
    assertThat(run((mbpoll + "-a 9 -r 2020 127.0.0.1").split(" ")))
        .contains("Target device failed to respond");
  }

  private Bus open(String mode) {
    return Bus.builder(server.as(mode)).timeout(Duration.ofSeconds(30)).open();
  }

  private static String run(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return output;
  }
}
