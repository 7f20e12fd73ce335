package io.github.modsys.c113;

import static io.github.modsys.c113.C113Registers.INHIBIT;
import static io.github.modsys.c113.C113Registers.INPUT_A;
import static io.github.modsys.c113.C113Registers.INPUT_B;
import static io.github.modsys.c113.C113Registers.PRESET;
import static io.github.modsys.c113.C113Registers.RELAY;
import static io.github.modsys.c113.C113Registers.RESET_INPUT;
import static io.github.modsys.c113.C113Registers.VALUE;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Identity;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Pollable;
import io.github.modsys.Reading;
import io.github.modsys.Register;
import io.github.modsys.RegisterValues;
import io.github.modsys.WritableRegister;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.RegisterView;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * A C113 tachometer. Values are the display's digits without the decimal point, which the device
 * does not send; see {@link #withDecimals}. Thread-safe.
 *
 * <p>Before its first exchange the driver asks for the identity, and refuses another model. A value
 * out of range is an {@link IllegalArgumentException}, with nothing sent; any failure of the device
 * or the line is a {@link io.github.modsys.ModSysException}.
 */
public final class C113 implements Pollable<C113Status<Integer>> {
  private static final int REFERENCE = 0xC113;
  private static final int LARGEST = 999_999;
  private static final List<Register<C113, Boolean>> FLAGS =
      List.of(RELAY, INPUT_A, INPUT_B, INHIBIT, RESET_INPUT);
  private static final List<Register<C113, ?>> STATUS =
      List.of(VALUE, PRESET, RELAY, INHIBIT, INPUT_B, INPUT_A, RESET_INPUT);

  private final ModSystemsDevice device;
  private final boolean signed;

  private C113(ModSystemsDevice device, boolean signed) {
    this.signed = signed;
    this.device = device;
  }

  /** Returns the tachometer at an address, 1 to 255. Sends nothing. */
  public static C113 on(Bus bus, int address) {
    return builder(bus, address).build();
  }

  /** Begins a tachometer that differs from its manual. */
  public static Builder builder(Bus bus, int address) {
    return new Builder(bus, address);
  }

  /** Asks the device what it is. */
  public Identity identity() {
    return device.identity();
  }

  /**
   * Reads the measured value.
   *
   * @throws BadReplyException if it has more than six digits: see {@link Builder#signed}
   */
  public int value() {
    return read(VALUE);
  }

  /** Reads the preset. */
  public int preset() {
    return read(PRESET);
  }

  /** Reads the relay and inputs, and then the value and preset, in one turn of the bus. */
  public C113Status<Integer> status() {
    RegisterValues values = device.read(STATUS, "read status");
    return status(values.get(VALUE), values.get(PRESET), values::get);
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
   * Sends the command to restart, which acts as a power cycle and is never confirmed. The next call
   * waits until the device has started.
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
    return new DecimalC113(this, Ranges.check("decimals", decimals, 0, 5));
  }

  /** Returns this tachometer as a {@link Device}, for a {@link io.github.modsys.Poller}. */
  @Override
  public Device asDevice() {
    return asDevice(0);
  }

  @Override
  public C113Status<Integer> statusIn(Reading reading) {
    return status(
        digits(reading, VALUE), digits(reading, PRESET), flag -> reading.flag(flag.name()));
  }

  @Override
  public String toString() {
    return device.toString();
  }

  Device asDevice(int decimals) {
    Point value = Point.number(VALUE.name(), Point.Role.MAIN, signed ? -LARGEST : 0, LARGEST);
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

  /** Writes the preset, which messages show with these decimals. */
  void setPreset(int value, int decimals) {
    device.write(List.of(PRESET.to(value).shownWithDecimals(decimals)));
  }

  private static int digits(Reading reading, Register<C113, ?> register) {
    return reading.number(register.name()).unscaledValue().intValueExact();
  }

  private static C113Status<Integer> status(
      int value, int preset, Predicate<Register<C113, Boolean>> isOn) {
    C113Status<Integer> status = C113Status.of(value, preset);
    for (Register<C113, Boolean> flag : FLAGS) {
      status = status.with(flag, isOn.test(flag));
    }
    return status;
  }

  static Point presetPoint(int decimals) {
    return Point.number(PRESET.name(), Point.Role.PRESET, PRESET.min(), PRESET.max())
        .withDecimals(decimals);
  }

  /** The settings of a tachometer's driver. */
  public static final class Builder {
    private final Bus bus;
    private final int address;
    private int baud = 9600;
    private LineFormat.Parity parity = LineFormat.Parity.EVEN;
    private boolean checkModel = true;
    private boolean signed;

    private Builder(Bus bus, int address) {
      this.bus = bus;
      this.address = address;
    }

    /** Sets the speed, for a unit that does not use its manual's 9600 baud. */
    public Builder baud(int baud) {
      this.baud = LineFormat.of(baud, parity).baud();
      return this;
    }

    /** Sets the parity, for a unit that does not use its manual's even. */
    public Builder parity(LineFormat.Parity parity) {
      this.parity = Objects.requireNonNull(parity, "parity");
      return this;
    }

    /**
     * With {@code true}, reads numbers in two's complement, for a unit that can show negative ones.
     */
    public Builder signed(boolean signed) {
      this.signed = signed;
      return this;
    }

    /**
     * With {@code false}, never asks for the identity unless {@link C113#identity} is called: for a
     * unit with another reference or none, or a gateway that does not forward that request.
     */
    public Builder checkModel(boolean check) {
      this.checkModel = check;
      return this;
    }

    /** Returns the tachometer. Sends nothing. */
    public C113 build() {
      String name = "c113@" + address + " on " + bus.name();
      boolean withSign = signed;
      ModSystemsDevice.Builder device =
          ModSystemsDevice.builder(bus, address, LineFormat.of(baud, parity))
              .model("c113")
              .onlyReference(REFERENCE)
              .checkModel(checkModel)
              // A fence without identity reads ten bytes, which the manual allows only at VALUE.
              .harmlessToRead(checkModel ? RELAY : VALUE);
      for (Register<C113, Integer> number : List.of(VALUE, PRESET)) {
        device.interpret(
            number, raw -> sixDigits(name + " gave a " + number.name(), raw, withSign));
      }
      return new C113(device.build(), signed);
    }

    private static int sixDigits(String what, int raw, boolean signed) {
      int negative = raw << 8 >> 8;
      int value = signed ? negative : raw;
      if (Math.abs(value) <= LARGEST) {
        return value;
      }
      String advice =
          Math.abs(negative) <= LARGEST
              ? "If its display shows a negative number, use `"
                  + DeviceSpec.inCallersForm("signed(true)", "signed=true")
                  + "`."
              : "Compare it with the display; `modsys check` helps.";
      throw new BadReplyException(
          String.format(
              Locale.ROOT,
              "%s that does not fit its six digits (the bytes are %02X %02X %02X). %s",
              what,
              raw >> 16,
              raw >> 8 & 0xFF,
              raw & 0xFF,
              advice));
    }
  }
}
