package io.github.modsys;

import io.github.modsys.spi.Ranges;
import java.time.Duration;

/**
 * Has the system switch an RS-485 transmitter with RTS. USB adapters switch by themselves and do
 * not need it.
 *
 * <p>Opening the port fails where it is known that this cannot be done: on Linux if the driver has
 * no RS-485 mode, on Windows with a low level or a delay, and on any other system. The delays are
 * rounded up to whole milliseconds.
 *
 * @param rtsHighWhileSending the level of RTS that enables the transmitter
 * @param before the delay between enabling and the first byte, up to 100 ms
 * @param after the delay between the last byte and disabling, up to 100 ms
 */
public record DirectionControl(boolean rtsHighWhileSending, Duration before, Duration after) {
  /** Checks the ranges. */
  public DirectionControl {
    Ranges.check("the delay before sending", before, Duration.ZERO, Duration.ofMillis(100));
    Ranges.check("the delay after sending", after, Duration.ZERO, Duration.ofMillis(100));
  }
}
