package io.github.modsys.j2mod;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.ModbusIOException;
import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.io.ModbusTransaction;
import com.ghgande.j2mod.modbus.msg.IllegalFunctionRequest;
import com.ghgande.j2mod.modbus.msg.ReadCommEventCounterRequest;
import com.ghgande.j2mod.modbus.msg.ReadCommEventCounterResponse;
import com.ghgande.j2mod.modbus.msg.ReadCommEventLogRequest;
import com.ghgande.j2mod.modbus.msg.ReadCommEventLogResponse;
import com.ghgande.j2mod.modbus.msg.ReadExceptionStatusRequest;
import com.ghgande.j2mod.modbus.msg.ReadExceptionStatusResponse;
import com.ghgande.j2mod.modbus.msg.ReadFIFOQueueRequest;
import com.ghgande.j2mod.modbus.msg.ReadFIFOQueueResponse;
import com.ghgande.j2mod.modbus.msg.ReadFileRecordRequest;
import com.ghgande.j2mod.modbus.msg.ReadFileRecordResponse;
import com.ghgande.j2mod.modbus.msg.ReadMEIRequest;
import com.ghgande.j2mod.modbus.msg.ReadMEIResponse;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadSerialDiagnosticsRequest;
import com.ghgande.j2mod.modbus.msg.ReadSerialDiagnosticsResponse;
import com.ghgande.j2mod.modbus.msg.ReadWriteMultipleRequest;
import com.ghgande.j2mod.modbus.msg.ReadWriteMultipleResponse;
import com.ghgande.j2mod.modbus.msg.ReportSlaveIDRequest;
import com.ghgande.j2mod.modbus.msg.ReportSlaveIDResponse;
import com.ghgande.j2mod.modbus.msg.WriteFileRecordRequest;
import com.ghgande.j2mod.modbus.msg.WriteFileRecordResponse;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterRequest;
import com.ghgande.j2mod.modbus.procimg.InputRegister;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.util.BitVector;
import io.github.modsys.Frame;
import io.github.modsys.LineFormat;
import io.github.modsys.NoReplyException;
import io.github.modsys.PortException;
import io.github.modsys.emulators.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BusMasterTest extends DriveOnALine {
  @ParameterizedTest(name = "echo: {0}")
  @ValueSource(booleans = {false, true})
  void everyMethodOfTheMasterReachesTheDevice(boolean echo) throws ModbusException {
    if (echo) {
      line.inject(Fault.echo());
    }
    assertThat(master.writeCoil(3, 5, true)).isTrue();
    master.writeMultipleCoils(3, 8, BitVector.createBitVector(new byte[] {0b101}, 3));
    assertThat(master.writeSingleRegister(3, 1, new SimpleRegister(0x0012))).isEqualTo(0x0012);
    assertThat(master.maskWriteRegister(3, 1, 0x00F2, 0x0025)).isTrue();
    assertThat(master.writeMultipleRegisters(3, 2, registers(7, 65_535))).isEqualTo(2);

    assertThat(List.of(drive.coil(5), drive.coil(8), drive.coil(9), drive.coil(10)))
        .containsExactly(true, true, false, true);
    assertThat(master.readCoils(3, 5, 6).getBytes()).containsExactly(0b101001);
    assertThat(master.readInputDiscretes(3, 0, 10).getBytes()).containsExactly(0b1001001, 0b10);
    assertThat(master.readMultipleRegisters(3, 0, 4))
        .extracting(InputRegister::getValue)
        .containsExactly(1_000, 0x0017, 7, 65_535);
    assertThat(master.readInputRegisters(3, 10, 125)[124].getValue()).isEqualTo(2_134);
    assertThat(bus.statistics().get("modbus@3").retries()).isZero();
  }

  @ParameterizedTest(name = "echo: {0}")
  @ValueSource(booleans = {false, true})
  void transactionsCarryTheOtherStandardFunctions(boolean echo) throws ModbusException {
    if (echo) {
      line.inject(Fault.echo());
    }
    ReadWriteMultipleRequest both = new ReadWriteMultipleRequest(3, 20, 2, 30, 1);
    both.setRegisters(registers(77));
    assertThat(((ReadWriteMultipleResponse) execute(both)).getRegisterValue(1)).isEqualTo(1_021);
    assertThat(drive.register(30)).isEqualTo(77);

    drive.answerNextWith("03 07 6D");
    var status = (ReadExceptionStatusResponse) execute(new ReadExceptionStatusRequest());
    assertThat(status.getStatus()).isEqualTo(0x6D);

    drive.answerNextWith("03 08 00 0B 00 2A");
    ReadSerialDiagnosticsRequest messages = new ReadSerialDiagnosticsRequest();
    messages.setFunction(0x0B);
    assertThat(((ReadSerialDiagnosticsResponse) execute(messages)).getData()).isEqualTo(42);

    drive.answerNextWith("03 0B 00 00 01 08");
    var counter = (ReadCommEventCounterResponse) execute(new ReadCommEventCounterRequest());
    assertThat(counter.getEventCount()).isEqualTo(264);

    drive.answerNextWith("03 0C 08 00 00 01 08 01 21 20 00");
    var log = (ReadCommEventLogResponse) execute(new ReadCommEventLogRequest());
    assertThat(log.getMessageCount()).isEqualTo(289);

    drive.answerNextWith("03 11 03 2A FF 41");
    assertThat(((ReportSlaveIDResponse) execute(new ReportSlaveIDRequest())).getSlaveID())
        .isEqualTo(42);

    drive.answerNextWith("03 14 06 05 06 00 01 00 02");
    ReadFileRecordRequest reading = new ReadFileRecordRequest();
    reading.addRequest(new ReadFileRecordRequest.RecordRequest(4, 1, 2));
    assertThat(((ReadFileRecordResponse) execute(reading)).getRecord(0).getRegister(1).getValue())
        .isEqualTo(2);

    drive.answerNextWith("03 15 09 06 00 04 00 07 00 01 00 09");
    WriteFileRecordRequest writing = new WriteFileRecordRequest();
    writing.addRequest(new WriteFileRecordRequest.RecordRequest(4, 7, new short[] {9}));
    assertThat(((WriteFileRecordResponse) execute(writing)).getRecord(0).getRecordNumber())
        .isEqualTo(7);

    drive.answerNextWith("03 18 00 06 00 02 00 05 00 06");
    assertThat(((ReadFIFOQueueResponse) execute(new ReadFIFOQueueRequest())).getRegisters())
        .containsExactly(5, 6);

    drive.answerNextWith("03 2B 0E 01 01 00 00 02 00 02 41 42 01 03 78 79 7A");
    assertThat(((ReadMEIResponse) execute(new ReadMEIRequest(1, 0))).getFields())
        .containsExactly("AB", "xyz");
  }

  @Test
  void framesAreTheStandardsAndReachListeners() throws ModbusException {
    Drive other = line.connect(new Drive(17));
    other.answerNextWith("11 03 06 AE 41 56 52 43 40");
    List<Frame> frames = new ArrayList<>();
    bus.addListener(frames::add);

    master.readMultipleRegisters(17, 107, 3);

    assertThat(frames)
        .extracting(Frame::hex)
        .containsExactly("11 03 00 6B 00 03 76 87", "11 03 06 AE 41 56 52 43 40 49 AD");
    assertThat(frames).extracting(Frame::device).containsOnly("modbus@17");
  }

  @Test
  void aRefusalIsRaisedAtOnceAndNotRepeated() {
    assertThatThrownBy(() -> read(500))
        .isInstanceOfSatisfying(
            ModbusSlaveException.class, refusal -> assertThat(refusal.getType()).isEqualTo(2));
    assertThat(requests()).hasSize(1);
    assertThat(bench.elapsed()).isLessThan(Duration.ofMillis(30));
  }

  @Test
  void aSilentUnitIsNamedWithWhatToCheck() {
    assertFails(NoReplyException.class, () -> master.readMultipleRegisters(9, 100, 1))
        .hasMessageContainingAll(
            "modbus@9 on virtual line did not answer \"read holding registers at 100\"",
            "3 tries of 300 ms",
            "19200 8E1");
  }

  @Test
  void theMastersOwnTimeoutAndTriesReplaceTheBuses() {
    master.setTimeout(50);
    master.setRetries(2);

    assertThat(master.getTimeout()).isEqualTo(50);
    assertFails(NoReplyException.class, () -> master.readCoils(9, 0, 1))
        .hasMessageContaining("2 tries of 50 ms");
    assertThat(bench.elapsed()).isBetween(Duration.ofMillis(100), Duration.ofMillis(120));
  }

  @Test
  void whatJ2modWouldCutDownIsRefusedWithNothingSent() {
    ModbusTransaction unaddressed = master.createTransaction();
    unaddressed.setRequest(new WriteSingleRegisterRequest(1, new SimpleRegister(1)));
    Map<String, ThrowingCallable> mistakes =
        Map.of(
            "0 to 65535, not 400001", () -> read(400_001),
            "0 to 65534, not 65535",
                () -> master.writeMultipleRegisters(3, 65_535, registers(1, 2)),
            "not -1", () -> master.writeCoil(3, -1, true),
            "1 to 125, not 126", () -> master.readInputRegisters(3, 0, 126),
            "1 to 2000, not 0", () -> master.readInputDiscretes(3, 0, 0),
            "1 to 255, not 259", () -> master.readCoils(259, 0, 1),
            "every device", unaddressed::execute,
            "function 65", () -> execute(new IllegalFunctionRequest(65)),
            "60000, not -5", () -> master.setTimeout(-5),
            "8 data bits",
                () -> BusMaster.on(bus, new LineFormat(9_600, 7, LineFormat.Parity.ODD, 1)));

    mistakes.forEach(
        (words, call) ->
            assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words));
    assertThat(requests()).isEmpty();
  }

  @Test
  void aFailedTransactionKeepsNoEarlierResponse() throws ModbusException {
    ReadMultipleRegistersRequest request = new ReadMultipleRegistersRequest(0, 1);
    request.setUnitID(3);
    ModbusTransaction transaction = master.getTransport().createTransaction();
    transaction.setRequest(request);
    transaction.execute();
    assertThat(transaction.getResponse()).isNotNull();

    line.inject(Fault.lostReply());

    assertFails(NoReplyException.class, transaction::execute);
    assertThat(transaction.getResponse()).isNull();
    assertThatThrownBy(() -> master.getTransport().writeRequest(request))
        .isInstanceOf(ModbusIOException.class)
        .hasMessageContaining("createTransaction");
  }

  @Test
  void disconnectingLeavesTheBusToOthers() throws ModbusException {
    master.disconnect();

    assertThat(master.isConnected()).isFalse();
    assertThatThrownBy(() -> read(0)).hasMessageContaining("not connected");
    assertThat(BusMaster.on(bus, Drive.FORMAT).readInputRegisters(3, 0, 1)[0].getValue())
        .isEqualTo(2_000);
    master.connect();
    assertThat(read(0)).isEqualTo(1_000);
    bus.close();
    assertFails(PortException.class, () -> read(0)).hasMessageContaining("closed");
  }
}
