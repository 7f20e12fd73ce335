package io.github.modsys.spi;

import io.github.modsys.text.TypedNumber;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads lengths of time as people type them, the same on a command line and in a plant file. */
public final class Durations {
  private static final Pattern TYPED =
      Pattern.compile("([0-9]{1,9}(?:[.,][0-9]{1,6})?) *(us|ms|s|min|h)");

  private Durations() {}

  /**
   * Reads a number and one of the units us, ms, s, min and h, such as {@code 200ms} or {@code 1,5
   * s}, in any letter case. Only 0 needs no unit.
   *
   * @param what names the setting in the message
   * @throws IllegalArgumentException if it is no duration, or is ambiguous as {@code 1,000ms} is
   */
  public static Duration parse(String what, String text) {
    String typed = text.strip().toLowerCase(Locale.ROOT);
    if (typed.equals("0")) {
      return Duration.ZERO;
    }
    Matcher parts = TYPED.matcher(typed);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          what
              + " must be a number with a unit (us, ms, s, min, h), as in 200ms, not \""
              + text
              + "\"");
    }
    String number = parts.group(1);
    TypedNumber.refuseAmbiguous(what + " \"" + text + "\"", number);
    Duration unit =
        switch (parts.group(2)) {
          case "us" -> Duration.ofNanos(1_000);
          case "ms" -> Duration.ofMillis(1);
          case "s" -> Duration.ofSeconds(1);
          case "min" -> Duration.ofMinutes(1);
          default -> Duration.ofHours(1);
        };
    long millionths = new BigDecimal(number.replace(',', '.')).movePointRight(6).longValueExact();
    return unit.multipliedBy(millionths).dividedBy(1_000_000);
  }
}
