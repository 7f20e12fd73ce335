package io.github.modsys.tests;

import io.github.modsys.BadReplyException;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;

/** For the few tests that need the default timeout on a real link, such as the docs' examples. */
public final class Stalls {
  private static final int MOST_ATTEMPTS = 30;

  private Stalls() {}

  /** Runs the calls, and again if a stall of the computer has made them time out. */
  public static void despiteStalls(Runnable calls) {
    for (int attempt = 1; ; attempt++) {
      try {
        calls.run();
        return;
      } catch (NoReplyException | BadReplyException | OutcomeUnknownException e) {
        if (attempt == MOST_ATTEMPTS) {
          throw e;
        }
      }
    }
  }
}
