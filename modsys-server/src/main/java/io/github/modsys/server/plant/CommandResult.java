package io.github.modsys.server.plant;

import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Receipt;
import io.github.modsys.Warning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;

/**
 * The result of a command, for HTTP, MQTT and Modbus TCP alike.
 *
 * @param status the HTTP status
 * @param text what was done, or what went wrong
 * @param cause the kind of failure, if the outcome is {@link Outcome#FAILED}
 */
public record CommandResult(
    Outcome outcome, int status, String text, List<String> warnings, Optional<FailureCause> cause) {
  private static final int MAX_LENGTH = 1000;

  /** Shortens the text, because an error may quote a long command. */
  public CommandResult {
    text = shortened(text);
  }

  private CommandResult(Outcome outcome, int status, String text) {
    this(outcome, status, text, List.of(), Optional.empty());
  }

  static String shortened(String text) {
    return text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH - 3) + "..." : text;
  }

  /** Whether the command took effect. */
  public enum Outcome {
    /** The device acknowledged. */
    CONFIRMED,
    /** It was sent, but the device does not confirm it. */
    SENT,
    /** The server sent nothing. */
    REFUSED,
    /** The device or its line failed, and the command did not take effect. */
    FAILED,
    /** It may or may not have taken effect. */
    UNKNOWN;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static CommandResult of(Receipt receipt) {
    return new CommandResult(
        receipt.isConfirmed() ? Outcome.CONFIRMED : Outcome.SENT,
        200,
        receipt.description(),
        receipt.warnings().stream().map(Warning::message).toList(),
        Optional.empty());
  }

  static CommandResult refused(int status, String why) {
    return new CommandResult(Outcome.REFUSED, status, why);
  }

  public static CommandResult of(Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return of(failure.getCause());
    }
    String why = String.valueOf(failure.getMessage());
    if (failure instanceof LineQueues.Refused) {
      return refused(503, why);
    }
    if (failure instanceof IllegalArgumentException) {
      return refused(400, why);
    }
    if (failure instanceof OutcomeUnknownException) {
      return new CommandResult(Outcome.UNKNOWN, 504, why);
    }
    return failure instanceof ModSysException
        ? new CommandResult(
            Outcome.FAILED, 502, why, List.of(), Optional.of(FailureCause.of(failure)))
        : new CommandResult(Outcome.UNKNOWN, 504, "the driver failed part of the way: " + failure);
  }

  public Map<String, Object> toMap(ServedDevice served) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", served.name());
    fields.put("device", served.device().id());
    fields.put("outcome", outcome.word());
    fields.put(status == 200 ? "detail" : "error", text);
    cause.ifPresent(kind -> fields.put("cause", kind.word()));
    if (!warnings.isEmpty()) {
      fields.put("warnings", warnings);
    }
    return fields;
  }
}
