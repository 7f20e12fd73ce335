package io.github.modsys.server.modbus;

import com.digitalpetri.modbus.ExceptionCode;
import com.digitalpetri.modbus.pdu.ModbusPdu;
import com.digitalpetri.modbus.pdu.ReadCoilsRequest;
import com.digitalpetri.modbus.pdu.ReadCoilsResponse;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsRequest;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsResponse;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersResponse;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersResponse;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersRequest;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersResponse;
import com.digitalpetri.modbus.pdu.WriteSingleRegisterRequest;
import io.github.modsys.Point;
import io.github.modsys.server.config.ModbusSettings;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.CommandResult;
import io.github.modsys.server.plant.DeviceCommand;
import io.github.modsys.server.plant.DeviceState;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.plant.ServerClock;
import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Answers the requests to one unit number: reads from the last poll, and writes of presets. */
final class ModbusUnit {
  private static final int MAX_REGISTERS = 125;
  private static final int MAX_FLAGS = 2000;
  private static final ExceptionCode NO_ANSWER =
      ExceptionCode.GATEWAY_TARGET_DEVICE_FAILED_TO_RESPONSE;

  /** The request is answered with an exception. */
  static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    final ExceptionCode code;

    Refusal(ExceptionCode code) {
      super(code.name(), null, false, false);
      this.code = code;
    }
  }

  private final ServedDevice served;
  private final CommandQueue commands;
  private final ServerClock clock;
  private final ModbusSettings settings;
  private final UnitMap map;
  private final Set<Integer> loggedAsTooLarge = new HashSet<>();

  ModbusUnit(
      ServedDevice served, ModbusSettings settings, CommandQueue commands, ServerClock clock) {
    this.settings = settings;
    this.served = served;
    this.commands = commands;
    this.clock = clock;
    this.map = new UnitMap(served.planned());
  }

  /** Never blocks. A {@link Refusal} is thrown, or completes the answer. */
  CompletableFuture<ModbusPdu> answer(ModbusPdu request, String sender) {
    if (request instanceof WriteMultipleRegistersRequest write) {
      return write(write, sender);
    }
    if (request instanceof WriteSingleRegisterRequest) {
      throw refuseWrite(sender);
    }
    return CompletableFuture.completedFuture(read(request));
  }

  private ModbusPdu read(ModbusPdu request) {
    if (request instanceof ReadHoldingRegistersRequest read) {
      return new ReadHoldingRegistersResponse(registers(read.address(), read.quantity()));
    }
    if (request instanceof ReadInputRegistersRequest read) {
      return new ReadInputRegistersResponse(registers(read.address(), read.quantity()));
    }
    if (request instanceof ReadCoilsRequest read) {
      return new ReadCoilsResponse(flags(read.address(), read.quantity()));
    }
    if (request instanceof ReadDiscreteInputsRequest read) {
      return new ReadDiscreteInputsResponse(flags(read.address(), read.quantity()));
    }
    throw new Refusal(ExceptionCode.ILLEGAL_FUNCTION);
  }

  private byte[] registers(int start, int count) {
    IntStream words = words(start, count, MAX_REGISTERS, field -> true);
    ByteBuffer bytes = ByteBuffer.allocate(2 * count);
    words.forEach(word -> bytes.putShort((short) word));
    return bytes.array();
  }

  private byte[] flags(int start, int count) {
    int[] words =
        words(start, count, MAX_FLAGS, field -> field.type() == UnitMap.Type.FLAG).toArray();
    byte[] bits = new byte[(count + 7) / 8];
    for (int i = 0; i < count; i++) {
      bits[i / 8] |= (byte) (words[i] << (i % 8));
    }
    return bits;
  }

  /** Takes all words from one reading, so that the halves of a number belong together. */
  private IntStream words(int start, int count, int most, Predicate<UnitMap.Field> wanted) {
    if (count < 1 || count > most) {
      throw new Refusal(ExceptionCode.ILLEGAL_DATA_VALUE);
    }
    List<Optional<UnitMap.Field>> fields =
        IntStream.range(start, start + count)
            .mapToObj(
                register ->
                    map.at(register).filter(wanted.and(field -> field.source().isPresent())))
            .toList();
    List<UnitMap.Field> used = fields.stream().flatMap(Optional::stream).toList();
    // A read of unused registers alone is a wrong address, and zeros would hide that.
    if (used.size() < (settings.fillHoles() ? 1 : count)) {
      throw new Refusal(ExceptionCode.ILLEGAL_DATA_ADDRESS);
    }
    UnitMap.Snapshot now = snapshot();
    return IntStream.range(0, count)
        .map(i -> fields.get(i).map(field -> word(field, start + i, now)).orElse(0));
  }

  private UnitMap.Snapshot snapshot() {
    DeviceState.GoodReading seen =
        served.state().current().orElseThrow(() -> new Refusal(NO_ANSWER));
    return new UnitMap.Snapshot(seen.reading(), clock.millis() - seen.at(), served.runningShift());
  }

  private int word(UnitMap.Field field, int register, UnitMap.Snapshot now) {
    BigDecimal digits =
        field
            .source()
            .flatMap(source -> source.digits(now))
            .orElseThrow(() -> new Refusal(ExceptionCode.SLAVE_DEVICE_FAILURE));
    if (!field.type().holds(digits)) {
      if (loggedAsTooLarge.add(field.address())) {
        ServerLog.LOG.log(
            Level.WARNING,
            "%s: the number %s does not fit Modbus register %s (%s), so each read that includes it fails"
                .formatted(
                    served.name(), digits.toPlainString(), field.address(), field.meaning()));
      }
      throw new Refusal(ExceptionCode.SLAVE_DEVICE_FAILURE);
    }
    if (field.type().registers == 1) {
      return digits.intValue();
    }
    int both = settings.wordOrder().apply(digits.intValue());
    return register == field.address() ? both >>> Short.SIZE : both & 0xFFFF;
  }

  private CompletableFuture<ModbusPdu> write(WriteMultipleRegistersRequest request, String sender) {
    if (request.quantity() < 1 || request.values().length != 2 * request.quantity()) {
      throw new Refusal(ExceptionCode.ILLEGAL_DATA_VALUE);
    }
    Map<String, Object> values = new LinkedHashMap<>();
    for (ByteBuffer bytes = ByteBuffer.wrap(request.values()); bytes.hasRemaining(); ) {
      int register = request.address() + bytes.position() / 2;
      UnitMap.Field field =
          map.at(register)
              .filter(found -> found.address() == register && bytes.remaining() >= Integer.BYTES)
              .orElseThrow(() -> refuseWrite(sender));
      Point preset = field.preset().orElseThrow(() -> refuseWrite(sender));
      int bits = settings.wordOrder().apply(bytes.getInt());
      values.put(
          preset.name(),
          preset.fromDigits(
              field.type() == UnitMap.Type.UINT32 ? Integer.toUnsignedLong(bits) : bits));
    }
    return commands
        .submit(served, new DeviceCommand.Write(values), sender)
        .thenApply(
            result -> {
              if (result.status() != 200) {
                throw new Refusal(codeOf(result));
              }
              return new WriteMultipleRegistersResponse(request.address(), request.quantity());
            });
  }

  private Refusal refuseWrite(String sender) {
    commands.refuse(
        served,
        sender,
        400,
        "only a preset can be written, and both of its registers at once, by function 16");
    return new Refusal(ExceptionCode.ILLEGAL_DATA_ADDRESS);
  }

  private ExceptionCode codeOf(CommandResult result) {
    return switch (result.status()) {
      case 400 -> ExceptionCode.ILLEGAL_DATA_VALUE;
      case 403 -> ExceptionCode.ILLEGAL_FUNCTION;
      case 502 ->
          served.state().current().isPresent() ? ExceptionCode.SLAVE_DEVICE_FAILURE : NO_ANSWER;
      case 503 -> ExceptionCode.SLAVE_DEVICE_BUSY;
      default -> NO_ANSWER;
    };
  }
}
