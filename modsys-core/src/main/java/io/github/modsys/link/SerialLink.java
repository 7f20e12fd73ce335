package io.github.modsys.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import com.fazecast.jSerialComm.SerialPortThreadFactory;
import io.github.modsys.DirectionControl;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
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

  /** How long a USB adapter may hold bytes that the system takes for sent. */
  private static final long ADAPTER_LAG = TimeUnit.MILLISECONDS.toNanos(50);

  private static final boolean LINUX = System.getProperty("os.name", "").equals("Linux");
  private static final int ENOTTY = 25;
  private static final int ERROR_NOT_SUPPORTED = 50;
  private static final String NO_RS485_MODE = "its driver has no RS-485 mode";

  /** jSerialComm cannot tell a port that this very program holds from a missing one. */
  private static final Set<String> OPEN_HERE = ConcurrentHashMap.newKeySet();

  static {
    Loader.load();
  }

  /** Bytes heard after a frame show that it has left, and that the port is not stuck. */
  private enum LastFrame {
    NONE,
    UNANSWERED,
    ANSWERED
  }

  private final String name;
  private final @Nullable DirectionControl directionControl;
  private final boolean holdsRtsLow;
  private @Nullable SerialPort port;
  private @Nullable WriteWatchdog watchdog;
  private String path = "";
  private LineFormat format = LineFormat.of(9600, LineFormat.Parity.NONE);

  /** When the last frame should have left. */
  private long sentUntil;

  private LastFrame lastFrame = LastFrame.NONE;

  /** Creates the link without touching the port. */
  public SerialLink(String name, @Nullable DirectionControl directionControl, boolean listenOnly) {
    this.name = name;
    this.directionControl = listenOnly ? null : directionControl;
    // An adapter that switches with RTS would otherwise drive the line for as long as it is open.
    this.holdsRtsLow =
        listenOnly && (directionControl == null || directionControl.rtsHighWhileSending());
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

  /** Tells whether the port that was last opened is a pseudo-terminal, which has no parity. */
  public boolean isPseudoTerminal() {
    return PortPath.isPseudoTerminal(path);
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
      SerialPort opened = open(resolved);
      port = opened;
      path = resolved;
      lastFrame = LastFrame.NONE;
      watchdog = new WriteWatchdog(this, opened::closePort);
      watchdog.start();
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
    if (holdsRtsLow) {
      opening.clearRTS();
    }
    if (directionControl != null) {
      askForDirectionControl(opening, directionControl);
    } else {
      if (!PortPath.WINDOWS) {
        // Without this flag a break, as an unbiased pair gives, would discard the unread reply.
        opening.setRs485ModeParameters(true, true, 0, 0);
      }
      // The flag goes no further, and an RS-485 mode that the system has set stays.
      opening.disableRs485ModeControl();
    }
    if (PortPath.WINDOWS) {
      opening.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0);
    } else {
      opening.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, TICK_MILLIS, 0);
    }
    // Every later setter sleeps for as long as is passed here.
    if (!opening.openPort(0)) {
      int error = opening.getLastErrorCode();
      throw directionControl != null && PortPath.WINDOWS && error == ERROR_NOT_SUPPORTED
          ? noDirectionControl(NO_RS485_MODE)
          : PortPath.cannotOpen(name, error);
    }
    if (directionControl != null && LINUX && driverRefuses(opening, directionControl)) {
      opening.closePort();
      throw noDirectionControl(NO_RS485_MODE);
    }
    return opening;
  }

  private void askForDirectionControl(SerialPort opening, DirectionControl control) {
    if (!LINUX && !PortPath.WINDOWS) {
      throw noDirectionControl("only Linux and Windows offer that");
    }
    if (!LINUX && !control.equals(new DirectionControl(true, Duration.ZERO, Duration.ZERO))) {
      throw noDirectionControl("Windows can only hold it high while sending, without delays");
    }
    opening.setRs485ModeParameters(
        true,
        control.rtsHighWhileSending(),
        microsInWholeMillis(control.before()),
        microsInWholeMillis(control.after()));
  }

  /**
   * jSerialComm ignores the driver's answer. But a read clears errno, and a count of the waiting
   * bytes reports whatever errno then holds.
   */
  private boolean driverRefuses(SerialPort opened, DirectionControl control) {
    opened.readBytes(new byte[0], 0);
    askForDirectionControl(opened, control);
    opened.bytesAvailable();
    return opened.getLastErrorCode() == ENOTTY;
  }

  /** The kernel counts in milliseconds, and jSerialComm would round down. */
  private static int microsInWholeMillis(Duration delay) {
    return 1_000 * (int) delay.plusNanos(999_999).toMillis();
  }

  @Override
  public void setFormat(LineFormat format) {
    if (lastFrame == LastFrame.UNANSWERED) {
      letLastFrameLeave();
    }
    // A pseudo-terminal has neither parity nor seven bits, and fails when asked for them.
    LineFormat asked =
        isPseudoTerminal() ? LineFormat.of(format.baud(), LineFormat.Parity.NONE) : format;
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
    this.format = format;
  }

  /** A new format holds at once, and would garble what is left of a frame. */
  private void letLastFrameLeave() {
    while (port().bytesAwaitingWrite() > 0) {
      if (nanoTime() - sentUntil > WriteWatchdog.GRACE) {
        throw stalled();
      }
      sleepRegardless(nanoTime() + ADAPTER_LAG);
    }
    sleepRegardless(sentUntil + ADAPTER_LAG);
  }

  private void sleepRegardless(long deadline) {
    try {
      sleepUntil(deadline);
    } catch (InterruptedException e) {
      sleepRegardless(deadline);
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void write(byte[] bytes) {
    SerialPort open = port();
    if (lastFrame != LastFrame.ANSWERED && open.bytesAwaitingWrite() > STUCK_BYTES) {
      throw stalled();
    }
    sentUntil = nanoTime() + format.wireNanos(bytes.length);
    lastFrame = LastFrame.UNANSWERED;
    WriteWatchdog watching = Objects.requireNonNull(watchdog);
    watching.begin(sentUntil);
    int written = open.writeBytes(bytes, bytes.length);
    if (!watching.end()) {
      throw stalled();
    }
    if (written != bytes.length) {
      throw lost();
    }
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    while (true) {
      long left = deadline - nanoTime();
      // On Windows it never waits inside the driver, since such a wait need not end under Wine.
      int count = left >= TICK && !PortPath.WINDOWS ? 1 : port().bytesAvailable();
      if (count > 0) {
        count = port().readBytes(into, into.length);
      }
      if (count < 0) {
        throw lost();
      }
      if (count > 0 && nanoTime() - sentUntil >= 0) {
        lastFrame = LastFrame.ANSWERED;
      }
      if (count > 0 || left <= 0) {
        return count;
      }
      sleepUntil(nanoTime() + Math.min(POLL, deadline - nanoTime()));
    }
  }

  @Override
  public void close() {
    if (watchdog != null) {
      watchdog.stop();
      watchdog = null;
    }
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

  private PortException stalled() {
    return new PortException(
        name + " has stopped sending. If it is a virtual port, check the device behind it.");
  }

  private PortException noDirectionControl(String reason) {
    return new PortException(
        name
            + " cannot switch a transmitter with RTS as asked: "
            + reason
            + ". Most adapters switch by themselves, and need no direction control (--rts).");
  }

  private static PortException noNativeCode(LinkageError cause) {
    return new PortException(
        "The serial library could not load its native code. If the temporary and home folders are"
            + " read-only or mounted noexec, unpack it elsewhere and name that folder in the"
            + " system property jSerialComm.library.path.",
        cause);
  }

  /**
   * Loads jSerialComm. Another thread that loads it at the same moment runs this code too. If the
   * code were in the outer class, which is still being initialised, both threads would wait
   * forever.
   */
  private static final class Loader {
    /**
     * With nowhere to unpack its native code, jSerialComm still installs the shutdown hook that
     * calls that code. Its thread is made here, so that no stack trace follows {@link
     * #noNativeCode}.
     */
    static void load() {
      ThreadFactory usual = SerialPortThreadFactory.get();
      SerialPortThreadFactory.set(task -> usual.newThread(() -> ifItLinks(task)));
      try {
        ifItLinks(SerialPort::getVersion);
      } finally {
        SerialPortThreadFactory.set(usual);
      }
    }

    private static void ifItLinks(Runnable task) {
      try {
        task.run();
      } catch (LinkageError e) {
        // Whoever opens or lists ports meets the error again, and is told.
        System.getLogger(SerialLink.class.getName())
            .log(System.Logger.Level.DEBUG, "jSerialComm has no native code", e);
      }
    }
  }
}
