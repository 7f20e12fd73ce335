package io.github.modsys.spi;

import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The sole use of a line, lent by {@link Bus#turn} to a protocol. Valid on that thread and until
 * that call returns. Only the bus implements it, and it may gain methods.
 *
 * <p>Instants are readings of {@link #nanoTime}, to be compared by their difference. Any method
 * that touches the line or waits may throw {@link io.github.modsys.PortException} (also when the
 * bus is being closed), {@link io.github.modsys.CallInterruptedException} or {@link
 * io.github.modsys.DeadlinePassedException}.
 *
 * <p>A driver says of each frame whether it is a question or a change: see {@link Outgoing}. It
 * then just throws what fails. After a change, the bus reports that as an unknown outcome.
 */
public interface Turn {
  /** How one attempt ended, for the device's {@link io.github.modsys.Statistics}. */
  enum Outcome {
    /** The device replied, even if with a refusal. */
    ANSWERED,
    /** Nothing came from the device. */
    SILENCE,
    /** Bytes came, but no trustworthy reply. */
    BAD_FRAME
  }

  /** Returns the link's steady clock. */
  long nanoTime();

  /** Returns when this bus first opened its port. Until then, another may have used the line. */
  default long openedAt() {
    return nanoTime();
  }

  /** Returns the format in force during this turn. */
  LineFormat format();

  /** Returns how long the user allows a device to take, not counting time on the wire. */
  Duration timeout();

  /** Returns how often the user allows a harmless request to be repeated. */
  int retries();

  /** Tells what the link carries. Behind a gateway, an exception reply may be the gateway's. */
  default Link.Carries carries() {
    return Link.Carries.BYTES_AND_FORMAT;
  }

  /** Returns the link's own sentences on what to check, after a request got no valid reply. */
  default Optional<String> linkAdvice() {
    return Optional.empty();
  }

  /** Tells whether {@link #linkAdvice} gives the whole cause, so that the wires are not suspect. */
  default boolean linkIsToBlame() {
    return false;
  }

  /**
   * Sends a question or a change. Unless the frame is for a full-duplex line, this first waits for
   * the silence between frames, and drops whatever is heard.
   *
   * @return the instant at which the last byte will have left
   * @throws io.github.modsys.BadReplyException if the line does not fall silent within the timeout
   */
  default long send(Outgoing outgoing) {
    outgoing.justBefore().run();
    return outgoing.isWhileHearing() ? sendWhileHearing(outgoing.frame()) : send(outgoing.frame());
  }

  /** Tells whether this turn has sent a change that may have taken effect. */
  default boolean hasSentChange() {
    return framesSent() > 0;
  }

  /** Records that the latest change surely had no effect, as when the device has refused it. */
  default void noteChangeHadNoEffect() {}

  /** Sets whole sentences that end the message if this turn's outcome is unknown. */
  default void adviseIfOutcomeUnknown(String advice) {}

  /**
   * Sends a question: waits for the silence between frames, dropping whatever is heard, and sends.
   *
   * @return the instant at which the last byte will have left
   * @throws io.github.modsys.BadReplyException if the line does not fall silent within the timeout
   */
  long send(byte[] frame);

  /**
   * As {@link #send(byte[])}, but neither minds nor drops what is heard: for a full-duplex line.
   */
  long sendWhileHearing(byte[] frame);

  /**
   * Returns how many frames this turn has handed to the link. If it grew during a call that threw,
   * the frame may have reached the device.
   */
  int framesSent();

  /**
   * Waits for bytes, and takes as many as have arrived and fit. If none come, and a Modbus TCP
   * gateway is still working on the request, this also waits for the gateway to finish.
   *
   * @param expected how many more bytes should complete the reply, not counting an echo. The bus
   *     sleeps until they are due, which saves waking for each; 1 waits for the very next byte
   * @return how many bytes were put into the array from {@code offset}; 0 only at the deadline.
   *     Bytes that are there are given even after it, so a loop on a babbling line must watch the
   *     clock
   */
  int listen(byte[] into, int offset, int expected, long deadline);

  /** Drops everything that has arrived so far. */
  void dropBacklog();

  /** Returns the bytes that any turn has dropped since this was last called, or their start. */
  default byte[] takeDropped() {
    return new byte[0];
  }

  /** Writes a warning to the bus's log. */
  default void warn(String message) {
    System.getLogger(Bus.class.getName()).log(System.Logger.Level.WARNING, message);
  }

  /**
   * Keeps frames and log lines back until this turn ends, so that no user's code can delay what
   * follows, such as the release of a key.
   */
  default void holdBackListeners() {}

  /** Shows bytes taken from {@link #listen}, as one frame, to the bus's frame listeners. */
  void report(byte[] bytes, int offset, int length);

  /** Counts one attempt; {@code retry} tells that it follows a failed one of the same call. */
  void count(Outcome outcome, boolean retry);

  /** Waits until the instant, keeping the line. */
  void pauseUntil(long instant);

  /** Waits until the instant, letting others use the line. Shared state may change meanwhile. */
  void standAsideUntil(long instant);

  /** Lets those that wait for the line use it first. Shared state may change meanwhile. */
  default void letOthersIn() {
    standAsideUntil(nanoTime());
  }

  /** Returns at once, but lets nobody send before the instant, even in a later turn. */
  void keepQuietUntil(long instant);

  /** Tells whether this link has been seen to hand back what was sent. */
  boolean echoes();

  /** Records that this link handed back a request that no reply could have been mistaken for. */
  void noteEcho();

  /**
   * Runs work that must not be cut short: an interrupt, a deadline or closing takes effect after
   * it.
   */
  void regardless(Runnable work);

  /**
   * Returns the state that all drivers on this bus share under a type and a key, such as an
   * address. It outlives reconnections, and needs no lock while it is only touched in turns.
   */
  <T> T shared(Class<T> type, int key, Supplier<T> initial);

  /**
   * Has the bus run a clean-up before it closes, and when the JVM exits in an orderly way. It takes
   * turns of its own, and replaces any given under an equal key.
   */
  void beforeClosing(Object key, Runnable cleanUp);

  /** Begins a message: {@code p211@240 on /dev/ttyUSB0 VERB "read count"}. */
  String describe(String verb);
}
