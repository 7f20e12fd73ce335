package io.github.modsys.j2mod;

import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import com.ghgande.j2mod.modbus.net.AbstractModbusListener;
import com.ghgande.j2mod.modbus.procimg.ProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleDigitalIn;
import com.ghgande.j2mod.modbus.procimg.SimpleDigitalOut;
import com.ghgande.j2mod.modbus.procimg.SimpleInputRegister;
import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import io.github.modsys.LineFormat;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.spi.Crc16;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.Queue;

/**
 * A standard device, whose answers are those of j2mod's slave. It has 200 of everything: holding
 * register n starts at 1000 + n, input register n is 2000 + n, and every third input is on.
 */
final class Drive extends Emulator {
  static final LineFormat FORMAT = LineFormat.of(19_200, LineFormat.Parity.EVEN);

  private final int unit;
  private final SimpleProcessImage image = new SimpleProcessImage();
  private final Queue<byte[]> prepared = new ArrayDeque<>();
  private final AbstractModbusListener slave =
      new AbstractModbusListener() {
        @Override
        public ProcessImage getProcessImage(int unitId) {
          return image;
        }

        @Override
        public void run() {}

        @Override
        public void stop() {}
      };

  Drive(int unit) {
    this.unit = unit;
    for (int n = 0; n < 200; n++) {
      image.addRegister(new SimpleRegister(1_000 + n));
      image.addInputRegister(new SimpleInputRegister(2_000 + n));
      image.addDigitalOut(new SimpleDigitalOut(false));
      image.addDigitalIn(new SimpleDigitalIn(n % 3 == 0));
    }
  }

  int register(int address) {
    return image.getRegister(address).getValue();
  }

  boolean coil(int address) {
    return image.getDigitalOut(address).isSet();
  }

  /** Has the next request answered by these bytes and their CRC, whatever it asks. */
  void answerNextWith(String hex) {
    prepared.add(HexFormat.ofDelimiter(" ").parseHex(hex));
  }

  @Override
  public String name() {
    return "drive@" + unit;
  }

  @Override
  public LineFormat format() {
    return FORMAT;
  }

  @Override
  protected boolean accepts(byte[] frame) {
    return (frame[0] & 0xFF) == unit;
  }

  @Override
  protected void receive(byte[] frame) {
    if (Crc16.isValid(frame, 0, frame.length)) {
      transmit(0, Crc16.append(prepared.isEmpty() ? answer(frame) : prepared.remove()));
    }
  }

  private byte[] answer(byte[] frame) {
    try {
      ModbusRequest request = ModbusRequest.createModbusRequest(frame[1]);
      request.setHeadless();
      request.readFrom(new DataInputStream(new ByteArrayInputStream(frame, 0, frame.length - 2)));
      ModbusResponse response = request.createResponse(slave);
      response.setHeadless();
      ByteArrayOutputStream reply = new ByteArrayOutputStream();
      response.writeTo(new DataOutputStream(reply));
      return reply.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
