package io.github.modsys.j2mod;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.io.ModbusTransaction;
import com.ghgande.j2mod.modbus.msg.ExceptionResponse;
import io.github.modsys.j2mod.exchange.Query;
import io.github.modsys.text.Ranges;
import java.util.OptionalInt;

/**
 * Stands in for j2mod's serial transaction, which repeats writes, sleeps by the system's clock, and
 * compares no more of a reply than its unit and function.
 */
final class BusTransaction extends ModbusTransaction {
  private final BusTransport line;
  private OptionalInt tries = OptionalInt.empty();

  BusTransaction(BusTransport line) {
    this.line = line;
    this.transport = line;
  }

  @Override
  public void setRetries(int retries) {
    Ranges.check("retries", retries, 0, 100);
    tries = OptionalInt.of(Math.max(1, retries));
  }

  @Override
  public void execute() throws ModbusException {
    response = null; // Or a failure would leave the previous answer to be picked up.
    if (request == null) {
      throw new ModbusException("The transaction has no request: call setRequest first.");
    }
    response = line.exchange(Query.of(request), tries);
    if (response instanceof ExceptionResponse refusal) {
      throw new ModbusSlaveException(refusal.getExceptionCode());
    }
  }
}
