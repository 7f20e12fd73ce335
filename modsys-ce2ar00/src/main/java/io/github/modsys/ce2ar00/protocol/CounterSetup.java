package io.github.modsys.ce2ar00.protocol;

import io.github.modsys.Bus;
import io.github.modsys.Link;
import io.github.modsys.ce2ar00.protocol.DecodedSetting.Mode;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.function.Function;

/** The user's settings for a counter. */
public record CounterSetup(
    Bus bus, DecodedSetting setting, long commandNanos, long presetShownNanos) {
  public static final String MODEL = "ce2ar00";

  /** Returns the defaults. */
  public static CounterSetup of(Bus bus, DecodedSetting setting) {
    if (bus.carries() == Link.Carries.MODBUS_FRAMES) {
      throw new IllegalArgumentException(
          ("ce2ar00 does not speak Modbus, so the Modbus TCP gateway %s cannot carry it. Set the"
                  + " gateway to raw mode and use tcp://HOST:PORT, or to RFC 2217 and use"
                  + " rfc2217://HOST:PORT.")
              .formatted(bus.name()));
    }
    return new CounterSetup(bus, setting, 100_000_000, 1_000_000_000);
  }

  /** Returns this with another setting 4. */
  public CounterSetup with(DecodedSetting other) {
    return new CounterSetup(bus, other, commandNanos, presetShownNanos);
  }

  /** Returns this with another time that a preset shows, if that is in range. */
  public CounterSetup withPresetShown(Duration time) {
    long nanos = checked("the time that a preset shows (presetshown)", time);
    return new CounterSetup(bus, setting, commandNanos, nanos);
  }

  /** Returns this with another time for a command, if that is in range. */
  public CounterSetup withOrderTime(Duration time) {
    long nanos = checked("the time for a command (ordertime)", time);
    return new CounterSetup(bus, setting, nanos, presetShownNanos);
  }

  /** Tells whether readings come without a request. */
  public boolean streams() {
    return setting.mode() == Mode.CONTINUOUS;
  }

  /** Runs work in a turn on the bus, in the counter's format. */
  public <T> T turn(String operation, Function<Turn, T> work) {
    return bus.turn(MODEL, setting.format(), operation, work);
  }

  private static long checked(String what, Duration time) {
    return Ranges.check(what, time, Duration.ZERO, Duration.ofSeconds(10)).toNanos();
  }
}
