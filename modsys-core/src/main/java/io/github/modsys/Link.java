package io.github.modsys;

import io.github.modsys.link.ModbusTcpLink;
import io.github.modsys.link.Rfc2217Link;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Carries bytes to and from a line, and owns the clock by which the line is timed.
 *
 * <p>A bus calls the methods that connect, read and write from one thread at a time. The clock,
 * {@link #enter} and {@link #leave} are called from any thread. Deadlines are readings of {@link
 * #nanoTime}. Every failure of the medium is a {@link PortException}, after which the bus closes
 * the link and opens it again at the next call.
 */
public interface Link extends AutoCloseable {
  /** What a bus can send and set through a link. */
  enum Carries {
    /** Any bytes, at the speed and parity that the bus sets. */
    BYTES_AND_FORMAT,
    /** Any bytes, in a format that is set at the far end, as on a serial server in raw mode. */
    BYTES,
    /**
     * Whole Modbus frames, through a gateway. The gateway sets the format and keeps the silences,
     * so the bus keeps none.
     */
    MODBUS_FRAMES
  }

  /** Returns the built-in link, not yet open, for a port named as in {@link Bus#open}. */
  static Link to(String port) {
    return Bus.builder(port).link(() -> false);
  }

  /** Returns a link that speaks Modbus TCP to a gateway, over a byte stream of your own. */
  static Link modbusTcpOver(Link stream) {
    return new ModbusTcpLink(stream);
  }

  /** Returns a link that speaks RFC 2217 to a serial server, over a byte stream of your own. */
  static Link rfc2217Over(Link stream) {
    return new Rfc2217Link(stream);
  }

  /** Returns what messages call this link, such as {@code /dev/ttyUSB0}. */
  String name();

  /** Connects. Called before any reading or writing, and again after each {@link #close}. */
  void open();

  /** Sets speed and parity for what follows. Called after opening and whenever they change. */
  void setFormat(LineFormat format);

  /** Starts sending. It may return before the bytes have left, and must never block for ever. */
  void write(byte[] bytes);

  /**
   * Waits until at least one byte has arrived, and takes as many as are there and fit. With a
   * deadline in the past it takes what is there without waiting.
   *
   * @return the number of bytes put at the start of {@code into}; 0 only once the deadline has come
   */
  int read(byte[] into, long deadline) throws InterruptedException;

  /** Disconnects. Does nothing on a link that is not open, and never throws. */
  @Override
  void close();

  /** Returns the link's steady clock in nanoseconds. Only differences between readings count. */
  default long nanoTime() {
    return System.nanoTime();
  }

  /** Returns the time of day by the link's clock, for stamping frames and readings. */
  default Instant now() {
    return Instant.now();
  }

  /** Waits until the deadline. Bytes that arrive meanwhile are kept for {@link #read}. */
  default void sleepUntil(long deadline) throws InterruptedException {
    SystemSleep.until(deadline - nanoTime() + System.nanoTime());
  }

  /**
   * Called before a thread queues for its turn on the line. A link with a virtual clock takes
   * control of that clock here, so that nobody else moves it during an exchange.
   */
  default void enter() throws InterruptedException {}

  /** Called by the same thread after each {@link #enter} that returned, when its turn is over. */
  default void leave() {}

  /**
   * Returns a scheduler that follows this link's clock, if that clock is not real time. If the
   * scheduler is also a {@link Thread.UncaughtExceptionHandler}, a poller gives it the exceptions
   * that its listeners throw.
   */
  default Optional<ScheduledExecutorService> scheduler() {
    return Optional.empty();
  }

  /**
   * Tells whether the far end can vanish without any error, as a TCP peer can. The bus reopens such
   * a link when the whole line stays silent.
   */
  default boolean canVanishSilently() {
    return false;
  }

  /** Tells what this link carries. Called from any thread, also before the link is open. */
  default Carries carries() {
    return Carries.BYTES_AND_FORMAT;
  }

  /**
   * Returns whole sentences on what else to check, now that a request has got no valid reply.
   * Called by the thread that sent it.
   */
  default Optional<String> advice() {
    return Optional.empty();
  }
}
