package io.github.modsys.spi;

/**
 * A frame for {@link Turn#send(Outgoing)}, and what the bus must know about it. Immutable.
 *
 * <pre>{@code
 * long sent = turn.send(Outgoing.change(resetFrame));
 * }</pre>
 */
public final class Outgoing {
  @SuppressWarnings("UnnecessaryLambda") // A constant costs less than a lambda in a young JVM.
  private static final Runnable NOTHING = () -> {};

  private final byte[] frame;
  private final boolean change;
  private final boolean whileHearing;
  private final Runnable justBefore;

  private Outgoing(byte[] frame, boolean change, boolean whileHearing, Runnable justBefore) {
    this.frame = frame;
    this.change = change;
    this.whileHearing = whileHearing;
    this.justBefore = justBefore;
  }

  /** Returns a frame that leaves the device as it is. The array is not copied. */
  public static Outgoing question(byte[] frame) {
    return new Outgoing(frame, false, false, NOTHING);
  }

  /**
   * Returns a frame that changes the device. Once it is sent, the bus turns any failure of the call
   * into an {@link io.github.modsys.OutcomeUnknownException}. The array is not copied.
   */
  public static Outgoing change(byte[] frame) {
    return new Outgoing(frame, true, false, NOTHING);
  }

  /** Returns this frame for a full-duplex line: what is heard is neither waited for nor dropped. */
  public Outgoing whileHearing() {
    return new Outgoing(frame, change, true, justBefore);
  }

  /**
   * Returns this frame with a step that runs when all waiting is over, just before the frame is
   * handed to the link. A driver notes here that a reply may come, because from then on the device
   * may get the frame however the call ends. If the step throws, nothing is sent.
   */
  public Outgoing justBefore(Runnable step) {
    return new Outgoing(frame, change, whileHearing, step);
  }

  /** Returns the bytes, which must not be changed. */
  public byte[] frame() {
    return frame;
  }

  /** Tells whether the frame changes the device. */
  public boolean isChange() {
    return change;
  }

  /** Tells whether the frame is for a full-duplex line. */
  public boolean isWhileHearing() {
    return whileHearing;
  }

  /** Returns the step that runs just before sending. */
  public Runnable justBefore() {
    return justBefore;
  }
}
