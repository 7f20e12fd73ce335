package io.github.modsys.line;

import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts the changes that a call has sent, and so knows whether a failure changed nothing. */
final class SentChanges {
  /** Set if a change in one turn still counts in the next. It tells what has been done. */
  private final @Nullable Supplier<String> progress;

  /** The changes that were sent, and are not known to have had no effect. */
  private int changes;

  private int changesOfEarlierTurns;
  private String advice = "";

  SentChanges(@Nullable Supplier<String> progress) {
    this.progress = progress;
  }

  boolean spanTurns() {
    return progress != null;
  }

  void beginTurn() {
    changes = spanTurns() ? changes : 0;
    changesOfEarlierTurns = changes;
    advice = "";
  }

  void noteChange() {
    changes++;
  }

  void noteNoEffect() {
    changes = Math.max(changesOfEarlierTurns, changes - 1);
  }

  boolean turnHasSentChange() {
    return changes > changesOfEarlierTurns;
  }

  void advise(String sentences) {
    advice = sentences;
  }

  /** Returns what the user is told of a failure. After a change, the outcome is unknown. */
  ModSysException outcomeOf(ModSysException failure) {
    boolean driverKnowsOutcome =
        failure instanceof OutcomeUnknownException
            || (failure instanceof DeviceRefusedException refused
                && refused.reason() == DeviceRefusedException.Reason.NOT_KEPT);
    if (changesOfEarlierTurns == 0 && (changes == 0 || driverKnowsOutcome)) {
      return failure;
    }
    String message =
        Stream.of(
                changesOfEarlierTurns > 0 && progress != null ? progress.get() : "",
                "The outcome is unknown, so look at the device before repeating this.",
                String.valueOf(failure.getMessage()),
                advice)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" "));
    return new OutcomeUnknownException(message, failure);
  }
}
