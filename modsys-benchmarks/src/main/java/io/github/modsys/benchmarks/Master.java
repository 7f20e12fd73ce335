package io.github.modsys.benchmarks;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.facade.ModbusSerialMaster;
import com.ghgande.j2mod.modbus.net.AbstractSerialConnection;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import io.github.modsys.Bus;
import io.github.modsys.p211.P211;

/** A master that reads the P211 at address 240, with a timeout of 300 ms and three tries. */
interface Master extends AutoCloseable {
  /** The contestants. */
  enum Kind {
    MODSYS,
    J2MOD;

    Master open(String port) throws Exception {
      return this == MODSYS ? new ModSys(port) : new J2mod(port);
    }
  }

  int count() throws Exception;

  int preset1() throws Exception;

  @Override
  void close();

  /** This library, with its default settings. */
  final class ModSys implements Master {
    private final Bus bus;
    private final P211 counter;

    private ModSys(String port) {
      bus = Bus.open(port);
      counter = P211.on(bus, 240);
    }

    @Override
    public int count() {
      return counter.count();
    }

    @Override
    public int preset1() {
      return counter.preset1();
    }

    @Override
    public void close() {
      bus.close();
    }
  }

  /** j2mod through its own serial transport. */
  final class J2mod implements Master {
    private final ModbusSerialMaster master;

    private J2mod(String port) throws Exception {
      SerialParameters parameters = new SerialParameters();
      parameters.setPortName(port);
      parameters.setBaudRate(9600);
      parameters.setParity(AbstractSerialConnection.ODD_PARITY);
      parameters.setEncoding(Modbus.SERIAL_ENCODING_RTU);
      master = new ModbusSerialMaster(parameters, 300);
      master.connect();
      master.setRetries(3);
    }

    @Override
    public int count() throws Exception {
      return read(0x7E4);
    }

    @Override
    public int preset1() throws Exception {
      return read(0xBB8);
    }

    private int read(int address) throws Exception {
      Register[] words = master.readMultipleRegisters(240, address, 2);
      return words[1].getValue() << 16 | words[0].getValue();
    }

    @Override
    public void close() {
      master.disconnect();
    }
  }
}
