package io.github.modsys.ce2ar00;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Pollable;
import io.github.modsys.Reading;
import io.github.modsys.ce2ar00.protocol.Command;
import io.github.modsys.ce2ar00.protocol.CounterConversation;
import io.github.modsys.ce2ar00.protocol.CounterSetup;
import io.github.modsys.ce2ar00.protocol.Frames;
import io.github.modsys.ce2ar00.protocol.Sample;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A CE2AR00 metre counter, alone on an RS-232 port. Lengths are exact metres. Thread-safe.
 *
 * <p>The device acknowledges no command, and its preset cannot be read back. A {@code send} method
 * that returns has written the command to the port once, and cannot know whether it arrived. A
 * length that is negative, too long for five digits or finer than the format is an {@link
 * IllegalArgumentException}, with nothing sent; any failure of the device or the line is a {@link
 * io.github.modsys.ModSysException}.
 */
public final class Ce2ar00 implements Pollable<BigDecimal> {
  private final CounterSetup setup;
  private final Point metres;
  private final Point preset;

  private Ce2ar00(CounterSetup setup) {
    this.setup = setup;
    metres = length("metres", Point.Role.MAIN).withAccess(Point.Access.READ_WRITE);
    preset = length("preset", Point.Role.PRESET).withAccess(Point.Access.WRITE);
  }

  /** Returns the counter whose setting 4 has these digits, such as {@code 0103}. Sends nothing. */
  public static Ce2ar00 on(Bus bus, String setting4) {
    return on(bus, Setting4.of(setting4));
  }

  /** Returns the counter with this setting. Sends nothing. */
  public static Ce2ar00 on(Bus bus, Setting4 setting) {
    return builder(bus, setting).build();
  }

  /** Begins a counter whose timing is not the assumed one. */
  public static Builder builder(Bus bus, Setting4 setting) {
    return new Builder(CounterSetup.of(bus, setting.decoded));
  }

  /** Returns the setting that was given. */
  public Setting4 setting() {
    return new Setting4(setup.setting());
  }

  /**
   * Reads the length, from a reading that arrived after this call. In continuous mode the link may
   * delay it. It is never from before a command, if that delay is within the timeout. The device
   * sends only five digits, which are assumed to be the low ones: see {@link #trackRoll}.
   *
   * <p>The call waits while the reading equals a preset that {@link Builder#presetShown may be on
   * display}.
   */
  public BigDecimal metres() {
    return metres.fromDigits(sample(false).digits());
  }

  /**
   * Hands each reading of the continuous stream to a listener, on this thread, until it returns
   * {@code false}. The bus is free between readings, also for the listener. A listener that is
   * slower than the stream skips readings rather than fall behind.
   *
   * @throws IllegalStateException if the mode is not continuous
   * @throws io.github.modsys.CallInterruptedException if the thread is interrupted
   * @throws io.github.modsys.PortException if the bus is closed or the port is lost
   * @throws io.github.modsys.NoReplyException if the stream stops
   */
  public void follow(Predicate<BigDecimal> listener) {
    if (!setup.streams()) {
      throw new IllegalStateException(
          this + " sends no stream: poll it, or set digit B of its setting 4 to 0 or 4");
    }
    BigDecimal length = metres();
    while (listener.test(length)) {
      length = metres.fromDigits(sample(true).digits());
    }
  }

  /** Sends the command to set the count to zero. */
  public void sendReset() {
    send(List.of(new Command("reset", 'A', OptionalInt.empty())));
  }

  /** Sends one command that sets the count to zero and the stop preset to this length. */
  public void sendResetAndPreset(BigDecimal length) {
    send(List.of(command("reset and ", 'A', preset, length)));
  }

  /** Sends a new stop preset, and leaves the count alone. */
  public void sendPreset(BigDecimal length) {
    send(List.of(presetCommand(length)));
  }

  /** Sends the command to set the count to this length. */
  public void sendMetres(BigDecimal length) {
    send(List.of(metresCommand(length)));
  }

  /**
   * Returns a new tracker that follows the length past the end of the five digits. Sends nothing.
   *
   * @param topSpeed the most metres a second that the count can move either way: above 0, and at
   *     most 80, which is the device's 4 kHz with the greatest correction
   */
  public RollTracker trackRoll(double topSpeed) {
    if (!(topSpeed > 0 && topSpeed <= 80)) {
      throw new IllegalArgumentException(
          "the top speed must be above 0 and at most 80 m/s, not " + topSpeed);
    }
    return new RollTracker(this, topSpeed);
  }

  /** Returns this counter as a {@link Device}, for a {@link io.github.modsys.Poller}. */
  @Override
  public Device asDevice() {
    return new CounterView(setup.bus(), this, metres, preset);
  }

  /** Returns the length in a reading. */
  @Override
  public BigDecimal statusIn(Reading reading) {
    return reading.number(metres.name());
  }

  @Override
  public String toString() {
    return CounterSetup.MODEL + " on " + setup.bus().name() + " (" + setting() + ")";
  }

  Sample sample(boolean continueStream) {
    Optional<Sample> sample = attempt(continueStream);
    while (sample.isEmpty()) {
      sample = attempt(true);
    }
    return sample.get();
  }

  private Optional<Sample> attempt(boolean continueStream) {
    return setup.turn(
        "read metres", turn -> new CounterConversation(turn, setup).readCount(continueStream));
  }

  Command presetCommand(BigDecimal length) {
    return command("", 'B', preset, length);
  }

  Command metresCommand(BigDecimal length) {
    return command("", 'C', metres, length);
  }

  void send(List<Command> commands) {
    setup.turn(
        commands.stream().map(Command::description).collect(Collectors.joining(", ", "send ", "")),
        turn -> {
          Command.sendAll(turn, setup, commands);
          return commands;
        });
  }

  private static Command command(String prefix, char letter, Point point, BigDecimal length) {
    int digits = (int) point.toDigits(length);
    String description = prefix + point.name() + "=" + point.fromDigits(digits);
    return new Command(description, letter, OptionalInt.of(digits));
  }

  private Point length(String name, Point.Role role) {
    return Point.number(name, role, 0, Frames.RANGE - 1)
        .withDecimals(setup.setting().decimals())
        .withUnit("m");
  }

  /** The times that a counter's manual does not give. */
  public static final class Builder {
    private CounterSetup setup;

    private Builder(CounterSetup setup) {
      this.setup = setup;
    }

    /**
     * Sets how long the device needs for a command: up to 10 s, by default 100 ms. Nothing is sent
     * for that long after each command, and after the port is first opened.
     */
    public Builder orderTime(Duration time) {
      setup = setup.withOrderTime(time);
      return this;
    }

    /**
     * Sets how long the device may send a preset that it has received in place of its count: up to
     * 10 s, by default 1 s. For that long a reading that equals the preset is not trusted, and a
     * new bus trusts none. Zero suits a device that is known always to send its count.
     */
    public Builder presetShown(Duration time) {
      setup = setup.withPresetShown(time);
      return this;
    }

    /** Returns the counter. Sends nothing. */
    public Ce2ar00 build() {
      return new Ce2ar00(setup);
    }
  }
}
