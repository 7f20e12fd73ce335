package io.github.modsys.j2mod;

import com.ghgande.j2mod.modbus.facade.AbstractModbusMaster;
import com.ghgande.j2mod.modbus.io.AbstractModbusTransport;
import com.ghgande.j2mod.modbus.io.ModbusTransaction;
import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.j2mod.exchange.RequestChecks;
import java.time.Duration;
import java.util.Objects;

/**
 * A j2mod master for standard Modbus RTU devices, which takes its turns on a {@link Bus} beside the
 * ModSys drivers.
 *
 * <pre>{@code
 * BusMaster master = BusMaster.on(bus, LineFormat.of(19_200, LineFormat.Parity.EVEN));
 * int speed = master.readMultipleRegisters(3, 100, 1)[0].getValue();
 * }</pre>
 *
 * <p>A refusal is j2mod's {@code ModbusSlaveException}. Any other failure is its {@code
 * ModbusIOException}, whose cause is a {@link io.github.modsys.ModSysException}. A write is sent
 * once and never repeated. A unit, address or count that the protocol cannot carry is an {@link
 * IllegalArgumentException}, with nothing sent; so is unit 0, the broadcast.
 *
 * <p>j2mod lets one call at a time into a master, and a thread that waits there cannot be
 * interrupted. A master is cheap to create, so give each thread its own.
 */
public final class BusMaster extends AbstractModbusMaster {
  private final BusTransport transport;
  private final ModbusTransaction own;
  private volatile boolean connected;

  private BusMaster(BusTransport transport) {
    this.transport = transport;
    this.own = transport.createTransaction();
  }

  /**
   * Returns a master, already connected, for any unit that speaks this format. Sends nothing.
   *
   * @throws IllegalArgumentException unless the format has eight data bits
   */
  public static BusMaster on(Bus bus, LineFormat format) {
    RequestChecks.checkFormat(format);
    BusMaster master = new BusMaster(new BusTransport(Objects.requireNonNull(bus, "bus"), format));
    master.connect();
    return master;
  }

  /** Returns a new transaction, for any of j2mod's requests. Use it from one thread at a time. */
  public ModbusTransaction createTransaction() {
    return transport.createTransaction();
  }

  /**
   * Sets how long after a timeout nothing is sent to a unit, so that a late reply is dropped and
   * not taken for the next answer: up to 60 s, by default 1 s. Others use the line meanwhile.
   */
  public void setQuietTime(Duration quietTime) {
    transport.setQuietTime(quietTime);
  }

  /**
   * States whether the adapter echoes what is sent, for a device that takes writes but answers no
   * read. Some writes are answered by a copy of themselves, so otherwise the master first sends a
   * read to find out. A wrong {@code false} lets an echo confirm a write that no device has heard.
   */
  public void setAdapterEchoes(boolean echoes) {
    transport.setAdapterEchoes(echoes);
  }

  /**
   * Sets the milliseconds that a unit may take, up to 60,000. 0, the default, means the bus's
   * timeout.
   */
  @Override
  public void setTimeout(int timeout) {
    transport.setTimeout(timeout);
  }

  /** Returns the timeout in milliseconds, or 0 if the bus's timeout applies. */
  @Override
  public int getTimeout() {
    return transport.timeoutMillis();
  }

  /**
   * Sets how often this master's own methods try a read. As in j2mod the first try counts, so 0 and
   * 1 both mean once. Until this is called, the bus's setting applies.
   */
  @Override
  public synchronized void setRetries(int retries) {
    own.setRetries(retries);
  }

  /** Undoes {@link #disconnect}. Only the bus opens the port. */
  @Override
  public synchronized void connect() {
    setTransaction(own);
    connected = true;
  }

  /** Makes this master's own methods fail until {@link #connect}. The bus stays open. */
  @Override
  public synchronized void disconnect() {
    setTransaction(null);
    connected = false;
  }

  /** Returns false after {@link #disconnect}. It says nothing about the port or a device. */
  @Override
  public boolean isConnected() {
    return connected;
  }

  /** Returns a transport that creates transactions, and refuses to send or receive outside one. */
  @Override
  public AbstractModbusTransport getTransport() {
    return transport;
  }

  @Override
  public String toString() {
    return "Modbus master at " + transport;
  }
}
