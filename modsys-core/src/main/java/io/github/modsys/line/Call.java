package io.github.modsys.line;

import io.github.modsys.ModSysException;
import io.github.modsys.common.Instants;
import java.util.function.Supplier;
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

  /** Shared with the calls inside this one, so that a step with its own deadline counts too. */
  final SentChanges changes;

  private Call(
      int retries,
      @Nullable Long deadline,
      boolean mayWait,
      @Nullable OtherPolls otherPolls,
      SentChanges changes) {
    this.retries = retries;
    this.deadline = deadline;
    this.mayWait = mayWait;
    this.otherPolls = otherPolls;
    this.changes = changes;
  }

  /** Returns an ordinary call. */
  public static Call plain(int retries) {
    return new Call(retries, null, true, null, new SentChanges(null));
  }

  /** Returns a poll that runs the other polls whenever it has to wait. */
  public static Call poll(int retries, OtherPolls others) {
    return new Call(retries, null, true, others, new SentChanges(null));
  }

  /** Returns a poll that has one try, and fails rather than wait. */
  public static Call briefPoll() {
    return new Call(0, null, false, null, new SentChanges(null));
  }

  /** Returns a call like this one that ends at the instant, or sooner if this one does. */
  public Call until(long instant) {
    long end = deadline == null ? instant : Instants.earlier(instant, deadline);
    return new Call(retries, end, mayWait, otherPolls, changes);
  }

  /**
   * Returns a call like this one whose turns together are one change, unless this is one already.
   */
  public Call inSteps(Supplier<String> progress) {
    return changes.spanTurns()
        ? this
        : new Call(retries, deadline, mayWait, otherPolls, new SentChanges(progress));
  }

  void beginTurn() {
    changes.beginTurn();
  }

  ModSysException outcomeOf(ModSysException failure) {
    return changes.outcomeOf(failure);
  }
}
