package io.github.modsys.emulators.ends;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.LineFormat;
import io.github.modsys.spi.Crc16;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The emulated bridges by themselves, with bytes and time handed to them. */
class TcpBridgeTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final String READ = "00 00 00 06 F0 03 07 E4 00 02";
  private static final long MS = 1_000_000;

  private final Ends ends = new Ends();

  @Test
  void aGatewayAsksOneQuestionAtATimeAndPutsTheNextNumberOnALateReply() {
    TcpBridge bridge = new ModbusGateway(ends, new GatewaySettings());
    bridge.fromClient(HEX.parseHex("00 01 " + READ + " 00 02 " + READ));
    pass(bridge, 200);
    assertThat(ends.line).containsExactly("F0 03 07 E4 00 02 90 69");
    pass(bridge, 100);
    assertThat(ends.line).hasSize(2);
    bridge.fromLine(Crc16.append(HEX.parseHex("F0 03 02 00 07")));
    pass(bridge, 5);
    assertThat(ends.client)
        .containsExactly("00 01 00 00 00 03 F0 83 0B", "00 02 00 00 00 05 F0 03 02 00 07");
    assertThat(bridge.due()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aGatewayPassesOnNoEchoNoDamagedFrameAndNoOtherUnits() {
    TcpBridge bridge = new ModbusGateway(ends, new GatewaySettings());
    bridge.fromClient(HEX.parseHex("00 01 " + READ));
    for (String frame : List.of(ends.line.get(0), "F0 03 02 00 07 00 00", "07 11 C3 8C")) {
      bridge.fromLine(HEX.parseHex(frame));
      pass(bridge, 100);
    }
    assertThat(ends.client).containsExactly("00 01 00 00 00 03 F0 83 0B");
  }

  @Test
  void aGatewayIsBusyWhenTooManyWaitAndHangsUpOnWhatIsNotModbusTcp() {
    TcpBridge bridge = new ModbusGateway(ends, new GatewaySettings());
    for (int i = 0; i < 34; i++) {
      bridge.fromClient(HEX.parseHex("00 01 " + READ));
    }
    bridge.fromClient(HEX.parseHex("F0 03 07 E4 00 02 90 69"));
    assertThat(ends.client).containsExactly("00 01 00 00 00 03 F0 83 06", "hang up");
  }

  @Test
  void aServerTakesAFormatThatALineCanHaveAndReportsThePresentOneOtherwise() {
    TcpBridge bridge = new Rfc2217Server(ends);
    bridge.fromClient(HEX.parseHex("FF FA 2C 03 03 FF F0 01 FF FF FF FA 2C 02 05 FF F0"));
    assertThat(ends.format).hasToString("9600 8E1");
    assertThat(ends.line).containsExactly("01 FF");
    assertThat(String.join(" ", ends.client))
        .isEqualTo("FF FD 2C FF FA 2C 67 03 FF F0 FF FA 2C 66 08 FF F0");
  }

  @Test
  void afterAnyNoiseAServerStillCarriesDataAndAGatewayComesToRest() {
    byte[] likely = HEX.parseHex("FF FF FF FA F0 FB FD 2C 01 03 00 00 00 00 00 02");
    for (int seed = 0; seed < 2_000; seed++) {
      Random random = new Random(seed);
      TcpBridge server = new Rfc2217Server(ends);
      TcpBridge gateway = new ModbusGateway(ends, new GatewaySettings());
      for (int i = 0; i < 100; i++) {
        byte[] next = {likely[seed % 2 == 0 ? random.nextInt(16) : 10 + random.nextInt(6)]};
        server.fromClient(next);
        gateway.fromClient(next);
        gateway.fromLine(next);
      }
      pass(gateway, 60_000);
      assertThat(gateway.due()).as("seed %s", seed).isEqualTo(Long.MAX_VALUE);
      server.fromClient(HEX.parseHex("41 FF F0 12 34"));
      assertThat(ends.line).as("seed %s", seed).last().asString().endsWith("12 34");
      ends.line.clear();
      ends.client.clear();
    }
  }

  private void pass(TcpBridge bridge, long millis) {
    long end = ends.now + millis * MS;
    while (bridge.due() <= end) {
      ends.now = Math.max(ends.now, bridge.due());
      bridge.fromLine(new byte[0]);
    }
    ends.now = end;
  }

  private static final class Ends implements TcpBridge.Sides {
    final List<String> line = new ArrayList<>();
    final List<String> client = new ArrayList<>();
    LineFormat format = LineFormat.of(9600, LineFormat.Parity.ODD);
    long now;

    @Override
    public long now() {
      return now;
    }

    @Override
    public LineFormat format() {
      return format;
    }

    @Override
    public void setFormat(LineFormat format) {
      this.format = format;
    }

    @Override
    public void toLine(byte[] bytes) {
      line.add(HEX.formatHex(bytes));
    }

    @Override
    public void toClient(byte[] bytes) {
      client.add(HEX.formatHex(bytes));
    }

    @Override
    public void hangUp() {
      client.add("hang up");
    }
  }
}
