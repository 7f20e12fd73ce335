package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.modsystems.Memory;
import io.github.modsys.emulators.p211.Unit;
import io.github.modsys.emulators.spi.Circuit;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.Objects;

/**
 * A P211 counter that counts, switches its relays and answers on its line. It is safe from any
 * thread.
 *
 * <pre>{@code
 * P211Emulator fake = new P211Emulator(240);
 * Bus bus = Bus.over(bench.line(fake));
 * fake.inputA().pulse(5_000, 1_000.0);
 * }</pre>
 *
 * <p>Counts and presets are in the display's digits, without the decimal point. The getters and
 * setters reach the device's state directly, also without power or before it is on a bench.
 */
public final class P211Emulator extends ModSystemsEmulator {
  /** The errors that a P211 can show when it starts. It neither counts nor answers meanwhile. */
  public enum Alarm {
    /** Err.100: count and presets are lost. Key S sets them as new, and the device runs. */
    MEMORY,
    /** Err.101: the device stays in configuration mode until a configuration is saved. */
    CONFIGURATION,
    /** Err.102: the device does nothing until it is restarted. */
    INTERNAL
  }

  /** What key R's bit does once the master has set it. The manual does not say. */
  public enum ResetBit {
    /** It holds the key down until the master clears it. This is the default. */
    STAYS_SET,
    /** It is one short press, and reads 0 again at once. */
    CLEARS_ITSELF
  }

  private static final long LARGEST_COUNT = 1_000_000_000_000L;

  private final Unit unit;
  private final Circuit circuit;
  private final P211Panel panel;

  /** Creates a device with the factory's settings at this address, powered and ready. */
  public P211Emulator(int address) {
    this(P211Config.factory().with(P211Parameter.ADDRESS, address));
  }

  /**
   * Creates a device that is powered and ready, with presets of 1000 and its count where a reset
   * puts it.
   */
  public P211Emulator(P211Config config) {
    super("p211", 240, LineFormat.of(9600, LineFormat.Parity.ODD), 0x0037);
    unit = new Unit(timeline(), config);
    circuit = unit.circuit;
    panel = new P211Panel(timeline(), circuit, unit.panel);
  }

  /** Returns counting input A. */
  public Input inputA() {
    return unit.inputs.a;
  }

  /** Returns input B, whose use depends on {@link P211Parameter#COUNTING_MODE}. */
  public Input inputB() {
    return unit.inputs.b;
  }

  /** Returns the RESET input. It acts after the time of {@link P211Parameter#CONTROL_FILTER}. */
  public Input resetInput() {
    return unit.inputs.reset;
  }

  /** Returns the INCAP input, which stops the counting. It is filtered as RESET is. */
  public Input inhibitInput() {
    return unit.inputs.inhibit;
  }

  /** Returns the normally open contact of relay 1. */
  public Signal relay1() {
    return unit.relay1.signal();
  }

  /** Returns the normally open contact of relay 2. */
  public Signal relay2() {
    return unit.relay2.signal();
  }

  /** Returns the keys, the display and the lamps. */
  public P211Panel panel() {
    return panel;
  }

  /** Returns the count. The register holds its low 32 bits, and the display stops at its limits. */
  public long count() {
    return circuit.call(unit.counter::count);
  }

  /**
   * Moves the count to the whole pulse that is nearest to a value. The outputs react as they do to
   * a counted pulse. The totaliser does not gain any pulses.
   *
   * @param count up to 10^12 either way
   */
  public void setCount(long count) {
    Ranges.check("the count", count, -LARGEST_COUNT, LARGEST_COUNT);
    circuit.run(() -> unit.counter.setCount(count));
  }

  /** Returns the totaliser: cycles, or pulses after {@link P211Parameter#TOTALISER_DIVIDER}. */
  public long totaliser() {
    return circuit.call(unit.counter::totaliser);
  }

  /** Sets what {@link #totaliser} returns, up to 10^12 either way. */
  public void setTotaliser(long total) {
    Ranges.check("the totaliser", total, -LARGEST_COUNT, LARGEST_COUNT);
    circuit.run(() -> unit.counter.setTotaliser(total));
  }

  /**
   * Lets the master read {@link #totaliser} as four bytes at an address. Every other address that
   * the manual does not list then reads as 0, and is not refused. No manual gives the real address.
   *
   * @throws IllegalArgumentException if those bytes overlap a value of the manual
   */
  public void showTotaliserAt(int address) {
    Ranges.check("the totaliser's address", address, 0, 0xFFFC);
    circuit.run(() -> unit.registers.showTotaliserAt(address));
  }

  /** Returns preset 1. */
  public int preset1() {
    return circuit.call(unit.counter::preset1);
  }

  /** Sets preset 1 within the display's range. The count stays where it is. */
  public void setPreset1(int preset) {
    circuit.run(() -> unit.counter.setPresets(checkedPreset("preset 1", preset), preset2()));
  }

  /** Returns preset 2. */
  public int preset2() {
    return circuit.call(unit.counter::preset2);
  }

  /** Sets preset 2 within the display's range. */
  public void setPreset2(int preset) {
    circuit.run(() -> unit.counter.setPresets(preset1(), checkedPreset("preset 2", preset)));
  }

  private int checkedPreset(String what, int preset) {
    int min = unit.config().min(P211Parameter.TARE).intValue();
    int max = unit.config().max(P211Parameter.TARE).intValue();
    return Ranges.check(what, preset, min, max);
  }

