package io.github.modsys.emulators.modsystems;

import io.github.modsys.spi.Crc16;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Answers the requests of the ModSystems protocol from a device's memory. */
public final class Responder {
  /** What a device sends when it does not answer. */
  private static final byte[] SILENCE = {};

  private static final int READ = 0x03;
  private static final int WRITE = 0x10;
  private static final int IDENTIFY = 0x11;
  private static final int MASK_WRITE = 0x16;
  private static final int RESTART = 0x7E;
  private static final int EXCEPTION_FLAG = 0x80;

  private static final int ILLEGAL_FUNCTION = 1;
  private static final int ILLEGAL_ADDRESS = 2;
  private static final int ILLEGAL_VALUE = 3;

  private static final int RESTART_LENGTH = 8;
  private static final int MOST_READ = 125;
  private static final int MOST_WRITTEN = 123;

  /** For each function that is not carried out, its exception code, or 0 for no answer. */
  private final Map<Integer, Integer> disabled = new HashMap<>();

  private final Map<Integer, Byte> identityChanges = new HashMap<>();

  /** Answers a function with an exception of this code, or not at all if the code is 0. */
  public void disable(int function, int code) {
    disabled.put(function, code);
  }

  /** Changes one byte of the identity. The count byte is at 0. */
  public void changeIdentity(int index, int value) {
    identityChanges.put(index, (byte) value);
  }

  /** Tells whether the device gives its identity, with the reference that its memory has. */
  public boolean showsItsModel(Memory memory) {
    return !disabled.containsKey(IDENTIFY)
        && word(identity(memory), Memory.REFERENCE) == word(memory.identity(), Memory.REFERENCE);
  }

  /** Tells whether what the master sent holds a whole request to this address. */
  public static boolean isFor(int address, byte[] heard) {
    int start = startFor(address, heard);
    int length = lengthAt(start, heard);
    return (heard[start] & 0xFF) == address
        && length >= 4
        && (heard[start + 1] & EXCEPTION_FLAG) == 0
        && Crc16.isValid(heard, start, length);
  }

  // A restart has no reply, so only a short silence separates it from the next request. On a pty or
  // TCP, the system often delivers both together. Losing the restart then would go unnoticed.
  private static int lengthAt(int start, byte[] heard) {
    int left = heard.length - start;
    boolean runTogether =
        left > RESTART_LENGTH
            && heard[start + 1] == RESTART
            && Crc16.isValid(heard, start, RESTART_LENGTH);
    return runTogether ? RESTART_LENGTH : left;
  }

  private static int startFor(int address, byte[] heard) {
    int start = 0;
    while ((heard[start] & 0xFF) != address && start + lengthAt(start, heard) < heard.length) {
      start += RESTART_LENGTH;
    }
    return start;
  }

  /** Carries out a request that {@link #isFor} has accepted, and returns the reply, if any. */
  public byte[] answer(int address, byte[] heard, Memory memory) {
    int start = startFor(address, heard);
    byte[] request = Arrays.copyOfRange(heard, start, start + lengthAt(start, heard));
    Integer code = disabled.get((int) request[1]);
    if (code != null) {
      return code == 0 ? SILENCE : refuse(request, code);
    }
    return switch (request[1]) {
      case READ -> read(request, memory);
      case WRITE -> write(request, memory);
      case MASK_WRITE -> maskWrite(request, memory);
      case IDENTIFY ->
          request.length == 4 ? reply(request, identity(memory)) : refuse(request, ILLEGAL_VALUE);
      case RESTART -> restart(request, memory);
      default -> refuse(request, ILLEGAL_FUNCTION);
    };
  }

  private byte[] identity(Memory memory) {
    byte[] identity = memory.identity();
    identityChanges.forEach((index, value) -> identity[index] = value);
    return identity;
  }

  private static byte[] read(byte[] request, Memory memory) {
    int registers = request.length == 8 ? word(request, 4) : 0;
    if (registers < 1 || registers > MOST_READ) {
      return refuse(request, ILLEGAL_VALUE);
    }
    byte[] stored = memory.read(word(request, 2), 2 * registers);
    if (stored == null) {
      return refuse(request, ILLEGAL_ADDRESS);
    }
    byte[] data = new byte[1 + stored.length];
    data[0] = (byte) stored.length;
    for (int i = 0; i < stored.length; i++) {
      data[1 + (i ^ 1)] = stored[i];
    }
    return reply(request, data);
  }

  private static byte[] write(byte[] request, Memory memory) {
    int registers = request.length > 9 ? word(request, 4) : 0;
    if (registers < 1
        || registers > MOST_WRITTEN
        || request.length != 9 + 2 * registers
        || ((request[6] & 0xFF) + 1) / 2 != registers) {
      return refuse(request, ILLEGAL_VALUE);
    }
    // An odd count leaves out the last register's high byte, which is the last data byte but one.
    byte[] bytes = new byte[request[6] & 0xFF];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = request[7 + (i ^ 1)];
    }
    return memory.write(word(request, 2), bytes)
        ? reply(request, Arrays.copyOfRange(request, 2, 6))
        : refuse(request, ILLEGAL_ADDRESS);
  }

  private static byte[] maskWrite(byte[] request, Memory memory) {
    if (request.length != 10) {
      return refuse(request, ILLEGAL_VALUE);
    }
    int address = word(request, 2);
    byte[] bytes = memory.read(address, 2);
    if (bytes == null) {
      return refuse(request, ILLEGAL_ADDRESS);
    }
    for (int i = 0; i < 2; i++) {
      int and = request[5 - i];
      int or = request[7 - i];
      bytes[i] = (byte) ((bytes[i] & and) | (or & ~and));
    }
    return memory.write(address, bytes) ? request.clone() : refuse(request, ILLEGAL_ADDRESS);
  }

  private static byte[] restart(byte[] request, Memory memory) {
    if (request.length != RESTART_LENGTH
        || word(request, 2) != 0xFE56
        || word(request, 4) != 0x5354) {
      return refuse(request, ILLEGAL_VALUE);
    }
    memory.restart();
    return SILENCE;
  }

  private static int word(byte[] frame, int offset) {
    return ((frame[offset] & 0xFF) << 8) | (frame[offset + 1] & 0xFF);
  }

  private static byte[] reply(byte[] request, byte[] data) {
    byte[] body = Arrays.copyOf(request, 2 + data.length);
    System.arraycopy(data, 0, body, 2, data.length);
    return Crc16.append(body);
  }

  private static byte[] refuse(byte[] request, int code) {
    return Crc16.append(new byte[] {request[0], (byte) (request[1] | EXCEPTION_FLAG), (byte) code});
  }
}
