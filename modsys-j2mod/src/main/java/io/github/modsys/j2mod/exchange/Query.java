package io.github.modsys.j2mod.exchange;

import static io.github.modsys.j2mod.exchange.FunctionCode.word;

import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import io.github.modsys.rtu.ExceptionCode;
import io.github.modsys.rtu.RtuRequest;
import io.github.modsys.spi.Crc16;
import io.github.modsys.spi.Ranges;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request as it goes on the wire, and what its reply must look like. */
public final class Query implements RtuRequest<ModbusResponse> {
  private static final int UNKNOWN = -1;

  private final FunctionCode function;
  private final byte[] frame;

  private Query(FunctionCode function, byte[] body) {
    this.function = function;
    this.frame = Crc16.append(body);
  }

  /** Returns a request that has two words after its function, as most have, and then any more. */
  public static Query of(int unit, int function, int address, int word, byte... more) {
    ByteBuffer body = ByteBuffer.allocate(6 + more.length).put((byte) unit).put((byte) function);
    body.putShort((short) address).putShort((short) word).put(more);
    return new Query(Objects.requireNonNull(FunctionCode.of(function)), body.array());
  }

  /** Returns the request for a unit's identity, function 11. */
  public static Query identity(int unit) {
    FunctionCode identify = FunctionCode.REPORT_ID;
    return new Query(identify, new byte[] {(byte) unit, (byte) identify.code});
  }

  public static Query of(ModbusRequest request) {
    RequestChecks.check(request);
    FunctionCode function = FunctionCode.of(request.getFunctionCode());
    if (function == null) {
      throw new IllegalArgumentException(
          "function " + request.getFunctionCode() + " is not a standard one that j2mod can read");
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.write(request.getUnitID());
    body.write(function.code);
    try {
      request.writeData(new DataOutputStream(body));
    } catch (IOException e) {
      throw new IllegalArgumentException("j2mod cannot encode the request: " + e.getMessage(), e);
    }
    Ranges.check("the length of a frame", body.size() + 2, 4, FunctionCode.LONGEST_FRAME);
    return new Query(function, body.toByteArray());
  }

  public int unit() {
    return frame[0] & 0xFF;
  }

  @Override
  public byte[] frame() {
    return frame;
  }

  /** Returns a number that two reads share if the reply to one fits the other. */
  int replyShape() {
    return function.code << 16 | leastReplyLength();
  }

  boolean changes() {
    return function.effect != FunctionCode.Effect.READS;
  }

  @Override
  public boolean isMirrored() {
    return function.effect == FunctionCode.Effect.CHANGES_AND_MIRRORS;
  }

  /** Returns a read to send before this request, to find out whether the adapter echoes. */
  public Query echoTest() {
    return switch (function) {
      case WRITE_COIL -> readOne(FunctionCode.READ_COILS);
      case WRITE_REGISTER, MASK_WRITE_REGISTER -> readOne(FunctionCode.READ_HOLDING_REGISTERS);
      default -> identity(unit());
    };
  }

  @Override
  public int leastReplyLength() {
    return Math.max(replyLength(), FunctionCode.SHORTEST_REPLY);
  }

  @Override
  public int greatestReplyLength() {
    return replyLength() == UNKNOWN ? FunctionCode.LONGEST_FRAME : replyLength();
  }

  @Override
  public int replyLengthAt(byte[] bytes, int at, int end) {
    return FunctionCode.replyLength(bytes, at, end);
  }

  @Override
  public @Nullable ModbusResponse answerIn(byte[] bytes, int at, int length) {
    byte[] reply = Arrays.copyOfRange(bytes, at, at + length);
    if (reply[1] != (byte) (function.code | ExceptionCode.FLAG) && !isNormalReply(reply)) {
      return null;
    }
    ModbusResponse response = ModbusResponse.createModbusResponse(reply[1] & 0xFF);
    response.setHeadless();
    ByteArrayInputStream body = new ByteArrayInputStream(reply, 0, reply.length - 2);
    try {
      response.readFrom(new DataInputStream(body));
    } catch (IOException | RuntimeException e) {
      return null; // j2mod trusts the counts inside a reply, and false counts can cause any
      // exception.
    }
    return body.available() == 0 ? response : null;
  }

  @Override
  public String toString() {
    String name = function.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return switch (function) {
      case READ_COILS,
          READ_DISCRETE_INPUTS,
          READ_HOLDING_REGISTERS,
          READ_INPUT_REGISTERS,
          WRITE_COIL,
          WRITE_REGISTER,
          WRITE_COILS,
          WRITE_REGISTERS,
          MASK_WRITE_REGISTER ->
          name + " at " + word(frame, 2);
      default -> name;
    };
  }

  private Query readOne(FunctionCode read) {
    return of(unit(), read.code, word(frame, 2), 1);
  }

  private boolean isNormalReply(byte[] reply) {
    int repeated =
        switch (function) {
          case WRITE_COIL, WRITE_REGISTER, MASK_WRITE_REGISTER, WRITE_FILE_RECORDS -> frame.length;
          case WRITE_COILS, WRITE_REGISTERS -> 6;
          case DIAGNOSTICS -> 4;
          default -> 2;
        };
    return (replyLength() == UNKNOWN || replyLength() == reply.length)
        && reply[1] == frame[1]
        && Arrays.equals(reply, 0, repeated, frame, 0, repeated);
  }

  private int replyLength() {
    return switch (function) {
      case READ_COILS, READ_DISCRETE_INPUTS -> 5 + (word(frame, 4) + 7) / 8;
      case READ_HOLDING_REGISTERS, READ_INPUT_REGISTERS, READ_AND_WRITE_REGISTERS ->
          5 + 2 * word(frame, 4);
      case WRITE_COIL, WRITE_REGISTER, MASK_WRITE_REGISTER, WRITE_FILE_RECORDS -> frame.length;
      case WRITE_COILS, WRITE_REGISTERS, DIAGNOSTICS, READ_EVENT_COUNTER -> 8;
      case READ_EXCEPTION_STATUS -> 5;
      case READ_FILE_RECORDS -> fileReplyLength();
      case READ_EVENT_LOG, REPORT_ID, READ_QUEUE, READ_IDENTIFICATION -> UNKNOWN;
    };
  }

  /** Each part of the request has seven bytes, and ends in its number of registers. */
  private int fileReplyLength() {
    int length = 5;
    for (int part = 3; part + 7 <= frame.length - 2; part += 7) {
      length += 2 + 2 * word(frame, part + 5);
    }
    return length;
  }
}
