package io.github.modsys.emulators.wire;

import static io.github.modsys.emulators.wire.Frames.isModbus;
import static io.github.modsys.emulators.wire.Frames.join;

import io.github.modsys.LineFormat;
import io.github.modsys.spi.Crc16;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** What a device sends, and how the line's faults change it. */
final class Transmission {
  private static final int READ_REGISTERS = 0x03;

  /** Bytes without a pause, and the silence before them. */
  @SuppressWarnings("ArrayRecordComponent") // Pieces are never compared.
  record Piece(long gap, String sender, byte[] bytes) {}

  final LineFormat format;
  private final WiredDevice sender;
  private final String name;
  private final byte @Nullable [] request;
  private final byte[] bytes;
  private final ArmedFaults faults;

  Transmission(WiredDevice sender, byte @Nullable [] request, byte[] bytes, ArmedFaults faults) {
    this.sender = sender;
    this.request = request;
    this.bytes = bytes;
    this.faults = faults;
    format = sender.format();
    name = sender.name();
  }

  String sender() {
    return name;
  }

  long wireNanos() {
    return format.wireNanos(bytes.length);
  }

  @Nullable ArmedFault strike(FaultKind kind) {
    return faults.strike(kind, sender, request);
  }

  /** Returns what reaches the master, after the faults have changed it. */
  List<Piece> pieces(IntSupplier unusedAddress) {
    List<Piece> pieces = new ArrayList<>(1);
    long gap = 0;
    ArmedFault fault = strike(FaultKind.FOREIGN_FRAME_FIRST);
    if (fault != null) {
      int address = unusedAddress.getAsInt();
      pieces.add(new Piece(0, "address " + address, foreignFrame(address, fault.random)));
      gap = format.silenceNanos();
    }
    byte[] frame = bytes;
    if (faults.hasAny(FaultKind.WRONG_LENGTH) && isModbus(frame)) {
      fault = strike(FaultKind.WRONG_LENGTH);
      frame = fault == null ? frame : ofWrongLength(frame, fault.random);
    }
    fault = strike(FaultKind.FLIPPED_BIT);
    if (fault != null) {
      int bit = fault.random.nextInt(frame.length * 8);
      frame[bit / 8] ^= (byte) (1 << (bit % 8));
    }
    byte[] after = {};
    fault = strike(FaultKind.CUT_REPLY);
    if (fault != null) {
      frame = Arrays.copyOf(frame, frame.length == 1 ? 0 : fault.random.nextInt(1, frame.length));
    } else if (strike(FaultKind.DOUBLED_REPLY) != null) {
      // A cut reply is never doubled: two pieces in a row are random bytes, which may pass a CRC.
      after = frame;
    }
    if (strike(FaultKind.STRAY_FF_AFTER) != null) {
      after = join(after, new byte[] {(byte) 0xFF});
    }
    if (strike(FaultKind.STRAY_ZERO_BEFORE) != null) {
      frame = join(new byte[1], frame);
    }
    fault = strike(FaultKind.JUNK_BEFORE);
    if (fault != null) {
      byte[] junk = new byte[fault.random.nextInt(1, 9)];
      fault.random.nextBytes(junk);
      frame = join(junk, frame);
    }
    fault = frame.length > 1 ? strike(FaultKind.REPLY_IN_PIECES) : null;
    for (int cuts = 0; fault != null && cuts < 2 && frame.length > 1; cuts++) {
      int cut = fault.random.nextInt(1, frame.length);
      pieces.add(new Piece(gap, name, Arrays.copyOf(frame, cut)));
      frame = Arrays.copyOfRange(frame, cut, frame.length);
      gap = fault.amount();
    }
    if (frame.length + after.length > 0) {
      pieces.add(new Piece(gap, name, after.length == 0 ? frame : join(frame, after)));
    }
    return pieces;
  }

  private static byte[] foreignFrame(int address, SplittableRandom random) {
    byte[] value = new byte[4];
    random.nextBytes(value);
    return Crc16.append(join(new byte[] {(byte) address, READ_REGISTERS, 4}, value));
  }

  private static byte[] ofWrongLength(byte[] frame, SplittableRandom random) {
    int end = frame.length - 2;
    if (frame[1] != READ_REGISTERS || end < 5) {
      // Damage the old CRC. Otherwise the longer frame would begin with a correct frame.
      byte[] body = frame.clone();
      body[end] ^= (byte) 0xFF;
      return Crc16.append(body);
    }
    // The registers shift, so a master that ignores the length gets a wrong value.
    byte[] data =
        end > 5 && random.nextBoolean()
            ? Arrays.copyOfRange(frame, 5, end)
            : join(new byte[] {0x5A, 0x5A}, Arrays.copyOfRange(frame, 3, end));
    return Crc16.append(join(new byte[] {frame[0], frame[1], (byte) data.length}, data));
  }
}
