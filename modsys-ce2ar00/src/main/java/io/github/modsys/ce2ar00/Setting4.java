package io.github.modsys.ce2ar00;

import io.github.modsys.LineFormat;
import io.github.modsys.ce2ar00.protocol.DecodedSetting;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A CE2AR00's communication setting. It must match the device, which shows it after five presses of
 * {@code *}. There is no default: with the wrong number format, every length is wrong by a factor
 * of ten, and the driver cannot detect it. Immutable.
 */
public final class Setting4 {
  /** How readings and commands are sent. */
  public enum Mode {
    /** Readings come without a request, and commands have a checksum. */
    CONTINUOUS,
    /** Readings are requested, and commands have a checksum. */
    THREE_CHARACTERS,
    /** Readings are requested, and commands have no checksum. */
    ONE_CHARACTER
  }

  /** What the five digits of a length mean. */
  public enum Resolution {
    /** {@code ddd.dd}: up to 999.99 m. */
    CENTIMETRES,
    /** {@code dddd.d}: up to 9999.9 m. */
    DECIMETRES
  }

  final DecodedSetting decoded;

  Setting4(DecodedSetting decoded) {
    this.decoded = decoded;
  }

  /**
   * Reads the four digits as the display shows them, such as {@code 0103} or {@code 01.03}. The
   * first concerns only the device's outputs.
   *
   * @throws IllegalArgumentException naming the digit that is wrong
   */
  public static Setting4 of(String digits) {
    return new Setting4(DecodedSetting.parse(digits));
  }

  /**
   * Returns the setting with these named values.
   *
   * @param format 8N1, 7E1 or 7O1, at 1200, 2400, 4800 or 9600 baud
   */
  public static Setting4 of(Mode mode, Resolution resolution, LineFormat format) {
    if (!DecodedSetting.FORMATS.contains(Objects.requireNonNull(format, "format"))) {
      throw new IllegalArgumentException(
          "a CE2AR00 speaks 8N1, 7E1 or 7O1 at 1200, 2400, 4800 or 9600 baud, not " + format);
    }
    int decimals = resolution.equals(Resolution.CENTIMETRES) ? 2 : 1;
    return new Setting4(
        new DecodedSetting(DecodedSetting.Mode.valueOf(mode.name()), decimals, format));
  }

  /** Returns how readings and commands are sent. */
  public Mode mode() {
    return Mode.valueOf(decoded.mode().name());
  }

  /** Returns what the digits of a length mean. */
  public Resolution resolution() {
    return decoded.decimals() == 2 ? Resolution.CENTIMETRES : Resolution.DECIMETRES;
  }

  /** Returns the speed and character format. */
  public LineFormat format() {
    return decoded.format();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Setting4 that && decoded.equals(that.decoded);
  }

  @Override
  public int hashCode() {
    return decoded.hashCode();
  }

  @Override
  public String toString() {
    return decoded.toString();
  }
}
