package io.github.modsys.exchange;

import io.github.modsys.BadReplyException;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Counts the tries of one request, also in the statistics, and words the failure of the last. */
public final class Tries {
  private final Turn turn;
  private final Duration timeout;
  private final int allowed;
  private final boolean inStatistics;

  private int failures;
  private @Nullable String heard;
  private @Nullable String knownCause;
  private String instead = "nothing heard";

  /** Begins as many tries, each as long, as the bus's settings allow. */
  public Tries(Turn turn) {
    this(turn, turn.timeout(), turn.retries() + 1);
  }

  public Tries(Turn turn, Duration timeout, int allowed) {
    this(turn, timeout, allowed, true);
  }

  private Tries(Turn turn, Duration timeout, int allowed, boolean inStatistics) {
    this.turn = turn;
    this.timeout = timeout;
    this.allowed = allowed;
    this.inStatistics = inStatistics;
  }

  /** Begins the one try of a scan, whose silence is no sign of a sick device or a lost server. */
  public static Tries probe(Turn turn, Duration timeout) {
    return new Tries(turn, timeout, 1, false);
  }

  public Duration timeout() {
    return timeout;
  }

  public boolean isFirst() {
    return failures == 0;
  }

  public boolean areSpent() {
    return failures >= allowed;
  }

  /** Tells whether the try under way is the last. */
  public boolean isLast() {
    return failures + 1 >= allowed;
  }

  public void answered() {
    count(Turn.Outcome.ANSWERED);
  }

  /** Counts a try that brought no reply, but these bytes, or with null nothing from the device. */
  public void failed(@Nullable String bytes) {
    count(bytes == null ? Turn.Outcome.SILENCE : Turn.Outcome.BAD_FRAME);
    heard = bytes == null ? heard : bytes;
    failures++;
  }

  /** Puts other words for "nothing heard", such as that another device answered. */
  public void heardInstead(String words) {
    instead = words;
  }

  /** Puts sentences on a cause that is known in place of the advice on what to check. */
  public void adviseInstead(String sentences) {
    knownCause = sentences;
  }

  /** Returns the failure, ending in the advice for silence or in that for a bad reply. */
  public ModSysException failure(String ifSilent, String ifHeard) {
    return failure("", ifSilent, ifHeard);
  }

  /** As above, for a request that serves the call's own, with words such as " the read before". */
  public ModSysException failure(String request, String ifSilent, String ifHeard) {
    String tried =
        " (" + failures + (failures == 1 ? " try of " : " tries of ") + Ranges.text(timeout);
    boolean byLink = turn.linkIsToBlame();
    String own =
        byLink
            ? ""
            : " " + Objects.requireNonNullElse(knownCause, heard == null ? ifSilent : ifHeard);
    String advice = own + turn.linkAdvice().map(more -> " " + more).orElse("");
    return heard == null
        ? new NoReplyException(
            turn.describe("did not answer" + request)
                + tried
                + (byLink ? "" : ", " + instead)
                + ")."
                + advice)
        : new BadReplyException(
            turn.describe("gave no valid reply to" + request)
                + tried
                + ", heard "
                + heard
                + ")."
                + advice);
  }

  private void count(Turn.Outcome outcome) {
    if (inStatistics) {
      turn.count(outcome, failures > 0);
    }
  }
}