  /** Returns how many times the count has been reset, by any of the five causes. */
  public long resets() {
    return circuit.call(unit.counter::resets);
  }

  /** Tells whether key R is down, on the panel or through its bit. */
  public boolean isKeyRHeld() {
    return circuit.call(unit::isKeyRHeld);
  }

  /** Chooses what key R's bit does. */
  public void setResetBit(ResetBit behaviour) {
    boolean clears = Objects.requireNonNull(behaviour, "behaviour") == ResetBit.CLEARS_ITSELF;
    circuit.run(() -> unit.registers.keyClearsItself = clears);
  }

  /**
   * Sets how long key R must be down before it acts, on the panel or through its bit: by default no
   * time, and at most 2 s. A bit that clears itself does so once it has acted.
   */
  public void setKeyPressTime(Duration time) {
    if (time.isNegative() || time.compareTo(Duration.ofSeconds(2)) > 0) {
      throw Ranges.outside("key R's press time", time, 0, "2 s");
    }
    circuit.run(() -> unit.keyPressNanos = time.toNanos());
  }

  /**
   * Makes the count be read torn at one in so many carries of its low byte, or never with 0, the
   * default. The first read after the carry then has the old low byte, as from a firmware that
   * copies byte by byte: 1279 in place of about 1024.
   */
  public void setTornCarries(int each) {
    Ranges.check("the carries for each torn read", each, 0, 1_000_000);
    circuit.run(() -> unit.registers.setTornCarries(each));
  }

  /**
   * Makes the count older by so many digits after each {@link #powerOff}, by default none. It never
   * goes back beyond where a reset puts it, and the totaliser keeps its value.
   */
  public void setPowerLoss(int digits) {
    Ranges.check("the loss in a power cut", digits, 0, 1_000_000);
    circuit.run(() -> unit.counter.setPowerLoss(digits));
  }

  /**
   * Returns how many counts were lost because they came faster than the counting mode's top speed.
   * A test of a correctly built machine asserts that this is 0.
   */
  public long overspeedCounts() {
    return circuit.call(unit.inputs::missed);
  }

  /** Returns the configuration in force. */
  public P211Config config() {
    return circuit.call(unit::config);
  }

  /**
   * Puts a configuration in force at once, with no restart. The count keeps its pulses, so it shows
   * another number if the prescaling changes.
   *
   * @throws IllegalArgumentException if it is for a display of another size
   */
  public void configure(P211Config config) {
    circuit.run(
        () -> {
          if (config.digits() != unit.config().digits()) {
            throw new IllegalArgumentException(
                "%s has %d digits, and cannot take a configuration for %d"
                    .formatted(name(), unit.config().digits(), config.digits()));
          }
          unit.configure(config);
        });
  }

  /** Tells whether the device has power. */
  public boolean isPowered() {
    return circuit.call(unit::isPowered);
  }

  /** Cuts the power. The relays drop; count, presets, outputs and timer are remembered. */
  public void powerOff() {
    circuit.run(
        () -> {
          if (unit.isPowered()) {
            unit.counter.losePower();
          }
          unit.powerOff();
        });
  }

  /** Gives power back, unless it is on. The device counts and answers one second later. */
  public void powerOn() {
    circuit.runOnBench(
        () -> {
          if (!unit.isPowered()) {
            unit.restart();
          }
        });
  }

  /** Restarts the device with a fault. It shows the fault a second later, when it has started. */
  public void provoke(Alarm alarm) {
    Objects.requireNonNull(alarm, "alarm");
    circuit.runOnBench(() -> unit.provoke(alarm));
  }

  @Override
  public LineFormat format() {
    return LineFormat.of(unit.baud(), super.format().parity());
  }

  @Override
  public String driverSpec() {
    P211Config config = config();
    int baud = config.get(P211Parameter.BAUD).intValue();
    int decimals = config.shownDecimals();
    long keyMillis = circuit.call(() -> unit.keyPressNanos) / 1_000_000;
    return super.driverSpec()
        + (baud == 9600 ? "" : ",baud=" + baud)
        + (config.digits() == 6 ? "" : ",digits=" + config.digits())
        + (decimals == 0 ? "" : ",decimals=" + decimals)
        + (keyMillis == 0 ? "" : ",keyhold=" + (keyMillis + 50) + "ms");
  }

  /** Starts again with these presets. A device that counts down then starts from preset 1. */
  void beginWith(int preset1, int preset2) {
    circuit.run(() -> unit.counter.beginWith(preset1, preset2));
  }

  /** Returns the counting mode's top speed in hertz. */
  int topSpeed() {
    return circuit.call(unit::topSpeed);
  }

  @Override
  int address() {
    return unit.address();
  }

  @Override
  Memory memory() {
    return unit.registers;
  }

  @Override
  protected void attached() {
    circuit.start();
  }

  @Override
  protected boolean accepts(byte[] frame) {
    return super.accepts(frame) && circuit.call(unit::isRunning);
  }

  @Override
  protected void receive(byte[] frame) {
    transmit(0, circuit.call(() -> answer(frame)));
  }

  @Override
  public String toString() {
    return circuit.call(
        () ->
            "%s: count %d, presets %d and %d, relays %s and %s%s"
                .formatted(
                    name(),
                    count(),
                    preset1(),
                    preset2(),
                    unit.relay1.isOn() ? "on" : "off",
                    unit.relay2.isOn() ? "on" : "off",
                    isPowered() ? "" : ", no power"));
  }
}
