package io.github.modsys.emulators.wire;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.time.EventQueue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The master's side of a line: its connection, what it sends, and the faults that happen there.
 * Used with the bench's lock held.
 */
public final class MasterSide {
  private static final int NOISE_BURST = 16;

  /** The state of the master's connection. */
  public enum State {
    CLOSED,
    OPEN,
    /** Every use fails. */
    BROKEN,
    /** Every use seems to work, and carries nothing. */
    VANISHED
  }

  /** What the master hears. */
  public final ReceiveBuffer received;

  /** The devices' side of the line. */
  public final DeviceSide deviceSide;

  private final TrafficLog log;
  private final EventQueue time;
  private final ArmedFaults faults;
  private State state = State.CLOSED;
  private boolean permanent;
  private boolean unplugged;
  private boolean mayVanish;
  private long openedAt;
  private long sendingUntil;
  private byte @Nullable [] lastRequest;
  private long freeAfterKill;
  private long interruptedAt = -1;
  private @Nullable Noise noise;
  private @Nullable ArmedFault batcher;
  private @Nullable ArmedFault killer;

  /** Creates a line with no devices, whose master is not connected. */
  public MasterSide(EventQueue time, TrafficLog log) {
    this.time = time;
    this.log = log;
    received = new ReceiveBuffer(time);
    faults = new ArmedFaults(log);
    deviceSide = new DeviceSide(time, received, faults, log);
  }

  public State state() {
    return state;
  }

  /** Tells whether a vanishing peer was ever injected. */
  public boolean mayVanish() {
    return mayVanish;
  }

  /** Returns when the last byte sent so far ends. */
  public long sendingUntil() {
    return sendingUntil;
  }

  /** Makes a new connection, and tells whether that was possible. */
  public boolean open() {
    close();
    if (!unplugged) {
      openedAt = time.now();
      enter(State.OPEN);
    }
    return !unplugged;
  }

  /** Connects a pty or a real port, which has no way to show that its connection is lost. */
  public void openPermanently() {
    permanent = true;
    openedAt = time.now();
    enter(State.OPEN);
  }

  public void close() {
    permanent = false;
    enter(State.CLOSED);
  }

  /** Returns when a reader next gets a byte or a failure. */
  public long nextByteOrFailure() {
    return state == State.BROKEN ? 0 : received.nextByte();
  }

  /** Starts sending bytes, behind any that are still going out. */
  public void send(byte[] bytes) {
    sendFrom(Math.max(time.now(), sendingUntil), bytes);
  }

  /** Sends a whole frame that has already crossed a real wire, so it takes no more time. */
  public void sendReceivedFrame(byte[] bytes) {
    LineFormat format = format();
    long start = time.now() - format.wireNanos(bytes.length) - format.silenceNanos();
    sendFrom(Math.max(start, sendingUntil + format.silenceNanos()), bytes);
  }

  public ArmedFault inject(FaultRule rule) {
    ArmedFault fault = faults.add(rule);
    FaultKind kind = rule.kind();
    mayVanish |= kind == FaultKind.VANISHED_PEER;
    if (kind == FaultKind.UNPLUGGED && !rule.isNarrowed()) {
      faults.count(fault);
      unplugged = true;
      lose(State.BROKEN);
    } else if (kind == FaultKind.ENDLESS_BYTES && !rule.isNarrowed()) {
      faults.count(fault);
      startNoise(fault);
    } else if (kind == FaultKind.BATCHED_BYTES && !rule.isNarrowed()) {
      faults.count(fault);
      batchBy(fault);
    }
    return fault;
  }

  /** Lets a kill or an interrupt happen at one step of a call. Runs on the caller's thread. */
  public void step() {
    if (killer == null) {
      killer = faults.strike(FaultKind.KILLED_PROCESS, null, lastRequest);
      freeAfterKill = killer == null ? freeAfterKill : sendingUntil + format().silenceNanos();
    }
    // At most once an instant. Otherwise a call that waits again after an interrupt would never
    // end.
    if (killer == null
        && interruptedAt != time.now()
        && faults.strike(FaultKind.INTERRUPTED_CALL, null, lastRequest) != null) {
      interruptedAt = time.now();
      Thread.currentThread().interrupt();
    }
  }

