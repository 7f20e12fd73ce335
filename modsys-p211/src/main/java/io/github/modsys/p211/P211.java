package io.github.modsys.p211;

import static io.github.modsys.p211.P211Registers.COUNT;
import static io.github.modsys.p211.P211Registers.INHIBIT;
import static io.github.modsys.p211.P211Registers.INPUT_A;
import static io.github.modsys.p211.P211Registers.INPUT_B;
import static io.github.modsys.p211.P211Registers.KEY_R;
import static io.github.modsys.p211.P211Registers.PRESET_1;
import static io.github.modsys.p211.P211Registers.PRESET_2;
import static io.github.modsys.p211.P211Registers.RELAY_1;
import static io.github.modsys.p211.P211Registers.RELAY_2;
import static io.github.modsys.p211.P211Registers.RESET_INPUT;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Identity;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Pollable;
import io.github.modsys.Reading;
import io.github.modsys.Receipt;
import io.github.modsys.Register;
import io.github.modsys.RegisterValues;
import io.github.modsys.ResetResult;
import io.github.modsys.WritableRegister;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.RegisterView;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A P211 counter. Values are the display's digits without the decimal point, which the device does
 * not send; see {@link #withDecimals}. Thread-safe.
 *
 * <p>Before its first exchange the driver asks for the identity, and refuses another model. A value
 * out of range is an {@link IllegalArgumentException}, with nothing sent; any failure of the device
 * or the line is a {@link io.github.modsys.ModSysException}.
 */
public final class P211 implements Pollable<P211Status<Integer>> {
  private static final int REFERENCE = 0x0037;
  private static final List<Register<P211, Boolean>> FLAGS =
      List.of(RELAY_1, RELAY_2, INPUT_A, INPUT_B, INHIBIT, RESET_INPUT);
  private static final List<Register<P211, ?>> STATUS =
      List.of(COUNT, RELAY_1, RELAY_2, INPUT_A, INPUT_B, INHIBIT, RESET_INPUT, KEY_R);
  private static final List<Register<P211, ?>> SNAPSHOT =
      Stream.concat(STATUS.stream(), Stream.of(PRESET_1, PRESET_2)).toList();

  private final ModSystemsDevice device;
  private final int digits;
  private final Duration keyHold;

  private P211(ModSystemsDevice device, int digits, Duration keyHold) {
    this.device = device;
    this.digits = digits;
    this.keyHold = keyHold;
  }

  /** Returns the six-digit counter at an address, 1 to 255, at 9600 baud. Sends nothing. */
  public static P211 on(Bus bus, int address) {
    return builder(bus, address).build();
  }

  /** Begins a counter with another speed, four digits, or a difference from its manual. */
  public static Builder builder(Bus bus, int address) {
    return new Builder(bus, address);
  }

  /** Asks the device what it is. */
  public Identity identity() {
    return device.identity();
  }

  /** Reads the count. */
  public int count() {
    return read(COUNT);
  }

  /** Reads preset 1. */
  public int preset1() {
    return read(PRESET_1);
  }

  /** Reads preset 2. */
  public int preset2() {
    return read(PRESET_2);
  }

  /** Reads both presets in one exchange. */
  public P211Presets<Integer> presets() {
    return presets(read(List.of(PRESET_1, PRESET_2)));
  }

  /** Reads the count, the inputs and the relays in one exchange, so that they belong together. */
  public P211Status<Integer> status() {
    return status(device.read(STATUS, "read status"));
  }

  /** Reads the status and then the presets, in one call. */
  public P211Snapshot<Integer> snapshot() {
    RegisterValues values = device.read(SNAPSHOT, "read snapshot");
    return new P211Snapshot<>(status(values), presets(values));
  }

  /**
   * Returns the snapshot in a reading of all points of {@link #asDevice}, such as a poller gives.
   *
   * @throws io.github.modsys.ModSysException the reading's failure, if it has one
   */
  public P211Snapshot<Integer> snapshotIn(Reading reading) {
    return new P211Snapshot<>(
        statusIn(reading),
        new P211Presets<>(digitsIn(reading, PRESET_1), digitsIn(reading, PRESET_2)));
  }

  /**
   * Writes preset 1 and reads it back. A preset below the count can fire the relay. A counter that
   * counts down ({@code incr=0}) loads the new preset only at its next reset.
   *
   * @throws io.github.modsys.DeviceRefusedException if the device then holds another value, as it
   *     may while its panel shows anything but the count
   */
  public void setPreset1(int value) {
    write(PRESET_1, value);
  }

  /** Writes preset 2 and reads it back. The warnings of {@link #setPreset1} apply. */
  public void setPreset2(int value) {
    write(PRESET_2, value);
  }

  /** Writes both presets in one exchange and reads them back, as {@link #setPreset1} does. */
  public void setPresets(int preset1, int preset2) {
    device.write(List.of(checked(PRESET_1, preset1), checked(PRESET_2, preset2)));
  }

  /**
   * Presses and releases key R, once. The key may leave the count alone with {@code dS r=1}, and
   * with {@code rtot=1} while the totaliser is on screen, so see whether the result is confirmed.
   * Pulses that arrive while the key is held may be lost.
   *
   * <p><b>Never let a reset start a machine.</b> The press switches the relays at once. If the line
   * or this process then fails before the release, the key stays held and nothing is counted. No
   * preset is reached, so <b>nothing stops the machine</b>. Reset only while the feed cannot run. A
   * counter is no safety device: the machine needs a limit of its own.
   *
   * @throws io.github.modsys.OutcomeUnknownException if anything fails once the press has been sent
   */
  public ResetResult<Integer> reset() {
    return device.reset(KEY_R, keyHold, COUNT);
  }

  /**
   * Releases key R if its bit is set, as it stays when a process ends or the line fails in the
   * middle of a {@link #reset}. See {@link P211Status#keyHeld}.
   */
  public void releaseKey() {
    device.releaseKey(KEY_R);
  }

  /**
   * Sends the command to restart, which acts as a power cycle and is never confirmed. The next call
   * waits until the device has started.
   */
  public void restart() {
    device.restart();
  }

  /** Reads one of {@link P211Registers}. */
  public <T> T read(Register<P211, T> register) {
    return device.read(register);
  }

  /** Reads several of {@link P211Registers} in the least time on the wire. */
  public RegisterValues read(List<? extends Register<P211, ?>> registers) {
    return device.read(registers);
  }

  /** Writes one of {@link P211Registers} and reads it back. */
  public <T> void write(WritableRegister<P211, T> register, T value) {
    device.write(List.of(checked(register, value)));
  }

  /**
   * Returns this counter in decimals. State what its parameter {@code ndec} says, since that cannot
   * be read.
   *
   * @param decimals 0 to 5, or to 3 on a four-digit model
   */
  public DecimalP211 withDecimals(int decimals) {
    return new DecimalP211(this, Ranges.check("decimals", decimals, 0, digits - 1));
  }

  /** Returns this counter as a {@link Device}, for a {@link io.github.modsys.Poller}. */
  @Override
  public Device asDevice() {
    return asDevice(0);
  }

  @Override
  public P211Status<Integer> statusIn(Reading reading) {
    return status(digitsIn(reading, COUNT), flag -> reading.flag(flag.name()))
        .with(KEY_R, reading.warnings().contains(P211Status.KEY_HELD));
  }

  @Override
  public String toString() {
    return device.toString();
  }

  Device asDevice(int decimals) {
    Point count =
        Point.number(COUNT.name(), Point.Role.MAIN, Integer.MIN_VALUE, Integer.MAX_VALUE)
            .withDecimals(decimals);
    return new RegisterView(device, "p211")
        .number(count, COUNT)
        .setting(preset(PRESET_1, decimals), PRESET_1)
        .setting(preset(PRESET_2, decimals), PRESET_2)
        .flag(Point.Role.OUTPUT, RELAY_1)
        .flag(Point.Role.OUTPUT, RELAY_2)
        .flag(Point.Role.INPUT, INPUT_A)
        .flag(Point.Role.INPUT, INPUT_B)
        .flag(Point.Role.INPUT, INHIBIT)
        .flag(Point.Role.INPUT, RESET_INPUT)
        .warning(KEY_R, P211Status.KEY_HELD)
        .action("reset", () -> receipt(reset().map(count::fromDigits)))
        .action(
            "releaseKey",
            () -> {
              releaseKey();
              return Receipt.confirmed("key R released");
            })
        .effect(
            "reset",
            "Presses key R, which erases the count and turns the relays off. That can start the"
                + " machine. If the line fails during the press, the key stays held, nothing is"
                + " counted, and no preset stops the machine. A counter is no safety device: the"
                + " machine needs a limit of its own.")
        .effect(
            "releaseKey", "Lets go of key R, so that the counter counts again. It erases nothing.")
        .build();
  }

  /** Writes presets together, which messages show with these decimals. */
  void write(int decimals, WritableRegister.Assignment... presets) {
    device.write(Stream.of(presets).map(each -> each.shownWithDecimals(decimals)).toList());
  }

  Point preset(WritableRegister<P211, ?> register, int decimals) {
    long divisor = digits == 4 ? 100 : 1; // The four-digit model has two digits fewer.
    return Point.number(
            register.name(), Point.Role.PRESET, register.min() / divisor, register.max() / divisor)
        .withDecimals(decimals);
  }

  private static int digitsIn(Reading reading, Register<P211, Integer> register) {
    return reading.number(register.name()).unscaledValue().intValueExact();
  }

  private static P211Presets<Integer> presets(RegisterValues values) {
    return new P211Presets<>(values.get(PRESET_1), values.get(PRESET_2));
  }

  private static P211Status<Integer> status(RegisterValues values) {
    return status(values.get(COUNT), values::get).with(KEY_R, values.get(KEY_R));
  }

  private static P211Status<Integer> status(int count, Predicate<Register<P211, Boolean>> isOn) {
    P211Status<Integer> status = P211Status.of(count);
    for (Register<P211, Boolean> flag : FLAGS) {
      status = status.with(flag, isOn.test(flag));
    }
    return status;
  }

  private static Receipt receipt(ResetResult<BigDecimal> result) {
    String done = "key R pressed: " + result;
    return (result.isConfirmed() ? Receipt.confirmed(done) : Receipt.sent(done))
        .with(result.warnings());
  }

  private <T> WritableRegister.Assignment checked(WritableRegister<P211, T> register, T value) {
    if (register == PRESET_1 || register == PRESET_2) {
      preset(register, 0).toDigits(BigDecimal.valueOf((Integer) value));
    }
    return register.to(value);
  }

  /** The settings of a counter that cannot be read from the device. */
  public static final class Builder {
    private final Bus bus;
    private final int address;
    private int baud = 9600;
    private int digits = 6;
    private LineFormat.Parity parity = LineFormat.Parity.ODD;
    private boolean checkModel = true;
    private boolean maskWrite = true;
    private Duration keyHold = Duration.ofMillis(50);

    private Builder(Bus bus, int address) {
      this.bus = bus;
      this.address = address;
    }

    /** Sets the speed, which must match its parameter 20: 1200, 2400, 4800 or the default 9600. */
    public Builder baud(int baud) {
      if (!List.of(1200, 2400, 4800, 9600).contains(baud)) {
        throw new IllegalArgumentException("baud must be 1200, 2400, 4800 or 9600, not " + baud);
      }
      this.baud = baud;
      return this;
    }

    /** Sets the number of digits, which limits the presets: 4 or the default 6. */
    public Builder digits(int digits) {
      if (digits != 4 && digits != 6) {
        throw new IllegalArgumentException("digits must be 4 or 6, not " + digits);
      }
      this.digits = digits;
      return this;
    }

    /** Sets the parity, for a unit that does not use its manual's odd. */
    public Builder parity(LineFormat.Parity parity) {
      this.parity = Objects.requireNonNull(parity, "parity");
      return this;
    }

    /** With {@code false}, writes key R's bit with function 0x10, for a unit that lacks 0x16. */
    public Builder maskWrite(boolean available) {
      this.maskWrite = available;
      return this;
    }

    /**
     * With {@code false}, never asks for the identity unless {@link P211#identity} is called: for a
     * unit with another reference or none, or a gateway that does not forward that request.
     */
    public Builder checkModel(boolean check) {
      this.checkModel = check;
      return this;
    }

    /**
     * Sets how long {@link P211#reset} waits between press and release: up to 1 s, by default 50
     * ms. The manual does not say how long the device needs.
     */
    public Builder keyHold(Duration hold) {
      keyHold = Ranges.check("the time to hold key R", hold, Duration.ZERO, Duration.ofSeconds(1));
      return this;
    }

    /** Returns the counter. Sends nothing. */
    public P211 build() {
      ModSystemsDevice.Builder device =
          ModSystemsDevice.builder(bus, address, LineFormat.of(baud, parity))
              .model("p211")
              .onlyReference(REFERENCE)
              .checkModel(checkModel)
              .maskWrite(maskWrite)
              .harmlessToRead(RESET_INPUT);
      return new P211(device.build(), digits, keyHold);
    }
  }
}
