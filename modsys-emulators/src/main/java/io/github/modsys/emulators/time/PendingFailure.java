package io.github.modsys.emulators.time;

import java.lang.System.Logger.Level;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Keeps the first failure of a task or callback until it can be thrown to the test. */
public final class PendingFailure {
  private static final System.Logger LOG = System.getLogger("io.github.modsys.emulators.Bench");

  private final boolean logged;
  private @Nullable Throwable first;
  private boolean includesListeners;

  /**
   * Creates the store. Real time sets {@code logged}, because a failure may be thrown only much
   * later.
   */
  public PendingFailure(boolean logged) {
    this.logged = logged;
  }

  /** Chooses whether an exception of a poller's listener counts as a failure. */
  public synchronized void includeListeners(boolean include) {
    includesListeners = include;
  }

  synchronized void addFromListener(Throwable failure) {
    if (includesListeners) {
      add(failure);
    }
  }

  synchronized void add(Throwable failure) {
    if (logged) {
      LOG.log(Level.ERROR, "A task or callback on the bench failed", failure);
    }
    if (first == null) {
      first = failure;
    }
  }

  /** Throws the failure, if there is one, and forgets it. */
  public synchronized void rethrow() {
    Throwable failure = first;
    first = null;
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw new CompletionException("a task of the bench's scheduler failed: " + failure, failure);
    }
  }
}
