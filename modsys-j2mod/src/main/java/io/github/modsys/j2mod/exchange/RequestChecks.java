package io.github.modsys.j2mod.exchange;

import com.ghgande.j2mod.modbus.msg.MaskWriteRegisterRequest;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ReadCoilsRequest;
import com.ghgande.j2mod.modbus.msg.ReadFIFOQueueRequest;
import com.ghgande.j2mod.modbus.msg.ReadFileRecordRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputDiscretesRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadWriteMultipleRequest;
import com.ghgande.j2mod.modbus.msg.WriteCoilRequest;
import com.ghgande.j2mod.modbus.msg.WriteFileRecordRequest;
import com.ghgande.j2mod.modbus.msg.WriteMultipleCoilsRequest;
import com.ghgande.j2mod.modbus.msg.WriteMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterRequest;
import io.github.modsys.LineFormat;
import io.github.modsys.spi.Ranges;
import java.time.Duration;

/** Refuses what Modbus RTU cannot carry. Unchecked, j2mod would send address 400001 as 6785. */
public final class RequestChecks {
  private static final int LAST_ADDRESS = 0xFFFF;

  private RequestChecks() {}

  static void check(ModbusRequest request) {
    if (request.getUnitID() == 0) {
      throw new IllegalArgumentException(
          "unit 0 would reach every device on the line: give the request a unit from 1 to 255");
    }
    Ranges.check("the unit", request.getUnitID(), 1, 255);
    if (request instanceof ReadCoilsRequest read) {
      span(read.getReference(), read.getBitCount(), 2_000);
    } else if (request instanceof ReadInputDiscretesRequest read) {
      span(read.getReference(), read.getBitCount(), 2_000);
    } else if (request instanceof ReadMultipleRegistersRequest read) {
      span(read.getReference(), read.getWordCount(), 125);
    } else if (request instanceof ReadInputRegistersRequest read) {
      span(read.getReference(), read.getWordCount(), 125);
    } else if (request instanceof ReadFIFOQueueRequest read) {
      span(read.getReference(), 1, 1);
    } else if (request instanceof ReadFileRecordRequest read) {
      for (int i = 0; i < read.getRequestCount(); i++) {
        var record = read.getRecord(i);
        file(record.getFileNumber(), record.getRecordNumber(), record.getWordCount());
      }
    } else {
      checkWrite(request);
    }
  }

  public static void checkFormat(LineFormat format) {
    if (format.dataBits() != 8) {
      throw new IllegalArgumentException("Modbus RTU needs 8 data bits, so not " + format);
    }
  }

  public static Duration checkQuietTime(Duration time) {
    return Ranges.check("the quiet time", time, Duration.ZERO, Duration.ofMinutes(1));
  }

  private static void checkWrite(ModbusRequest request) {
    if (request instanceof WriteCoilRequest write) {
      span(write.getReference(), 1, 1);
    } else if (request instanceof WriteSingleRegisterRequest write) {
      span(write.getReference(), 1, 1);
    } else if (request instanceof MaskWriteRegisterRequest write) {
      span(write.getReference(), 1, 1);
    } else if (request instanceof WriteMultipleCoilsRequest write) {
      span(write.getReference(), write.getBitCount(), 1_968);
    } else if (request instanceof WriteMultipleRegistersRequest write) {
      span(write.getReference(), write.getWordCount(), 123);
    } else if (request instanceof ReadWriteMultipleRequest both) {
      span(both.getReadReference(), both.getReadWordCount(), 125);
      span(both.getWriteReference(), both.getWriteWordCount(), 121);
    } else if (request instanceof WriteFileRecordRequest write) {
      for (int i = 0; i < write.getRequestCount(); i++) {
        var record = write.getRecord(i);
        file(record.getFileNumber(), record.getRecordNumber(), record.getWordCount());
      }
    }
  }

  private static void span(int address, int count, int most) {
    Ranges.check("the count", count, 1, most);
    Ranges.check("the address, as it goes on the wire,", address, 0, LAST_ADDRESS + 1 - count);
  }

  private static void file(int file, int record, int count) {
    Ranges.check("the file", file, 0, LAST_ADDRESS);
    span(record, count, 124);
  }
}
