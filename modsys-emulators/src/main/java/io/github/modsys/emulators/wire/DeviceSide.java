package io.github.modsys.emulators.wire;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.spi.Timeline;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.spi.Crc16;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The devices' side of a line: it cuts the master's bytes into frames, gives them to the devices,
 * and carries what the devices send. Used with the bench's lock held.
 */
public final class DeviceSide {
  private static final int LONGEST_FRAME = 512;

  private final EventQueue time;
  private final ReceiveBuffer receiver;
  private final ArmedFaults faults;
  private final TrafficLog log;
  private final List<Tap> taps = new ArrayList<>();
  private final List<Runnable> replyWatchers = new ArrayList<>();
  private @Nullable Frame unfinished;
  private @Nullable Tap sender;
  private long senderEnds;
  private long lastReplyEnd = -EventQueue.NEVER / 2;

  DeviceSide(EventQueue time, ReceiveBuffer receiver, ArmedFaults faults, TrafficLog log) {
    this.time = time;
    this.receiver = receiver;
    this.faults = faults;
    this.log = log;
  }

  /** Connects a device, and returns where it sends. */
  public Tap connect(WiredDevice device) {
    Tap tap = new Tap(device);
    taps.add(tap);
    return tap;
  }

  /** Returns the devices in the order of their connection. */
  public List<WiredDevice> devices() {
    return taps.stream().map(tap -> tap.device).toList();
  }

  /** Returns the format of the first device, or else the master's. */
  public LineFormat leadingFormat() {
    return taps.isEmpty() ? receiver.format() : taps.get(0).device.format();
  }

  /** Tells whether the devices differ in speed. */
  public boolean hasSeveralSpeeds() {
    int baud = leadingFormat().baud();
    return taps.stream().anyMatch(tap -> tap.device.format().baud() != baud);
  }

  /** Returns the format of the first device that has this speed, or else one with no parity. */
  public LineFormat formatAt(int baud) {
    return taps.stream()
        .map(tap -> tap.device.format())
        .filter(format -> format.baud() == baud)
        .findFirst()
        .orElseGet(() -> LineFormat.of(baud, LineFormat.Parity.NONE));
  }

  /** Runs the action whenever a device begins to send. */
  public void whenADeviceSends(Runnable action) {
    replyWatchers.add(action);
  }

  /** Returns when the last byte that is on its way to the master ends. */
  public long busyUntil() {
    return receiver.busyUntil();
  }

  /** Carries a second master's frame, which the first master hears too. */
  public void carryOtherMasters(byte[] frame, LineFormat format) {
    long start = receiver.add(0, frame, format);
    log.otherMastersRequest(start, busyUntil(), frame);
    carry(start, frame, format);
  }

  /**
   * Carries the master's bytes, which continue the last frame unless there was a silence after it.
   */
  void carry(long start, byte[] bytes, LineFormat format) {
    Frame last = unfinished;
    boolean joins =
        last != null && last.format.equals(format) && start < last.end + format.silenceNanos();
    if (last != null && joins && last.bytes.length < LONGEST_FRAME) {
      last.delivery.cancel();
      frame(
          last.start,
          Frames.join(last.bytes, bytes),
          start + format.wireNanos(bytes.length),
          format);
    } else {
      frame(start, bytes, start + format.wireNanos(bytes.length), format);
    }
  }

  private void frame(long start, byte[] bytes, long end, LineFormat format) {
    for (int from = 0; from < bytes.length; from += LONGEST_FRAME) {
      int to = Math.min(bytes.length, from + LONGEST_FRAME);
      byte[] part = Arrays.copyOfRange(bytes, from, to);
      long partStart = start + format.wireNanos(from);
      long partEnd = end - format.wireNanos(bytes.length - to);
      Timeline.Event delivery =
          time.at(partEnd + format.silenceNanos(), () -> deliver(partStart, part, format));
      unfinished = new Frame(partStart, partEnd, part, format, delivery);
    }
  }

  private void deliver(long start, byte[] frame, LineFormat format) {
    if (faults.strike(FaultKind.LOST_REQUEST, null, frame) != null
        || faults.strikeWithin(start - lastReplyEnd, FaultKind.DEAF_AFTER_REPLY, null, frame)
            != null) {
      return;
    }
    // This loop uses an index, because a callback may connect another device meanwhile.
    for (int i = 0; i < taps.size(); i++) {
      Tap tap = taps.get(i);
      if (tap.device.accepts(frame)) {
        tap.hear(frame, format);
      }
    }
  }

  private int unusedAddress() {
    for (int address = 247; address > 0; address--) {
      byte[] request = Crc16.append(new byte[] {(byte) address, 0x11});
      if (taps.stream().noneMatch(tap -> tap.device.accepts(request))) {
        return address;
      }
    }
    return 0;
  }

  @SuppressWarnings("ArrayRecordComponent") // Frames are never compared.
  private record Frame(
      long start, long end, byte[] bytes, LineFormat format, Timeline.Event delivery) {}

  /** The connection of one device to the line. */
  public final class Tap {
    private final WiredDevice device;
    private byte @Nullable [] request;
    private long heldUntil;
    private int held;

    private Tap(WiredDevice device) {
      this.device = device;
    }

    /** Sends bytes after a delay in nanoseconds, in answer to the frame last heard if any. */
    public void transmit(long delay, byte[] bytes) {
      Transmission reply = new Transmission(device, request, bytes, faults);
      request = null;
      time.at(EventQueue.after(time.now(), delay), () -> start(reply));
    }

    private void hear(byte[] frame, LineFormat format) {
      if (!receiver.carried().matches(format, device.format())) {
        log.note(device.name() + " speaks " + device.format() + " and cannot hear " + format);
        return;
      }
      request = frame;
      ArmedFault refusal =
          faults.hasAny(FaultKind.EXCEPTION_REPLY) && Frames.isModbus(frame)
              ? faults.strike(FaultKind.EXCEPTION_REPLY, device, frame)
              : null;
      if (refusal == null) {
        device.receive(frame);
      } else {
        byte[] body = {frame[0], (byte) (frame[1] | 0x80), (byte) refusal.amount()};
        transmit(0, Crc16.append(body));
      }
    }

    private void start(Transmission reply) {
      if (reply.strike(FaultKind.LOST_REPLY) != null) {
        return;
      }
      ArmedFault late = reply.strike(FaultKind.LATE_REPLY);
      if (late != null || held > 0) {
        // A late reply waits in a queue, as it would in a network, so it collides with nothing.
        heldUntil = Math.max(heldUntil, time.now() + (late == null ? 0 : late.amount()));
        held++;
        time.at(
            heldUntil,
            () -> {
              held--;
              arrive(reply);
            });
      } else if (sender != this && time.now() < senderEnds) {
        log.note(reply.sender() + " collides with another device: both are garbled");
        receiver.garble();
      } else {
        sender = this;
        senderEnds = Math.max(senderEnds, time.now()) + reply.wireNanos();
        arrive(reply);
      }
    }

    private void arrive(Transmission reply) {
      for (Transmission.Piece piece : reply.pieces(DeviceSide.this::unusedAddress)) {
        long start = receiver.add(piece.gap(), piece.bytes(), reply.format);
        lastReplyEnd = start + reply.format.wireNanos(piece.bytes().length);
        log.reply(start, lastReplyEnd, piece.sender(), piece.bytes());
      }
      replyWatchers.forEach(Runnable::run);
    }
  }
}
