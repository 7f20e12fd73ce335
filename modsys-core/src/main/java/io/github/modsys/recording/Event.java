package io.github.modsys.recording;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * One line of a recording, such as {@code 0.004010417 send F0 11 85 BC}.
 *
 * @param time nanoseconds since the recording began
 */
record Event(long time, Kind kind, String text) {
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private static final Pattern SECONDS = Pattern.compile("[0-9]{1,9}(\\.[0-9]{1,9})?");
  private static final Pattern LINE_BREAKING = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");

  /** docs/library/recording.md says what each means. */
  enum Kind {
    START,
    TIMEOUT,
    RETRIES,
    CARRIES,
    CALL,
    RESUME,
    OPEN,
    FORMAT,
    SEND,
    HEAR,
    QUIET,
    REFUSED,
    LOST,
    ADVICE;

    private final String word = name().toLowerCase(Locale.ROOT);
  }

  Event {
    text = LINE_BREAKING.matcher(text).replaceAll(" ").strip();
  }

  /** Throws an {@link IllegalArgumentException} if the line begins with no time and kind. */
  static Event parse(String line) {
    String[] words = Arrays.copyOf(line.split("[ \t]+", 3), 3);
    long time = nanos(words[0]);
    for (Kind kind : Kind.values()) {
      if (kind.word.equals(words[1])) {
        return new Event(time, kind, words[2] == null ? "" : words[2]);
      }
    }
    throw new IllegalArgumentException("a word such as send or hear must follow the time");
  }

  /** Tells whether this opens the port or sets its format, which depends on the earlier calls. */
  boolean isPreparation() {
    return kind == Kind.OPEN || kind == Kind.FORMAT;
  }

  static long nanos(String seconds) {
    if (!SECONDS.matcher(seconds).matches()) {
      throw new IllegalArgumentException("a time in seconds, such as 1.25, is missing");
    }
    return new BigDecimal(seconds).movePointRight(9).longValueExact();
  }

  static String seconds(long nanos) {
    return BigDecimal.valueOf(nanos, 9).toPlainString();
  }

  @Override
  public String toString() {
    return seconds(time) + " " + kind.word + (text.isEmpty() ? "" : " " + text);
  }
}
