package io.github.modsys.c113;

import static io.github.modsys.c113.C113Registers.INHIBIT;
import static io.github.modsys.c113.C113Registers.INPUT_A;
import static io.github.modsys.c113.C113Registers.INPUT_B;
import static io.github.modsys.c113.C113Registers.PRESET;
import static io.github.modsys.c113.C113Registers.RELAY;
import static io.github.modsys.c113.C113Registers.RESET_INPUT;
import static io.github.modsys.c113.C113Registers.VALUE;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Identity;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Register;
import io.github.modsys.RegisterValues;
import io.github.modsys.WritableRegister;
import io.github.modsys.spi.RegisterView;
import java.util.List;

/**
 * A C113 tachometer. Values are the display's digits without the decimal point, which never travels
 * on the wire; see {@link #withDecimals}. Thread-safe.
 *
 * <p>Before its first exchange the driver asks for the identity, and refuses another model. A value
 * out of range is an {@link IllegalArgumentException}, with nothing sent; any failure of the device
 * or the line is a {@link io.github.modsys.ModSysException}.
 */
public final class C113 {
  private static final int REFERENCE = 0xC113;
  private static final LineFormat FORMAT = LineFormat.of(9600, LineFormat.Parity.EVEN);
  private static final List<Register<C113, ?>> STATUS =
      List.of(RELAY, INHIBIT, INPUT_B, INPUT_A, RESET_INPUT, VALUE, PRESET);

  private final ModSystemsDevice device;

  private C113(ModSystemsDevice device) {
    this.device = device;
  }

  /** Returns the tachometer at an address, 1 to 255. Sends nothing. */
  public static C113 on(Bus bus, int address) {
    return builder(bus, address).build();
  }

  /** Begins a tachometer without the model check. */
  public static Builder builder(Bus bus, int address) {
    return new Builder(bus, address);
  }

  /** Asks the device what it is. */
  public Identity identity() {
    return device.identity();
  }

  /** Reads the measured value. */
  public int value() {
    return read(VALUE);
  }

  /** Reads the preset. */
  public int preset() {
    return read(PRESET);
  }

  /** Reads the relay and inputs, and then the value and preset, in one turn of the bus. */
  public C113Status<Integer> status() {
    RegisterValues values = read(STATUS);
    return new C113Status<>(values.get(VALUE), values.get(PRESET), values);
  }

  /**
   * Writes the preset, 0 to 999999, and reads it back. It can switch the relay at once.
   *
   * @throws io.github.modsys.DeviceRefusedException if the device then holds another value
   */
  public void setPreset(int value) {
    write(PRESET, value);
  }

  /**
   * Sends the order to restart, which acts as a power cycle and is never confirmed. The next call
   * waits out the start-up.
   */
  public void restart() {
    device.restart();
  }

  /** Reads one of {@link C113Registers}. */
  public <T> T read(Register<C113, T> register) {
    return device.read(register);
  }

  /** Reads several of {@link C113Registers} in the least time on the wire. */
  public RegisterValues read(List<? extends Register<C113, ?>> registers) {
    return device.read(registers);
  }

  /** Writes one of {@link C113Registers} and reads it back. */
  public <T> void write(WritableRegister<C113, T> register, T value) {
    device.write(register, value);
  }

  /** Returns this tachometer with the 0 to 5 decimals that its display shows. */
  public DecimalC113 withDecimals(int decimals) {
    if (decimals < 0 || decimals > 5) {
      throw new IllegalArgumentException("decimals must be from 0 to 5, not " + decimals);
    }
    return new DecimalC113(this, decimals);
  }

  /** Returns the uniform view, for a {@link io.github.modsys.Poller}. */
  public Device asDevice() {
    return asDevice(0);
  }

  @Override
  public String toString() {
    return device.toString();
  }

  Device asDevice(int decimals) {
    Point value = Point.number(VALUE.name(), Point.Role.MAIN, PRESET.min(), PRESET.max());
    return new RegisterView(device, "c113")
        .number(value.withDecimals(decimals), VALUE)
        .setting(presetPoint(decimals), PRESET)
        .flag(Point.Role.OUTPUT, RELAY)
        .flag(Point.Role.INPUT, INPUT_A)
        .flag(Point.Role.INPUT, INPUT_B)
        .flag(Point.Role.INPUT, INHIBIT)
        .flag(Point.Role.INPUT, RESET_INPUT)
        .build();
  }

  static Point presetPoint(int decimals) {
    return Point.number(PRESET.name(), Point.Role.PRESET, PRESET.min(), PRESET.max())
        .withDecimals(decimals);
  }

  /** The settings of a tachometer's driver. */
  public static final class Builder {
    private final Bus bus;
    private final int address;
    private boolean checkModel = true;

    private Builder(Bus bus, int address) {
      this.bus = bus;
      this.address = address;
    }

    /** With {@code false}, accepts any identity: for a compatible device with another reference. */
    public Builder checkModel(boolean check) {
      this.checkModel = check;
      return this;
    }

    /** Returns the tachometer. Sends nothing. */
    public C113 build() {
      ModSystemsDevice.Builder device =
          ModSystemsDevice.builder(bus, address, FORMAT).model("c113").harmlessToRead(RELAY);
      return new C113((checkModel ? device.onlyReference(REFERENCE) : device).build());
    }
  }
}