  /** Tells whether the master's process has ended, and no new one has taken its place. */
  public boolean isKilled() {
    return killer != null;
  }

  /** Returns when the last frame of a killed process has reached the devices, or else 0. */
  public long freeAfterKill() {
    return freeAfterKill;
  }

  public void healAll() {
    faults.clear();
    noise = null;
    killer = null;
    batchBy(null);
    healed();
  }

  public void heal(ArmedFault fault) {
    faults.remove(fault);
    if (noise != null && noise.cause == fault) {
      noise = null;
    }
    if (killer == fault) {
      killer = null;
    }
    if (batcher == fault) {
      batchBy(null);
    }
    healed();
  }

  private void healed() {
    unplugged = faults.holds(FaultKind.UNPLUGGED);
    enter(state);
  }

  /** Returns the format in which the master sends. */
  public LineFormat format() {
    return received.carried() == Carried.NOTHING ? deviceSide.leadingFormat() : received.format();
  }

  private void sendFrom(long start, byte[] bytes) {
    LineFormat format = format();
    sendingUntil = start + format.wireNanos(bytes.length);
    lastRequest = bytes;
    log.request(start, sendingUntil, bytes);
    if (state != State.OPEN || unplugged) {
      return;
    }
    if (faults.strike(FaultKind.VANISHED_PEER, null, bytes) != null) {
      lose(State.VANISHED);
      return;
    }
    batchBy(faults.strike(FaultKind.BATCHED_BYTES, null, bytes));
    if (bytes.length > 1 && faults.strike(FaultKind.CUT_ECHO, null, bytes) != null) {
      received.add(0, Arrays.copyOf(bytes, bytes.length - 1), format);
    } else if (faults.strike(FaultKind.ECHO, null, bytes) != null) {
      received.add(0, bytes, format);
    }
    if (noise == null) {
      ArmedFault cause = faults.strike(FaultKind.ENDLESS_BYTES, null, bytes);
      cause = cause == null ? faults.strike(FaultKind.NOISE, null, bytes) : cause;
      if (cause != null) {
        startNoise(cause);
      } else if (faults.strikeWithin(start - openedAt, FaultKind.DEAF_AFTER_OPENING, null, bytes)
          == null) {
        deviceSide.carry(start, bytes, format);
      }
    }
    if (faults.strike(FaultKind.UNPLUGGED, null, bytes) != null) {
      lose(State.BROKEN);
    }
  }

  private void batchBy(@Nullable ArmedFault fault) {
    batcher = fault;
    received.setBatchPeriod(fault == null ? 0 : fault.amount());
  }

  private void lose(State how) {
    enter(permanent || state == State.CLOSED ? state : how);
  }

  private void enter(State next) {
    state = next;
    received.setListening(next == State.OPEN && !unplugged);
  }

  private void startNoise(ArmedFault cause) {
    Noise started = new Noise(cause, EventQueue.after(time.now(), cause.amount()));
    noise = started;
    started.run();
  }

  private final class Noise implements Runnable {
    private final ArmedFault cause;
    private final long end;

    Noise(ArmedFault cause, long end) {
      this.cause = cause;
      this.end = end;
    }

    @Override
    public void run() {
      if (noise != this) {
        return;
      }
      LineFormat format = format();
      long fitting = (end - time.now()) / format.wireNanos(1);
      if (fitting <= 0) {
        noise = null;
        return;
      }
      byte[] bytes = new byte[(int) Math.min(NOISE_BURST, fitting)];
      cause.random.nextBytes(bytes);
      received.add(0, bytes, format);
      time.at(received.busyUntil(), this);
    }
  }
}
