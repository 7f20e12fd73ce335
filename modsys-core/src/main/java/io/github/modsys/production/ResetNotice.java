package io.github.modsys.production;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Knows which readings may show a reset that the program has announced. A poll may read the count
 * before the reset and be delivered after it, so the notice must be able to outlast one reading.
 */
final class ResetNotice {
  private static final int READINGS = 2;

  /** Where the time of the reset is unknown, a count at rest may be read so often before it. */
  private static final int READINGS_AT_REST = 8;

  private int callsUnderWay;
  private int unseenResets;
  private int readingsLeft;
  private int readingsAtRest;

  /** When the call that made the reset ended. Null after a bare announcement. */
  private @Nullable Instant callEnded;

  void announce() {
    unseenResets = 1;
    open();
  }

  void callBegins() {
    callsUnderWay++;
    unseenResets = isOpen() ? unseenResets + 1 : 1;
    open();
  }

  void callEnds(Instant now) {
    callsUnderWay--;
    callEnded = now;
  }

  boolean isOpen() {
    return readingsLeft > 0;
  }

  /** Takes the first reading. A reset before it does not matter. */
  void firstReading(Sample first) {
    if (callsUnderWay == 0 && (callEnded == null || followsCall(first))) {
      readingsLeft = 0;
    }
  }

  /** Takes a step that was judged under this notice. */
  void judged(Sample before, Step step) {
    Verdict verdict = step.verdict();
    // Where a piece may have ended, the count may have started again by itself.
    boolean showsReset = verdict.sinceReset().isPresent() && verdict.made().morePieces() == 0;
    if (showsReset && --unseenResets == 0) {
      readingsLeft = 0;
    } else if (callsUnderWay == 0) {
      useUp(before, step);
    }
  }

  private void open() {
    readingsLeft = READINGS;
    readingsAtRest = 0;
    callEnded = null;
  }

  private void useUp(Sample before, Step step) {
    boolean moved = step.sample().count() != before.count();
    if (callEnded != null) {
      // Any number of readings from before the call may still wait in a queue. Readings that look
      // much older come from a clock that was set back, and must not keep the notice open.
      if (followsCall(step.sample())) {
        readingsLeft = 0;
      } else if (step.sample().time().isBefore(callEnded.minus(Wait.LONG))) {
        readingsLeft--;
      }
    } else if (moved && before.isAtRest() && step.verdict().isExact()) {
      readingsLeft = 0;
    } else if (moved || ++readingsAtRest > READINGS_AT_REST) {
      readingsLeft--;
    }
  }

  private boolean followsCall(Sample sample) {
    return callEnded != null && !sample.time().isBefore(callEnded);
  }
}
