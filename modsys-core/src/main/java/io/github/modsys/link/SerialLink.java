package io.github.modsys.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.github.modsys.DirectionControl;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A serial port of this computer. The only class that knows jSerialComm. */
public final class SerialLink implements Link {
  /** The driver rounds its timeouts up to this, so shorter waits are made by polling. */
  private static final int TICK_MILLIS = 100;

  private static final long TICK = TimeUnit.MILLISECONDS.toNanos(TICK_MILLIS);
  private static final long POLL = TimeUnit.MILLISECONDS.toNanos(1);

  /** A dead virtual COM port blocks a write for good once about 4 KB are waiting. */
  private static final int STUCK_BYTES = 1024;

  /** jSerialComm cannot tell a port that this very program holds from a missing one. */
  private static final Set<String> OPEN_HERE = ConcurrentHashMap.newKeySet();

  private final String name;
  private final @Nullable DirectionControl directionControl;
  private @Nullable SerialPort port;
  private String path = "";

  /** Creates the link without touching the port. */
  public SerialLink(String name, @Nullable DirectionControl directionControl) {
    if (name.isBlank()) {
      throw new IllegalArgumentException(
          "the port has no name: give one such as /dev/ttyUSB0, COM3 or tcp://host:4001");
    }
    this.name = name;
    this.directionControl = directionControl;
  }

  /** Returns the description of each port by its name. */
  public static Map<String, String> list() {
    Map<String, String> ports = new TreeMap<>();
    try {
      for (SerialPort each : SerialPort.getCommPorts()) {
        ports.put(
            PortPath.listedName(each.getSystemPortPath(), each.getSystemPortName()),
            each.getDescriptivePortName());
      }
    } catch (LinkageError e) {
      throw noNativeCode(e);
    }
    return ports;
  }

  /** Runs the thread at exit, before jSerialComm's own hook closes every port. */
  public static void beforePortsClose(Thread hook) {
    SerialPort.addShutdownHook(hook);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void open() {
    String resolved = PortPath.resolve(name);
    if (!OPEN_HERE.add(resolved)) {
      throw new PortException(
          name + " is in use by another bus of this program. Share that bus, or close it first.");
    }
    try {
      port = open(resolved);
      path = resolved;
    } finally {
      if (port == null) {
        OPEN_HERE.remove(resolved);
      }
    }
  }

  private SerialPort open(String resolved) {
    SerialPort opening;
    try {
      opening = SerialPort.getCommPort(resolved);
    } catch (SerialPortInvalidPortException e) {
      throw PortPath.cannotOpen(name, 2);
    } catch (LinkageError e) {
      throw noNativeCode(e);
    }
    if (directionControl == null) {
      // Or opening would switch off an RS-485 mode that the system has set.
      opening.disableRs485ModeControl();
    } else {
      opening.setRs485ModeParameters(
          true,
          directionControl.rtsHighWhileSending(),
          (int) TimeUnit.MICROSECONDS.convert(directionControl.before()),
          (int) TimeUnit.MICROSECONDS.convert(directionControl.after()));
    }
    opening.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, TICK_MILLIS, 0);
    // Every later setter sleeps for as long as is passed here.
    if (!opening.openPort(0)) {
      throw PortPath.cannotOpen(name, opening.getLastErrorCode());
    }
    return opening;
  }

  @Override
  public void setFormat(LineFormat format) {
    // A pseudo-terminal has neither parity nor seven bits, and fails when asked for them.
    LineFormat asked =
        PortPath.isPseudoTerminal(path)
            ? LineFormat.of(format.baud(), LineFormat.Parity.NONE)
            : format;
    int parity =
        switch (asked.parity()) {
          case NONE -> SerialPort.NO_PARITY;
          case ODD -> SerialPort.ODD_PARITY;
          case EVEN -> SerialPort.EVEN_PARITY;
        };
    int stopBits = asked.stopBits() == 1 ? SerialPort.ONE_STOP_BIT : SerialPort.TWO_STOP_BITS;
    if (!port().setComPortParameters(asked.baud(), asked.dataBits(), stopBits, parity)) {
      throw new PortException(
          name
              + " refused the format "
              + format
              + ". Check that the adapter is there and offers it.");
    }
  }

  @Override
  public void write(byte[] bytes) {
    if (port().bytesAwaitingWrite() > STUCK_BYTES) {
      throw new PortException(
          name + " has stopped sending. If it is a virtual port, check the device behind it.");
    }
    if (port().writeBytes(bytes, bytes.length) != bytes.length) {
      throw lost();
    }
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    while (true) {
      long left = deadline - nanoTime();
      int count = left >= TICK ? 1 : port().bytesAvailable();
      if (count > 0) {
        count = port().readBytes(into, into.length);
      }
      if (count < 0) {
        throw lost();
      }
      if (count > 0 || left <= 0) {
        return count;
      }
      sleepUntil(nanoTime() + Math.min(POLL, deadline - nanoTime()));
    }
  }

  @Override
  public void close() {
    if (port != null) {
      port.closePort();
      port = null;
      OPEN_HERE.remove(path);
    }
  }

  @Override
  public String toString() {
    return name;
  }

  private SerialPort port() {
    if (port == null) {
      throw new PortException(name + " is not open.");
    }
    return port;
  }

  private PortException lost() {
    return new PortException(
        name + " was lost. Check that the adapter is plugged in; the next call opens it again.");
  }

  private static PortException noNativeCode(LinkageError cause) {
    return new PortException(
        "The serial library could not load its native code. If the temporary and home folders are"
            + " mounted noexec, unpack it elsewhere and name that folder in the system property"
            + " jSerialComm.library.path.",
        cause);
  }
}
