package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.Fault.Kind;
import org.jspecify.annotations.Nullable;

/**
 * The master's side of a line: its connection, what it sends, and the faults that strike there.
 * Used with the bench's lock held.
 */
final class Adapter {
  private static final int NOISE_BURST = 16;

  enum State {
    CLOSED,
    OPEN,
    /** Every use fails. */
    BROKEN,
    /** Every use seems to work, and carries nothing. */
    VANISHED
  }

  final Recorder recorder;
  final Receiver receiver;
  final Wire wire;
  private final EventQueue time;
  private final Faults faults;
  private State state = State.CLOSED;
  private boolean permanent;
  private boolean unplugged;
  private boolean mayVanish;
  private long openedAt;
  private long sendingUntil;
  private @Nullable Noise noise;

  Adapter(EventQueue time) {
    this.time = time;
    recorder = new Recorder(time);
    receiver = new Receiver(time);
    faults = new Faults(recorder);
    wire = new Wire(time, receiver, faults, recorder);
  }

  State state() {
    return state;
  }

  boolean mayVanish() {
    return mayVanish;
  }

  long sendingUntil() {
    return sendingUntil;
  }

  /** Makes a new connection, and tells whether that was possible. */
  boolean open() {
    close();
    if (!unplugged) {
      openedAt = time.now();
      enter(State.OPEN);
    }
    return !unplugged;
  }

  /** Connects a pty or a real port, which has no way to show that its connection is lost. */
  void openPermanently() {
    permanent = true;
    openedAt = time.now();
    enter(State.OPEN);
  }

  void close() {
    permanent = false;
    enter(State.CLOSED);
  }

  /** Returns when there is next something for a reader: a byte, or a failure. */
  long nextNews() {
    return state == State.BROKEN ? 0 : receiver.nextByte();
  }

  /** Starts sending bytes, behind any that are still going out. */
  void send(byte[] bytes) {
    sendFrom(Math.max(time.now(), sendingUntil), bytes);
  }

  /** Takes a whole frame that has already spent its time, and its silence, on a real wire. */
  void sendInThePast(byte[] bytes) {
    LineFormat format = format();
    long start = time.now() - format.wireNanos(bytes.length) - format.silenceNanos();
    sendFrom(Math.max(start, sendingUntil + format.silenceNanos()), bytes);
  }

  Injection inject(Fault fault) {
    Injection injection = faults.add(fault, healed -> time.run(() -> heal(healed)));
    Kind kind = fault.effect.kind();
    mayVanish |= kind == Kind.VANISHED_PEER;
    if (kind == Kind.UNPLUGGED && !fault.isNarrowed()) {
      faults.count(injection);
      unplugged = true;
      lose(State.BROKEN);
    } else if (kind == Kind.ENDLESS_BYTES && !fault.isNarrowed()) {
      faults.count(injection);
      startNoise(injection);
    }
    return injection;
  }

  void healAll() {
    faults.clear();
    noise = null;
    healed();
  }

  private void heal(Injection injection) {
    faults.remove(injection);
    if (noise != null && noise.cause == injection) {
      noise = null;
    }
    healed();
  }

  private void healed() {
    unplugged = faults.holds(Kind.UNPLUGGED);
    enter(state);
  }

  private LineFormat format() {
    return receiver.takesAnyFormat() ? wire.leadingFormat() : receiver.format();
  }

  private void sendFrom(long start, byte[] bytes) {
    LineFormat format = format();
    sendingUntil = start + format.wireNanos(bytes.length);
    recorder.add(
        new Transcript.Entry(Transcript.Kind.REQUEST, start, sendingUntil, "master", bytes));
    if (state != State.OPEN || unplugged) {
      return;
    }
    if (faults.strike(Kind.VANISHED_PEER, null, bytes) != null) {
      lose(State.VANISHED);
      return;
    }
    if (faults.strike(Kind.ECHO, null, bytes) != null) {
      receiver.add(0, bytes, format);
    }
    if (noise == null) {
      Injection cause = faults.strike(Kind.ENDLESS_BYTES, null, bytes);
      cause = cause == null ? faults.strike(Kind.NOISE, null, bytes) : cause;
      if (cause != null) {
        startNoise(cause);
      } else if (faults.strikeWithin(start - openedAt, Kind.DEAF_AFTER_OPENING, null, bytes)
          == null) {
        wire.carry(start, bytes, format);
      }
    }
    if (faults.strike(Kind.UNPLUGGED, null, bytes) != null) {
      lose(State.BROKEN);
    }
  }

  private void lose(State how) {
    enter(permanent || state == State.CLOSED ? state : how);
  }

  private void enter(State next) {
    state = next;
    receiver.setListening(next == State.OPEN && !unplugged);
  }

  private void startNoise(Injection cause) {
    Noise started = new Noise(cause, EventQueue.after(time.now(), cause.amount()));
    noise = started;
    started.run();
  }

  private final class Noise implements Runnable {
    private final Injection cause;
    private final long end;

    Noise(Injection cause, long end) {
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
      receiver.add(0, bytes, format);
      time.at(receiver.busyUntil(), this);
    }
  }
}
