package io.github.modsys.j2mod;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.ModbusIOException;
import com.ghgande.j2mod.modbus.io.ModbusTransaction;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import io.github.modsys.Bus;
import io.github.modsys.ModSysException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.VirtualLine;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;

/** A master and a drive at unit 3, in virtual time. */
abstract class DriveOnALine {
  final Bench bench = new Bench();
  final Drive drive = new Drive(3);
  final VirtualLine line = bench.line(drive);
  final Bus bus = Bus.over(line);
  final BusMaster master = BusMaster.on(bus, Drive.FORMAT);

  @AfterEach
  void closeTheBus() {
    bus.close();
  }

  int read(int address) throws ModbusException {
    return master.readMultipleRegisters(3, address, 1)[0].getValue();
  }

  ModbusResponse execute(ModbusRequest request) throws ModbusException {
    request.setUnitID(3);
    ModbusTransaction transaction = master.createTransaction();
    transaction.setRequest(request);
    transaction.execute();
    return transaction.getResponse();
  }

  /** Returns the requests so far, without their CRC. */
  List<String> requests() {
    return line.transcript().requests().stream()
        .map(frame -> frame.substring(0, frame.length() - 6))
        .toList();
  }

  static Register[] registers(int... values) {
    return Arrays.stream(values).mapToObj(SimpleRegister::new).toArray(Register[]::new);
  }

  static AbstractThrowableAssert<?, ?> assertFails(
      Class<? extends ModSysException> cause, ThrowingCallable call) {
    return assertThatThrownBy(call).isInstanceOf(ModbusIOException.class).hasCauseInstanceOf(cause);
  }
}
