package io.github.modsys.server.modbus;

import com.digitalpetri.modbus.ExceptionCode;
import com.digitalpetri.modbus.MbapHeader;
import com.digitalpetri.modbus.ModbusPduSerializer.DefaultRequestSerializer;
import com.digitalpetri.modbus.ModbusPduSerializer.DefaultResponseSerializer;
import com.digitalpetri.modbus.ModbusTcpFrame;
import com.digitalpetri.modbus.pdu.ModbusPdu;
import io.github.modsys.server.text.ServerLog;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * One Modbus TCP client. Passes each request to its unit, and sends the answer when it is ready.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A socket that fails ends the connection.
final class ModbusConnection extends SimpleChannelInboundHandler<ModbusTcpFrame> {
  private static final Set<Integer> FUNCTIONS = Set.of(1, 2, 3, 4, 6, 16);
  private static final int MAX_PDU_BYTES = 253;

  private final Map<Integer, ModbusUnit> units;
  private final String sender;
  private final Runnable onRequest;

  ModbusConnection(Map<Integer, ModbusUnit> units, InetAddress client, Runnable onRequest) {
    this.onRequest = onRequest;
    this.units = units;
    this.sender = "Modbus client " + client.getHostAddress();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ModbusTcpFrame frame) {
    MbapHeader header = frame.header();
    // If a client sends requests and reads no answers, the answers would fill the memory.
    if (header.protocolId() != 0
        || !frame.pdu().hasRemaining()
        || !context.channel().isWritable()) {
      context.close();
      return;
    }
    onRequest.run();
    int function = Byte.toUnsignedInt(frame.pdu().get(frame.pdu().position()));
    CompletableFuture.completedFuture(frame)
        .thenCompose(request -> answer(function, request))
        .thenApply(ModbusConnection::encoded)
        .exceptionally(failure -> exception(function, failure))
        .thenAccept(pdu -> context.writeAndFlush(reply(header, pdu)));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }

  private CompletableFuture<ModbusPdu> answer(int function, ModbusTcpFrame frame) {
    ModbusUnit unit = units.get(frame.header().unitId());
    if (unit == null) {
      throw new ModbusUnit.Refusal(ExceptionCode.GATEWAY_PATH_UNAVAILABLE);
    }
    if (!FUNCTIONS.contains(function)) {
      throw new ModbusUnit.Refusal(ExceptionCode.ILLEGAL_FUNCTION);
    }
    ModbusPdu request =
        decoded(function, frame.pdu())
            .orElseThrow(() -> new ModbusUnit.Refusal(ExceptionCode.ILLEGAL_DATA_VALUE));
    return unit.answer(request, sender);
  }

  private static Optional<ModbusPdu> decoded(int function, ByteBuffer pdu) {
    try {
      return Optional.of(DefaultRequestSerializer.INSTANCE.decode(function, pdu))
          .filter(request -> !pdu.hasRemaining());
    } catch (Exception e) {
      return Optional.empty();
    }
  }

  private static ByteBuffer encoded(ModbusPdu response) {
    ByteBuffer pdu = ByteBuffer.allocate(MAX_PDU_BYTES);
    try {
      DefaultResponseSerializer.INSTANCE.encode(response, pdu);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return pdu.flip();
  }

  private static ByteBuffer exception(int function, Throwable failure) {
    ExceptionCode code = ExceptionCode.SLAVE_DEVICE_FAILURE;
    if (failure.getCause() instanceof ModbusUnit.Refusal refusal) {
      code = refusal.code;
    } else {
      ServerLog.LOG.log(Level.ERROR, "A Modbus request could not be answered", failure);
    }
    return ByteBuffer.wrap(new byte[] {(byte) (function | 0x80), (byte) code.getCode()});
  }

  private static ModbusTcpFrame reply(MbapHeader asked, ByteBuffer pdu) {
    return new ModbusTcpFrame(
        new MbapHeader(asked.transactionId(), 0, pdu.remaining() + 1, asked.unitId()), pdu);
  }
}
