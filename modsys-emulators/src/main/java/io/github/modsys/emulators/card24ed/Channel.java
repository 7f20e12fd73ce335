package io.github.modsys.emulators.card24ed;

import io.github.modsys.emulators.Input;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.emulators.spi.Probe;
import io.github.modsys.emulators.spi.PulseCounter;

/**
 * One of the card's inputs, with its latch, counter and timer. They are calculated when they are
 * read, and need no event.
 */
public final class Channel {
  private static final int TOP_SPEED = 500;
  private static final long TENTH = 100_000_000;
  private static final int LONGEST_TIME = 255;

  /** The terminal, which is active while it is connected to ground. */
  public final Input contact;

  private final Circuit circuit;
  private final Probe probe;
  private final PulseCounter closings;
  private final PulseCounter openings;
  private boolean activeWhenClosed = true;
  private long counter;
  private boolean latched;
  private long timedFrom;

  Channel(Circuit circuit, int number) {
    this.circuit = circuit;
    contact = circuit.input("the 24ED's input " + number);
    probe = circuit.probe(contact);
    closings = PulseCounter.pulses(probe, PulseCounter.Edge.ACTIVATION, TOP_SPEED);
    openings = PulseCounter.pulses(probe, PulseCounter.Edge.RELEASE, TOP_SPEED);
  }

  /** Handles the edges since the last call, and returns how many of them count. */
  long settle() {
    PulseCounter counting = activeWhenClosed ? closings : openings;
    long missedBefore = counting.missed();
    long pulses = counting.take();
    (activeWhenClosed ? openings : closings).take();
    latched |= isActive() || pulses > 0 || counting.missed() > missedBefore;
    return pulses;
  }

  long nextEdge() {
    return probe.nextEdge();
  }

  /** Tells whether the input is active, given its polarity. */
  public boolean isActive() {
    return probe.isActive() == activeWhenClosed;
  }

  /** Sets the polarity, and tells whether that made the input active. */
  boolean setActiveWhenClosed(boolean closed) {
    if (closed == activeWhenClosed) {
      return false;
    }
    activeWhenClosed = closed;
    clearTimer();
    latched |= isActive();
    return isActive();
  }

  /** Tells whether the input has been active since the latch was cleared. */
  public boolean isLatched() {
    return latched;
  }

  void clearLatch() {
    latched = isActive();
  }

  public long counter() {
    return counter;
  }

  void setCounter(long value) {
    counter = value;
  }

  /** Returns the whole tenths of a second of the latest activation. */
  public int timer() {
    long began = activeWhenClosed ? probe.lastActivation() : probe.lastRelease();
    long ended = activeWhenClosed ? probe.lastRelease() : probe.lastActivation();
    long nanos = (isActive() ? circuit.now() : ended) - Math.max(began, timedFrom);
    return (int) Math.min(LONGEST_TIME, Math.max(0, nanos) / TENTH);
  }

  void clearTimer() {
    timedFrom = circuit.now();
  }
}
