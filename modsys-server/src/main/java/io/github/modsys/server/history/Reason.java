package io.github.modsys.server.history;

import io.github.modsys.production.Gap;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Why a time is a gap.
 *
 * @param cause a word for programs, which never changes
 * @param words a sentence in English
 */
record Reason(String cause, String words) {
  static final Reason SERVER_STOPPED = new Reason("server_stopped", "the server was not running");
  static final Reason DEVICE_OFFLINE = new Reason("device_offline", "the device was offline");
  static final Reason NOT_READ = new Reason("not_read", "the device was not read");
  static final Reason STILL_UNREAD = new Reason("still_unread", "not read since");
  static final Reason SETTINGS_CHANGED = new Reason("settings_changed", "its settings changed");
  static final Reason CLOCK_CHANGED =
      new Reason("clock_changed", "the clock was wrong, or the computer slept");
  static final Reason CLOCK_SET_BACK = new Reason("clock_set_back", "the clock was set back");
  static final Reason NEVER_READ = new Reason("never_read", "never read");
  static final Reason NOTHING_STORED = new Reason("nothing_stored", "not read in these days");
  static final Reason SEVERAL = new Reason("several", "several gaps");

  /** A report adds the time of the gap's end to these words. */
  static final Reason COUNTED_SINCE = new Reason("counted_since", "counted since");

  static Reason of(Gap.Cause cause) {
    return new Reason(cause.name().toLowerCase(Locale.ROOT), cause.text());
  }

  /** Version 1 of the file stored only the words. */
  static Reason ofVersion1(String words) {
    return Stream.concat(
            Stream.of(SERVER_STOPPED, NOT_READ, SETTINGS_CHANGED, SEVERAL),
            Arrays.stream(Gap.Cause.values()).map(Reason::of))
        .filter(known -> known.words.equals(words))
        .findAny()
        .orElseGet(() -> new Reason("other", words));
  }
}
