package io.github.modsys;

import io.github.modsys.spi.Ranges;
import java.util.Objects;

/**
 * The speed and character format of a serial line.
 *
 * @param baud bits per second, 50 to 4,000,000
 * @param dataBits 7 or 8
 * @param parity the parity bit
 * @param stopBits 1 or 2
 */
public record LineFormat(int baud, int dataBits, Parity parity, int stopBits) {
  /** The parity bit of each character. */
  public enum Parity {
    /** No parity bit. */
    NONE,
    /** An odd number of ones. */
    ODD,
    /** An even number of ones. */
    EVEN
  }

  /** Checks the ranges. */
  public LineFormat {
    Ranges.check("baud", baud, 50, 4_000_000);
    Ranges.check("data bits", dataBits, 7, 8);
    Objects.requireNonNull(parity, "parity");
    Ranges.check("stop bits", stopBits, 1, 2);
  }

  /** Returns the format with eight data bits and one stop bit. */
  public static LineFormat of(int baud, Parity parity) {
    return new LineFormat(baud, 8, parity, 1);
  }

  /** Returns how many nanoseconds this many characters take on the wire, rounded up. */
  public long wireNanos(int characters) {
    long bits = 1L + dataBits + (parity == Parity.NONE ? 0 : 1) + stopBits;
    return (bits * characters * 1_000_000_000L + baud - 1) / baud;
  }

  /** Returns the silence between two frames in nanoseconds: 3.5 characters, at least 1.75 ms. */
  public long silenceNanos() {
    return Math.max((wireNanos(7) + 1) / 2, 1_750_000);
  }

  /** Returns the usual short form, such as {@code 9600 8O1}. */
  @Override
  public String toString() {
    return baud + " " + dataBits + parity.name().charAt(0) + stopBits;
  }
}
