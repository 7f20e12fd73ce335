package io.github.modsys.tests.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.facade.ModbusSerialMaster;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.slave.ModbusSlave;
import com.ghgande.j2mod.modbus.slave.ModbusSlaveFactory;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import io.github.modsys.Bus;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.WritableRegister;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.ServedLine;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

/** j2mod's own serial code, which shares nothing with ours, stands at the far end of a pty. */
@EnabledIf("io.github.modsys.emulators.ServedLine#systemHasPtys")
class J2modWitnessTest {
  private static final LineFormat FORMAT = LineFormat.of(9_600, LineFormat.Parity.NONE);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  @Test
  void j2modAsMasterReadsAndWritesTheEmulatedP211() throws Exception {
    P211Emulator fake = new P211Emulator(240);
    fake.setPreset1(999_999);
    fake.setCount(123_456); // 0x0001E240
    try (Bench bench = Bench.realTime(1);
        ServedLine served = bench.line(fake).servePty()) {
      ModbusSerialMaster master =
          new ModbusSerialMaster(rtu(served.port()), (int) PATIENCE.toMillis());
      master.connect();
      try {
        assertThat(master.readMultipleRegisters(240, 0x7E4, 2))
            .extracting(Register::getValue)
            .containsExactly(0xE240, 0x0001);

        Register[] presets = {
          new SimpleRegister(0xFBF1), new SimpleRegister(0x0009), // 654,321
          new SimpleRegister(0xFFFE), new SimpleRegister(0xFFFF) // -2
        };
        assertThat(master.writeMultipleRegisters(240, 0xBB8, presets)).isEqualTo(4);
        assertThat(fake.preset1()).isEqualTo(654_321);
        assertThat(fake.preset2()).isEqualTo(-2);

        assertThat(master.maskWriteRegister(240, 0x7E8, 0xFFFE, 0x0001)).isTrue();
        assertThat(fake.isKeyRHeld()).isTrue();
        assertThat(master.maskWriteRegister(240, 0x7E8, 0xFFFE, 0x0000)).isTrue();
        assertThat(fake.isKeyRHeld()).isFalse();
        assertThat(fake.count()).isZero();
      } finally {
        master.disconnect();
      }
    }
  }

  @Test
  void theBusReadsAndWritesAJ2modSlave() throws Exception {
    SimpleProcessImage image = new SimpleProcessImage();
    for (int value : new int[] {0xE240, 0x0001, 0, 0, 0x0012}) {
      image.addRegister(new SimpleRegister(value));
    }
    CableEnd near = new CableEnd();
    try (Bench bench = Bench.realTime(1);
        ServedLine ours = bench.line(near).servePty();
        ServedLine theirs = bench.line(near.far).servePty();
        Bus bus = Bus.builder(ours.port()).timeout(PATIENCE).open()) {
      ModbusSlave slave = ModbusSlaveFactory.createSerialSlave(rtu(theirs.port()));
      slave.addProcessImage(17, image);
      slave.open();
      try {
        ModSystemsDevice device = ModSystemsDevice.on(bus, 17, FORMAT);

        assertThat(device.read(0, 4)).containsExactly(0x40, 0xE2, 0x01, 0x00);

        device.write(WritableRegister.int32("setpoint", 2, -999_999, 999_999), -654_321);
        assertThat(image.getRegisterRange(2, 2))
            .extracting(Register::getValue)
            .containsExactly(0x040F, 0xFFF6);

        device.maskWrite(4, 0x00F2, 0x0025);
        assertThat(image.getRegister(4).getValue()).isEqualTo(0x0017);

        assertThatThrownBy(() -> device.read(100, 2)).isInstanceOf(DeviceRefusedException.class);
      } finally {
        slave.close();
      }
    }
  }

  private static SerialParameters rtu(String port) {
    SerialParameters parameters = new SerialParameters();
    parameters.setPortName(port);
    parameters.setBaudRate(FORMAT.baud());
    parameters.setEncoding(Modbus.SERIAL_ENCODING_RTU);
    return parameters;
  }

  /** One end of a null-modem cable between two served lines. It knows no protocol. */
  private static final class CableEnd extends Emulator {
    private final CableEnd far;

    CableEnd() {
      far = new CableEnd(this);
    }

    private CableEnd(CableEnd far) {
      this.far = far;
    }

    @Override
    public String name() {
      return "cable";
    }

    @Override
    public LineFormat format() {
      return FORMAT;
    }

    @Override
    protected void receive(byte[] frame) {
      far.transmit(0, frame);
    }
  }
}
