package io.github.modsys.server;

import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Receipt;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * What came of a command, for HTTP and MQTT alike.
 *
 * @param status the HTTP status
 * @param text what was done, or what went wrong
 */
record Answer(Outcome outcome, int status, String text) {
  private static final int LONGEST = 1000;

  /** An error may quote its command, which can be long. */
  Answer {
    text = shortened(text);
  }

  static String shortened(String text) {
    return text.length() > LONGEST ? text.substring(0, LONGEST - 3) + "..." : text;
  }

  enum Outcome {
    /** The device acknowledged. */
    CONFIRMED,
    /** It went to a device that acknowledges nothing. */
    SENT,
    /** The server sent nothing. */
    REFUSED,
    /** The device or its line failed, and the command did not take effect. */
    FAILED,
    /** It may or may not have taken effect. */
    UNKNOWN;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Answer of(Receipt receipt) {
    return new Answer(
        receipt.isConfirmed() ? Outcome.CONFIRMED : Outcome.SENT, 200, receipt.description());
  }

  static Answer refused(int status, String why) {
    return new Answer(Outcome.REFUSED, status, why);
  }

  static Answer of(RuntimeException failure) {
    String why = String.valueOf(failure.getMessage());
    if (failure instanceof IllegalArgumentException) {
      return refused(400, why);
    }
    if (failure instanceof OutcomeUnknownException) {
      return new Answer(Outcome.UNKNOWN, 504, why);
    }
    return failure instanceof ModSysException
        ? new Answer(Outcome.FAILED, 502, why)
        : new Answer(Outcome.UNKNOWN, 504, "the driver failed part of the way: " + failure);
  }

  Map<String, Object> toMap(Station station) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", station.name());
    fields.put("device", station.device().id());
    fields.put("outcome", outcome.word());
    fields.put(status == 200 ? "detail" : "error", text);
    return fields;
  }
}
