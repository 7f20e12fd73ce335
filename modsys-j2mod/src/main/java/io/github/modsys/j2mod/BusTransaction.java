package io.github.modsys.j2mod;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.io.ModbusTransaction;
import com.ghgande.j2mod.modbus.msg.ExceptionResponse;
import io.github.modsys.j2mod.exchange.Query;
import io.github.modsys.spi.Ranges;
import java.util.OptionalInt;

/**
 * Replaces j2mod's serial transaction. That one repeats writes, sleeps by the system's clock, and
 * checks only the unit and the function of a reply.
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
    response = null; // After a failure, the previous reply must be gone.
    if (request == null) {
      throw new ModbusException("The transaction has no request: call setRequest first.");
    }
    response = line.exchange(Query.of(request), tries);
    if (response instanceof ExceptionResponse refusal) {
      throw new ModbusSlaveException(refusal.getExceptionCode());
    }
  }
}
