package io.github.modsys.line;

import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.common.Instants;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call of a user, and all that its safety depends on: its tries, its deadline, whether it may
 * let others use the line, and whether it has sent a change. Used by one thread.
 *
 * <p>Most calls are a single turn. A poll, a deadline or a change in several steps spans turns.
 */
public final class Call {
  /** The other polls of a bus, which run on the thread of a poll that has to wait. */
  public interface OtherPolls {
    /**
     * Runs those that are due, and returns the instant at which to run them again.
     *
     * @param briefly whether the waiting poll could go on at once, and so must not be kept long
     */
    long runDue(boolean briefly);
  }

  final int retries;

  /** By the link's steady clock. */
  final @Nullable Long deadline;

  /** False for a poll that runs between two tries of another: it fails rather than wait. */
  final boolean mayWait;

  final @Nullable OtherPolls otherPolls;

  /** Set if a change in one turn still counts in the next. It tells what has been done. */
  private final @Nullable Supplier<String> progress;

  /** The changes that were sent, and are not known to have had no effect. */
  private int changes;

  private int changesOfEarlierTurns;
  private String advice = "";

  private Call(
      int retries,
      @Nullable Long deadline,
      boolean mayWait,
      @Nullable OtherPolls otherPolls,
      @Nullable Supplier<String> progress) {
    this.retries = retries;
    this.deadline = deadline;
    this.mayWait = mayWait;
    this.otherPolls = otherPolls;
    this.progress = progress;
  }

  /** Returns an ordinary call. */
  public static Call plain(int retries) {
    return new Call(retries, null, true, null, null);
  }

  /** Returns a poll that runs the other polls whenever it has to wait. */
  public static Call poll(int retries, OtherPolls others) {
    return new Call(retries, null, true, others, null);
  }

  /** Returns a poll that has one try, and fails rather than wait. */
  public static Call briefPoll() {
    return new Call(0, null, false, null, null);
  }

  /** Returns a call like this one that ends at the instant, or sooner if this one does. */
  public Call until(long instant) {
    long end = deadline == null ? instant : Instants.earlier(instant, deadline);
    return new Call(retries, end, mayWait, otherPolls, null);
  }

  /** Returns a call like this one whose turns together are one change. */
  public Call inSteps(Supplier<String> progress) {
    return new Call(retries, deadline, mayWait, otherPolls, progress);
  }

  void beginTurn() {
    changes = progress != null ? changes : 0;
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
