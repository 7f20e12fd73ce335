package io.github.modsys.j2mod;

import com.ghgande.j2mod.modbus.ModbusIOException;
import com.ghgande.j2mod.modbus.io.AbstractModbusTransport;
import com.ghgande.j2mod.modbus.io.ModbusTransaction;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import com.ghgande.j2mod.modbus.net.AbstractModbusListener;
import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSysException;
import io.github.modsys.j2mod.exchange.Query;
import io.github.modsys.j2mod.exchange.RequestChecks;
import io.github.modsys.j2mod.exchange.UnitConversation;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What a master and its transactions have in common: the bus, the format and the waiting times. */
final class BusTransport extends AbstractModbusTransport {

  private final Bus bus;
  private final LineFormat format;
  private volatile int timeoutMillis;
  private volatile Duration quietTime = UnitConversation.QUIET_TIME;
  private volatile @Nullable Boolean adapterEchoes;

  BusTransport(Bus bus, LineFormat format) {
    this.bus = bus;
    this.format = format;
  }

  ModbusResponse exchange(Query query, OptionalInt tries) throws ModbusIOException {
    int millis = timeoutMillis;
    try {
      return bus.turn(
          "modbus@" + query.unit(),
          format,
          query.toString(),
          turn -> {
            Duration allowed = millis == 0 ? turn.timeout() : Duration.ofMillis(millis);
            int readTries = tries.orElse(turn.retries() + 1);
            UnitConversation conversation =
                new UnitConversation(
                    turn,
                    query.unit(),
                    new UnitConversation.Settings(allowed, quietTime, readTries, null));
            Boolean stated = adapterEchoes;
            if (stated != null) {
              conversation.assumeEcho(stated);
            }
            return conversation.ask(query);
          });
    } catch (ModSysException e) {
      throw new ModbusIOException(e.getMessage(), e);
    }
  }

  int timeoutMillis() {
    return timeoutMillis;
  }

  void setAdapterEchoes(boolean echoes) {
    adapterEchoes = echoes;
  }

  void setQuietTime(Duration time) {
    quietTime = RequestChecks.checkQuietTime(time);
  }

  @Override
  public void setTimeout(int millis) {
    Ranges.check("the timeout in milliseconds", millis, 0, 60_000);
    timeoutMillis = millis;
  }

  @Override
  public ModbusTransaction createTransaction() {
    return new BusTransaction(this);
  }

  /** Does nothing, since others share the bus. */
  @Override
  public void close() {}

  @Override
  public void writeRequest(ModbusRequest request) throws ModbusIOException {
    throw onlyWholeExchanges();
  }

  @Override
  public ModbusResponse readResponse() throws ModbusIOException {
    throw onlyWholeExchanges();
  }

  @Override
  public ModbusRequest readRequest(AbstractModbusListener listener) throws ModbusIOException {
    throw onlyWholeExchanges();
  }

  @Override
  public void writeResponse(ModbusResponse response) throws ModbusIOException {
    throw onlyWholeExchanges();
  }

  @Override
  public String toString() {
    return format + " on " + bus.name();
  }

  private static ModbusIOException onlyWholeExchanges() {
    return new ModbusIOException(
        "A shared bus carries only a master's whole exchanges: use createTransaction().");
  }
}
